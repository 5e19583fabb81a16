import { AsyncResource } from 'node:async_hooks';
import { type Awaitable, IllegalStateException, System } from '@okhttp-ts/okio';
import { DONE } from '@okhttp-ts/okio/internal';
import type { BlockingQueue } from '../../../java/BlockingQueue';
import { Logger } from '../../../java/Logger';
import { reportUncaught } from '../../../java/uncaught';
import { Lockable } from './Lockable';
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
  /** Queues with tasks waiting and none running. */
  private readonly readyQueues = new Set<TaskQueue>();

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
    if (queue.activeTask === null) {
      if (queue.futureTasks.length > 0) this.readyQueues.add(queue);
      else this.readyQueues.delete(queue);
    }
    if (this.coordinatorWaiting) this.backend.coordinatorNotify(this);
    else this.startAnotherThread();
  }

  private beforeRun(task: Task): void {
    const queue = task.queue!;
    task.nextExecuteNanoTime = -1;
    queue.futureTasks.shift();
    queue.activeTask = task;
    this.readyQueues.delete(queue);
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
    this.readyQueues.add(queue);
    // A failure ends this worker, so the rest of the queue needs another.
    if (!completedNormally) this.startAnotherThread();
  }

  /** Returns null if this worker is not needed any more. */
  async awaitTaskToRun(): Promise<Task | null> {
    while (this.readyQueues.size > 0) {
      const now = this.backend.nanoTime();
      let minDelayNanos = Infinity;
      let readyTask: Task | null = null;
      let multipleReadyTasks = false;
      for (const queue of this.readyQueues) {
        const candidate = queue.futureTasks[0];
        const delayNanos = candidate.nextExecuteNanoTime - now;
        if (delayNanos > 0) minDelayNanos = Math.min(minDelayNanos, delayNanos);
        else if (readyTask === null) readyTask = candidate;
        else multipleReadyTasks = true;
        if (multipleReadyTasks) break;
      }

      if (readyTask !== null) {
        this.beforeRun(readyTask);
        if (multipleReadyTasks || (!this.coordinatorWaiting && this.readyQueues.size > 0)) this.startAnotherThread();
        return readyTask;
      }
      if (this.coordinatorWaiting) {
        if (now + minDelayNanos < this.coordinatorWakeUpAt) this.backend.coordinatorNotify(this);
        return null;
      }
      this.coordinatorWaiting = true;
      this.coordinatorWakeUpAt = now + minDelayNanos;
      try {
        await this.backend.coordinatorWait(this, minDelayNanos);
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
      if (queue.futureTasks.length === 0) this.readyQueues.delete(queue);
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
