import {
  type Awaitable,
  type Buffer,
  ForwardingSink,
  ForwardingSource,
  IllegalStateException,
  IOException,
  ProtocolException,
  type Sink,
  type Socket,
  type Source,
} from '@okhttp-ts/okio';
import { andThen, ignore, isPending, KeepAlive, RealBufferedSource } from '@okhttp-ts/okio/internal';
import type { Headers } from '../../Headers';
import type { Request } from '../../Request';
import type { Response } from '../../Response';
import type { ResponseBody } from '../../ResponseBody';
import type { ExchangeCodec } from '../http/ExchangeCodec';
import { RealResponseBody } from '../http/RealResponseBody';
import type { ExchangeFinder } from './ExchangeFinder';
import { ALL_STREAMS, type RealCall, REQUEST_BODY, RESPONSE_BODY, SOCKET_SINK, SOCKET_SOURCE } from './RealCall';
import type { RealConnection } from './RealConnection';

/** One request and its response. The codec does the I/O; this adds the events and the bookkeeping. */
export class Exchange {
  isDuplex = false;
  hasFailure = false;
  /** Pending while the response body is being closed. It never rejects. */
  closing: Promise<void> | null = null;
  /** True while the response body is being read before anyone has asked for it, which does not hold the process. */
  readingAhead = false;
  private responseBody: ResponseBodySource | null = null;

  constructor(
    readonly call: RealCall,
    readonly finder: ExchangeFinder,
    readonly codec: ExchangeCodec,
  ) {}

  /** Tunnel requests use a codec directly, so an exchange's carrier is always a connection. */
  get connection(): RealConnection {
    return this.codec.carrier as RealConnection;
  }

  get isCoalescedConnection(): boolean {
    return this.finder.routePlanner.address.url.host !== this.codec.carrier.route().address.url.host;
  }

  writeRequestHeaders(request: Request): Awaitable<void> {
    const { call } = this;
    return this.sending(() => {
      call.eventListener.requestHeadersStart(call);
      return andThen(this.codec.writeRequestHeaders(request), () =>
        call.eventListener.requestHeadersEnd(call, request),
      );
    });
  }

  createRequestBody(request: Request, duplex: boolean): Awaitable<Sink> {
    this.isDuplex = duplex;
    return andThen(request.body!.contentLength(), (contentLength) => {
      this.call.eventListener.requestBodyStart(this.call);
      return new RequestBodySink(this, this.codec.createRequestBody(request, contentLength), contentLength, false);
    });
  }

  flushRequest(): Awaitable<void> {
    return this.sending(() => this.codec.flushRequest());
  }

  finishRequest(): Awaitable<void> {
    return this.sending(() => this.codec.finishRequest());
  }

  responseHeadersStart(): void {
    this.call.eventListener.responseHeadersStart(this.call);
  }

  async readResponseHeaders(expectContinue: boolean): Promise<Response.Builder | null> {
    try {
      const result = await this.codec.readResponseHeaders(expectContinue);
      result?.initExchange(this);
      return result;
    } catch (e) {
      throw this.responseFailed(e);
    }
  }

  responseHeadersEnd(response: Response): void {
    this.call.eventListener.responseHeadersEnd(this.call, response);
  }

  openResponseBody(response: Response): ResponseBody {
    try {
      const contentLength = this.codec.reportedContentLength(response);
      this.responseBody = new ResponseBodySource(
        this,
        this.codec.openResponseBodySource(response),
        contentLength,
        false,
      );
      return new RealResponseBody(
        response.header('Content-Type'),
        contentLength,
        new RealBufferedSource(this.responseBody),
      );
    } catch (e) {
      throw this.responseFailed(e);
    }
  }

  peekTrailers(): Headers | null {
    return this.codec.peekTrailers();
  }

