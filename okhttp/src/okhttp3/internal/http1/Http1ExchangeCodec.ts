import {
  type Awaitable,
  type Buffer,
  EOFException,
  ForwardingTimeout,
  IllegalArgumentException,
  IllegalStateException,
  IOException,
  NumberFormatException,
  ProtocolException,
  type Sink,
  type Source,
  Timeout,
  TimeUnit,
} from '@okhttp-ts/okio';
import { andThen, checkOffsetAndCount, hexDigitValue, isPromise } from '@okhttp-ts/okio/internal';
import { Proxy } from '../../../java/Proxy';
import { Headers } from '../../Headers';
import type { HttpUrl } from '../../HttpUrl';
import type { OkHttpClient } from '../../OkHttpClient';
import type { Request } from '../../Request';
import { Response } from '../../Response';
import type { RealBufferedSocket } from '../connection/BufferedSocket';
import { HEADER_LIMIT } from '../HeadersCommon';
import { ExchangeCodec } from '../http/ExchangeCodec';
import { promisesBody, receiveHeaders } from '../http/HttpHeaders';
import { HTTP_CONTINUE, HTTP_SWITCHING_PROTOCOLS } from '../http/HttpStatusCodes';
import { RequestLine } from '../http/RequestLine';
import { StatusLine } from '../http/StatusLine';
import { withProxyAuthorization } from '../proxy/proxyAuthorization';
import { equalsIgnoreCase, trim } from '../strings';
import { discard, headersContentLength, skipAll } from '../UtilJvm';
import { HeadersReader } from './HeadersReader';
import { RequestBatching } from './RequestBatching';

const NO_CHUNK_YET = -1;

const STATE_IDLE = 0;
const STATE_OPEN_REQUEST_BODY = 1;
const STATE_WRITING_REQUEST_BODY = 2;
const STATE_READ_RESPONSE_HEADERS = 3;
const STATE_OPEN_RESPONSE_BODY = 4;
const STATE_READING_RESPONSE_BODY = 5;
const STATE_CLOSED = 6;

const TRAILERS_RESPONSE_BODY_TRUNCATED = new Headers(['OkHttp-Response-Body', 'Truncated']);

/** One exchange over HTTP/1.1. It moves through its states in order, skipping those of an absent body. */
export class Http1ExchangeCodec implements ExchangeCodec {
  state = STATE_IDLE;
  readonly headersReader: HeadersReader;
  trailers: Headers | null = null;

  /** @param client null for a tunnel request. */
  constructor(
    readonly client: OkHttpClient | null,
    readonly carrier: ExchangeCodec.Carrier,
    readonly socket: RealBufferedSocket,
  ) {
    this.headersReader = new HeadersReader(socket.source);
  }

  get isResponseComplete(): boolean {
    return this.state === STATE_CLOSED;
  }

  createRequestBody(request: Request, contentLength: number): Sink {
    if (request.body?.isDuplex()) throw new ProtocolException('Duplex connections are not supported for HTTP/1');
    if (isChunked(request)) return this.newChunkedSink();
    if (contentLength !== -1) return this.newKnownLengthSink();
    throw new IllegalStateException('Cannot stream a request body without chunked encoding or a known content length!');
  }

  cancel(): void {
    this.carrier.cancel();
  }

  writeRequestHeaders(request: Request): Awaitable<void> {
    const { proxy } = this.carrier.route();
    const forwarded = proxy.type() === Proxy.Type.HTTP && !request.isHttps;
    const headers = forwarded ? withProxyAuthorization(request.headers, proxy) : request.headers;
    return this.writeRequest(headers, RequestLine.get(request, proxy.type()));
  }

  reportedContentLength(response: Response): number {
    if (!promisesBody(response)) return 0;
    return isChunked(response) ? -1 : headersContentLength(response);
  }

  openResponseBodySource(response: Response): Source {
    const { url } = response.request;
    if (!promisesBody(response)) return this.newFixedLengthSource(url, 0);
    if (isChunked(response)) return this.newChunkedSource(url);
    const contentLength = headersContentLength(response);
    // Upstream fails on the first read, with an exception that is not an IOException.
    if (contentLength < -1) throw new ProtocolException(`unexpected Content-Length: ${contentLength}`);
    return contentLength === -1 ? this.newUnknownLengthSource(url) : this.newFixedLengthSource(url, contentLength);
  }

  peekTrailers(): Headers | null {
    if (this.trailers === TRAILERS_RESPONSE_BODY_TRUNCATED) {
      throw new IOException('Trailers cannot be read because the response body was truncated');
    }
    if (this.state < STATE_READING_RESPONSE_BODY) {
      throw new IllegalStateException(`Trailers cannot be read because the state is ${this.state}`);
    }
    return this.trailers;
  }

