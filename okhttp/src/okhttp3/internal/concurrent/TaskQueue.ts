import type { Awaitable } from '@okhttp-ts/okio';
import { andThen } from '@okhttp-ts/okio/internal';
import { CountDownLatch } from '../../../java/CountDownLatch';
import { RejectedExecutionException } from '../../../java/exceptions';
import { Task } from './Task';
import { formatDuration, taskLog } from './TaskLogger';
import type { TaskRunner } from './TaskRunner';

/** Tasks that run one at a time, in order of their due time. Separate queues run concurrently. */
export class TaskQueue {
  isShutdown = false;
  activeTask: Task | null = null;
  readonly futureTasks: Task[] = [];
  /** True if the active task must not repeat. */
  cancelActiveTask = false;

  constructor(
    readonly taskRunner: TaskRunner,
    readonly name: string,
  ) {}

  get scheduledTasks(): readonly Task[] {
    return [...this.futureTasks];
  }

  /** A task that is scheduled already keeps the earlier of its two times. */
  schedule(task: Task, delayNanos?: number): void;
  schedule(name: string, delayNanos: number, block: () => Awaitable<number>): void;
  schedule(first: Task | string, delayNanos = 0, block?: () => Awaitable<number>): void {
    const task = typeof first === 'string' ? new BlockTask(first, true, block!) : first;
    if (!this.isShutdown) {
      if (this.scheduleAndDecide(task, delayNanos, false)) this.taskRunner.kickCoordinator(this);
    } else if (task.cancelable) {
      this.log(task, () => 'schedule canceled (queue is shutdown)');
    } else {
      this.log(task, () => 'schedule failed (queue is shutdown)');
      throw new RejectedExecutionException();
    }
  }

  /** Runs `block` once. */
  execute(name: string, block: () => Awaitable<unknown>, { delayNanos = 0, cancelable = true } = {}): void {
    this.schedule(new BlockTask(name, cancelable, () => andThen(block(), () => -1)), delayNanos);
  }

  /** A latch that opens once the tasks that are due now have run. */
  idleLatch(): CountDownLatch {
    if (this.activeTask === null && this.futureTasks.length === 0) return new CountDownLatch(0);
    const existing = [this.activeTask, ...this.futureTasks].find((task) => task instanceof AwaitIdleTask);
    if (existing !== undefined) return existing.latch;

    const task = new AwaitIdleTask();
    if (this.scheduleAndDecide(task, 0, false)) this.taskRunner.kickCoordinator(this);
    return task.latch;
  }

  /** Returns true if the task is now first in line, so that the coordinator has to know. */
  scheduleAndDecide(task: Task, delayNanos: number, recurrence: boolean): boolean {
    task.initQueue(this);
    const tasks = this.futureTasks;
    const executeNanoTime = this.taskRunner.backend.nanoTime() + delayNanos;

    const existing = tasks.indexOf(task);
    if (existing !== -1) {
      if (task.nextExecuteNanoTime <= executeNanoTime) {
        this.log(task, () => 'already scheduled');
        return false;
      }
      tasks.splice(existing, 1);
    }
    task.nextExecuteNanoTime = executeNanoTime;
    this.log(task, () => `${recurrence ? 'run again' : 'scheduled'} after ${formatDuration(delayNanos)}`);

    const position = tasks.findLastIndex((it) => it.nextExecuteNanoTime <= executeNanoTime) + 1;
    tasks.splice(position, 0, task);
    return position === 0;
  }

  cancelAll(): void {
    if (this.cancelAllAndDecide()) this.taskRunner.kickCoordinator(this);
  }

  shutdown(): void {
    this.isShutdown = true;
    this.cancelAll();
  }

  /** Returns true if any waiting task was canceled. */
  cancelAllAndDecide(): boolean {
    if (this.activeTask?.cancelable) this.cancelActiveTask = true;
    const tasks = this.futureTasks;
    const before = tasks.length;
    for (let i = before - 1; i >= 0; i--) {
      if (!tasks[i].cancelable) continue;
      this.log(tasks[i], () => 'canceled');
      tasks.splice(i, 1);
    }
    return tasks.length < before;
  }

  toString(): string {
    return this.name;
  }

  private log(task: Task, message: () => string): void {
    taskLog(this.taskRunner.logger, task, this, message);
  }
}

class BlockTask extends Task {
  constructor(
    name: string,
    cancelable: boolean,
    private readonly block: () => Awaitable<number>,
  ) {
    super(name, cancelable);
  }

  runOnce(): Awaitable<number> {
    return this.block();
  }
}

class AwaitIdleTask extends Task {
  readonly latch = new CountDownLatch(1);

  constructor() {
    super('OkHttp awaitIdle', false);
  }

  runOnce(): number {
    this.latch.countDown();
    return -1;
  }
}
