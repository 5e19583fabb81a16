import { Socket as NetSocket, type SocketConstructorOpts } from 'node:net';
import {
  IllegalArgumentException,
  type IOException,
  SocketException,
  SocketTimeoutException,
} from '../../java/exceptions';
import { yieldToEventLoop } from '../../java/System';
import { type Awaitable, ignore } from '../../node/Awaitable';
import { NodeBuffer } from '../../node/bytes';
import { ReadBuffers } from '../../node/ReadBuffers';
import { socketException } from '../../node/socketException';
import { hasLeftTls } from '../../node/tlsWrites';
import { WriteProgress } from '../../node/WriteProgress';
import { AsyncTimeout, TIMEOUT_WRITE_SIZE } from '../AsyncTimeout';
import { Buffer } from '../Buffer';
import type { Sink } from '../Sink';
import type { Socket } from '../Socket';
import type { Source } from '../Source';
import { checkOffsetAndCount } from '../Util';

/** Reading from the network pauses while this much is waiting to be read by the application. */
const HIGH_WATER_MARK = 256 * 1024;
/** A writer that the kernel keeps up with still lets the event loop turn after this many bytes. */
const YIELD_INTERVAL = 2 * 1024 * 1024;
/** A short remainder rides along with 64 KiB, so that a header and such a payload are one write. */
const MAX_PIECE_SIZE = TIMEOUT_WRITE_SIZE + 8192;
/** The most that goes out in one write whose progress can be watched. */
const BULK_WRITE_SIZE = 16 * 1024 * 1024;

const adapters = new WeakMap<NetSocket, DefaultSocket>();

/**
 * A Node socket as an Okio socket, with backpressure both ways. Reads and writes that need not
 * wait complete synchronously. As on the JVM, the two directions fail separately: what the peer
 * sent before a write failed can still be read.
 */
export class DefaultSocket implements Socket {
  readonly source: SocketSource = new SocketSource(this);
  readonly sink: SocketSink = new SocketSink(this);
  /** True once this side has closed the socket. */
  closed = false;
  /** Turns a Node error into the exception to throw. TLS has its own. */
  translate: (error: Error) => IOException = socketException;

  private constructor(readonly socket: NetSocket) {
    adapters.set(socket, this);
    socket.allowHalfOpen = true;
    socket.on('end', () => this.source.onEnd(null));
    socket.on('error', (error) => {
      this.source.onEnd(error);
      this.sink.onFailure(error);
    });
    socket.on('close', () => {
      this.source.onEnd(socket.errored ?? 'closed');
      this.sink.onFailure(socket.errored ?? 'closed');
    });
  }

  /** The one adapter of `socket`. It leaves incoming bytes alone until its source is first used. */
  static of(socket: NetSocket): DefaultSocket {
    return adapters.get(socket) ?? new DefaultSocket(socket);
  }

  /** An unconnected socket that reads straight into segments, which is faster than `'data'` events. */
  static create(): DefaultSocket {
    // On Deno, a TLS handshake over such a socket never ends.
    if (process.versions.deno !== undefined) return new DefaultSocket(new NetSocket());

    const buffers = new ReadBuffers();
    const onread = {
      buffer: () => buffers.next,
      callback: (byteCount: number): boolean => {
        buffers.take(byteCount, result.source.received);
        result.source.onReceived();
        return true;
      },
    };
    const result: DefaultSocket = new DefaultSocket(new NetSocket({ onread } as SocketConstructorOpts));
    result.source.listening = true;
    return result;
  }

  cancel(): void {
    if (this.closed) return;
    this.closed = true;
    this.socket.destroy();
    this.source.received.clear();
    this.source.wake();
    this.sink.onFailure('closed');
  }

  /** Stops reading, and gives unread bytes back to the Node socket so that TLS can take it over. */
  detach(unread: Buffer = new Buffer()): NetSocket {
    this.source.stopListening();
    unread.writeAll(this.source.received);
    if (unread.size > 0) this.socket.unshift(unread.readByteArray());
    return this.socket;
  }

  exceptionFor(failure: Failure): IOException {
    return failure === 'closed' || this.closed ? new SocketException('Socket closed') : this.translate(failure);
  }

  toString(): string {
    const { remoteAddress, remotePort, localPort } = this.socket;
    if (remoteAddress === undefined) return 'Socket[unconnected]';
    return `Socket[addr=/${remoteAddress},port=${remotePort},localport=${localPort}]`;
  }
}

type Failure = Error | 'closed';

class SocketAsyncTimeout extends AsyncTimeout {
  /** Made for the first long write. */
  progress: WriteProgress | null = null;

