// The runs of events that a call's sequence is made of.
import type { CallEventName } from './CallEvent';

type Run = readonly CallEventName[];

const ROUTE: Run = ['ProxySelectStart', 'ProxySelectEnd', 'DnsStart', 'DnsEnd'];

export const CONNECT: Run = [...ROUTE, 'ConnectStart', 'ConnectEnd', 'ConnectionAcquired'];
export const SECURE_CONNECT: Run = [
  ...ROUTE,
  'ConnectStart',
  'SecureConnectStart',
  'SecureConnectEnd',
  'ConnectEnd',
  'ConnectionAcquired',
];
export const REQUEST_HEADERS: Run = ['RequestHeadersStart', 'RequestHeadersEnd'];
export const REQUEST_BODY: Run = ['RequestBodyStart', 'RequestBodyEnd'];
export const RESPONSE_HEADERS: Run = ['ResponseHeadersStart', 'ResponseHeadersEnd'];
export const RESPONSE_BODY: Run = ['ResponseBodyStart', 'ResponseBodyEnd'];
export const HEADERS: Run = [...REQUEST_HEADERS, ...RESPONSE_HEADERS];
/** A GET whose response body is left for the caller. */
export const EXCHANGE: Run = [...HEADERS, 'FollowUpDecision', ...RESPONSE_BODY];
/** A GET whose response body is over before the caller sees it. */
export const EMPTY_EXCHANGE: Run = [...HEADERS, ...RESPONSE_BODY, 'FollowUpDecision'];
export const END: Run = ['ConnectionReleased', 'CallEnd'];

/** A whole call's events: `CallStart`, then `parts`. */
export function callOf(...parts: (CallEventName | Run)[]): CallEventName[] {
  return ['CallStart', ...parts.flat()];
}
