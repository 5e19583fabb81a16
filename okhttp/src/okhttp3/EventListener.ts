/* eslint-disable @typescript-eslint/no-unused-vars -- the parameters are there for subclasses */
import type { IOException } from '@okhttp-ts/okio';
import { wrongType } from '@okhttp-ts/okio/internal';
import type { InetAddress } from '../java/InetAddress';
import type { InetSocketAddress } from '../java/InetSocketAddress';
import type { Proxy } from '../java/Proxy';
import type { Call } from './Call';
import type { Connection } from './Connection';
import type { Dispatcher } from './Dispatcher';
import type { Handshake } from './Handshake';
import type { HttpUrl } from './HttpUrl';
import type { Protocol } from './Protocol';
import type { Request } from './Request';
import type { Response } from './Response';

/**
 * Hears what calls do, for metrics and tracing. Override the events of interest; they are
 * synchronous, and must be quick and not throw.
 *
 * Retries and redirects repeat the events between `callStart` and `callEnd`, a pooled connection
 * skips those of connecting, and a cache hit skips those of the network.
 */
export abstract class EventListener {
  /** The call was executed or enqueued. */
  callStart(call: Call): void {}

  /** The dispatcher's limits make this call wait. */
  dispatcherQueueStart(call: Call, dispatcher: Dispatcher): void {}

  dispatcherQueueEnd(call: Call, dispatcher: Dispatcher): void {}

  proxySelectStart(call: Call, url: HttpUrl): void {}

  /** `proxies` will be tried in order. A direct connection is `Proxy.NO_PROXY`. */
  proxySelectEnd(call: Call, url: HttpUrl, proxies: readonly Proxy[]): void {}

  dnsStart(call: Call, domainName: string): void {}

  dnsEnd(call: Call, domainName: string, inetAddressList: readonly InetAddress[]): void {}

  /** With fast fallback, several attempts may overlap. */
  connectStart(call: Call, inetSocketAddress: InetSocketAddress, proxy: Proxy): void {}

  secureConnectStart(call: Call): void {}

  secureConnectEnd(call: Call, handshake: Handshake | null): void {}

  connectEnd(call: Call, inetSocketAddress: InetSocketAddress, proxy: Proxy, protocol: Protocol | null): void {}

  /** One attempt failed. The call goes on if another route is left. */
  connectFailed(
    call: Call,
    inetSocketAddress: InetSocketAddress,
    proxy: Proxy,
    protocol: Protocol | null,
    ioe: IOException,
  ): void {}

  /** The call has a connection, new or pooled. Follow-ups may acquire others. */
  connectionAcquired(call: Call, connection: Connection): void {}

  connectionReleased(call: Call, connection: Connection): void {}

  requestHeadersStart(call: Call): void {}

  /** `request` is the one on the wire, with the headers that the client added. */
  requestHeadersEnd(call: Call, request: Request): void {}

  requestBodyStart(call: Call): void {}

  requestBodyEnd(call: Call, byteCount: number): void {}

  /** Writing the request failed. The call may yet succeed. */
  requestFailed(call: Call, ioe: IOException): void {}

  /** The response headers have arrived. */
  responseHeadersStart(call: Call): void {}

  responseHeadersEnd(call: Call, response: Response): void {}

  /** The first read of the body returned, or the body was closed unread. */
  responseBodyStart(call: Call): void {}

  /** `byteCount` is what was read, before any decompression. */
  responseBodyEnd(call: Call, byteCount: number): void {}

  /** Reading the response failed. The call may yet be retried. */
  responseFailed(call: Call, ioe: IOException): void {}

  /** The call is over, body and all. Every call ends with this or with `callFailed`. */
  callEnd(call: Call): void {}

  /** The call has failed for good. It comes in place of `callEnd`. */
  callFailed(call: Call, ioe: IOException): void {}

  /** This may come at any time, even before `callStart` or after `callEnd`. */
  canceled(call: Call): void {}

  /** The request was `only-if-cached`, and the cache could not answer it. */
  satisfactionFailure(call: Call, response: Response): void {}

  cacheHit(call: Call, response: Response): void {}

  cacheMiss(call: Call): void {}

  /** The cached response needs the server's confirmation. */
  cacheConditionalHit(call: Call, cachedResponse: Response): void {}

  /** After a failure, says whether the request will be sent again. */
  retryDecision(call: Call, exception: IOException, retry: boolean): void {}

  /** `nextRequest` is null if `networkResponse` is the final one. */
  followUpDecision(call: Call, networkResponse: Response, nextRequest: Request | null): void {}

  /** A listener that tells this one of each event, and then `other`. */
  plus(other: EventListener.Like): EventListener {
    const next = asEventListener(other);
    if (this === EventListener.NONE) return next;
    if (next === EventListener.NONE) return this;
    const parts = (it: EventListener): readonly EventListener.Like[] =>
      it instanceof AggregateEventListener ? it.eventListeners : [it];
    return new AggregateEventListener([...parts(this), ...parts(next)]);
  }
}

export namespace EventListener {
  /** A listener, or a plain object with some of its methods. */
  export type Like = Partial<Omit<EventListener, 'plus'>>;

  /** Makes a listener for each call, which can then keep that call's state. */
  export interface Factory {
    create(call: Call): Like;
  }

  export const NONE: EventListener = new (class extends EventListener {})();
}

class AggregateEventListener extends EventListener {
  constructor(readonly eventListeners: readonly EventListener.Like[]) {
    super();
  }

  static {
    type Methods = Record<string, ((...args: unknown[]) => void) | undefined>;
    for (const event of Object.getOwnPropertyNames(EventListener.prototype)) {
      if (event === 'constructor' || event === 'plus') continue;
      (this.prototype as unknown as Methods)[event] = function (this: AggregateEventListener, ...args) {
        for (const listener of this.eventListeners) (listener as Methods)[event]?.(...args);
      };
    }
  }
}

export function asEventListener(listener: EventListener.Like): EventListener {
  if (listener instanceof EventListener) return listener;
  if (typeof listener !== 'object' || listener === null) throw wrongType('eventListener', 'an EventListener', listener);
  return new AggregateEventListener([listener]);
}
