import { AsyncResource } from 'node:async_hooks';
import {
  type Awaitable,
  ByteString,
  IllegalArgumentException,
  IllegalStateException,
  ProtocolException,
  type Socket,
  SocketTimeoutException,
  TimeUnit,
} from '@okhttp-ts/okio';
import { DONE, INSPECT, isPending, isUint8Array, KeepAlive, requireString, wrongType } from '@okhttp-ts/okio/internal';
import { LinkedBlockingQueue } from '../../../java/BlockingQueue';
import { reportUncaught } from '../../../java/uncaught';
import type { Call } from '../../Call';
import { EventListener } from '../../EventListener';
import type { OkHttpClient } from '../../OkHttpClient';
import { Protocol } from '../../Protocol';
import { Request } from '../../Request';
import type { Response } from '../../Response';
import type { WebSocket } from '../../WebSocket';
import type { WebSocketListener } from '../../WebSocketListener';
import { Task } from '../concurrent/Task';
import type { TaskQueue } from '../concurrent/TaskQueue';
import type { TaskRunner } from '../concurrent/TaskRunner';
import { asBufferedSocket, type BufferedSocket } from '../connection/BufferedSocket';
import { RealCall } from '../connection/RealCall';
import { closeQuietly } from '../UtilCommon';
import { checkListener } from './checkListener';
import { type Random, SECURE_RANDOM } from './Random';
import { WebSocketExtensions } from './WebSocketExtensions';
import {
  CLOSE_CLIENT_GOING_AWAY,
  CLOSE_MESSAGE_MAX,
  OPCODE_BINARY,
  OPCODE_TEXT,
  WebSocketProtocol,
} from './WebSocketProtocol';
import { WebSocketReader } from './WebSocketReader';
import { WebSocketWriter } from './WebSocketWriter';

/** Either end of a WebSocket: a client calls `connect`, and a server `initReaderAndWriter` and `loopReader`. */
export class RealWebSocket implements WebSocket, WebSocketReader.FrameCallback {
  private readonly originalRequest: Request;
  readonly listener: WebSocketListener.Like;
  private readonly random: Random;
  private readonly pingIntervalMillis: number;
  private extensions: WebSocketExtensions | null;
  private readonly minimumDeflateSize: number;
  private readonly webSocketCloseTimeout: number;
  private readonly maxMessageSize: number;
  private readonly key: string;

  /** Null on a server. */
  call: Call | null = null;
  /** Null until connected. */
  private writerTask: WriterTask | null = null;
  /** Null until connected, and again once reading has finished. */
  private reader: WebSocketReader | null = null;
  /** Null until connected, and again once writing has finished. */
  private writer: WebSocketWriter | null = null;
  /** Runs pings, the close timeout, and writes that have to wait. */
  private readonly taskQueue: TaskQueue;
  private name: string | null = null;
  private socket: Socket | null = null;

  private readonly pongQueue = new LinkedBlockingQueue<ByteString>();
  private readonly messageAndCloseQueue = new LinkedBlockingQueue<Message | Close>();
  private _queueSize = 0;
  /** The part of the queue's size that is in the sink's buffer, waiting for a flush. */
  private unflushedSize = 0;
  /** True from `runWriter` until the queues have been found empty. */
  private writing = false;

  private enqueuedClose = false;
  /** -1 until the peer's close frame arrives. */
  private receivedCloseCode = -1;
  private receivedCloseReason: string | null = null;
  private failed = false;
  /** True once `onClosed` has been called. */
  private closed = false;

  private _sentPingCount = 0;
  private _receivedPingCount = 0;
  private _receivedPongCount = 0;
  private awaitingPong = false;

  /** The creator's async context, in which the listener runs whoever causes the event. */
  private readonly context = new AsyncResource('OkHttpWebSocket');

