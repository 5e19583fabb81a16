import type { Awaitable, IOException, Sink, Socket, Source } from '@okhttp-ts/okio';
import type { Headers } from '../../Headers';
import type { Request } from '../../Request';
import type { Response } from '../../Response';
import type { Route } from '../../Route';
import type { RealCall } from '../connection/RealCall';

/** Writes one request and reads its response, in one version of HTTP. */
export interface ExchangeCodec {
  readonly carrier: ExchangeCodec.Carrier;
  /** True once the body and the trailers have both been read. */
  readonly isResponseComplete: boolean;
  /** The streams that an upgrade hands over. */
  readonly socket: Socket;

  createRequestBody(request: Request, contentLength: number): Sink;
  writeRequestHeaders(request: Request): Awaitable<void>;
  flushRequest(): Awaitable<void>;
  /** Flushes, and tells the peer that no more of the request follows. */
  finishRequest(): Awaitable<void>;
  /** With `expectContinue`, a 100 response gives null. */
  readResponseHeaders(expectContinue: boolean): Awaitable<Response.Builder | null>;
  reportedContentLength(response: Response): number;
  openResponseBodySource(response: Response): Source;
  peekTrailers(): Headers | null;
  cancel(): void;
}

export namespace ExchangeCodec {
  /** What an exchange travels on: a connection, or for a tunnel request the plan of one. */
  export interface Carrier {
    route(): Route;
    trackFailure(call: RealCall, e: IOException | null): void;
    noNewExchanges(): void;
    cancel(): void;
  }

  /** How long closing a body may spend on its unread bytes, in order to save the connection. */
  export const DISCARD_STREAM_TIMEOUT_MILLIS = 100;
}
