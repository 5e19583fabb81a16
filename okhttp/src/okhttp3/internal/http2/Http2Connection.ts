import {
  type Awaitable,
  Buffer,
  type ByteString,
  IllegalStateException,
  IOException,
  System,
  TimeUnit,
} from '@okhttp-ts/okio';
import { DONE, ignore } from '@okhttp-ts/okio/internal';
import { reportUncaught } from '../../../java/uncaught';
import { Headers } from '../../Headers';
import { Lockable } from '../concurrent/Lockable';
import type { TaskQueue } from '../concurrent/TaskQueue';
import type { TaskRunner } from '../concurrent/TaskRunner';
import type { BufferedSocket } from '../connection/BufferedSocket';
import { Platform } from '../platform/Platform';
import { ConnectionShutdownException } from './ConnectionShutdownException';
import { ErrorCode } from './ErrorCode';
import { WindowCounter } from './flowcontrol/WindowCounter';
import { FlowControlListener } from './FlowControlListener';
import type { Header } from './Header';
import { toHeaders } from './HeaderLists';
import { Http2 } from './Http2';
import { Http2Reader } from './Http2Reader';
import { Http2Stream } from './Http2Stream';
import { Http2Writer } from './Http2Writer';
import { Alarm, Outbox } from './Outbox';
import { PushObserver } from './PushObserver';
import { Settings } from './Settings';
import { StreamTable } from './StreamTable';

/** How long a closed connection's last frames may take to leave. */
const LINGER_MILLIS = 250;

/**
 * Many streams over one socket, as a client or as a server.
 *
 * Writing a frame only buffers it, and so cannot block the reader. The methods named `Later`, which
 * upstream runs on other threads for that reason, write at once here. They still never throw: a
 * failure closes the connection.
 */
export class Http2Connection extends Lockable {
  readonly client: boolean;
  readonly listener: Http2Connection.Listener;
  readonly streams: StreamTable = new StreamTable();
  readonly connectionName: string;
  lastGoodStreamId = 0;
  /** A client's IDs are odd, and 1 is left for an upgrade from HTTP/1.1. */
  nextStreamId: number;
  /** @internal True once either side has sent GOAWAY. */
  isShutdown = false;
  private closed = false;

  /** @internal */
  readonly taskRunner: TaskRunner;
  private readonly writerQueue: TaskQueue;
  private readonly pushObserver: PushObserver;

  private intervalPingsSent = 0;
  private intervalPongsReceived = 0;
  private degradedPingsSent = 0;
  private degradedPongsReceived = 0;
  private awaitPingsSent = 0;
  private awaitPongsReceived = 0;
  /** The connection is unhealthy from this time on, unless the degraded ping has been answered. */
  private degradedPongDeadlineNs = 0;

  readonly flowControlListener: FlowControlListener;
  /** What this side has announced. */
  readonly okHttpSettings: Settings = new Settings();
  /** What the peer has announced. Each change makes a new instance. */
  peerSettings: Settings = Http2Connection.DEFAULT_SETTINGS;

  /** The bytes received on all streams. */
  readonly readBytes: WindowCounter = new WindowCounter(0);
  writeBytesTotal = 0;
  /** How far `writeBytesTotal` may go before the peer has to send a WINDOW_UPDATE. */
  writeBytesMaximum: number = this.peerSettings.initialWindowSize;

  readonly socket: BufferedSocket;
  readonly outbox: Outbox;
  readonly writer: Http2Writer;
  readonly readerRunnable: Http2Connection.ReaderRunnable;
  private readonly currentPushRequests = new Set<number>();