  constructor(options: RealWebSocket.Options) {
    const { originalRequest } = options;
    if (!(originalRequest instanceof Request)) throw wrongType('request', 'a Request', originalRequest);
    if (originalRequest.method !== 'GET') {
      throw new IllegalArgumentException(`Request must be GET: ${originalRequest.method}`);
    }
    this.originalRequest = originalRequest;
    this.listener = checkListener(options.listener);
    this.random = options.random ?? SECURE_RANDOM;
    this.pingIntervalMillis = options.pingIntervalMillis;
    this.extensions = options.extensions;
    this.minimumDeflateSize = options.minimumDeflateSize;
    this.webSocketCloseTimeout = options.webSocketCloseTimeout;
    this.maxMessageSize = options.maxMessageSize ?? RealWebSocket.DEFAULT_MAX_MESSAGE_SIZE;
    this.taskQueue = options.taskRunner.newQueue();

    const key = new Uint8Array(16);
    this.random.nextBytes(key);
    this.key = ByteString.of(key).base64();
  }

  request(): Request {
    return this.originalRequest;
  }

  queueSize(): number {
    return this._queueSize;
  }

  cancel(): void {
    (this.call ?? this.socket)?.cancel();
  }

  /** Starts the upgrade, and returns this. */
  connect(client: OkHttpClient): this {
    if (this.originalRequest.header('Sec-WebSocket-Extensions') !== null) {
      void this.failWebSocket(new ProtocolException("Request header not permitted: 'Sec-WebSocket-Extensions'"));
      return this;
    }

    const webSocketClient = client
      .newBuilder()
      .eventListener(EventListener.NONE)
      .protocols([Protocol.HTTP_1_1])
      .build();
    const request = this.originalRequest
      .newBuilder()
      .header('Upgrade', 'websocket')
      .header('Connection', 'Upgrade')
      .header('Sec-WebSocket-Key', this.key)
      .header('Sec-WebSocket-Version', '13')
      .header('Sec-WebSocket-Extensions', 'permessage-deflate')
      .build();
    this.call = new RealCall(webSocketClient, request, true);
    this.call.enqueue({
      onResponse: (_call, response) => KeepAlive.during(this.onResponse(response)),
      onFailure: (_call, e) => this.failWebSocket(e),
    });
    return this;
  }

  private async onResponse(response: Response): Promise<void> {
    let socket: Socket;
    try {
      socket = this.checkUpgradeSuccess(response);
    } catch (e) {
      await this.failWebSocket(e, response);
      await closeQuietly(response);
      if (response.socket !== null) {
        await closeQuietly(response.socket.sink);
        await closeQuietly(response.socket.source);
      }
      return;
    }

    this.extensions = WebSocketExtensions.parse(response.headers);
    if (!isValid(this.extensions)) {
      // A close that is enqueued already must stay, or the WebSocket would never finish.
      const queue = this.messageAndCloseQueue;
      while (queue.peek() instanceof Message) queue.remove();
      this.close(1010, 'unexpected Sec-WebSocket-Extensions in response header');
    }

    this.initReaderAndWriter(`OkHttp WebSocket ${this.originalRequest.url.redact()}`, asBufferedSocket(socket), true);
    await this.loopReader(response);
  }

  checkUpgradeSuccess(response: Response): Socket {
    if (response.code !== 101) {
      throw new ProtocolException(`Expected HTTP 101 response but was '${response.code} ${response.message}'`);
    }
    const unexpected = (name: string, expected: string): ProtocolException =>
      new ProtocolException(`Expected '${name}' header value '${expected}' but was '${response.header(name)}'`);
    if (response.header('Connection')?.toLowerCase() !== 'upgrade') throw unexpected('Connection', 'Upgrade');
    if (response.header('Upgrade')?.toLowerCase() !== 'websocket') throw unexpected('Upgrade', 'websocket');
    const accept = WebSocketProtocol.acceptHeader(this.key);
    if (response.header('Sec-WebSocket-Accept') !== accept) throw unexpected('Sec-WebSocket-Accept', accept);

    if (response.socket === null) throw new ProtocolException('Web Socket socket missing: bad interceptor?');
    return response.socket;
  }

