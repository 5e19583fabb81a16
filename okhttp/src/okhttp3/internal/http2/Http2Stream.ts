import {
  AsyncTimeout,
  type Awaitable,
  Buffer,
  EOFException,
  IllegalArgumentException,
  IllegalStateException,
  IOException,
  type Sink,
  type Socket,
  SocketTimeoutException,
  type Source,
  type Timeout,
} from '@okhttp-ts/okio';
import { andThen, isPending } from '@okhttp-ts/okio/internal';
import { Headers } from '../../Headers';
import { Lockable } from '../concurrent/Lockable';
import { HEADER_LIMIT } from '../HeadersCommon';
import { ErrorCode } from './ErrorCode';
import { WindowCounter } from './flowcontrol/WindowCounter';
import { Header } from './Header';
import { toHeaderList } from './HeaderLists';
import type { Http2Connection } from './Http2Connection';
import type { Outbox } from './Outbox';
import { StreamResetException } from './StreamResetException';

/** The most that the header blocks waiting behind the first may add up to. */
const HEADERS_QUEUE_LIMIT = 4 * HEADER_LIMIT;
/** A frame is copied, not shared, if this many of its size are unread already. */
const SHARED_FRAME_LIMIT = 32;
const EMIT_BUFFER_SIZE = 16_384;

/** One request and its response. Its methods answer at once when they have no need to wait. */
export class Http2Stream extends Lockable implements Socket {
  /** The bytes that the application has read. */
  readonly readBytes: WindowCounter;
  writeBytesTotal = 0;
  /** How far `writeBytesTotal` may go before the peer has to send a WINDOW_UPDATE. */
  writeBytesMaximum: number;

  private readonly headersQueue: Headers[] = [];
  private headersQueueByteCount = 0;
  /** @internal True once response headers have been sent or received. */
  hasResponseHeaders = false;

  readonly source: FramingSource;
  readonly sink: FramingSink;
  /** @internal */
  readonly _readTimeout: StreamTimeout = new StreamTimeout(this);
  /** @internal */
  readonly _writeTimeout: StreamTimeout = new StreamTimeout(this);

  /** Why the stream closed abnormally. If there are several reasons, this is the first. */
  errorCode: ErrorCode | null = null;
  errorException: IOException | null = null;

  constructor(
    readonly id: number,
    readonly connection: Http2Connection,
    outFinished: boolean,
    inFinished: boolean,
    headers: Headers | null,
  ) {
    super();
    this.readBytes = new WindowCounter(id);
    this.writeBytesMaximum = connection.peerSettings.initialWindowSize;
    this.source = new FramingSource(this, connection.okHttpSettings.initialWindowSize, inFinished);
    this.sink = new FramingSink(this, outFinished);

    if (headers === null) {
      if (!this.isLocallyInitiated) throw new IllegalStateException('remotely-initiated streams should have headers');
    } else {
      if (this.isLocallyInitiated)
        throw new IllegalStateException("locally-initiated streams shouldn't have headers yet");
      this.headersQueue.push(headers);
    }
  }

  /** False once the stream is reset, or done in both directions. There may still be bytes to read. */
  get isOpen(): boolean {
    const { source, sink } = this;
    const done = (source.finished || source.closed) && (sink.finished || sink.closed) && this.hasResponseHeaders;
    return this.errorCode === null && !done;
  }

  get isLocallyInitiated(): boolean {
    return this.connection.client === ((this.id & 1) === 1);
  }

  get isSourceComplete(): boolean {
    return this.source.finished && this.source.readBuffer.size === 0;
  }

  /**
   * Takes the next header block. A stream has several if informational responses come first.
   *
   * @param callerIsIdle true if the caller sends nothing more until the peer has answered, so that
   *   the read timeout applies although the request is incomplete.
   */
  takeHeaders(callerIsIdle = false): Awaitable<Headers> {
    return this.hasHeadersOrError() ? this.nextHeaders() : this.awaitHeaders(callerIsIdle);
  }

  private async awaitHeaders(callerIsIdle: boolean): Promise<Headers> {
    do {
      if (callerIsIdle || this.doReadTimeout()) this._readTimeout.enterOnceSent();
      await this.wait();
      this._readTimeout.exitAndThrowIfTimedOut();
    } while (!this.hasHeadersOrError());
    return this.nextHeaders();
  }

  private hasHeadersOrError(): boolean {
    return this.headersQueue.length > 0 || this.errorCode !== null;
  }

  private nextHeaders(): Headers {
    const headers = this.headersQueue.shift();
    if (headers === undefined) throw this.resetException();
    if (this.headersQueue.length > 0) this.headersQueueByteCount -= weightOf(this.headersQueue[0]);
    return headers;
  }

