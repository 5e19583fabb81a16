import { AsyncResource } from 'node:async_hooks';
import { type Awaitable, IllegalStateException, System } from '@okhttp-ts/okio';
import { DONE } from '@okhttp-ts/okio/internal';
import type { BlockingQueue } from '../../../java/BlockingQueue';
import { Logger } from '../../../java/Logger';
import { reportUncaught } from '../../../java/uncaught';
import { Lockable } from './Lockable';
import { ReadyQueues } from './ReadyQueues';
import type { Task } from './Task';
import { logElapsed } from './TaskLogger';
import { TaskQueue } from './TaskQueue';

/**
 * Runs the tasks of many queues. Where upstream has a thread, this has a worker: an async loop that
 * takes one due task after another. At most one worker, the coordinator, waits for a future task.
 */
export class TaskRunner extends Lockable {
  private nextQueueName = 10000;
  private coordinatorWaiting = false;
  private coordinatorWakeUpAt = 0;
  private workerStarting = false;
  /** Queues with a task running. */
  private readonly busyQueues = new Set<TaskQueue>();
  private readonly readyQueues = new ReadyQueues();

  constructor(
    readonly backend: TaskRunner.Backend,
    readonly logger: Logger = TaskRunner.logger,
  ) {
    super();
  }

  private readonly runnable = async (): Promise<void> => {
    this.workerStarting = false;
    for (let task = await this.awaitTaskToRun(); task !== null; task = await this.awaitTaskToRun()) {
      const current = task;
      let delayNanos: number;
      try {
        delayNanos = await logElapsed(this.logger, task, task.queue!, () => current.runOnce());
      } catch (e) {
        this.afterRun(task, -1, false);
        throw e;
      }
      this.afterRun(task, delayNanos, true);
    }
  };

  kickCoordinator(queue: TaskQueue): void {
    this.readyQueues.update(queue);
    if (this.coordinatorWaiting) this.backend.coordinatorNotify(this);
    else this.startAnotherThread();
  }

  private beforeRun(task: Task): void {
    const queue = task.queue!;
    task.nextExecuteNanoTime = -1;
    queue.futureTasks.shift();
    queue.activeTask = task;
    this.readyQueues.update(queue);
    this.busyQueues.add(queue);
  }

  private afterRun(task: Task, delayNanos: number, completedNormally: boolean): void {
    const queue = task.queue!;
    if (queue.activeTask !== task) throw new IllegalStateException('Check failed.');
    const repeat = delayNanos !== -1 && !queue.cancelActiveTask && !queue.isShutdown;
    queue.cancelActiveTask = false;
    queue.activeTask = null;
    this.busyQueues.delete(queue);

    if (repeat) queue.scheduleAndDecide(task, delayNanos, true);
    if (queue.futureTasks.length === 0) return;
    this.readyQueues.update(queue);
    // A failure ends this worker, so the rest of the queue needs another.
    if (!completedNormally) this.startAnotherThread();
  }

  /** Returns null if this worker is not needed any more. */
  async awaitTaskToRun(): Promise<Task | null> {
    while (this.readyQueues.size > 0) {
      const now = this.backend.nanoTime();
      const readyTask = this.readyQueues.firstDue(now);
      if (readyTask !== null) {
        const multipleReadyTasks = this.readyQueues.dueCount > 1;
        this.beforeRun(readyTask);
        if (multipleReadyTasks || (!this.coordinatorWaiting && this.readyQueues.size > 0)) this.startAnotherThread();
        return readyTask;
      }

      const wakeUpAt = this.readyQueues.nextNanoTime;
      if (this.coordinatorWaiting) {
        if (wakeUpAt < this.coordinatorWakeUpAt) this.backend.coordinatorNotify(this);
        return null;
      }
      this.coordinatorWaiting = true;
      this.coordinatorWakeUpAt = wakeUpAt;
      try {
        await this.backend.coordinatorWait(this, wakeUpAt - now);
      } finally {
        this.coordinatorWaiting = false;
      }
    }
    return null;
  }

  private startAnotherThread(): void {
    if (this.workerStarting) return;
    this.workerStarting = true;
    this.backend.execute(this, this.runnable);
  }

  newQueue(): TaskQueue {
    return new TaskQueue(this, `Q${this.nextQueueName++}`);
  }

  activeQueues(): readonly TaskQueue[] {
    return [...this.busyQueues, ...this.readyQueues];
  }

  cancelAll(): void {
    for (const queue of this.activeQueues()) {
      queue.cancelAllAndDecide();
      this.readyQueues.update(queue);
    }
  }
}

export namespace TaskRunner {
  /** Time and concurrency, as a seam that tests replace. */
  export interface Backend {
    nanoTime(): number;
    coordinatorNotify(taskRunner: TaskRunner): void;
    coordinatorWait(taskRunner: TaskRunner, nanos: number): Awaitable<void>;
    decorate<T>(queue: BlockingQueue<T>): BlockingQueue<T>;
    /** Starts `runnable` soon, but not before returning. */
    execute(taskRunner: TaskRunner, runnable: () => Promise<void>): void;
  }

  export class RealBackend implements Backend {
    /** Workers serve every call, so they must not carry the async context of the one that woke them. */
    private readonly context = new AsyncResource('OkHttpTaskRunner');

    constructor(private readonly onUncaught: (error: unknown) => void = reportUncaught) {}

    nanoTime(): number {
      return System.nanoTime();
    }

    coordinatorNotify(taskRunner: TaskRunner): void {
      taskRunner.notify();
    }

    coordinatorWait(taskRunner: TaskRunner, nanos: number): Promise<void> {
      return taskRunner.awaitNanos(nanos);
    }

    decorate<T>(queue: BlockingQueue<T>): BlockingQueue<T> {
      return queue;
    }

    execute(_taskRunner: TaskRunner, runnable: () => Promise<void>): void {
      this.context.runInAsyncScope(() => void DONE.then(() => runnable().catch(this.onUncaught)));
    }
  }

  export const logger: Logger = Logger.getLogger('okhttp3.internal.concurrent.TaskRunner');
  export const INSTANCE: TaskRunner = new TaskRunner(new RealBackend());
}