  constructor(private readonly owner: DefaultSocket) {
    super();
  }

  protected override timedOut(): void {
    if (!this.progress?.look()) this.owner.cancel();
  }

  /** Exits, and returns what an operation that failed with `cause` should throw. */
  exitWith(cause: IOException): IOException {
    return this.exit() ? new SocketTimeoutException('timeout', cause) : cause;
  }
}

class SocketSink implements Sink {
  closed = false;
  private readonly writeTimeout: SocketAsyncTimeout;
  private failure: Failure | null = null;
  /** Segments that Node is writing from. They return to the pool only when it has finished. */
  private inFlight = new Buffer();
  private writing = false;
  /** True if the last piece has left, though Node has yet to say so. A later failure is not its failure. */
  private sent = false;
  private waiter: (() => void) | null = null;
  private sinceYield = 0;

  constructor(private readonly owner: DefaultSocket) {
    this.writeTimeout = new SocketAsyncTimeout(owner);
  }

  write(source: Buffer, byteCount: number): Awaitable<void> {
    checkOffsetAndCount(source.size, 0, byteCount);
    if (this.writing) throw new SocketException('Another write is in progress');
    while (byteCount > 0) {
      byteCount -= this.start(source, byteCount);
      if (this.writing || this.sinceYield >= YIELD_INTERVAL) return this.writeSlowly(source, byteCount);
      this.checkFailure();
    }
  }

  private async writeSlowly(source: Buffer, byteCount: number): Promise<void> {
    for (;;) {
      if (this.writing) {
        this.writeTimeout.enter();
        if (this.inFlight.size > MAX_PIECE_SIZE) this.writeTimeout.progress!.start();
        await new Promise<void>((resolve) => (this.waiter = resolve));
        this.sinceYield = 0;
        if (this.sent && byteCount === 0) return void this.writeTimeout.exit();
      } else if (this.sinceYield >= YIELD_INTERVAL) {
        await yieldToEventLoop();
        this.sinceYield = 0;
      }
      this.checkFailure();
      if (byteCount === 0) return;
      byteCount -= this.start(source, byteCount);
    }
  }

  /** Starts writing the next piece, and returns its size. */
  private start(source: Buffer, byteCount: number): number {
    this.writeTimeout.throwIfReached();
    this.checkFailure();
    if (this.closed) throw new SocketException('Socket output is shutdown');

    const count = byteCount <= MAX_PIECE_SIZE ? byteCount : this.pieceOfLongWrite(byteCount);
    this.inFlight.moveFrom(source, count);
    this.sinceYield += count;
    this.writing = true;
    this.sent = false;

    const head = this.inFlight.head!;
    const socket = this.owner.socket;
    // Going round the stream machinery saves a tick, and keeps a failed write from destroying the socket.
    const direct = socket.writableLength === 0 && !socket.pending && !socket.destroyed;
    const first = head.data.subarray(head.pos, head.limit);
    if (head.next === head && direct) {
      socket._write(first, 'buffer' as BufferEncoding, this.onWritten);
      this.sent = this.writing && hasLeftTls(socket, count);
      return count;
    }
    const chunks = [first];
    for (let s = head.next!; s !== head; s = s.next!) chunks.push(s.data.subarray(s.pos, s.limit));
    if (direct && socket._writev) {
      socket._writev(
        chunks.map((chunk) => ({ chunk, encoding: 'buffer' as BufferEncoding })),
        this.onWritten,
      );
      this.sent = this.writing && hasLeftTls(socket, count);
    } else {
      socket.write(NodeBuffer.concat(chunks), this.onWritten);
    }
    return count;
  }

  private pieceOfLongWrite(byteCount: number): number {
    const { writeTimeout } = this;
    const { socket } = this.owner;
    if (writeTimeout.hasDeadline() || !WriteProgress.canWatch(socket)) return TIMEOUT_WRITE_SIZE;
    writeTimeout.progress ??= new WriteProgress(socket, writeTimeout);
    return Math.min(byteCount, BULK_WRITE_SIZE);
  }

  private readonly onWritten = (error?: Error | null): void => {
    if (error) {
      // Destroying a socket fails even a write that has left.
      if (this.writing && !this.owner.socket.destroyed) this.sent = false;
      return this.onFailure(error);
    }
    if (!this.writing) return;
    this.inFlight.clear();
    this.writeTimeout.exit();
    this.finishWrite();
  };

  onFailure(failure: Failure): void {
    this.failure ??= failure;
    if (!this.writing) return;
    this.inFlight = new Buffer();
    this.finishWrite();
  }

