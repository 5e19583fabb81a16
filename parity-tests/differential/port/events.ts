import { type Call, EventListener } from '@okhttp-ts/okhttp';
import * as show from './show';

type Name = Exclude<keyof EventListener, 'plus'>;
type Details = { [N in Name]: ((...args: Parameters<EventListener[N]>) => unknown) | null };

/** Every event, and the detail that the transcript keeps of it. */
const EVENTS: Details = {
  callStart: null,
  dispatcherQueueStart: null,
  dispatcherQueueEnd: null,
  proxySelectStart: null,
  proxySelectEnd: (_call, _url, proxies) => show.list(proxies),
  dnsStart: null,
  dnsEnd: (_call, _name, addresses) => show.list(addresses),
  connectStart: (_call, address) => address,
  secureConnectStart: null,
  secureConnectEnd: null,
  connectEnd: (_call, _address, _proxy, protocol) => protocol,
  connectFailed: (_call, _address, _proxy, _protocol, e) => show.exception(e),
  connectionAcquired: null,
  connectionReleased: null,
  requestHeadersStart: null,
  requestHeadersEnd: null,
  requestBodyStart: null,
  requestBodyEnd: (_call, byteCount) => byteCount,
  requestFailed: (_call, e) => show.exception(e),
  responseHeadersStart: null,
  responseHeadersEnd: (_call, response) => response.code,
  responseBodyStart: null,
  responseBodyEnd: (_call, byteCount) => byteCount,
  responseFailed: (_call, e) => show.exception(e),
  callEnd: null,
  callFailed: (_call, e) => show.exception(e),
  canceled: null,
  satisfactionFailure: null,
  cacheHit: null,
  cacheMiss: null,
  cacheConditionalHit: null,
  retryDecision: (_call, _e, retry) => retry,
  followUpDecision: (_call, _response, next) => next !== null,
};

/** Notes a call's events, and cancels the call at the one named. */
export function eventListener(events: string[], cancelAt?: string): EventListener {
  const details = Object.entries(EVENTS) as [Name, ((...args: unknown[]) => unknown) | null][];
  const methods = details.map(([name, detail]) => [
    name,
    (call: Call, ...rest: unknown[]) => {
      events.push(detail ? `${name} ${detail(call, ...rest)}` : name);
      if (name === cancelAt) call.cancel();
    },
  ]);
  return Object.assign(new (class extends EventListener {})(), Object.fromEntries(methods));
}