  flushRequest(): Awaitable<void> {
    return this.socket.sink.flush();
  }

  finishRequest(): Awaitable<void> {
    const { sink } = this.socket;
    const departure = sink.buffer.size === 0 ? null : RequestBatching.departure();
    return departure === null ? sink.flush() : departure.then(() => sink.flush());
  }

  /** Buffers the head, so that it leaves in one write with a small body. */
  writeRequest(headers: Headers, requestLine: string): Awaitable<void> {
    this.advance(STATE_IDLE, STATE_OPEN_REQUEST_BODY);
    const all = headers.namesAndValues;
    let head = requestLine;
    for (let i = 0; i < all.length; i += 2) head += `\r\n${all[i]}: ${all[i + 1]}`;
    this.socket.sink.buffer.writeUtf8(`${head}\r\n\r\n`);
    return this.socket.sink.emitCompleteSegments();
  }

  async readResponseHeaders(expectContinue: boolean): Promise<Response.Builder | null> {
    if (this.state > STATE_READ_RESPONSE_HEADERS) throw new IllegalStateException(`state: ${this.state}`);
    const { source } = this.socket;
    RequestBatching.startWaiting();
    try {
      // Wait once, here. The whole head usually arrives together, and is then parsed without waiting.
      if (source.buffer.size === 0) await source.fill();
      const line = this.headersReader.readLine();
      const { protocol, code, message } = StatusLine.parse(isPromise(line) ? await line : line);
      const reading = this.headersReader.readHeaders();
      const headers = isPromise(reading) ? await reading : reading;

      if (expectContinue && code === HTTP_CONTINUE) return null;
      const interim = code >= 100 && code < 200 && code !== HTTP_SWITCHING_PROTOCOLS;
      this.state = interim ? STATE_READ_RESPONSE_HEADERS : STATE_OPEN_RESPONSE_BODY;
      return new Response.Builder().protocol(protocol).code(code).message(message).headers(headers);
    } catch (e) {
      if (!(e instanceof EOFException)) throw e;
      throw new IOException(`unexpected end of stream on ${this.carrier.route().address.url.redact()}`, e);
    } finally {
      RequestBatching.stopWaiting();
    }
  }

  private newChunkedSink(): Sink {
    this.advance(STATE_OPEN_REQUEST_BODY, STATE_WRITING_REQUEST_BODY);
    return new ChunkedSink(this);
  }

  private newKnownLengthSink(): Sink {
    this.advance(STATE_OPEN_REQUEST_BODY, STATE_WRITING_REQUEST_BODY);
    return new KnownLengthSink(this);
  }

  private newFixedLengthSource(url: HttpUrl, length: number): Source {
    this.advance(STATE_OPEN_RESPONSE_BODY, STATE_READING_RESPONSE_BODY);
    return new FixedLengthSource(this, url, length);
  }

  private newChunkedSource(url: HttpUrl): Source {
    this.advance(STATE_OPEN_RESPONSE_BODY, STATE_READING_RESPONSE_BODY);
    return new ChunkedSource(this, url);
  }

  private newUnknownLengthSource(url: HttpUrl): Source {
    this.advance(STATE_OPEN_RESPONSE_BODY, STATE_READING_RESPONSE_BODY);
    this.carrier.noNewExchanges();
    return new UnknownLengthSource(this, url);
  }

  /** Keeps what was set on a finished body from affecting the connection's next exchange. */
  detachTimeout(timeout: ForwardingTimeout | null, socketTimeout: Timeout): void {
    timeout?.setDelegate(Timeout.NONE);
    socketTimeout.clearDeadline().clearTimeout();
  }

  /** A reply to CONNECT should have no body, but some have one. */
  async skipConnectBody(response: Response): Promise<void> {
    const contentLength = headersContentLength(response);
    if (contentLength < 0) return;
    const body = this.newFixedLengthSource(response.request.url, contentLength);
    await skipAll(body, 0x7fffffff, TimeUnit.MILLISECONDS);
    await body.close();
  }

  advance(from: number, to: number): void {
    if (this.state !== from) throw new IllegalStateException(`state: ${this.state}`);
    this.state = to;
  }
}

function isChunked(message: Request | Response): boolean {
  return equalsIgnoreCase('chunked', message.headers.get('Transfer-Encoding'));
}

class KnownLengthSink implements Sink {
  private _timeout: ForwardingTimeout | null = null;
  protected closed = false;

