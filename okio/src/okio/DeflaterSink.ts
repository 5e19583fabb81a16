import { AutoCloseable } from '../java/Closeable';
import { IllegalStateException, IOException } from '../java/exceptions';
import { yieldToEventLoop } from '../java/System';
import { wrongType } from '../node/arguments';
import type { Awaitable } from '../node/Awaitable';
import { eagerly, runAll, type Steps, wait } from '../node/eagerly';
import { NO_BYTES } from '../node/ZlibEngine';
import { Buffer } from './Buffer';
import type { BufferedSink } from './BufferedSink';
import { Deflater } from './Deflater';
import { RealBufferedSink } from './RealBufferedSink';
import { Segment } from './Segment';
import type { Sink } from './Sink';
import type { Timeout } from './Timeout';
import { checkOffsetAndCount } from './Util';

/** The event loop gets a turn after this much input, a few milliseconds' work. */
const YIELD_INTERVAL = 128 * 1024;
/** A long stream that is written in large pieces is compressed into arrays of this size. */
const SLAB_SIZE = 64 * 1024;

/**
 * Compresses with DEFLATE. A flush makes everything written so far readable, at some cost in size.
 * It answers without a promise when it need not wait.
 */
export class DeflaterSink extends AutoCloseable implements Sink {
  private readonly sink: BufferedSink;
  private sinceYield = 0;
  private closed = false;

  constructor(
    sink: Sink,
    private readonly deflater: Deflater = new Deflater(),
  ) {
    super();
    if (!(deflater instanceof Deflater)) throw wrongType('deflater', 'a Deflater', deflater);
    this.sink = sink instanceof Buffer || sink instanceof RealBufferedSink ? sink : new RealBufferedSink(sink);
  }

  write(source: Buffer, byteCount: number): Awaitable<void> {
    checkOffsetAndCount(source.size, 0, byteCount);
    // Taken at once, so that nothing can move the bytes while the deflater points at them.
    const input = new Buffer();
    input.moveFrom(source, byteCount);
    return eagerly(this.deflateAll(input));
  }

  private *deflateAll(input: Buffer): Steps<void> {
    for (let head = input.head; head !== null; head = input.head) {
      if (this.sinceYield >= YIELD_INTERVAL) {
        this.sinceYield = 0;
        yield yieldToEventLoop();
      }
      const count = Math.min(head.limit - head.pos, YIELD_INTERVAL);
      this.deflater.setInput(head.data, head.pos, count);
      try {
        yield* this.deflate(Deflater.NO_FLUSH);
      } finally {
        this.deflater.setInput(NO_BYTES);
      }
      input.skip(count);
      this.sinceYield += count;
    }
  }

  private *deflate(flush: number): Steps<void> {
    const { deflater, sink } = this;
    for (;;) {
      let count: number;
      try {
        count =
          deflater.remaining >= SLAB_SIZE / 2 && deflater.bytesWritten >= SLAB_SIZE
            ? sink.buffer.writeSlab(SLAB_SIZE, (slab) => deflater.deflate(slab))
            : sink.buffer.writeInPlace((data, at) => deflater.deflate(data, at, Segment.SIZE - at, flush));
      } catch (e) {
        throw e instanceof IllegalStateException ? new IOException('Deflater already closed', e) : e;
      }
      if (count > 0) yield* wait(sink.emitCompleteSegments());
      else if (deflater.needsInput()) return;
      else if (deflater.finished()) throw new IOException('Deflater already finished');
    }
  }

  flush(): Awaitable<void> {
    return eagerly(this.flushSteps());
  }

  private *flushSteps(): Steps<void> {
    yield* this.deflate(Deflater.SYNC_FLUSH);
    yield* wait(this.sink.flush());
  }

  /** @internal */
  finishDeflate(): Awaitable<void> {
    this.deflater.finish();
    return eagerly(this.deflate(Deflater.NO_FLUSH));
  }

  close(): Awaitable<void> {
    if (this.closed) return;
    this.closed = true;
    return eagerly(
      runAll(
        () => this.finishDeflate(),
        () => this.deflater.end(),
        () => this.sink.close(),
      ),
    );
  }

  timeout(): Timeout {
    return this.sink.timeout();
  }

  override toString(): string {
    return `DeflaterSink(${String(this.sink)})`;
  }
}
