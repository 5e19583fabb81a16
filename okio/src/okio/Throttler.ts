import { Condition } from '../java/Condition';
import { IllegalArgumentException } from '../java/exceptions';
import { System } from '../java/System';
import { requireNumber } from '../node/arguments';
import type { Buffer } from './Buffer';
import { ForwardingSink } from './ForwardingSink';
import { ForwardingSource } from './ForwardingSource';
import { requireSink, type Sink } from './Sink';
import { requireSource, type Source } from './Source';

/** Limits the combined rate of any number of sources and sinks. It is unlimited until given a rate. */
export class Throttler {
  /** The time at which the bytes granted so far will have been paid for. */
  private allocatedUntil: number;
  private _bytesPerSecond = 0;
  private waitByteCount = 8 * 1024;
  private maxByteCount = 256 * 1024;

  /** Signalled when the rate changes. */
  readonly condition: Condition = new Condition();

  constructor();
  /** @internal */
  constructor(allocatedUntil: number);
  constructor(allocatedUntil: number = System.nanoTime()) {
    this.allocatedUntil = allocatedUntil;
  }

  /**
   * Sets the rate, for streams that are waiting too. Zero means no limit.
   *
   * @param waitByteCount the fewest bytes that are worth waking up for.
   * @param maxByteCount the most that may pass in one burst after a pause.
   */
  bytesPerSecond(
    bytesPerSecond: number,
    waitByteCount: number = this.waitByteCount,
    maxByteCount: number = this.maxByteCount,
  ): void {
    requireNumber('bytesPerSecond', bytesPerSecond);
    const sizesValid = Number.isInteger(waitByteCount) && Number.isInteger(maxByteCount);
    if (!(bytesPerSecond >= 0 && sizesValid && waitByteCount > 0 && maxByteCount >= waitByteCount)) {
      throw new IllegalArgumentException('Failed requirement.');
    }
    this._bytesPerSecond = bytesPerSecond === Infinity ? 0 : bytesPerSecond;
    this.waitByteCount = waitByteCount;
    this.maxByteCount = maxByteCount;
    this.condition.signalAll();
  }

  /** @internal Waits until some of `byteCount` may pass, and returns how many. */
  async take(byteCount: number): Promise<number> {
    if (!(byteCount > 0)) throw new IllegalArgumentException('Failed requirement.');
    for (;;) {
      const result = this.byteCountOrWaitNanos(System.nanoTime(), byteCount);
      if (result >= 0) return result;
      await this.condition.awaitNanos(-result);
    }
  }

  /** @internal Grants bytes and returns their count, or returns the negated time to wait. */
  byteCountOrWaitNanos(now: number, byteCount: number): number {
    if (this._bytesPerSecond === 0) return byteCount;

    const owedNanos = Math.max(this.allocatedUntil - now, 0);
    const available = this.maxByteCount - this.nanosToBytes(owedNanos);
    if (available >= byteCount) {
      this.allocatedUntil = now + owedNanos + this.bytesToNanos(byteCount);
      return byteCount;
    }

    const least = Math.min(this.waitByteCount, byteCount);
    if (available < this.waitByteCount) {
      const waitNanos = owedNanos + this.bytesToNanos(least - this.maxByteCount);
      if (waitNanos > 0) return -waitNanos;
    }
    this.allocatedUntil = now + this.bytesToNanos(this.maxByteCount);
    return Math.max(available, least);
  }

  private nanosToBytes(nanos: number): number {
    return Math.trunc((nanos * this._bytesPerSecond) / 1e9);
  }

  private bytesToNanos(byteCount: number): number {
    return Math.trunc((byteCount * 1e9) / this._bytesPerSecond);
  }

  source(source: Source): Source {
    requireSource(source);
    return new ThrottledSource(source, this);
  }

  sink(sink: Sink): Sink {
    requireSink(sink);
    return new ThrottledSink(sink, this);
  }
}

/** A read is charged for what it asks, so a reader that asks for everything is held to a segment. */
const MAX_READ_SIZE = 8192;

class ThrottledSource extends ForwardingSource {
  constructor(
    delegate: Source,
    private readonly throttler: Throttler,
  ) {
    super(delegate);
  }

  override async read(sink: Buffer, byteCount: number): Promise<number> {
    return this.delegate.read(sink, await this.throttler.take(Math.min(byteCount, MAX_READ_SIZE)));
  }
}

class ThrottledSink extends ForwardingSink {
  constructor(
    delegate: Sink,
    private readonly throttler: Throttler,
  ) {
    super(delegate);
  }

  override async write(source: Buffer, byteCount: number): Promise<void> {
    while (byteCount > 0) {
      const count = await this.throttler.take(byteCount);
      await this.delegate.write(source, count);
      byteCount -= count;
    }
  }
}
