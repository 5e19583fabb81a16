import { type Awaitable, IOException, ProtocolException, type Sink, type Socket, type Source } from '@okhttp-ts/okio';
import { andThen } from '@okhttp-ts/okio/internal';
import { Headers } from '../../Headers';
import type { OkHttpClient } from '../../OkHttpClient';
import { Protocol } from '../../Protocol';
import type { Request } from '../../Request';
import { Response } from '../../Response';
import type { ExchangeCodec } from '../http/ExchangeCodec';
import { promisesBody } from '../http/HttpHeaders';
import type { RealInterceptorChain } from '../http/RealInterceptorChain';
import { RequestLine } from '../http/RequestLine';
import { StatusLine } from '../http/StatusLine';
import { headersContentLength } from '../UtilJvm';
import { ErrorCode } from './ErrorCode';
import { Header } from './Header';
import type { Http2Connection } from './Http2Connection';
import type { Http2Stream } from './Http2Stream';

/** These describe an HTTP/1 connection, and HTTP/2 forbids them. */
const HTTP_2_SKIPPED_RESPONSE_HEADERS: ReadonlySet<string> = new Set(
  'connection host keep-alive proxy-connection te transfer-encoding encoding upgrade'.split(' '),
);
const HTTP_2_SKIPPED_REQUEST_HEADERS: ReadonlySet<string> = new Set([
  ...HTTP_2_SKIPPED_RESPONSE_HEADERS,
  ...[':method', ':path', ':scheme', ':authority'],
]);

const STATUS_OK = { code: 200, message: '' };

/** Carries one exchange on one HTTP/2 stream. */
export class Http2ExchangeCodec implements ExchangeCodec {
  private stream: Http2Stream | null = null;
  private readonly protocol: Protocol;
  private canceled = false;

  constructor(
    client: OkHttpClient,
    readonly carrier: ExchangeCodec.Carrier,
    private readonly chain: RealInterceptorChain,
    private readonly http2Connection: Http2Connection,
  ) {
    const priorKnowledge = client.protocols.includes(Protocol.H2_PRIOR_KNOWLEDGE);
    this.protocol = priorKnowledge ? Protocol.H2_PRIOR_KNOWLEDGE : Protocol.HTTP_2;
  }

  get isResponseComplete(): boolean {
    return this.stream?.isSourceComplete ?? false;
  }

  get socket(): Socket {
    return this.stream!;
  }

  createRequestBody(_request: Request, _contentLength: number): Sink {
    return this.stream!.sink;
  }

  writeRequestHeaders(request: Request): void {
    if (this.stream !== null) return;
    const stream = this.http2Connection.newStream(Http2ExchangeCodec.http2HeadersList(request), request.body !== null);
    this.stream = stream;
    // A cancel that came earlier found no stream to reset.
    if (this.canceled) {
      stream.closeLater(ErrorCode.CANCEL);
      throw new IOException('Canceled');
    }
    stream.readTimeout().timeout(this.chain.readTimeoutMillis());
    stream.writeTimeout().timeout(this.chain.writeTimeoutMillis());
  }

  flushRequest(): void {
    this.http2Connection.writer.flush();
  }

  finishRequest(): Awaitable<void> {
    return this.stream!.sink.close();
  }

  readResponseHeaders(expectContinue: boolean): Awaitable<Response.Builder | null> {
    if (this.stream === null) throw new IOException("stream wasn't created");
    return andThen(this.stream.takeHeaders(expectContinue), (headers) => {
      const responseBuilder = Http2ExchangeCodec.readHttp2HeadersList(headers, this.protocol);
      return expectContinue && responseBuilder._code === 100 ? null : responseBuilder;
    });
  }

  reportedContentLength(response: Response): number {
    return promisesBody(response) ? headersContentLength(response) : 0;
  }

  openResponseBodySource(_response: Response): Source {
    return this.stream!.source;
  }

  peekTrailers(): Headers | null {
    return this.stream!.peekTrailers();
  }

  cancel(): void {
    this.canceled = true;
    this.stream?.closeLater(ErrorCode.CANCEL);
  }

  static http2HeadersList(request: Request): Header[] {
    const { headers, method, url } = request;
    const result = [
      new Header(Header.TARGET_METHOD_UTF8, method),
      new Header(Header.TARGET_PATH_UTF8, RequestLine.requestPath(url)),
    ];
    const host = request.header('Host');
    if (host !== null) result.push(new Header(Header.TARGET_AUTHORITY_UTF8, host));
    result.push(new Header(Header.TARGET_SCHEME_UTF8, url.scheme));

    for (let i = 0; i < headers.size; i++) {
      const name = headers.name(i).toLowerCase();
      const value = headers.value(i);
      if (!HTTP_2_SKIPPED_REQUEST_HEADERS.has(name) || (name === 'te' && value === 'trailers')) {
        result.push(new Header(name, value));
      }
    }
    return result;
  }

  static readHttp2HeadersList(headerBlock: Headers, protocol: Protocol): Response.Builder {
    let statusLine: Pick<StatusLine, 'code' | 'message'> | null = null;
    const all = headerBlock.namesAndValues;
    const kept: string[] = [];
    for (let i = 0; i < all.length; i += 2) {
      const name = all[i];
      const value = all[i + 1];
      if (name !== Header.RESPONSE_STATUS_UTF8) {
        if (!HTTP_2_SKIPPED_RESPONSE_HEADERS.has(name)) kept.push(name, value);
      } else {
        statusLine = value === '200' ? STATUS_OK : StatusLine.parse(`HTTP/1.1 ${value}`);
      }
    }
    if (statusLine === null) throw new ProtocolException("Expected ':status' header not present");
    const { code, message } = statusLine;
    return new Response.Builder().protocol(protocol).code(code).message(message).headers(new Headers(kept));
  }
}