  /** `socket` is buffered because the peer's first frames may have arrived with its handshake. */
  initReaderAndWriter(name: string, socket: BufferedSocket, client: boolean): void {
    const extensions = this.extensions!;
    const { perMessageDeflate } = extensions;
    this.name = name;
    this.socket = socket;
    this.writer = new WebSocketWriter({
      isClient: client,
      sink: socket.sink,
      random: this.random,
      perMessageDeflate,
      noContextTakeover: extensions.noContextTakeover(client),
      minimumDeflateSize: this.minimumDeflateSize,
    });
    this.writerTask = new WriterTask(`${name} writer`, () => this.writeBatch());
    if (this.pingIntervalMillis !== 0) {
      const intervalNanos = TimeUnit.MILLISECONDS.toNanos(this.pingIntervalMillis);
      this.taskQueue.schedule(`${name} ping`, intervalNanos, async () => {
        await this.writePingFrame();
        return intervalNanos;
      });
    }
    if (this.messageAndCloseQueue.size > 0) this.runWriter();

    this.reader = new WebSocketReader({
      isClient: client,
      source: socket.source,
      frameCallback: this,
      perMessageDeflate,
      noContextTakeover: extensions.noContextTakeover(!client),
      maxMessageSize: this.maxMessageSize,
    });
  }

  /** Reads until the peer closes or the WebSocket fails. */
  async loopReader(response: Response): Promise<void> {
    try {
      await this.listener.onOpen?.(this, response);
      await this.reader!.processFrames(() => this.receivedCloseCode === -1 && !this.failed);
    } catch (e) {
      await this.failWebSocket(e);
    }
    await this.finishReader();
  }

  /** For tests: reads one frame, and returns true if more may follow. */
  async processNextFrame(): Promise<boolean> {
    try {
      await this.reader!.processNextFrame();
      return this.receivedCloseCode === -1;
    } catch (e) {
      await this.failWebSocket(e);
      return false;
    }
  }

  async finishReader(): Promise<void> {
    const { reader } = this;
    this.reader = null;
    if (this.hasSentClose()) this.shutDownWriter();
    const notifying = this.writer === null && this.receivedCloseCode !== -1 ? this.notifyClosed() : DONE;
    if (reader !== null) await closeQuietly(reader);
    await notifying;
  }

  /** For tests: ends the background work. */
  async tearDown(): Promise<void> {
    this.taskQueue.shutdown();
    await this.taskQueue.idleLatch().await(10, TimeUnit.SECONDS);
  }

  sentPingCount(): number {
    return this._sentPingCount;
  }

  receivedPingCount(): number {
    return this._receivedPingCount;
  }

  receivedPongCount(): number {
    return this._receivedPongCount;
  }

  onReadMessage(message: string | ByteString): unknown {
    return this.failed ? undefined : this.listener.onMessage?.(this, message);
  }

  onReadPing(payload: ByteString): Awaitable<void> {
    if (this.pong(payload)) this._receivedPingCount++;
    // Give the writer its turn, so that only a peer that has stopped reading loses pongs.
    if (this.pongQueue.size === MAX_QUEUED_PONGS) return Promise.resolve();
  }

  onReadPong(): void {
    this._receivedPongCount++;
    this.awaitingPong = false;
  }

  onReadClose(code: number, reason: string): unknown {
    if (this.receivedCloseCode !== -1) throw new IllegalStateException('already closed');
    this.receivedCloseCode = code;
    this.receivedCloseReason = reason;
    return this.failed ? undefined : this.listener.onClosing?.(this, code, reason);
  }

  send(message: string | ByteString | Uint8Array): boolean {
    if (typeof message === 'string') return this.enqueue(ByteString.encodeUtf8(message), OPCODE_TEXT);
    if (message instanceof ByteString) return this.enqueue(message, OPCODE_BINARY);
    if (isUint8Array(message)) return this.enqueue(ByteString.of(message), OPCODE_BINARY);
    throw wrongType('message', 'a string, ByteString or Uint8Array', message);
  }

  private enqueue(data: ByteString, formatOpcode: number): boolean {
    if (this.failed || this.enqueuedClose) return false;
    if (this._queueSize + data.size > MAX_QUEUE_SIZE) {
      this.close(CLOSE_CLIENT_GOING_AWAY, null);
      return false;
    }
    this._queueSize += data.size;
    this.messageAndCloseQueue.add(new Message(formatOpcode, data));
    this.runWriter();
    return true;
  }

  pong(payload: ByteString): boolean {
    if (this.failed || this.hasSentClose()) return false;
    // RFC 6455 allows answering only the latest pings.
    if (this.pongQueue.size === MAX_QUEUED_PONGS) this.pongQueue.remove();
    this.pongQueue.add(payload);
    this.runWriter();
    return true;
  }