  constructor(protected readonly codec: Http1ExchangeCodec) {}

  timeout(): Timeout {
    return (this._timeout ??= new ForwardingTimeout(this.closed ? Timeout.NONE : this.codec.socket.sink.timeout()));
  }

  write(source: Buffer, byteCount: number): Awaitable<void> {
    if (this.closed) throw new IllegalStateException('closed');
    checkOffsetAndCount(source.size, 0, byteCount);
    return this.codec.socket.sink.write(source, byteCount);
  }

  flush(): Awaitable<void> {
    if (!this.closed) return this.codec.socket.sink.flush();
  }

  close(): Awaitable<void> {
    if (this.closed) return;
    this.closed = true;
    const { sink } = this.codec.socket;
    // The last bytes leave while the write timeout still applies.
    return andThen(this.codec.finishRequest(), () => {
      this.codec.detachTimeout(this._timeout, sink.timeout());
      this.codec.state = STATE_READ_RESPONSE_HEADERS;
    });
  }
}

/** Each write is one chunk. */
class ChunkedSink extends KnownLengthSink {
  override write(source: Buffer, byteCount: number): Awaitable<void> {
    if (this.closed) throw new IllegalStateException('closed');
    if (byteCount === 0) return;
    const { sink } = this.codec.socket;
    sink.buffer.writeUtf8(`${byteCount.toString(16)}\r\n`).write(source, byteCount);
    sink.buffer.writeUtf8('\r\n');
    return sink.emitCompleteSegments();
  }

  override close(): Awaitable<void> {
    if (!this.closed) this.codec.socket.sink.buffer.writeUtf8('0\r\n\r\n');
    return super.close();
  }
}

abstract class AbstractSource implements Source {
  private _timeout: ForwardingTimeout | null = null;
  protected closed = false;

  constructor(
    protected readonly codec: Http1ExchangeCodec,
    protected readonly url: HttpUrl,
  ) {}

  timeout(): Timeout {
    const { codec } = this;
    return (this._timeout ??= new ForwardingTimeout(
      codec.isResponseComplete ? Timeout.NONE : codec.socket.source.timeout(),
    ));
  }

  abstract read(sink: Buffer, byteCount: number): Awaitable<number>;

  abstract close(): Awaitable<void>;

  /** Accounts for what `readSocket` got: a count, or -1 if the peer closed. */
  protected abstract received(read: number): number;

  protected checkRead(byteCount: number): void {
    if (byteCount < 0) throw new IllegalArgumentException(`byteCount < 0: ${byteCount}`);
    if (this.closed) throw new IllegalStateException('closed');
  }

  protected readSocket(sink: Buffer, byteCount: number): Awaitable<number> {
    let read: Awaitable<number>;
    try {
      read = this.codec.socket.source.readEagerly(sink, byteCount);
    } catch (e) {
      this.fail(e);
    }
    if (typeof read === 'number') return this.received(read);
    return read.then(
      (count) => this.received(count),
      (e: unknown) => this.fail(e),
    );
  }

  protected fail(e: unknown): never {
    if (e instanceof IOException) this.truncated();
    throw e;
  }

  /** Bytes of this body remain unread, so the connection cannot be used again. */
  protected truncated(): void {
    this.codec.carrier.noNewExchanges();
    this.responseBodyComplete(TRAILERS_RESPONSE_BODY_TRUNCATED);
  }

  protected responseBodyComplete(trailers: Headers): void {
    const { codec } = this;
    if (codec.state === STATE_CLOSED) return;
    codec.advance(STATE_READING_RESPONSE_BODY, STATE_CLOSED);
    codec.detachTimeout(this._timeout, codec.socket.source.timeout());
    codec.trailers = trailers;
  }

  /** Closes, after a short attempt to read the rest and so save the connection. */
  protected discardAndClose(): Awaitable<void> {
    return andThen(discard(this, ExchangeCodec.DISCARD_STREAM_TIMEOUT_MILLIS, TimeUnit.MILLISECONDS), (discarded) => {
      if (!discarded) this.truncated();
      this.closed = true;
    });
  }
}

class FixedLengthSource extends AbstractSource {
  constructor(
    codec: Http1ExchangeCodec,
    url: HttpUrl,
    private bytesRemaining: number,
  ) {
    super(codec, url);
    if (bytesRemaining === 0) this.responseBodyComplete(Headers.EMPTY);
  }

  read(sink: Buffer, byteCount: number): Awaitable<number> {
    this.checkRead(byteCount);
    return this.bytesRemaining === 0 ? -1 : this.readSocket(sink, Math.min(this.bytesRemaining, byteCount));
  }