  constructor(builder: Http2Connection.Builder) {
    super();
    const { client, _socket: socket } = builder;
    if (socket === null) throw new IllegalStateException('socket is not set');
    this.client = client;
    this.listener = builder._listener;
    this.connectionName = builder.connectionName;
    this.nextStreamId = client ? 3 : 2;
    this.taskRunner = builder.taskRunner;
    this.writerQueue = builder.taskRunner.newQueue();
    this.pushObserver = builder._pushObserver;
    this.flowControlListener = builder._flowControlListener;
    if (client) this.okHttpSettings.set(Settings.INITIAL_WINDOW_SIZE, Http2Connection.OKHTTP_CLIENT_WINDOW_SIZE);

    this.socket = socket;
    this.outbox = new Outbox(socket.sink, client, {
      onWritten: () => this.notifyAll(),
      onFailure: (e) => this.failConnection(e),
      onStalled: () => {
        // A pending write holds the process, even on an unref'd socket, and no call wants this one.
        if (client && this.streams.size === 0) this.close();
      },
    });
    this.writer = new Http2Writer(socket.sink, client, this.outbox);
    this.readerRunnable = new Http2Connection.ReaderRunnable(this, new Http2Reader(socket.source, client));

    if (builder._pingIntervalMillis !== 0) {
      const pingIntervalNanos = TimeUnit.MILLISECONDS.toNanos(builder._pingIntervalMillis);
      this.writerQueue.schedule(`${this.connectionName} ping`, pingIntervalNanos, () => {
        if (this.intervalPongsReceived < this.intervalPingsSent) {
          this.failConnection(null);
          return -1;
        }
        this.intervalPingsSent++;
        this.writePing(false, Http2Connection.INTERVAL_PING, 0);
        // The pong's time runs from now, and the end of this turn may be a long way off.
        this.outbox.flushNow();
        return pingIntervalNanos;
      });
    }
  }

  openStreamCount(): number {
    return this.streams.size;
  }

  getStream(id: number): Http2Stream | null {
    return this.streams.get(id) ?? null;
  }

  removeStream(streamId: number): Http2Stream | null {
    const stream = this.getStream(streamId);
    this.streams.delete(streamId);
    // Its writer may be waiting for the connection's window, or for the socket.
    this.notifyAll();
    return stream;
  }

  updateConnectionFlowControl(read: number): void {
    const readBytes = this.readBytes;
    readBytes.update(read);
    const unacknowledged = readBytes.unacknowledged;
    if (this.isWorthAcknowledging(unacknowledged)) {
      this.writeWindowUpdateLater(0, unacknowledged);
      readBytes.update(0, unacknowledged);
    }
    this.flowControlListener.receivingConnectionWindowChanged(readBytes);
  }

  /** @internal A window reopens once half of it is used. */
  isWorthAcknowledging(byteCount: number): boolean {
    return byteCount > 0 && byteCount >= this.okHttpSettings.initialWindowSize >> 1;
  }

  /**
   * Opens a stream that answers a request which the client has not made.
   *
   * @param out true if a body follows.
   */
  pushStream(associatedStreamId: number, requestHeaders: readonly Header[], out: boolean): Http2Stream {
    if (this.client) throw new IllegalStateException('Client cannot push requests.');
    return this.openStream(associatedStreamId, requestHeaders, out);
  }

  /** @param out true if a body follows. */
  newStream(requestHeaders: readonly Header[], out: boolean): Http2Stream {
    return this.openStream(0, requestHeaders, out);
  }

  private openStream(associatedStreamId: number, requestHeaders: readonly Header[], out: boolean): Http2Stream {
    if (this.nextStreamId > 0x3fffffff) this.shutdown(ErrorCode.REFUSED_STREAM);
    if (this.isShutdown) throw new ConnectionShutdownException();

    const streamId = this.nextStreamId;
    this.nextStreamId += 2;
    const stream = new Http2Stream(streamId, this, !out, false, null);
    this.streams.set(streamId, stream);

    if (associatedStreamId === 0) this.writer.headers(!out, streamId, requestHeaders);
    else this.writer.pushPromise(associatedStreamId, streamId, requestHeaders);

    // Otherwise the headers leave with the first DATA frame.
    if (!out || this.writeBytesTotal >= this.writeBytesMaximum || stream.writeBytesMaximum <= 0) this.writer.flush();
    return stream;
  }

  writeHeaders(streamId: number, outFinished: boolean, alternating: readonly Header[]): void {
    this.writer.headers(outFinished, streamId, alternating);
  }

  /**
   * Writes `byteCount` bytes as DATA frames, waiting as needed for the connection's window and for
   * the socket. The stream's write timeout bounds each wait. Its window is the caller's concern.
   */
  writeData(streamId: number, outFinished: boolean, buffer: Buffer | null, byteCount: number): Awaitable<void> {
    if (byteCount === 0) return this.writer.data(outFinished, streamId, buffer, 0);

    while (byteCount > 0 && this.canWriteData())
      byteCount -= this.writeFrame(streamId, outFinished, buffer!, byteCount);
    this.outbox.flush();
    if (byteCount > 0) return this.writeDataSlowly(streamId, outFinished, buffer!, byteCount);
  }