  close(code: number, reason: string | null = null, cancelAfterCloseMillis = this.webSocketCloseTimeout): boolean {
    WebSocketProtocol.validateCloseCode(code);
    let reasonBytes: ByteString | null = null;
    if (reason !== null) {
      requireString('reason', reason);
      reasonBytes = ByteString.encodeUtf8(reason);
      if (reasonBytes.size > CLOSE_MESSAGE_MAX) {
        throw new IllegalArgumentException(`reason.size() > ${CLOSE_MESSAGE_MAX}: ${reason}`);
      }
    }
    if (this.failed || this.enqueuedClose) return false;

    this.enqueuedClose = true;
    this.messageAndCloseQueue.add(new Close(code, reasonBytes, cancelAfterCloseMillis));
    this.runWriter();
    return true;
  }

  private hasSentClose(): boolean {
    return this.enqueuedClose && this.messageAndCloseQueue.size === 0;
  }

  /** Starts writing once the running code has finished, so that its frames leave together. */
  private runWriter(): void {
    if (this.writerTask === null || this.writing) return;
    this.writing = true;
    void DONE.then(this.startWriter);
  }

  /** Most writes finish at once. Only one that has to wait is worth a task. */
  private readonly startWriter = (): void => {
    let more = this.writeBatch();
    while (more === true) more = this.writeBatch();
    if (more === false) return;
    this.writerTask!.inProgress = more;
    this.taskQueue.schedule(this.writerTask!);
  };

  /** Sends a socket write's worth of frames. Returns true if it should be called again. It never fails. */
  private writeBatch(): Awaitable<boolean> {
    const { writer } = this;
    const frameCount = this.pongQueue.size + this.messageAndCloseQueue.size;
    if (writer === null || frameCount + writer.sink.buffer.size + this.unflushedSize === 0) {
      return (this.writing = false);
    }
    try {
      while (writer.sink.buffer.size < BATCH_SIZE && this.pongQueue.size + this.messageAndCloseQueue.size > 0) {
        const writing = this.writeOneFrame(writer);
        if (isPending(writing)) return writing.then(() => true, this.onWriteFailure);
      }
      const flushing = writer.sink.flush();
      return isPending(flushing) ? flushing.then(this.onFlushed, this.onWriteFailure) : this.onFlushed();
    } catch (e) {
      return this.onWriteFailure(e);
    }
  }

  private readonly onFlushed = (): boolean => {
    this._queueSize -= this.unflushedSize;
    this.unflushedSize = 0;
    return true;
  };

  private readonly onWriteFailure = (e: unknown): boolean => {
    void this.failWebSocket(e);
    return false;
  };

  /** Moves one frame from the queues to the sink's buffer. Pongs go ahead of messages. */
  private writeOneFrame(writer: WebSocketWriter): Awaitable<void> {
    if (this.pongQueue.size > 0) return writer.writePong(this.pongQueue.remove(), false);
    const next = this.messageAndCloseQueue.remove();
    if (next instanceof Close) return this.writeClose(writer, next);
    this.unflushedSize += next.data.size;
    return writer.writeMessageFrame(next.formatOpcode, next.data, false);
  }

  private async writeClose(writer: WebSocketWriter, close: Close): Promise<void> {
    const peerHasClosed = this.receivedCloseCode !== -1;
    const readerHasFinished = this.reader === null;
    if (peerHasClosed) {
      this.writer = null;
      this.taskQueue.shutdown();
    } else {
      const delayNanos = TimeUnit.MILLISECONDS.toNanos(close.cancelAfterCloseMillis);
      this.taskQueue.execute(`${this.name} cancel`, () => this.cancel(), { delayNanos });
    }

    try {
      await writer.writeClose(close.code, close.reason);
      this.onFlushed();
      if (peerHasClosed && readerHasFinished) void this.notifyClosed();
    } finally {
      if (peerHasClosed) await closeQuietly(writer);
    }
  }

  async writePingFrame(): Promise<void> {
    const { writer, awaitingPong } = this;
    if (writer === null) return;
    const successCount = this._sentPingCount++ - 1;
    this.awaitingPong = true;
    try {
      if (awaitingPong) {
        throw new SocketTimeoutException(
          `sent ping but didn't receive pong within ${this.pingIntervalMillis}ms ` +
            `(after ${successCount} successful ping/pongs)`,
        );
      }
      await writer.writePing(ByteString.EMPTY);
    } catch (e) {
      void this.failWebSocket(e);
    }
  }

