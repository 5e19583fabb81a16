import { type Awaitable, IllegalStateException } from '@okhttp-ts/okio';
import type { TaskQueue } from './TaskQueue';

/** Background work that may repeat. It belongs to the first queue that it is scheduled on. */
export abstract class Task {
  queue: TaskQueue | null = null;
  nextExecuteNanoTime = -1;

  /** @param cancelable false if the task must still run after `cancelAll` or `shutdown`. */
  constructor(
    readonly name: string,
    readonly cancelable = true,
  ) {}

  /** Returns the nanoseconds until the next run, or -1 for none. */
  abstract runOnce(): Awaitable<number>;

  initQueue(queue: TaskQueue): void {
    if (this.queue !== null && this.queue !== queue) throw new IllegalStateException('task is in multiple queues');
    this.queue = queue;
  }

  toString(): string {
    return this.name;
  }
}
