import type { Condition } from '../java/Condition';
import type { TimeUnit } from '../java/TimeUnit';
import { Timeout } from './Timeout';

/** A timeout that passes every call on to a delegate, which can be swapped. */
export class ForwardingTimeout extends Timeout {
  constructor(public delegate: Timeout) {
    super();
  }

  setDelegate(delegate: Timeout): this {
    this.delegate = delegate;
    return this;
  }

  override timeout(timeout: number, unit?: TimeUnit): Timeout {
    return this.delegate.timeout(timeout, unit);
  }

  override timeoutNanos(): number {
    return this.delegate.timeoutNanos();
  }

  override hasDeadline(): boolean {
    return this.delegate.hasDeadline();
  }

  override deadlineNanoTime(): number;
  override deadlineNanoTime(deadlineNanoTime: number): Timeout;
  override deadlineNanoTime(deadlineNanoTime?: number): number | Timeout {
    if (deadlineNanoTime === undefined) return this.delegate.deadlineNanoTime();
    return this.delegate.deadlineNanoTime(deadlineNanoTime);
  }

  override clearTimeout(): Timeout {
    return this.delegate.clearTimeout();
  }

  override clearDeadline(): Timeout {
    return this.delegate.clearDeadline();
  }

  override throwIfReached(): void {
    this.delegate.throwIfReached();
  }

  override cancel(): void {
    this.delegate.cancel();
  }

  override awaitSignal(condition: Condition): Promise<void> {
    return this.delegate.awaitSignal(condition);
  }

  override waitUntilNotified(monitor: Condition): Promise<void> {
    return this.delegate.waitUntilNotified(monitor);
  }
}