  /** Tells the listener, unless it has had its last event, and drops the connection. It never rejects. */
  async failWebSocket(e: unknown, response: Response | null = null): Promise<void> {
    if (this.failed) return;
    this.failed = true;
    this.shutDownWriter();
    const notifying = this.closed ? DONE : this.notify(() => this.listener.onFailure?.(this, e as Error, response));
    this.socket?.cancel();
    await notifying;
  }

  /** Ends the background work, and closes the writer after any write in progress. */
  private shutDownWriter(): void {
    const { writer } = this;
    this.writer = null;
    if (writer !== null && !this.taskQueue.isShutdown) {
      this.taskQueue.execute(`${this.name} writer close`, () => closeQuietly(writer), { cancelable: false });
    }
    this.taskQueue.shutdown();
  }

  private async notifyClosed(): Promise<void> {
    if (this.failed || this.closed) return;
    this.closed = true;
    await this.notify(() => this.listener.onClosed?.(this, this.receivedCloseCode, this.receivedCloseReason!));
  }

  /**
   * Delivers a last event. There is no later one to report its failure with, so that is logged. Callers
   * release the socket before they await this, because a listener may take long, as when it reconnects.
   */
  private async notify(event: () => unknown): Promise<void> {
    try {
      await this.context.runInAsyncScope(event);
    } catch (e) {
      reportUncaught(e);
    }
  }

  [INSPECT](): string {
    return `WebSocket ${this.originalRequest.url.redact()}`;
  }

  /** How long a closing WebSocket waits for the peer's close frame before it cancels. */
  static readonly CANCEL_AFTER_CLOSE_MILLIS = 60_000;
  /** Anything shorter fits in one packet as it is. */
  static readonly DEFAULT_MINIMUM_DEFLATE_SIZE = 1024;
  static readonly DEFAULT_MAX_MESSAGE_SIZE = 100 * 1024 * 1024;
}

export namespace RealWebSocket {
  export interface Options {
    readonly taskRunner: TaskRunner;
    readonly originalRequest: Request;
    readonly listener: WebSocketListener.Like;
    /** Cryptographically secure by default. */
    readonly random?: Random;
    readonly pingIntervalMillis: number;
    /** Null on a client, which learns them from the response. */
    readonly extensions: WebSocketExtensions | null;
    /** If compression is agreed, messages of at least this size are compressed. */
    readonly minimumDeflateSize: number;
    readonly webSocketCloseTimeout: number;
    /** The largest incoming message, after decompression. */
    readonly maxMessageSize?: number;
  }
}

/** The compressor's window is always 15 bits, so a limit on the client's cannot be honoured. */
function isValid({ unknownValues, clientMaxWindowBits, serverMaxWindowBits }: WebSocketExtensions): boolean {
  if (unknownValues || clientMaxWindowBits !== null) return false;
  return serverMaxWindowBits === null || (serverMaxWindowBits >= 8 && serverMaxWindowBits <= 15);
}

class Message {
  constructor(
    readonly formatOpcode: number,
    readonly data: ByteString,
  ) {}
}

class Close {
  constructor(
    readonly code: number,
    readonly reason: ByteString | null,
    readonly cancelAfterCloseMillis: number,
  ) {}
}

/** Writes one batch at each run, so that a ping takes its turn between two, and never times out behind one. */
class WriterTask extends Task {
  /** A batch that was started outside this task. */
  inProgress: Promise<boolean> | null = null;

  constructor(
    name: string,
    private readonly writeBatch: () => Awaitable<boolean>,
  ) {
    super(name);
  }

  async runOnce(): Promise<number> {
    const batch = this.inProgress ?? this.writeBatch();
    this.inProgress = null;
    return (await batch) ? 0 : -1;
  }
}

/** Past this many bytes, the peer is not keeping up, and the WebSocket closes. */
const MAX_QUEUE_SIZE = 16 * 1024 * 1024;
const MAX_QUEUED_PONGS = 1024;
/** Frames gather in the sink's buffer until it holds this many bytes. */
const BATCH_SIZE = 64 * 1024;
