import { clearTimeout, setImmediate, setTimeout, System, timerMillis } from './System';

/**
 * Stands in for a lock's condition and for a monitor's `wait` and `notifyAll`. Other code runs
 * between a signal and the waiter, so check the awaited state again in a loop.
 */
export class Condition {
  private waiters: (() => void)[] | null = null;

  /** @param daemon true if a timed wait should not keep the process alive. */
  constructor(private readonly daemon = false) {}

  /** Waits for the next signal. */
  await(): Promise<void> {
    return new Promise((resolve) => (this.waiters ??= []).push(resolve));
  }

  /** Resolves with the time left: positive if signalled, otherwise zero or less. */
  awaitNanos(nanos: number): Promise<number> {
    const end = System.nanoTime() + nanos;
    return new Promise((resolve) => {
      let timer: NodeJS.Timeout;
      const waiter = (): void => {
        clearTimeout(timer);
        resolve(Math.max(1, end - System.nanoTime()));
      };
      const expire = (): void => {
        const index = this.waiters?.indexOf(waiter) ?? -1;
        if (index === -1) return;
        const left = end - System.nanoTime();
        if (left > 0) return arm(left);
        this.waiters!.splice(index, 1);
        resolve(left);
      };
      const arm = (left: number): void => {
        // The immediate gives I/O that completed while the loop was busy its chance to signal.
        timer = setTimeout(() => setImmediate(expire), timerMillis(Math.max(left, 0)));
        if (this.daemon) timer.unref();
      };
      (this.waiters ??= []).push(waiter);
      arm(nanos);
    });
  }

  /** Wakes the longest waiter. A signal with no waiter is lost. */
  signal(): void {
    this.waiters?.shift()?.();
  }

  signalAll(): void {
    const waiters = this.waiters;
    if (waiters === null) return;
    this.waiters = null;
    for (const waiter of waiters) waiter();
  }
}