  /** Returns null until the body has been read to its end. */
  peekTrailers(): Headers | null {
    if (this.isSourceComplete) return this.source.trailers ?? Headers.EMPTY;
    if (this.errorCode !== null) throw this.resetException();
    return null;
  }

  /**
   * Replies to a stream that the peer opened.
   *
   * @param outFinished true if neither a body nor trailers follow.
   * @param flushHeaders true to send the headers without waiting for the body.
   */
  writeHeaders(responseHeaders: readonly Header[], outFinished: boolean, flushHeaders: boolean): Awaitable<void> {
    const connection = this.connection;
    this.hasResponseHeaders = true;
    if (outFinished) {
      this.sink.finished = true;
      this.notifyAll();
    }
    connection.writeHeaders(this.id, outFinished, responseHeaders);
    // With the connection's window used up, no DATA frame would come to take the headers along.
    if (flushHeaders || connection.writeBytesTotal >= connection.writeBytesMaximum) return connection.flush();
  }

  /** The trailers are sent when the sink is closed. */
  enqueueTrailers(trailers: Headers): void {
    if (this.sink.finished) throw new IllegalStateException('already finished');
    if (trailers.size === 0) throw new IllegalArgumentException('trailers.size() == 0');
    this.sink.trailers = trailers;
  }

  readTimeout(): Timeout {
    return this._readTimeout;
  }

  writeTimeout(): Timeout {
    return this._writeTimeout;
  }

  /** Resets the stream. Throws if the connection can no longer tell the peer. */
  close(rstStatusCode: ErrorCode, errorException: IOException | null): void {
    if (this.closeInternal(rstStatusCode, errorException)) this.connection.writeSynReset(this.id, rstStatusCode);
  }

  cancel(): void {
    this.closeLater(ErrorCode.CANCEL);
  }

  /** Resets the stream, and never throws. */
  closeLater(errorCode: ErrorCode, errorException: IOException | null = null): void {
    if (this.closeInternal(errorCode, errorException)) this.connection.writeSynResetLater(this.id, errorCode);
  }

  /** Returns true if the peer has to be told. */
  private closeInternal(errorCode: ErrorCode, errorException: IOException | null): boolean {
    if (this.errorCode !== null) return false;
    this.errorCode = errorCode;
    this.errorException = errorException;
    this.notifyAll();
    if (this.source.finished && this.sink.finished) return false;
    this.connection.removeStream(this.id);
    return true;
  }

  receiveData(source: Buffer, length: number): void {
    this.source.receive(source, length);
  }

  receiveHeaders(headers: Headers, inFinished: boolean): void {
    const isTrailers =
      this.hasResponseHeaders &&
      (headers.size === 0 ||
        (headers.get(Header.RESPONSE_STATUS_UTF8) === null && headers.get(Header.TARGET_METHOD_UTF8) === null));
    if (isTrailers) {
      this.source.trailers = headers;
    } else {
      if (this.headersQueue.length > 0 && (this.headersQueueByteCount += weightOf(headers)) > HEADERS_QUEUE_LIMIT) {
        const e = new IOException(`unread header blocks exceed ${HEADERS_QUEUE_LIMIT} bytes`);
        return this.closeLater(ErrorCode.ENHANCE_YOUR_CALM, e);
      }
      this.hasResponseHeaders = true;
      this.headersQueue.push(headers);
    }
    if (inFinished) this.source.finished = true;
    this.notifyAll();
    if (!this.isOpen) this.connection.removeStream(this.id);
  }

  receiveRstStream(errorCode: ErrorCode): void {
    if (this.errorCode !== null) return;
    this.errorCode = errorCode;
    this.notifyAll();
  }

  /** @internal A server need not answer before the request is complete, so a client starts its clock only then. */
  doReadTimeout(): boolean {
    return !this.connection.client || this.sink.closed || this.sink.finished;
  }

  /** @internal */
  cancelStreamIfNecessary(): void {
    const { source, sink } = this;
    // Nobody wants what the peer has left to send, and nothing of ours can be cut short.
    if (source.closed && !source.finished && (sink.finished || sink.closed)) this.close(ErrorCode.CANCEL, null);
    else if (!this.isOpen) this.connection.removeStream(this.id);
  }

  /** @param delta is negative if the peer has shrunk its initial window. */
  addBytesToWriteWindow(delta: number): void {
    this.writeBytesMaximum += delta;
    if (delta > 0) this.notifyAll();
  }

  /** @internal */
  checkOutNotClosed(): void {
    if (this.sink.closed) throw new IOException('stream closed');
    if (this.sink.finished) throw new IOException('stream finished');
    if (this.errorCode !== null) throw this.resetException();
  }

  /** @internal */
  resetException(): IOException {
    return this.errorException ?? new StreamResetException(this.errorCode!);
  }
}

