import { Condition } from '../java/Condition';
import { IllegalArgumentException, IllegalStateException, IOException } from '../java/exceptions';
import { INSPECT } from '../node/arguments';
import type { Awaitable } from '../node/Awaitable';
import { Buffer } from './Buffer';
import { requireSink, type Sink } from './Sink';
import type { Source } from './Source';
import { Timeout } from './Timeout';
import { checkOffsetAndCount } from './Util';

/**
 * A sink joined to a source by a bounded buffer. Writes wait while it is full and reads while it is
 * empty, each for as long as its own timeout allows.
 */
export class Pipe {
  /** @internal */
  readonly buffer = new Buffer();
  /** @internal */
  canceled = false;
  /** @internal */
  sinkClosed = false;
  /** @internal */
  sourceClosed = false;
  /** @internal */
  foldedSink: Sink | null = null;

  /** Signalled at every change of state. */
  readonly condition: Condition = new Condition();

  readonly sink: Sink = this.newSink();
  readonly source: Source = this.newSource();

  constructor(/** @internal */ readonly maxBufferSize: number) {
    if (!(maxBufferSize >= 1)) throw new IllegalArgumentException(`maxBufferSize < 1: ${maxBufferSize}`);
  }

  private newSink(): Sink {
    const timeout = new Timeout();
    return {
      write: async (source, byteCount) => {
        this.checkUsable(this.sinkClosed);
        checkOffsetAndCount(source.size, 0, byteCount);
        while (byteCount > 0) {
          if (this.foldedSink !== null) return this.forward((sink) => sink.write(source, byteCount));
          if (this.sourceClosed) throw new IOException('source is closed');

          const count = Math.min(this.maxBufferSize - this.buffer.size, byteCount);
          if (count === 0) {
            await timeout.awaitSignal(this.condition);
            this.checkUsable(false);
          } else {
            this.buffer.moveFrom(source, count);
            byteCount -= count;
            this.condition.signalAll();
          }
        }
      },

      flush: async () => {
        this.checkUsable(this.sinkClosed);
        if (this.foldedSink !== null) return this.forward((sink) => sink.flush());
        this.checkNothingStranded();
      },

      close: async () => {
        if (this.sinkClosed) return;
        if (this.foldedSink !== null) return this.forward((sink) => sink.close());
        this.checkNothingStranded();
        this.sinkClosed = true;
        this.condition.signalAll();
      },

      timeout: () => timeout,
    };
  }

  private newSource(): Source {
    const timeout = new Timeout();
    return {
      read: async (sink, byteCount) => {
        this.checkUsable(this.sourceClosed);
        while (this.buffer.size === 0) {
          if (this.sinkClosed) return -1;
          await timeout.awaitSignal(this.condition);
          this.checkUsable(this.sourceClosed);
        }
        this.condition.signalAll();
        return this.buffer.read(sink, byteCount);
      },

      close: () => {
        this.sourceClosed = true;
        this.condition.signalAll();
      },

      timeout: () => timeout,
    };
  }

  /** Sends what is buffered to `sink`, then routes all later writes straight there. The source is closed. */
  async fold(sink: Sink): Promise<void> {
    requireSink(sink);
    for (;;) {
      if (this.foldedSink !== null) throw new IllegalStateException('sink already folded');
      if (this.canceled) {
        this.foldedSink = sink;
        throw new IOException('canceled');
      }
      if (this.buffer.size === 0) {
        this.sourceClosed = true;
        this.foldedSink = sink;
        if (this.sinkClosed) await sink.close();
        return;
      }

      const pending = new Buffer();
      pending.moveFrom(this.buffer, this.buffer.size);
      this.condition.signalAll();
      try {
        await sink.write(pending, pending.size);
        await sink.flush();
      } catch (e) {
        this.sourceClosed = true;
        this.condition.signalAll();
        throw e;
      }
    }
  }

  private forward(block: (sink: Sink) => Awaitable<void>): Awaitable<void> {
    const sink = this.foldedSink!;
    return sink.timeout().intersectWith(this.sink.timeout(), () => block(sink));
  }

  /** Discards what is buffered, and fails pending and future reads and writes. */
  cancel(): void {
    this.canceled = true;
    this.buffer.clear();
    this.condition.signalAll();
  }

  /** @internal */
  [INSPECT](): string {
    return `Pipe { size: ${this.buffer.size}, maxBufferSize: ${this.maxBufferSize} }`;
  }

  private checkUsable(closed: boolean): void {
    if (closed) throw new IllegalStateException('closed');
    if (this.canceled) throw new IOException('canceled');
  }

  private checkNothingStranded(): void {
    if (this.sourceClosed && this.buffer.size > 0) throw new IOException('source is closed');
  }
}
