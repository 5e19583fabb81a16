import { type Call, EventListener } from '@okhttp-ts/okhttp';
import { System } from '@okhttp-ts/okio';
import { type CallEvent, type CallEventFields, type CallEventName, OPENED_BY } from './CallEvent';
import { eventually } from './waiting';

/** Records the events of calls, by name: `['CallStart', 'ProxySelectStart', …]`. */
export class EventRecorder {
  readonly eventSequence: CallEvent[] = [];
  readonly eventListener: EventListener;
  private readonly history: CallEvent[] = [];

  /** @param enforceOrder true to fail on an end event without its start. */
  constructor(private readonly enforceOrder = true) {
    const log = <N extends CallEventName>(name: N, call: Call, fields?: CallEventFields[N]) =>
      this.logEvent({ name, timestampNs: System.nanoTime(), call, ...fields } as CallEvent);

    const listener: Required<EventListener.Like> = {
      callStart: (call) => log('CallStart', call),
      dispatcherQueueStart: (call, dispatcher) => log('DispatcherQueueStart', call, { dispatcher }),
      dispatcherQueueEnd: (call, dispatcher) => log('DispatcherQueueEnd', call, { dispatcher }),
      proxySelectStart: (call, url) => log('ProxySelectStart', call, { url }),
      proxySelectEnd: (call, url, proxies) => log('ProxySelectEnd', call, { url, proxies }),
      dnsStart: (call, domainName) => log('DnsStart', call, { domainName }),
      dnsEnd: (call, domainName, inetAddressList) => log('DnsEnd', call, { domainName, inetAddressList }),
      connectStart: (call, inetSocketAddress, proxy) => log('ConnectStart', call, { inetSocketAddress, proxy }),
      secureConnectStart: (call) => log('SecureConnectStart', call),
      secureConnectEnd: (call, handshake) => log('SecureConnectEnd', call, { handshake }),
      connectEnd: (call, inetSocketAddress, proxy, protocol) =>
        log('ConnectEnd', call, { inetSocketAddress, proxy, protocol }),
      connectFailed: (call, inetSocketAddress, proxy, protocol, ioe) =>
        log('ConnectFailed', call, { inetSocketAddress, proxy, protocol, ioe }),
      connectionAcquired: (call, connection) => log('ConnectionAcquired', call, { connection }),
      connectionReleased: (call, connection) => log('ConnectionReleased', call, { connection }),
      requestHeadersStart: (call) => log('RequestHeadersStart', call),
      requestHeadersEnd: (call, request) =>
        log('RequestHeadersEnd', call, { headerLength: request.headers.byteCount() }),
      requestBodyStart: (call) => log('RequestBodyStart', call),
      requestBodyEnd: (call, bytesWritten) => log('RequestBodyEnd', call, { bytesWritten }),
      requestFailed: (call, ioe) => log('RequestFailed', call, { ioe }),
      responseHeadersStart: (call) => log('ResponseHeadersStart', call),
      responseHeadersEnd: (call, response) =>
        log('ResponseHeadersEnd', call, { headerLength: response.headers.byteCount() }),
      responseBodyStart: (call) => log('ResponseBodyStart', call),
      responseBodyEnd: (call, bytesRead) => log('ResponseBodyEnd', call, { bytesRead }),
      responseFailed: (call, ioe) => log('ResponseFailed', call, { ioe }),
      callEnd: (call) => log('CallEnd', call),
      callFailed: (call, ioe) => log('CallFailed', call, { ioe }),
      canceled: (call) => log('Canceled', call),
      satisfactionFailure: (call) => log('SatisfactionFailure', call),
      cacheHit: (call) => log('CacheHit', call),
      cacheMiss: (call) => log('CacheMiss', call),
      cacheConditionalHit: (call) => log('CacheConditionalHit', call),
      retryDecision: (call, exception, retry) => log('RetryDecision', call, { exception, retry }),
      followUpDecision: (call, networkResponse, nextRequest) =>
        log('FollowUpDecision', call, { networkResponse, nextRequest }),
    };
    this.eventListener = EventListener.NONE.plus(listener);
  }

  /** Takes events, waiting for them if need be, up to the first one called `name`. */
  async removeUpToEvent<N extends CallEventName>(name: N): Promise<CallEvent<N>> {
    for (;;) {
      const event = await this.takeEvent();
      if (event.name === name) return event as CallEvent<N>;
    }
  }

  findEvent<N extends CallEventName>(name: N): CallEvent<N> {
    const event = this.eventSequence.find((it) => it.name === name);
    if (event === undefined) throw new Error(`No ${name} among ${this.recordedEventTypes().join(', ')}`);
    return event as CallEvent<N>;
  }

  /** Takes the next event, waiting for it if need be. */
  async takeEvent<N extends CallEventName = CallEventName>(name?: N): Promise<CallEvent<N>> {
    await eventually(
      () => this.eventSequence.length > 0,
      `an event after ${this.history.map((it) => it.name).join(', ')}`,
    );
    const event = this.eventSequence.shift()!;
    if (name !== undefined) expect(event.name).toBe(name);
    return event as CallEvent<N>;
  }

  recordedEventTypes(): CallEventName[] {
    return this.eventSequence.map((it) => it.name);
  }

  clearAllEvents(): void {
    this.eventSequence.length = 0;
  }

  private logEvent(event: CallEvent): void {
    if (this.enforceOrder) this.checkForStartEvent(event);
    this.history.push(event);
    this.eventSequence.push(event);
  }

  private checkForStartEvent(event: CallEvent): void {
    const opener = OPENED_BY[event.name];
    const inOrder =
      this.history.length === 0
        ? event.name === 'CallStart' || event.name === 'Canceled'
        : opener === undefined || this.history.some((it) => it.name === opener && it.call === event.call);
    if (!inOrder) throw new Error(`${event.name} without a matching start event`);
  }
}