/** The DATA that a stream has received. The connection's reader fills it, up to the stream's window. */
export class FramingSource implements Source {
  readonly readBuffer: Buffer = new Buffer();
  trailers: Headers | null = null;
  closed = false;

  /** @param finished true once the peer has sent everything. */
  constructor(
    private readonly stream: Http2Stream,
    private readonly maxByteCount: number,
    public finished: boolean,
  ) {}

  read(sink: Buffer, byteCount: number): Awaitable<number> {
    if (byteCount < 0) throw new IllegalArgumentException(`byteCount < 0: ${byteCount}`);
    return this.isReady() ? this.deliver(sink, byteCount) : this.awaitData(sink, byteCount);
  }

  private isReady(): boolean {
    return this.readBuffer.size > 0 || this.finished || this.closed || this.stream.errorCode !== null;
  }

  private async awaitData(sink: Buffer, byteCount: number): Promise<number> {
    const stream = this.stream;
    do {
      if (stream.doReadTimeout()) stream._readTimeout.enterOnceSent();
      await stream.wait();
      stream._readTimeout.exitAndThrowIfTimedOut();
      this.reportWindow();
    } while (!this.isReady());
    return this.deliver(sink, byteCount);
  }

  /** Bytes that arrived before a reset are delivered before it. */
  private deliver(sink: Buffer, byteCount: number): number {
    if (this.closed) throw new IOException('stream closed');
    const failed = this.stream.errorCode !== null && !this.finished;

    const read = this.readBuffer.read(sink, byteCount);
    if (read !== -1) this.countAsRead(read, failed);
    this.reportWindow();
    if (read === -1 && failed) throw this.stream.resetException();
    return read;
  }

  private countAsRead(byteCount: number, failed: boolean): void {
    const { connection, readBytes, id } = this.stream;
    readBytes.update(byteCount);
    const unacknowledged = readBytes.unacknowledged;
    if (!failed && connection.isWorthAcknowledging(unacknowledged)) {
      connection.writeWindowUpdateLater(id, unacknowledged);
      readBytes.update(0, unacknowledged);
    }
  }

  private reportWindow(): void {
    const { connection, id, readBytes } = this.stream;
    connection.flowControlListener.receivingStreamWindowChanged(id, readBytes, this.readBuffer.size);
  }

  /** @internal Takes the payload of one frame from `source`. */
  receive(source: Buffer, byteCount: number): void {
    const { readBuffer, stream } = this;
    if (byteCount > 0) {
      const flowControlError = readBuffer.size + byteCount > this.maxByteCount;
      if (flowControlError || this.finished) {
        source.skip(byteCount);
        if (flowControlError) stream.closeLater(ErrorCode.FLOW_CONTROL_ERROR);
        return stream.connection.updateConnectionFlowControl(byteCount);
      }

      const arrived = Math.min(byteCount, source.size);
      if (this.closed) {
        source.skip(arrived);
      } else if (arrived > 0) {
        if (readBuffer.size === 0) stream.notifyAll();
        // A shared frame pins the whole array that it arrived in, which a long backlog must not do.
        if (readBuffer.size < arrived * SHARED_FRAME_LIMIT) readBuffer.moveFrom(source, arrived);
        else moveByCopying(source, readBuffer, arrived);
      }
      if (arrived < byteCount) throw new EOFException();
    }

    // The connection's window reopens now, so that other streams go on. This stream's waits for its reader.
    stream.connection.updateConnectionFlowControl(byteCount);
    this.reportWindow();
  }

  /** @internal Nobody reads padding, so it gives its part of the stream's window back as it arrives. */
  receivePadding(byteCount: number): void {
    if (!this.finished) this.countAsRead(byteCount, this.stream.errorCode !== null);
  }

  timeout(): Timeout {
    return this.stream._readTimeout;
  }

  close(): void {
    const stream = this.stream;
    this.closed = true;
    // The connection's window was given these bytes back when they arrived.
    this.readBuffer.clear();
    stream.notifyAll();
    stream.cancelStreamIfNecessary();
  }
}

/** The DATA that a stream sends. Small writes are gathered into frames of a useful size. */
export class FramingSink implements Sink {
  private readonly sendBuffer = new Buffer();
  trailers: Headers | null = null;
  closed = false;

  /** @param finished true if the headers ended this direction. */
  constructor(
    private readonly stream: Http2Stream,
    public finished = false,
  ) {}

  write(source: Buffer, byteCount: number): Awaitable<void> {
    this.sendBuffer.moveFrom(source, byteCount);
    return this.emitFrames(EMIT_BUFFER_SIZE, false);
  }

  /** Emits while at least `minimum` bytes are buffered. */
  private emitFrames(minimum: number, outFinishedOnLastFrame: boolean): Awaitable<void> {
    while (this.sendBuffer.size >= minimum) {
      const emitting = this.emitFrame(outFinishedOnLastFrame);
      if (isPending(emitting)) return this.emitFramesAfter(emitting, minimum, outFinishedOnLastFrame);
    }
  }