  upgradeToSocket(): Socket {
    this.call.upgradeToSocket();
    this.connection.useAsSocket();
    return {
      cancel: () => this.cancel(),
      sink: new RequestBodySink(this, this.codec.socket.sink, -1, true),
      source: new ResponseBodySource(this, this.codec.socket.source, -1, true),
    };
  }

  noNewExchangesOnConnection(): void {
    this.codec.carrier.noNewExchanges();
  }

  cancel(): void {
    this.codec.cancel();
  }

  /** Cuts this exchange off from its call, even if a duplex body is still being written. */
  detachWithViolence(): void {
    this.codec.cancel();
    this.call.messageDone(this, ALL_STREAMS, null);
  }

  /** Ends the response body with `e` now, so that the connection is released even if nobody reads again. */
  failResponseBody(e: IOException): void {
    this.responseBody?.fail(e);
  }

  private trackFailure(e: IOException): void {
    this.hasFailure = true;
    this.codec.carrier.trackFailure(this.call, e);
  }

  /** Reports the end of one stream. Returns the exception to throw in place of `e`. */
  bodyComplete(byteCount: number, stream: number, e: IOException | null): IOException | null {
    const { call } = this;
    const isRequest = stream === REQUEST_BODY || stream === SOCKET_SINK;
    if (e === null) {
      if (isRequest) call.eventListener.requestBodyEnd(call, byteCount);
      else call.eventListener.responseBodyEnd(call, byteCount);
    } else {
      this.trackFailure(e);
      if (isRequest) call.eventListener.requestFailed(call, e);
      else call.eventListener.responseFailed(call, e);
    }
    return call.messageDone(this, stream, e);
  }

  noRequestBody(): void {
    this.call.messageDone(this, REQUEST_BODY, null);
  }

  private sending(block: () => Awaitable<void>): Awaitable<void> {
    try {
      const result = block();
      if (isPending(result)) return result.catch((e: unknown) => Promise.reject(this.requestFailed(e)));
    } catch (e) {
      throw this.requestFailed(e);
    }
  }

  private requestFailed(e: unknown): unknown {
    if (!(e instanceof IOException)) return e;
    this.call.eventListener.requestFailed(this.call, e);
    this.trackFailure(e);
    return e;
  }

  private responseFailed(e: unknown): unknown {
    if (!(e instanceof IOException)) return e;
    this.call.eventListener.responseFailed(this.call, e);
    this.trackFailure(e);
    return e;
  }
}

/** Checks a request body's length, and reports its end. */
class RequestBodySink extends ForwardingSink {
  private completed = false;
  private bytesReceived = 0;
  private invokeStartEvent: boolean;
  private closed = false;

  constructor(
    private readonly exchange: Exchange,
    delegate: Sink,
    private readonly contentLength: number,
    private readonly isSocket: boolean,
  ) {
    super(delegate);
    this.invokeStartEvent = isSocket;
  }

  override write(source: Buffer, byteCount: number): Awaitable<void> {
    if (this.closed) throw new IllegalStateException('closed');
    const total = this.bytesReceived + byteCount;
    if (this.contentLength !== -1 && total > this.contentLength) {
      throw new ProtocolException(`expected ${this.contentLength} bytes but received ${total}`);
    }
    return this.guard(
      () => {
        if (this.invokeStartEvent) {
          this.invokeStartEvent = false;
          this.exchange.call.eventListener.requestBodyStart(this.exchange.call);
        }
        return this.delegate.write(source, byteCount);
      },
      () => void (this.bytesReceived += byteCount),
    );
  }

  override flush(): Awaitable<void> {
    return this.guard(() => this.delegate.flush());
  }

  override close(): Awaitable<void> {
    if (this.closed) return;
    this.closed = true;
    if (this.contentLength !== -1 && this.bytesReceived !== this.contentLength) {
      throw new ProtocolException('unexpected end of stream');
    }
    return this.guard(
      () => this.delegate.close(),
      () => void this.complete(null),
    );
  }

