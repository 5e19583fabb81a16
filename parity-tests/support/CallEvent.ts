import type {
  Call,
  Connection,
  Dispatcher,
  Handshake,
  HttpUrl,
  InetAddress,
  InetSocketAddress,
  IOException,
  Protocol,
  Proxy,
  Request,
  Response,
} from '@okhttp-ts/okhttp';

type Attempt = { inetSocketAddress: InetSocketAddress; proxy: Proxy };

/** What each event carries, beside its call and its time. */
export interface CallEventFields {
  CallStart: object;
  DispatcherQueueStart: { dispatcher: Dispatcher };
  DispatcherQueueEnd: { dispatcher: Dispatcher };
  ProxySelectStart: { url: HttpUrl };
  ProxySelectEnd: { url: HttpUrl; proxies: readonly Proxy[] };
  DnsStart: { domainName: string };
  DnsEnd: { domainName: string; inetAddressList: readonly InetAddress[] };
  ConnectStart: Attempt;
  SecureConnectStart: object;
  SecureConnectEnd: { handshake: Handshake | null };
  ConnectEnd: Attempt & { protocol: Protocol | null };
  ConnectFailed: Attempt & { protocol: Protocol | null; ioe: IOException };
  ConnectionAcquired: { connection: Connection };
  ConnectionReleased: { connection: Connection };
  RequestHeadersStart: object;
  RequestHeadersEnd: { headerLength: number };
  RequestBodyStart: object;
  RequestBodyEnd: { bytesWritten: number };
  RequestFailed: { ioe: IOException };
  ResponseHeadersStart: object;
  ResponseHeadersEnd: { headerLength: number };
  ResponseBodyStart: object;
  ResponseBodyEnd: { bytesRead: number };
  ResponseFailed: { ioe: IOException };
  CallEnd: object;
  CallFailed: { ioe: IOException };
  Canceled: object;
  SatisfactionFailure: object;
  CacheHit: object;
  CacheMiss: object;
  CacheConditionalHit: object;
  RetryDecision: { exception: IOException; retry: boolean };
  FollowUpDecision: { networkResponse: Response; nextRequest: Request | null };
}

export type CallEventName = keyof CallEventFields;

export type CallEvent<N extends CallEventName = CallEventName> = {
  [K in N]: { name: K; timestampNs: number; call: Call } & CallEventFields[K];
}[N];

/** The event that must have come earlier in the same call. */
export const OPENED_BY: Partial<Record<CallEventName, CallEventName>> = {
  DispatcherQueueEnd: 'DispatcherQueueStart',
  ProxySelectEnd: 'ProxySelectStart',
  DnsEnd: 'DnsStart',
  ConnectEnd: 'ConnectStart',
  ConnectFailed: 'ConnectStart',
  SecureConnectEnd: 'SecureConnectStart',
  ConnectionReleased: 'ConnectionAcquired',
  CallEnd: 'CallStart',
  CallFailed: 'CallStart',
  RequestHeadersEnd: 'RequestHeadersStart',
  RequestBodyEnd: 'RequestBodyStart',
  RequestFailed: 'RequestHeadersStart',
  ResponseHeadersEnd: 'ResponseHeadersStart',
  ResponseBodyEnd: 'ResponseBodyStart',
};