  private async emitFramesAfter(emitting: Promise<void>, minimum: number, outFinished: boolean): Promise<void> {
    await emitting;
    while (this.sendBuffer.size >= minimum) await this.emitFrame(outFinished);
  }

  /** Emits as much as the stream's window allows or, if that is nothing, waits for news of it. */
  private emitFrame(outFinishedOnLastFrame: boolean): Awaitable<void> {
    const { stream, sendBuffer } = this;
    stream.checkOutNotClosed();
    const toWrite = Math.min(stream.writeBytesMaximum - stream.writeBytesTotal, sendBuffer.size);
    if (toWrite <= 0) return this.awaitWindow();

    stream.writeBytesTotal += toWrite;
    const outFinished = outFinishedOnLastFrame && toWrite === sendBuffer.size;
    return stream.connection.writeData(stream.id, outFinished, sendBuffer, toWrite);
  }

  private async awaitWindow(): Promise<void> {
    const stream = this.stream;
    // The peer cannot open its window for frames that it has not seen.
    stream.connection.outbox.flush();
    stream._writeTimeout.enterOnceSent();
    while (
      stream.writeBytesTotal >= stream.writeBytesMaximum &&
      !this.finished &&
      !this.closed &&
      stream.errorCode === null
    ) {
      await stream.wait();
    }
    stream._writeTimeout.exitAndThrowIfTimedOut();
  }

  flush(): Awaitable<void> {
    const stream = this.stream;
    stream.checkOutNotClosed();
    if (this.sendBuffer.size > 0) return andThen(this.emitFrames(1, false), () => stream.connection.flush(stream));
  }

  timeout(): Timeout {
    return this.stream._writeTimeout;
  }

  close(): Awaitable<void> {
    if (this.closed) return;
    const writing = this.finished ? undefined : this.writeEndOfStream();
    return isPending(writing) ? writing.then(() => this.finishClosing()) : this.finishClosing();
  }

  /** END_STREAM goes on the last frame: the trailers, the last of the data, or else an empty frame. */
  private writeEndOfStream(): Awaitable<void> {
    const { connection, id, errorCode } = this.stream;
    const trailers = this.trailers;
    if (trailers !== null) {
      const outFinished = errorCode === null;
      return andThen(this.emitFrames(1, false), () => connection.writeHeaders(id, outFinished, toHeaderList(trailers)));
    }
    if (this.sendBuffer.size > 0) return this.emitFrames(1, true);
    if (errorCode === null) return connection.writeData(id, true, null, 0);
  }

  private finishClosing(): Awaitable<void> {
    const stream = this.stream;
    const connection = stream.connection;
    this.closed = true;
    stream.notifyAll();
    // Once there is a response, this may end the exchange and the socket may close next. Until then it will not.
    if (stream.hasResponseHeaders || !connection.client) {
      return andThen(connection.flush(stream), () => stream.cancelStreamIfNecessary());
    }
    connection.writer.flush();
    stream.cancelStreamIfNecessary();
  }
}

/** Resets its stream when time runs out, which wakes whoever is waiting. */
export class StreamTimeout extends AsyncTimeout implements Outbox.TurnListener {
  private phase: 'idle' | 'deferred' | 'entered' = 'idle';

  constructor(private readonly stream: Http2Stream) {
    super();
  }

  /** Enters, but not before this turn's frames leave: a busy event loop is not the peer's delay. */
  enterOnceSent(): void {
    if (this.phase !== 'idle') return;
    this.phase = 'deferred';
    const outbox = this.stream.connection.outbox;
    if (outbox.scheduled) outbox.afterTurn(this);
    else this.onTurnEnded();
  }

  onTurnEnded(): void {
    if (this.phase !== 'deferred') return;
    this.phase = 'entered';
    this.enter();
  }

  protected override timedOut(): void {
    this.stream.closeLater(ErrorCode.CANCEL);
    this.stream.connection.sendDegradedPingLater();
  }

  protected override newTimeoutException(cause: IOException | null): IOException {
    return new SocketTimeoutException('timeout', cause);
  }

  exitAndThrowIfTimedOut(): void {
    this.phase = 'idle';
    if (this.exit()) throw this.newTimeoutException(null);
  }
}

function weightOf(headers: Headers): number {
  return headers.byteCount() + 32 * headers.size;
}

function moveByCopying(source: Buffer, sink: Buffer, byteCount: number): void {
  while (byteCount > 0) {
    const { data, pos, limit } = source.head!;
    const count = Math.min(byteCount, limit - pos);
    sink.writeBytes(data, pos, count);
    source.skip(count);
    byteCount -= count;
  }
}