  protected received(read: number): number {
    if (read === -1) this.fail(new ProtocolException('unexpected end of stream'));
    this.bytesRemaining -= read;
    if (this.bytesRemaining === 0) this.responseBodyComplete(Headers.EMPTY);
    return read;
  }

  close(): Awaitable<void> {
    if (!this.closed && this.bytesRemaining !== 0) return this.discardAndClose();
    this.closed = true;
  }
}

class ChunkedSource extends AbstractSource {
  private bytesRemainingInChunk = NO_CHUNK_YET;
  private hasMoreChunks = true;

  read(sink: Buffer, byteCount: number): Awaitable<number> {
    this.checkRead(byteCount);
    if (!this.hasMoreChunks) return -1;
    if (this.bytesRemainingInChunk > 0) return this.readSocket(sink, Math.min(byteCount, this.bytesRemainingInChunk));

    const reading = this.readBufferedChunkSize() ? undefined : this.readChunkSize();
    return andThen(reading, () =>
      this.bytesRemainingInChunk === 0 ? this.readTrailers() : this.read(sink, byteCount),
    );
  }

  protected received(read: number): number {
    if (read === -1) this.fail(new ProtocolException('unexpected end of stream'));
    this.bytesRemainingInChunk -= read;
    return read;
  }

  /** Reads a plain size line that has already arrived. Anything else is left for `readChunkSize`. */
  private readBufferedChunkSize(): boolean {
    const { head } = this.codec.socket.source.buffer;
    if (head === null) return false;
    const { data, limit } = head;
    let pos = head.pos;
    if (this.bytesRemainingInChunk !== NO_CHUNK_YET && (data[pos++] !== 0x0d || data[pos++] !== 0x0a)) return false;

    const start = pos;
    let size = 0;
    for (let digit; pos < start + 12 && pos < limit && (digit = hexDigitValue(data[pos])) !== -1; pos++)
      size = size * 16 + digit;
    if (pos === start || pos + 2 > limit || data[pos] !== 0x0d || data[pos + 1] !== 0x0a) return false;

    this.codec.socket.source.buffer.skip(pos + 2 - head.pos);
    this.bytesRemainingInChunk = size;
    return true;
  }

  /** Upstream reads these lines without a limit. */
  private async readChunkSize(): Promise<void> {
    const { source } = this.codec.socket;
    if (this.bytesRemainingInChunk !== NO_CHUNK_YET) await source.readUtf8LineStrict(HEADER_LIMIT);

    for (let digits = 0; (await source.request(digits + 1)) && hexDigitValue(source.buffer.getByte(digits)) !== -1;) {
      if (++digits > HEADER_LIMIT) throw new ProtocolException('chunk size is too long');
    }
    let size: bigint;
    try {
      size = await source.readHexadecimalUnsignedLong();
    } catch (e) {
      throw e instanceof NumberFormatException ? new ProtocolException(e.message) : e;
    }
    const extensions = trim(await source.readUtf8LineStrict(HEADER_LIMIT));
    if (size < 0n || (extensions !== '' && !extensions.startsWith(';'))) {
      throw new ProtocolException(`expected chunk size and optional extensions but was "${size}${extensions}"`);
    }
    this.bytesRemainingInChunk = Number(size);
  }

  private readTrailers(): Awaitable<number> {
    const { client, headersReader } = this.codec;
    this.hasMoreChunks = false;
    return andThen(headersReader.readHeaders(), (trailers) => {
      this.responseBodyComplete(trailers);
      if (client === null || trailers.size === 0) return -1;
      return andThen(receiveHeaders(client.cookieJar, this.url, trailers), () => -1);
    });
  }

  close(): Awaitable<void> {
    if (this.closed) return;
    if (this.hasMoreChunks) return this.discardAndClose();
    // Closed while its trailers are on their way: the next exchange must not read them as its own.
    if (!this.codec.isResponseComplete) this.truncated();
    this.closed = true;
  }
}

/** A body that ends when the peer closes the connection. */
class UnknownLengthSource extends AbstractSource {
  private inputExhausted = false;

  read(sink: Buffer, byteCount: number): Awaitable<number> {
    this.checkRead(byteCount);
    return this.inputExhausted ? -1 : this.readSocket(sink, byteCount);
  }

  protected received(read: number): number {
    if (read === -1) {
      this.inputExhausted = true;
      this.responseBodyComplete(Headers.EMPTY);
    }
    return read;
  }

  close(): void {
    if (!this.inputExhausted) this.responseBodyComplete(TRAILERS_RESPONSE_BODY_TRUNCATED);
    this.closed = true;
  }
}
