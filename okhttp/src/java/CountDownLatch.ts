import { Condition, TimeUnit } from '@okhttp-ts/okio';

export class CountDownLatch {
  private readonly zero = new Condition();

  constructor(public count: number) {}

  countDown(): void {
    if (this.count > 0 && --this.count === 0) this.zero.signalAll();
  }

  /** Resolves with true once the count is zero, or with false after `timeout`, if there is one. */
  async await(timeout?: number, unit: TimeUnit = TimeUnit.MILLISECONDS): Promise<boolean> {
    if (this.count > 0) await (timeout === undefined ? this.zero.await() : this.zero.awaitNanos(unit.toNanos(timeout)));
    return this.count === 0;
  }
}