  private finishWrite(): void {
    const waiter = this.waiter;
    this.writeTimeout.progress?.stop();
    this.writing = false;
    this.waiter = null;
    waiter?.();
  }

  private checkFailure(): void {
    if (this.failure !== null) throw this.writeTimeout.exitWith(this.owner.exceptionFor(this.failure));
  }

  flush(): void {}

  /** Shuts output down, or closes the socket if the source is closed already. */
  close(): void {
    if (this.closed) return;
    this.closed = true;
    if (this.owner.source.closed) this.owner.cancel();
    else if (this.failure === null) this.owner.socket.end(ignore);
  }

  timeout(): AsyncTimeout {
    return this.writeTimeout;
  }

  toString(): string {
    return `sink(${this.owner.toString()})`;
  }
}

class SocketSource implements Source {
  /** Bytes that Node has delivered and nobody has read yet. */
  readonly received = new Buffer();
  /** How the stream ended: undefined while it has not, and null if the peer finished cleanly. */
  end: Failure | null | undefined = undefined;
  closed = false;
  listening = false;
  private paused = false;
  private readonly readTimeout: SocketAsyncTimeout;

  // The pending read, in fields rather than a closure.
  private sink: Buffer | null = null;
  private byteCount = 0;
  private resolve: (count: number) => void = ignore;
  private reject: (error: unknown) => void = ignore;

  constructor(private readonly owner: DefaultSocket) {
    this.readTimeout = new SocketAsyncTimeout(owner);
  }

  read(sink: Buffer, byteCount: number): Awaitable<number> {
    if (byteCount === 0) return 0;
    if (!(byteCount > 0)) throw new IllegalArgumentException(`byteCount < 0: ${byteCount}`);
    if (this.sink !== null) throw new SocketException('Another read is in progress');
    this.readTimeout.throwIfReached();
    if (!this.listening) this.listen();
    if (this.isReady()) return this.take(sink, byteCount);

    this.readTimeout.enter();
    this.sink = sink;
    this.byteCount = byteCount;
    return new Promise(this.park);
  }

  private readonly park = (resolve: (count: number) => void, reject: (error: unknown) => void): void => {
    this.resolve = resolve;
    this.reject = reject;
  };

  /** True if a read would not have to wait. */
  isReady(): boolean {
    return this.received.size > 0 || this.end !== undefined || this.closed || this.owner.closed;
  }

  private take(sink: Buffer, byteCount: number): number {
    if (this.owner.closed) throw this.owner.exceptionFor('closed');
    if (this.received.size === 0) {
      if (this.end && !this.closed) throw this.owner.exceptionFor(this.end);
      return -1;
    }
    const count = this.received.read(sink, byteCount);
    if (this.paused && this.received.size < HIGH_WATER_MARK) this.resume();
    return count;
  }

  /** Starts taking bytes from the Node socket. */
  listen(): void {
    if (this.listening) return;
    this.listening = true;
    const socket = this.owner.socket;
    if (socket.readableEnded) this.end ??= null;
    else if (socket.destroyed && this.end === undefined) this.end = socket.errored ?? 'closed';
    socket.on('data', this.onData).resume();
  }

  stopListening(): void {
    if (this.owner.socket.listeners('data').includes(this.onData)) this.owner.socket.off('data', this.onData).pause();
  }

  private readonly onData = (chunk: Uint8Array): void => {
    this.received.adopt(chunk);
    this.onReceived();
  };

  onReceived(): void {
    if (this.closed) return this.received.clear();
    this.wake();
    if (this.received.size >= HIGH_WATER_MARK && !this.paused) {
      this.paused = true;
      this.owner.socket.pause();
    }
  }

  onEnd(end: Failure | null): void {
    if (this.end === undefined) this.end = end;
    this.wake();
  }

  /** Completes the pending read, if there is one. */
  wake(): void {
    const { sink, resolve, reject } = this;
    if (sink === null) return;
    this.sink = null;
    this.resolve = this.reject = ignore;
    try {
      const count = this.take(sink, this.byteCount);
      this.readTimeout.exit();
      resolve(count);
    } catch (e) {
      reject(this.readTimeout.exitWith(e as IOException));
    }
  }

  private resume(): void {
    this.paused = false;
    this.owner.socket.resume();
  }

  /** Discards further input, or closes the socket if the sink is closed already. */
  close(): void {
    if (this.closed) return;
    this.closed = true;
    if (this.owner.sink.closed) return this.owner.cancel();
    this.received.clear();
    if (this.paused) this.resume();
    this.wake();
  }

  timeout(): AsyncTimeout {
    return this.readTimeout;
  }

  toString(): string {
    return `source(${this.owner.toString()})`;
  }
}