  private async writeDataSlowly(streamId: number, outFinished: boolean, buffer: Buffer, left: number): Promise<void> {
    const stream = this.getStream(streamId);
    if (stream === null) throw new IOException('stream closed');

    while (left > 0) {
      if (!this.canWriteData()) {
        this.outbox.flush();
        await this.waitWhile(stream, () => !this.canWriteData());
      }
      if (stream.errorCode !== null) {
        throw this.writeBytesTotal >= this.writeBytesMaximum
          ? new IOException('stream closed')
          : stream.resetException();
      }
      if (!this.canWriteData()) continue;
      left -= this.writeFrame(streamId, outFinished, buffer, left);
      // Streams that were woken together take turns, a frame each.
      await DONE;
    }
    this.outbox.flush();
  }

  private canWriteData(): boolean {
    return this.writeBytesTotal < this.writeBytesMaximum && this.outbox.hasRoom();
  }

  /** Returns how many of `byteCount` bytes the frame took. */
  private writeFrame(streamId: number, outFinished: boolean, buffer: Buffer, byteCount: number): number {
    const toWrite = Math.min(byteCount, this.writeBytesMaximum - this.writeBytesTotal, this.writer.maxDataLength());
    this.writeBytesTotal += toWrite;
    this.writer.data(outFinished && toWrite === byteCount, streamId, buffer, toWrite);
    return toWrite;
  }

  /** The wait also ends if `stream` is reset, and is bounded by its write timeout. */
  private async waitWhile(stream: Http2Stream | null, blocked: () => boolean): Promise<void> {
    stream?._writeTimeout.enterOnceSent();
    while (!stream?.errorCode && !this.closed && blocked()) await this.wait();
    stream?._writeTimeout.exitAndThrowIfTimedOut();
    if (this.closed && !stream?.errorCode && blocked()) throw new IOException('closed');
  }

  writeSynResetLater(streamId: number, errorCode: ErrorCode): void {
    this.writeOrFail(() => this.writeSynReset(streamId, errorCode));
  }

  writeSynReset(streamId: number, statusCode: ErrorCode): void {
    this.writer.rstStream(streamId, statusCode);
  }

  writeWindowUpdateLater(streamId: number, unacknowledgedBytesRead: number): void {
    this.writeOrFail(() => this.writer.windowUpdate(streamId, unacknowledgedBytesRead));
  }

  /** Without arguments, sends the ping that `awaitPong` waits for the answer to. */
  writePing(): void;
  writePing(reply: boolean, payload1: number, payload2: number): void;
  writePing(reply?: boolean, payload1: number = Http2Connection.AWAIT_PING, payload2 = 0x4f4b6f6b /* OKok */): void {
    if (reply === undefined) this.awaitPingsSent++;
    this.writeOrFail(() => this.writer.ping(reply ?? false, payload1, payload2));
  }

  /** @internal */
  writeOrFail(write: () => void): void {
    if (this.closed) return;
    try {
      write();
    } catch (e) {
      if (!(e instanceof IOException)) throw e;
      this.failConnection(e);
    }
  }

  /** For tests: a round trip, after which all that the peer sent before has been handled. */
  writePingAndAwaitPong(): Promise<void> {
    this.writePing();
    return this.awaitPong();
  }

  async awaitPong(): Promise<void> {
    while (this.awaitPongsReceived < this.awaitPingsSent) await this.wait();
  }

  /** @internal */
  receivePong(payload1: number): void {
    if (payload1 === Http2Connection.INTERVAL_PING) {
      this.intervalPongsReceived++;
    } else if (payload1 === Http2Connection.DEGRADED_PING) {
      this.degradedPongsReceived++;
    } else if (payload1 === Http2Connection.AWAIT_PING) {
      this.awaitPongsReceived++;
      this.notifyAll();
    }
  }

  /**
   * Sends the buffered frames now, and waits until the socket has taken them.
   *
   * @param stream one whose write timeout, or reset, ends the wait.
   */
  flush(stream: Http2Stream | null = null): Awaitable<void> {
    if (this.closed) throw new IOException('closed');
    const outbox = this.outbox;
    const ticket = outbox.flushNow();
    if (!outbox.isPending(ticket)) return;
    return this.waitWhile(stream, () => outbox.isPending(ticket)).then(() => {
      if (outbox.failure !== null) throw outbox.failure;
    });
  }

