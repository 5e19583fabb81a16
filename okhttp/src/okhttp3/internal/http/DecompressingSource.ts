import {
  type Awaitable,
  Buffer,
  IllegalArgumentException,
  IllegalStateException,
  type Source,
  System,
  type Timeout,
} from '@okhttp-ts/okio';
import { eagerly, RealBufferedSource, type Steps, wait, yieldToEventLoop } from '@okhttp-ts/okio/internal';

/** The longest that decoding goes on without giving the event loop a turn. */
const TIME_SLICE_NANOS = 10e6;

/**
 * Decodes a source in small steps, no further ahead than it is read. It answers without a promise
 * when it need not wait. Once a read has failed, every later one fails in the same way.
 */
export abstract class DecompressingSource implements Source {
  private readonly source: RealBufferedSource;
  private readonly output = new Buffer();
  private state: 'open' | 'ended' | 'closed' | { failure: unknown } = 'open';
  private sliceStartNs: number | null = null;

  /** The compressed bytes that have arrived. */
  protected readonly input: Buffer;

  constructor(source: Source) {
    this.source = source instanceof RealBufferedSource ? source : new RealBufferedSource(source);
    this.input = this.source.buffer;
  }

  /** Does a bounded amount of work, which need not give any output. Returns false at the end of the stream. */
  protected abstract decode(output: Buffer): Steps<boolean>;

  /** Frees the decoder's memory. It may be called again, but `decode` will not be. */
  protected abstract release(): void;

  /** Waits until `input` holds `byteCount` bytes. Returns false if the source ends first. */
  protected *request(byteCount: number): Steps<boolean> {
    const arrived = yield* wait(this.source.requestEagerly(byteCount));
    this.checkOpen();
    return arrived;
  }

  read(sink: Buffer, byteCount: number): Awaitable<number> {
    if (byteCount < 0) throw new IllegalArgumentException(`byteCount < 0: ${byteCount}`);
    this.checkOpen();
    return byteCount === 0 ? 0 : eagerly(this.readSteps(sink, byteCount));
  }

  private *readSteps(sink: Buffer, byteCount: number): Steps<number> {
    try {
      while (this.output.size === 0 && this.state === 'open') {
        yield* this.shareEventLoop();
        if (!(yield* this.decode(this.output))) this.finish('ended');
      }
    } catch (failure) {
      this.finish({ failure });
      throw failure;
    }
    return this.output.read(sink, byteCount);
  }

  private *shareEventLoop(): Steps<void> {
    const now = System.nanoTime();
    if (now - (this.sliceStartNs ??= now) < TIME_SLICE_NANOS) return;
    yield* wait(yieldToEventLoop());
    this.checkOpen();
    this.sliceStartNs = System.nanoTime();
  }

  private finish(state: typeof this.state): void {
    if (this.state !== 'closed') this.state = state;
    this.release();
  }

  timeout(): Timeout {
    return this.source.timeout();
  }

  close(): Awaitable<void> {
    this.finish('closed');
    this.output.clear();
    return this.source.close();
  }

  private checkOpen(): void {
    if (this.state === 'closed') throw new IllegalStateException('closed');
    if (typeof this.state === 'object') throw this.state.failure;
  }
}