  /** Runs `block` and then `next`, and reports a failure of `block`. */
  private guard(block: () => Awaitable<void>, next: () => void = ignore): Awaitable<void> {
    try {
      const result = block();
      if (!isPending(result)) return next();
      // A duplex body or a socket is written after its call has stopped holding the process.
      const held = this.isSocket || this.exchange.isDuplex ? KeepAlive.during(result) : result;
      return held.then(next, (e: unknown) => Promise.reject(this.failed(e)));
    } catch (e) {
      throw this.failed(e);
    }
  }

  private failed(e: unknown): unknown {
    return e instanceof IOException ? this.complete(e) : e;
  }

  private complete(e: IOException | null): IOException | null {
    if (this.completed) return e;
    this.completed = true;
    return this.exchange.bodyComplete(this.bytesReceived, this.isSocket ? SOCKET_SINK : REQUEST_BODY, e);
  }
}

/** Checks a response body's length, and reports its end. A read that waits keeps the process alive. */
class ResponseBodySource extends ForwardingSource {
  private bytesReceived = 0;
  private invokeStartEvent = true;
  private completed = false;
  private closed = false;
  private aborted: IOException | null = null;

  constructor(
    private readonly exchange: Exchange,
    delegate: Source,
    private readonly contentLength: number,
    private readonly isSocket: boolean,
  ) {
    super(delegate);
    if (contentLength === 0) this.complete(null);
  }

  override read(sink: Buffer, byteCount: number): Awaitable<number> {
    if (this.closed) throw new IllegalStateException('closed');
    if (this.aborted !== null) throw this.aborted;
    try {
      const { delegate } = this;
      const read =
        delegate instanceof RealBufferedSource ? delegate.readEagerly(sink, byteCount) : delegate.read(sink, byteCount);
      return typeof read === 'number' ? this.received(read) : this.awaitRead(read);
    } catch (e) {
      throw this.failed(e);
    }
  }

  private async awaitRead(pending: Promise<number>): Promise<number> {
    const awaited = !this.exchange.readingAhead;
    if (awaited) KeepAlive.acquire();
    try {
      return this.received(await pending);
    } catch (e) {
      throw this.failed(e);
    } finally {
      if (awaited) KeepAlive.release();
    }
  }

  private received(read: number): number {
    if (this.aborted !== null) throw this.aborted;
    this.start();
    if (read !== -1) {
      const total = this.bytesReceived + read;
      if (this.contentLength !== -1 && total > this.contentLength) {
        throw new ProtocolException(`expected ${this.contentLength} bytes but received ${total}`);
      }
      this.bytesReceived = total;
    }
    if (read === -1 || this.exchange.codec.isResponseComplete) this.complete(null);
    return read;
  }

  override close(): Awaitable<void> {
    if (this.closed) return;
    this.closed = true;
    try {
      const closing = this.delegate.close();
      if (!isPending(closing)) return void this.complete(null);
      const result = KeepAlive.during(closing).then(
        () => void this.complete(null),
        (e: unknown) => Promise.reject(this.failed(e)),
      );
      this.exchange.closing = result.catch(ignore);
      return result;
    } catch (e) {
      throw this.failed(e);
    }
  }

  fail(e: IOException): void {
    if (!this.completed) this.aborted = this.complete(e);
  }

  private start(): void {
    if (!this.invokeStartEvent) return;
    this.invokeStartEvent = false;
    this.exchange.call.eventListener.responseBodyStart(this.exchange.call);
  }

  private failed(e: unknown): unknown {
    return e instanceof IOException ? (this.aborted ?? this.complete(e)) : e;
  }

  private complete(e: IOException | null): IOException | null {
    if (this.completed) return e;
    this.completed = true;
    if (e === null) this.start();
    return this.exchange.bodyComplete(this.bytesReceived, this.isSocket ? SOCKET_SOURCE : RESPONSE_BODY, e);
  }
}