  /** Sends GOAWAY. No new stream can be opened after that, and the open ones carry on. */
  shutdown(statusCode: ErrorCode): void {
    if (this.isShutdown) return;
    this.isShutdown = true;
    this.writer.goAway(this.lastGoodStreamId, statusCode, new Uint8Array(0));
  }

  /** Resets every stream and closes the socket. */
  close(
    connectionCode: ErrorCode = ErrorCode.NO_ERROR,
    streamCode: ErrorCode = ErrorCode.CANCEL,
    cause: IOException | null = null,
  ): void {
    if (this.closed) return;
    this.closed = true;
    ignoreIoExceptions(() => this.shutdown(connectionCode));

    const streams = [...this.streams.values()];
    this.streams.clear();
    for (const stream of streams) ignoreIoExceptions(() => stream.close(streamCode, cause));
    this.notifyAll();

    // Canceling the socket ends the reader. A peer that does not read cannot put that off for long.
    const linger = new Alarm(() => this.socket.cancel());
    linger.timeout(LINGER_MILLIS);
    linger.enter();
    this.writer
      .close()
      .catch(ignore)
      .then(() => linger.exit() || this.socket.cancel())
      .catch(reportUncaught);

    this.writerQueue.shutdown();
  }

  private failConnection(e: IOException | null): void {
    this.close(ErrorCode.PROTOCOL_ERROR, ErrorCode.PROTOCOL_ERROR, e);
  }

  /**
   * Sends the opening frames and starts the reader.
   *
   * @param sendConnectionPreface false only in tests.
   */
  start(sendConnectionPreface = true): void {
    if (sendConnectionPreface) {
      this.writer.connectionPreface();
      this.writer.settings(this.okHttpSettings);
      const increment = this.okHttpSettings.initialWindowSize - Settings.DEFAULT_INITIAL_WINDOW_SIZE;
      if (increment !== 0) this.writer.windowUpdate(0, increment);
    }
    this.taskRunner.newQueue().execute(this.connectionName, () => this.readerRunnable.invoke());
  }

  /** Adopts `settings` and announces them to the peer. */
  setSettings(settings: Settings): void {
    if (this.isShutdown) throw new ConnectionShutdownException();
    this.okHttpSettings.merge(settings);
    this.writer.settings(settings);
  }

  isHealthy(nowNs: number): boolean {
    const pongOverdue = this.degradedPongsReceived < this.degradedPingsSent && nowNs >= this.degradedPongDeadlineNs;
    return !this.isShutdown && !pongOverdue;
  }

  /**
   * Finds out whether a stream timed out because of its server or because of the connection. Without
   * a prompt pong, the connection gets no new streams until one does arrive.
   */
  sendDegradedPingLater(): void {
    if (this.degradedPongsReceived < this.degradedPingsSent) return;
    this.degradedPingsSent++;
    this.degradedPongDeadlineNs = System.nanoTime() + Http2Connection.DEGRADED_PONG_TIMEOUT_NS;
    this.writePing(false, Http2Connection.DEGRADED_PING, 0);
  }

  /** Even IDs are the server's. */
  pushedStream(streamId: number): boolean {
    return streamId !== 0 && (streamId & 1) === 0;
  }

  pushRequestLater(streamId: number, requestHeaders: readonly Header[]): void {
    if (this.currentPushRequests.has(streamId)) return this.writeSynResetLater(streamId, ErrorCode.PROTOCOL_ERROR);
    this.currentPushRequests.add(streamId);
    this.afterPush(streamId, this.pushObserver.onRequest(streamId, requestHeaders), false);
  }

  pushHeadersLater(streamId: number, requestHeaders: readonly Header[], inFinished: boolean): void {
    this.afterPush(streamId, this.pushObserver.onHeaders(streamId, requestHeaders, inFinished), inFinished);
  }

  pushDataLater(streamId: number, source: Buffer, byteCount: number, inFinished: boolean): void {
    const buffer = new Buffer();
    source.readFully(buffer, byteCount);
    this.updateConnectionFlowControl(byteCount);
    this.afterPush(streamId, this.pushObserver.onData(streamId, buffer, byteCount, inFinished), inFinished);
  }

