import { AutoCloseable } from '../java/Closeable';
import { DataFormatException } from '../java/DataFormatException';
import { EOFException, exceptionToString, IllegalStateException, IOException } from '../java/exceptions';
import { yieldToEventLoop } from '../java/System';
import { wrongType } from '../node/arguments';
import { andThen, type Awaitable } from '../node/Awaitable';
import { eagerly, type Steps, wait } from '../node/eagerly';
import { NO_BYTES } from '../node/ZlibEngine';
import { Buffer } from './Buffer';
import { Inflater } from './Inflater';
import { RealBufferedSource } from './RealBufferedSource';
import { Segment } from './Segment';
import type { Source } from './Source';
import type { Timeout } from './Timeout';
import { checkByteCount } from './Util';

/** The most that one call of zlib takes or gives. */
const STEP_SIZE = 64 * 1024;
/** The event loop gets a turn after this many bytes in and out, a few milliseconds' work. */
const YIELD_INTERVAL = 1024 * 1024;

/**
 * Decompresses DEFLATE data as it is read, and no further ahead. Given a buffered source, it leaves
 * there whatever follows the compressed data. It answers without a promise when it need not wait.
 */
export class InflaterSource extends AutoCloseable implements Source {
  private readonly source: Buffer | RealBufferedSource;
  private sinceYield = 0;
  private closed = false;

  constructor(
    source: Source,
    private readonly inflater: Inflater = new Inflater(),
  ) {
    super();
    if (!(inflater instanceof Inflater)) throw wrongType('inflater', 'an Inflater', inflater);
    this.source =
      source instanceof Buffer || source instanceof RealBufferedSource ? source : new RealBufferedSource(source);
  }

  read(sink: Buffer, byteCount: number): Awaitable<number> {
    const count = this.readOrInflate(sink, byteCount);
    return byteCount === 0 || (typeof count === 'number' && count > 0)
      ? count
      : eagerly(this.readOn(count, sink, byteCount));
  }

  private *readOn(attempt: Awaitable<number>, sink: Buffer, byteCount: number): Steps<number> {
    for (; ; attempt = this.readOrInflate(sink, byteCount)) {
      const count = yield* wait(attempt);
      if (count > 0) return count;
      if (this.inflater.finished() || this.inflater.needsDictionary()) return -1;
      if (yield* wait(this.refill())) throw new EOFException('source exhausted prematurely');
    }
  }

  /** Like `read`, but takes a single step, and returns 0 if that yields nothing. It never returns -1. */
  readOrInflate(sink: Buffer, byteCount: number): Awaitable<number> {
    checkByteCount(byteCount);
    this.checkOpen();
    if (byteCount === 0) return 0;

    if (this.sinceYield >= YIELD_INTERVAL) {
      this.sinceYield = 0;
      return yieldToEventLoop().then(() => this.readOrInflate(sink, byteCount));
    }
    // Output that zlib is holding must not wait for further input.
    if (this.inflater.outputPending || this.source.buffer.size > 0) return this.inflate(sink, byteCount);
    return andThen(this.refill(), () => this.inflate(sink, byteCount));
  }

  /** Gives the inflater input if it has none. Returns true if it needed some and the source has ended. */
  refill(): Awaitable<boolean> {
    const source = this.source;
    if (source.buffer.size > 0 || source instanceof Buffer) return !this.offerInput();
    return andThen(source.requestEagerly(1), () => !this.offerInput());
  }

  /** Offered anew before each step, because a buffer may move its bytes when it is written to. */
  private offerInput(): boolean {
    const head = this.source.buffer.head;
    if (head === null) this.inflater.setInput(NO_BYTES);
    else this.inflater.setInput(head.data, head.pos, Math.min(head.limit - head.pos, STEP_SIZE));
    return head !== null;
  }

  private inflate(sink: Buffer, byteCount: number): number {
    this.checkOpen();
    this.offerInput();
    const inflater = this.inflater;
    const offered = inflater.remaining;
    let count: number;
    try {
      if (byteCount >= STEP_SIZE && inflater.outputPending && inflater.bytesWritten >= STEP_SIZE) {
        // A long stream: zlib is much faster with room to work in.
        count = sink.writeSlab(STEP_SIZE, (slab) => inflater.inflate(slab));
      } else {
        count = sink.writeInPlace((data, at) => inflater.inflate(data, at, Math.min(byteCount, Segment.SIZE - at)));
      }
    } catch (e) {
      throw e instanceof DataFormatException ? new IOException(exceptionToString(e), e) : e;
    }
    this.releaseBytesAfterInflate(offered);
    this.sinceYield += count;
    return count;
  }

  private releaseBytesAfterInflate(offered: number): void {
    const consumed = offered - this.inflater.remaining;
    this.source.buffer.skip(consumed);
    this.sinceYield += consumed;
  }

  timeout(): Timeout {
    return this.source.timeout();
  }

  close(): Awaitable<void> {
    if (this.closed) return;
    this.inflater.end();
    this.closed = true;
    return this.source.close();
  }

  private checkOpen(): void {
    if (this.closed) throw new IllegalStateException('closed');
  }
}
