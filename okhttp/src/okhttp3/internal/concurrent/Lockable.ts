import { Condition } from '@okhttp-ts/okio';

/**
 * An object that can be waited on, like a JVM monitor. There is no lock to take: code between two
 * awaits runs alone. Every await releases that implicit lock, so check state again after it.
 */
export class Lockable {
  /** Its timed waits are background work, and do not keep the process alive. */
  readonly monitor: Condition = new Condition(true);

  wait(): Promise<void> {
    return this.monitor.await();
  }

  notify(): void {
    this.monitor.signal();
  }

  notifyAll(): void {
    this.monitor.signalAll();
  }

  async awaitNanos(nanos: number): Promise<void> {
    if (nanos > 0) await this.monitor.awaitNanos(nanos);
  }
}