  pushResetLater(streamId: number, errorCode: ErrorCode): void {
    this.pushObserver.onReset(streamId, errorCode);
    this.afterPush(streamId, false, true);
  }

  private afterPush(streamId: number, cancel: boolean, finished: boolean): void {
    if (cancel) this.writeSynResetLater(streamId, ErrorCode.CANCEL);
    if (cancel || finished) this.currentPushRequests.delete(streamId);
  }

  static readonly OKHTTP_CLIENT_WINDOW_SIZE = 16 * 1024 * 1024;

  static readonly DEFAULT_SETTINGS: Settings = new Settings()
    .set(Settings.INITIAL_WINDOW_SIZE, Settings.DEFAULT_INITIAL_WINDOW_SIZE)
    .set(Settings.MAX_FRAME_SIZE, Http2.INITIAL_MAX_FRAME_SIZE);

  static readonly INTERVAL_PING = 1;
  static readonly DEGRADED_PING = 2;
  static readonly AWAIT_PING = 3;
  static readonly DEGRADED_PONG_TIMEOUT_NS = 1e9;
}

export namespace Http2Connection {
  export class Builder {
    /** @internal */
    _socket: BufferedSocket | null = null;
    /** @internal */
    connectionName = '';
    /** @internal */
    _listener: Listener = Listener.REFUSE_INCOMING_STREAMS;
    /** @internal */
    _pushObserver: PushObserver = PushObserver.CANCEL;
    /** @internal */
    _pingIntervalMillis = 0;
    /** @internal */
    _flowControlListener: FlowControlListener = FlowControlListener.None;

    /** @param client true if this side opened the socket. */
    constructor(
      readonly client: boolean,
      readonly taskRunner: TaskRunner,
    ) {}

    socket(socket: BufferedSocket, peerName: string): this {
      this._socket = socket;
      this.connectionName = `${this.client ? 'OkHttp' : 'MockWebServer'} ${peerName}`;
      return this;
    }

    listener(listener: Listener): this {
      this._listener = listener;
      return this;
    }

    pushObserver(pushObserver: PushObserver): this {
      this._pushObserver = pushObserver;
      return this;
    }

    pingIntervalMillis(pingIntervalMillis: number): this {
      this._pingIntervalMillis = pingIntervalMillis;
      return this;
    }

    flowControlListener(flowControlListener: FlowControlListener): this {
      this._flowControlListener = flowControlListener;
      return this;
    }

    build(): Http2Connection {
      return new Http2Connection(this);
    }
  }

  /** Reads frames until the connection ends, and acts on each. */
  export class ReaderRunnable implements Http2Reader.Handler {
    constructor(
      private readonly connection: Http2Connection,
      readonly reader: Http2Reader,
    ) {}

    async invoke(): Promise<void> {
      const { connection, reader } = this;
      try {
        await reader.readConnectionPreface(this);
        for (;;) {
          const more = reader.nextFrame(false, this);
          if (more !== true && !(await more)) break;
        }
        connection.close();
      } catch (e) {
        if (!(e instanceof IOException)) {
          connection.close(ErrorCode.INTERNAL_ERROR, ErrorCode.INTERNAL_ERROR, null);
          throw e;
        }
        connection.close(ErrorCode.PROTOCOL_ERROR, ErrorCode.PROTOCOL_ERROR, e);
      } finally {
        await Promise.resolve(reader.close()).catch(ignore);
      }
    }

    data(inFinished: boolean, streamId: number, source: Buffer, length: number): void {
      const connection = this.connection;
      if (connection.pushedStream(streamId)) return connection.pushDataLater(streamId, source, length, inFinished);

      const stream = connection.getStream(streamId);
      if (stream === null) {
        connection.writeSynResetLater(streamId, ErrorCode.PROTOCOL_ERROR);
        connection.updateConnectionFlowControl(length);
        return source.skip(length);
      }
      stream.receiveData(source, length);
      if (inFinished) stream.receiveHeaders(Headers.EMPTY, true);
    }

    padding(streamId: number, byteCount: number): void {
      this.connection.updateConnectionFlowControl(byteCount);
      this.connection.getStream(streamId)?.source.receivePadding(byteCount);
    }

