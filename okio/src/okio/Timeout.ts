import type { Condition } from '../java/Condition';
import { IllegalArgumentException, IllegalStateException, InterruptedIOException } from '../java/exceptions';
import { System } from '../java/System';
import { TimeUnit } from '../java/TimeUnit';
import { requireNumber } from '../node/arguments';
import { type Awaitable, isPromise } from '../node/Awaitable';

/**
 * When to give up on a stream. A *timeout* bounds each single operation, and a *deadline* bounds
 * them all together. Either may be absent.
 */
export class Timeout {
  private _deadlineNanoTime: number | null = null;
  private _timeoutNanos = 0;
  private cancelCount = 0;

  /** Zero means no timeout. */
  timeout(timeout: number, unit: TimeUnit = TimeUnit.MILLISECONDS): Timeout {
    requireNumber('timeout', timeout);
    if (timeout < 0) throw new IllegalArgumentException(`timeout < 0: ${timeout}`);
    this._timeoutNanos = unit.toNanos(timeout);
    return this;
  }

  timeoutNanos(): number {
    return this._timeoutNanos;
  }

  hasDeadline(): boolean {
    return this._deadlineNanoTime !== null;
  }

  /** Gets or sets the deadline, on the clock of `System.nanoTime`. */
  deadlineNanoTime(): number;
  deadlineNanoTime(deadlineNanoTime: number): Timeout;
  deadlineNanoTime(deadlineNanoTime?: number): number | Timeout {
    if (deadlineNanoTime !== undefined) {
      requireNumber('deadlineNanoTime', deadlineNanoTime);
      this._deadlineNanoTime = deadlineNanoTime;
      return this;
    }
    if (this._deadlineNanoTime === null) throw new IllegalStateException('No deadline');
    return this._deadlineNanoTime;
  }

  /** Sets the deadline to `duration` from now. */
  deadline(duration: number, unit: TimeUnit = TimeUnit.MILLISECONDS): Timeout {
    requireNumber('duration', duration);
    if (duration <= 0) throw new IllegalArgumentException(`duration <= 0: ${duration}`);
    return this.deadlineNanoTime(System.nanoTime() + unit.toNanos(duration));
  }

  clearTimeout(): Timeout {
    this._timeoutNanos = 0;
    return this;
  }

  clearDeadline(): Timeout {
    this._deadlineNanoTime = null;
    return this;
  }

  /** Throws `InterruptedIOException` if the deadline has passed. */
  throwIfReached(): void {
    if (this._deadlineNanoTime !== null && this._deadlineNanoTime <= System.nanoTime()) {
      throw new InterruptedIOException('deadline reached');
    }
  }

  /** Stops the waits that are in progress from timing out. Later ones are unaffected. */
  cancel(): void {
    this.cancelCount++;
  }

  /** Waits for `condition`, and fails with `InterruptedIOException` if time runs out first. */
  async awaitSignal(condition: Condition): Promise<void> {
    const timeoutNanos = this.timeoutNanos() || Infinity;
    const waitNanos = Math.min(
      timeoutNanos,
      this.hasDeadline() ? this.deadlineNanoTime() - System.nanoTime() : Infinity,
    );
    if (waitNanos === Infinity) return condition.await();

    const cancelCount = this.cancelCount;
    if (waitNanos > 0 && ((await condition.awaitNanos(waitNanos)) > 0 || this.cancelCount !== cancelCount)) return;
    throw new InterruptedIOException('timeout');
  }

  /** The same as `awaitSignal`: a monitor is a `Condition` here. */
  waitUntilNotified(monitor: Condition): Promise<void> {
    return this.awaitSignal(monitor);
  }

  /** Runs `block`, and the promise that it may return, under the stricter of this and `other`. */
  intersectWith<T>(other: Timeout, block: () => Promise<T>): Promise<T>;
  intersectWith<T>(other: Timeout, block: () => Awaitable<T>): Awaitable<T>;
  intersectWith<T>(other: Timeout, block: () => Awaitable<T>): Awaitable<T> {
    const timeoutNanos = this.timeoutNanos();
    const deadline = this.hasDeadline() ? this.deadlineNanoTime() : null;
    const restore = (): void => {
      this.timeout(timeoutNanos, TimeUnit.NANOSECONDS);
      if (!other.hasDeadline()) return;
      if (deadline === null) this.clearDeadline();
      else this.deadlineNanoTime(deadline);
    };

    this.timeout(Timeout.minTimeout(other.timeoutNanos(), timeoutNanos), TimeUnit.NANOSECONDS);
    if (other.hasDeadline()) this.deadlineNanoTime(Math.min(deadline ?? Infinity, other.deadlineNanoTime()));
    let result: Awaitable<T> | undefined;
    try {
      result = block();
      return isPromise(result) ? result.finally(restore) : result;
    } finally {
      if (!isPromise(result)) restore();
    }
  }

  /** Never times out, and ignores attempts to configure it. */
  static readonly NONE: Timeout = new (class extends Timeout {
    override timeout(): Timeout {
      return this;
    }

    override deadlineNanoTime(): number;
    override deadlineNanoTime(deadlineNanoTime: number): Timeout;
    override deadlineNanoTime(deadlineNanoTime?: number): number | Timeout {
      return deadlineNanoTime === undefined ? super.deadlineNanoTime() : this;
    }
  })();

  /** The shorter of two timeouts, where zero means none. */
  static minTimeout(aNanos: number, bNanos: number): number {
    return aNanos === 0 || bNanos === 0 ? aNanos + bNanos : Math.min(aNanos, bNanos);
  }
}
