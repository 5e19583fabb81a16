// The format of a scenario. `jvm/src/oracle/Scenario.java` mirrors the parts that a driver reads.

/** UTF-8 text, or bytes. */
export type Bytes = string | { hex: string } | { repeat: string; times: number };

/** `Name: value` lines. `{now}`, `{now-2h}` and `{now+24h}` stand for HTTP dates. */
export type HeaderLines = string[];

/** HTTP/1.1 in the clear or over TLS, and HTTP/2 over TLS or by prior knowledge. */
export type Transport = 'http' | 'https' | 'h2' | 'h2c';

export interface Scenario {
  name: string;
  /** The scenario runs once over each of these. The default is `http`. */
  over?: Transport[];
  client?: Settings;
  /** The script of the server at `//a.test`, which relative URLs refer to. */
  replies?: Reply[];
  /** Servers by origin. An origin such as `//b.test:8080` takes its scheme from the transport. */
  servers?: Record<string, Server>;
  /** Names that resolve to the addresses of other names. An address without a server refuses connections. */
  dns?: Record<string, string[]>;
  /** The default is one GET of `/`. */
  steps?: Step[];
  /** Leaves out what depends on the phase in which a timer fires. */
  omit?: ('events' | 'server')[];
  differs?: Difference;
}

/**
 * A row of docs/differences.md. It gives the edits that turn the JVM's transcript into the port's or,
 * where the two go separate ways, the line with the port's outcome.
 */
export type Difference = { topic: string } & ({ edits: [from: string | RegExp, to: string][] } | { instead: string });

export interface Server {
  replies: Reply[];
  protocols?: string[];
  /** A name in certificates.ts. The default is `server` for an HTTPS origin. */
  certificate?: string;
  clientAuth?: 'request' | 'require';
  noAlpn?: boolean;
  bodyLimit?: number;
  /** Puts every byte of each connection in the transcript. */
  tap?: boolean;
}

/** MockWebServer's socket effects. A number resets the stream with that HTTP/2 error code. */
export type Effect = 'close' | 'shutdownOutput' | 'shutdownConnection' | 'stall' | number;

export interface Reply {
  code?: number;
  /** Written as it is, so it can hold a whole malformed head. */
  status?: string;
  headers?: HeaderLines;
  body?: Bytes;
  chunkSize?: number;
  /** Sends no `Content-Length` beyond what `headers` has. */
  unframed?: boolean;
  trailers?: HeaderLines;
  informational?: Reply[];
  push?: { path: string; reply: Reply }[];
  webSocket?: Peer;
  inTunnel?: boolean;
  failHandshake?: boolean;
  doNotReadRequestBody?: boolean;
  onRequestStart?: Effect;
  onResponseStart?: Effect;
  onResponseBody?: Effect;
  onResponseEnd?: Effect;
  headersDelay?: number;
  bodyDelay?: number;
  /** Bytes for each millisecond. */
  throttle?: number;
}

export interface Settings {
  followRedirects?: boolean;
  followSslRedirects?: boolean;
  retryOnConnectionFailure?: boolean;
  fastFallback?: boolean;
  readTimeout?: number;
  writeTimeout?: number;
  callTimeout?: number;
  minWebSocketMessageToCompress?: number;
  webSocketCloseTimeout?: number;
  maxRequestsPerHost?: number;
  protocols?: string[];
  /** The cache's size limit. */
  cache?: number;
  cookies?: boolean;
  authenticator?: Login;
  proxyAuthenticator?: Login;
  /** `host:port`. */
  proxy?: string;
  /** What the proxy selector offers: `host:port` or `direct`. */
  proxies?: string[];
  compression?: ('gzip' | 'br' | 'zstd')[];
  logging?: 'BASIC' | 'HEADERS' | 'BODY';
  interceptors?: Interception[];
  networkInterceptors?: Interception[];
  tls?: Tls;
}

/** An authenticator that answers with basic credentials. */
export interface Login {
  user: string;
  password: string;
  /** How many challenges it answers before it gives up. */
  attempts: number;
  /** Whether it also answers OkHttp's own challenge ahead of a tunnel. */
  preemptive?: boolean;
  fails?: boolean;
}

export type Interception =
  | 'observe'
  | 'addRequestHeader'
  | 'addResponseHeader'
  | 'makeCacheable'
  | 'changeHost'
  | 'shortCircuit'
  | 'proceedTwice'
  | 'proceedTwiceWithoutClosing'
  | 'throw'
  | 'shortReadTimeout'
  | 'withoutCache'
  | 'withoutRetries'
  /** Waits for the whole body. Without it, whether a skipped body leaves its connection usable is a race. */
  | 'awaitBody';

export interface Tls {
  /** Names in certificates.ts. The default is `root`. */
  trust?: string[];
  certificate?: string;
  insecureHost?: string;
  pins?: [pattern: string, pin: string][];
  /** Replaces the hostname verifier with one that gives this answer. */
  verifyHostname?: boolean;
  specs?: ('RESTRICTED_TLS' | 'MODERN_TLS' | 'COMPATIBLE_TLS' | 'CLEARTEXT')[];
  versions?: string[];
  cipherSuites?: string[];
}

export interface Body {
  type?: string;
  /** Given to `RequestBody.create` as a string if it is one, and as bytes if not. */
  content?: Bytes;
  /** Written and flushed one at a time. */
  writes?: Bytes[];
  /** What `writes` claims to add up to. The default is unknown. */
  length?: number;
  oneShot?: boolean;
  /** Throws an IOException after `writes`. */
  fails?: boolean;
  form?: [name: string, value: string][];
  parts?: { name: string; filename?: string; body: Body }[];
  boundary?: string;
}

export interface Call {
  url: string;
  method?: string;
  headers?: HeaderLines;
  body?: Body;
  gzip?: boolean;
  cacheUrlOverride?: string;
  /** Applied with `newBuilder()`, for this call alone. */
  client?: Settings;
  /** What to do with the response body. The default is `bytes`. */
  read?: 'bytes' | 'string' | 'peek' | 'firstByte' | 'trailers' | 'nothing';
  /** A read timeout that starts once the head has arrived. */
  bodyTimeout?: number;
  /** The event whose listener cancels the call, or one of `beforeStart` and `beforeBody`. */
  cancelAt?: string;
  enqueue?: boolean;
  /** Enqueues the call under this name and moves on once it is queued or sent. A `join` step finishes it. */
  background?: string;
}

export type Message = { text: Bytes } | { binary: Bytes } | { close: number; reason?: string } | { cancel: true };

/** One end of a WebSocket. It always answers a close with the same code, or with 1000 if there was none. */
export interface Peer {
  onOpen?: Message[];
  echo?: boolean;
  /** Sends `finish` after receiving this many messages. */
  after?: number;
  finish?: Message[];
}

export type ClientStep =
  | Call
  | { webSocket: Call; peer: Peer }
  | { eventSource: Call; cancelAfter?: number }
  | { join: string }
  | { cancel: string }
  | { action: 'evictConnections' | 'evictCache' | 'reopenCache' | 'cancelAll' }
  | { show: 'cache' | 'cacheSize' | 'pool' | 'dispatcher' };

/** Waits until the first server has received so many requests, or closed so many connections. */
export type Wait = { until: 'requests' | 'closed'; count: number };

export type Step = ClientStep | Wait;