    headers(inFinished: boolean, streamId: number, _associatedStreamId: number, headerBlock: readonly Header[]): void {
      const connection = this.connection;
      if (connection.pushedStream(streamId)) return connection.pushHeadersLater(streamId, headerBlock, inFinished);

      const existing = connection.getStream(streamId);
      if (existing !== null) return existing.receiveHeaders(toHeaders(headerBlock), inFinished);

      // An old ID, or one of this side's, belongs to a stream that has closed.
      const isNew = streamId > connection.lastGoodStreamId && streamId % 2 !== connection.nextStreamId % 2;
      if (!isNew || connection.isShutdown) return;

      const stream = new Http2Stream(streamId, connection, false, inFinished, toHeaders(headerBlock));
      connection.lastGoodStreamId = streamId;
      connection.streams.set(streamId, stream);

      // A queue for each stream lets them be served concurrently.
      const { connectionName, listener, taskRunner } = connection;
      taskRunner.newQueue().execute(`${connectionName}[${streamId}] onStream`, async () => {
        try {
          await listener.onStream(stream);
        } catch (e) {
          if (!(e instanceof IOException)) throw e;
          Platform.get().log(`Http2Connection.Listener failure for ${connectionName}`, Platform.INFO, e);
          ignoreIoExceptions(() => stream.close(ErrorCode.PROTOCOL_ERROR, e));
        }
      });
    }

    rstStream(streamId: number, errorCode: ErrorCode): void {
      const connection = this.connection;
      if (connection.pushedStream(streamId)) connection.pushResetLater(streamId, errorCode);
      else connection.removeStream(streamId)?.receiveRstStream(errorCode);
    }

    settings(clearPrevious: boolean, settings: Settings): void {
      this.applyAndAckSettings(clearPrevious, settings);
    }

    applyAndAckSettings(clearPrevious: boolean, settings: Settings): void {
      const connection = this.connection;
      const previous = connection.peerSettings;
      const merged = new Settings();
      if (!clearPrevious) merged.merge(previous);
      merged.merge(settings);

      connection.peerSettings = merged;
      connection.listener.onSettings(connection, merged);
      connection.writeOrFail(() => connection.writer.applyAndAckSettings(merged));

      const delta = merged.initialWindowSize - previous.initialWindowSize;
      if (delta === 0) return;
      for (const stream of connection.streams.values()) stream.addBytesToWriteWindow(delta);
    }

    ackSettings(): void {}

    ping(ack: boolean, payload1: number, payload2: number): void {
      if (ack) this.connection.receivePong(payload1);
      else this.connection.writePing(true, payload1, payload2);
    }

    goAway(lastGoodStreamId: number, _errorCode: ErrorCode, _debugData: ByteString): void {
      const connection = this.connection;
      connection.isShutdown = true;
      for (const stream of connection.streams.values()) {
        if (stream.id <= lastGoodStreamId || !stream.isLocallyInitiated) continue;
        stream.receiveRstStream(ErrorCode.REFUSED_STREAM);
        connection.removeStream(stream.id);
      }
    }

    windowUpdate(streamId: number, windowSizeIncrement: number): void {
      const connection = this.connection;
      if (streamId !== 0) return connection.getStream(streamId)?.addBytesToWriteWindow(windowSizeIncrement);
      connection.writeBytesMaximum += windowSizeIncrement;
      connection.notifyAll();
    }

    priority(): void {}

    pushPromise(_streamId: number, promisedStreamId: number, requestHeaders: readonly Header[]): void {
      this.connection.pushRequestLater(promisedStreamId, requestHeaders);
    }

    alternateService(): void {}
  }

  /** Hears of the streams and settings that the peer initiates. */
  export abstract class Listener {
    /** Must answer the stream or close it, though not necessarily before returning. */
    abstract onStream(stream: Http2Stream): Awaitable<void>;

    /** Called by the reader, so it must not throw. `settings` holds all that the peer has announced so far. */
    onSettings(_connection: Http2Connection, _settings: Settings): void {}

    static readonly REFUSE_INCOMING_STREAMS: Listener = {
      onStream: (stream) => stream.close(ErrorCode.REFUSED_STREAM, null),
      onSettings: ignore,
    };
  }
}

function ignoreIoExceptions(block: () => void): void {
  try {
    block();
  } catch (e) {
    if (!(e instanceof IOException)) throw e;
  }
}
