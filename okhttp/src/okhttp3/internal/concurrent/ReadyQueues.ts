import { PriorityQueue } from '@okhttp-ts/okio/internal';
import type { Task } from './Task';
import type { TaskQueue } from './TaskQueue';

interface Entry {
  readonly queue: TaskQueue;
  readonly arrival: number;
  heap: PriorityQueue<Entry>;
  index: number;
  /** The key in that heap: the first task's time until it is due, and then `arrival`. */
  timeoutAt: number;
}

/**
 * The queues with tasks waiting and none running. Upstream scans a list of them for each task, which is
 * quadratic when thousands of connections ping. This makes the same choices from two heaps.
 */
export class ReadyQueues {
  private readonly entries = new Map<TaskQueue, Entry>();
  private readonly future = new PriorityQueue<Entry>();
  private readonly due = new PriorityQueue<Entry>();
  private nextArrival = 0;

  get size(): number {
    return this.entries.size;
  }

  /** How many were due at the last `firstDue`. */
  get dueCount(): number {
    return this.due.size;
  }

  /** When the first task that was not due at the last `firstDue` will be. */
  get nextNanoTime(): number {
    return this.future.first()?.timeoutAt ?? Infinity;
  }

  /** Call this whenever the active task of `queue`, or its first waiting one, has changed. */
  update(queue: TaskQueue): void {
    let entry = this.entries.get(queue);
    entry?.heap.remove(entry);
    if (queue.activeTask !== null || queue.futureTasks.length === 0) {
      this.entries.delete(queue);
      return;
    }
    if (entry === undefined) {
      entry = { queue, arrival: this.nextArrival++, heap: this.future, index: -1, timeoutAt: 0 };
      this.entries.set(queue, entry);
    }
    place(entry, this.future, queue.futureTasks[0].nextExecuteNanoTime);
  }

  /** Among the tasks that are due, that of the queue that has been ready longest. */
  firstDue(now: number): Task | null {
    while (this.nextNanoTime <= now) {
      const entry = this.future.first()!;
      this.future.remove(entry);
      place(entry, this.due, entry.arrival);
    }
    return this.due.first()?.queue.futureTasks[0] ?? null;
  }

  [Symbol.iterator](): Iterator<TaskQueue> {
    return this.entries.keys();
  }
}

function place(entry: Entry, heap: PriorityQueue<Entry>, key: number): void {
  entry.heap = heap;
  entry.timeoutAt = key;
  heap.add(entry);
}
