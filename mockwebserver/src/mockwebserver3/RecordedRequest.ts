import type { Handshake, Headers, HttpUrl } from '@okhttp-ts/okhttp';
import type { ByteString, IOException } from '@okhttp-ts/okio';
import { INSPECT } from '@okhttp-ts/okio/internal';

/** A request as the server received it. */
export class RecordedRequest {
  /** Counts the server's connections from zero. Requests with the same index shared a socket. */
  readonly connectionIndex: number;
  /** Counts the requests on that connection from zero. */
  readonly exchangeIndex: number;
  /** Null without TLS. */
  readonly handshake: Handshake | null;
  /** The host names that the client sent in the TLS handshake (SNI). */
  readonly handshakeServerNames: readonly string[];
  readonly method: string;
  /** The middle of the request line: a path and query, a whole URL or `host:port` for a proxy, or `*`. */
  readonly target: string;
  /** Such as `HTTP/1.1` or `HTTP/2`. */
  readonly version: string;
  /** The target, made absolute with the `Host` header or else the server's address. */
  readonly url: HttpUrl;
  readonly headers: Headers;
  /** Null if the request had no body. Over HTTP/1, no more than the server's `bodyLimit` is kept. */
  readonly body: ByteString | null;
  /** The size of the whole body, including any part that was not kept. */
  readonly bodySize: number;
  /** Null unless the body was chunked. */
  readonly chunkSizes: readonly number[] | null;
  /** Why the request could not be read to its end, if so. */
  readonly failure: IOException | null;

  constructor(options: RecordedRequest.Options) {
    this.connectionIndex = options.connectionIndex;
    this.exchangeIndex = options.exchangeIndex;
    this.handshake = options.handshake;
    this.handshakeServerNames = options.handshakeServerNames;
    this.method = options.method;
    this.target = options.target;
    this.version = options.version;
    this.url = options.url;
    this.headers = options.headers;
    this.body = options.body;
    this.bodySize = options.bodySize;
    this.chunkSizes = options.chunkSizes;
    this.failure = options.failure ?? null;
  }

  get requestLine(): string {
    return `${this.method} ${this.target} ${this.version}`;
  }

  toString(): string {
    return this.requestLine;
  }

  /** @internal */
  [INSPECT](): string {
    // A proxy's absolute target may carry a user name and password.
    return `RecordedRequest ${this.requestLine.replace(/^(\S+ \w+:\/\/)[^/ ]*@/, '$1')}`;
  }
}

export namespace RecordedRequest {
  export interface Options extends Omit<RecordedRequest, 'failure' | 'requestLine' | 'toString' | symbol> {
    readonly failure?: IOException | null;
  }
}
