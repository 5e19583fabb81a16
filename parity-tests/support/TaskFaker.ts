import { TimeUnit } from '@okhttp-ts/okio';
import type { BlockingQueue } from '../../okhttp/src/java/BlockingQueue';
import { Logger } from '../../okhttp/src/java/Logger';
import { TaskRunner } from '../../okhttp/src/okhttp3/internal/concurrent/TaskRunner';

/** Something that waits for its turn: a worker to start, or one (or the test) to resume. */
interface Turn {
  isReady(): boolean;
  start(): void;
}

let instance = 0;

/**
 * A task runner on a fake clock, whose tasks run only when the test says so.
 *
 * The test and the runner's workers take turns. Whoever has the turn keeps it across ordinary awaits,
 * real I/O included, and gives it up only by finishing or by awaiting `runTasks`, `advanceUntil`,
 * `runNextTask`, `sleep`, `yield` or a decorated queue. So always await those, and do not let a task
 * wait for something that the test does after `runTasks`. A task's failure is rethrown to the test.
 */
export class TaskFaker {
  readonly logger = Logger.getLogger(`TaskFaker.${instance++}`);
  /** True if the last worker was started while something else was waiting for its turn. */
  isParallel = false;
  /** How many workers have been started. */
  executeCallCount = 0;
  nanoTime = 0;
  readonly timeSource = { nanoTime: () => this.nanoTime };

  private readonly turns: Turn[] = [];
  private readonly failures: unknown[] = [];
  private coordinator: Turn | null = null;
  private turnCount = 0;
  private activeWorkers = 0;

  readonly taskRunner = new TaskRunner(
    {
      nanoTime: () => this.nanoTime,
      execute: (_runner, runnable) => {
        this.turns.push({ isReady: () => true, start: () => void this.work(runnable) });
        this.executeCallCount++;
        this.isParallel = this.turns.length > 1;
      },
      coordinatorNotify: () => void this.turns.push({ isReady: () => true, start: () => this.wakeCoordinator() }),
      coordinatorWait: async (_runner, nanos) => {
        const until = this.nanoTime + nanos;
        await this.waitForTurn(
          (turn) => {
            this.coordinator = turn;
            this.turns.push(turn);
          },
          () => this.nanoTime >= until,
        );
        this.coordinator = null;
      },
      decorate: (queue) => this.onFakeClock(queue),
    },
    this.logger,
  );

  /** Runs everything that is due, until nothing is. */
  runTasks(): Promise<void> {
    return this.advanceUntil(this.nanoTime);
  }

  async advanceUntil(newTime: number): Promise<void> {
    this.nanoTime = newTime;
    while (this.turns.some((it) => it.isReady())) await this.yield();
    this.rethrow();
  }

  /** Asserts that no worker is running or waiting. */
  assertNoMoreTasks(): void {
    expect(this.activeWorkers).toBe(0);
  }

  /** Gives one turn away, and no more. */
  async runNextTask(): Promise<void> {
    const before = this.turnCount;
    if (!this.turns.some((it) => it.isReady())) throw new Error('no task is ready to run');
    await this.waitForTurn(
      (turn) => this.turns.unshift(turn),
      () => this.turnCount > before,
    );
    this.rethrow();
  }

  /** For tasks: waits until the test has moved the clock by `durationNanos`. */
  sleep(durationNanos: number): Promise<void> {
    const until = this.nanoTime + durationNanos;
    return this.yieldUntil(() => this.nanoTime >= until);
  }

  /** Lets everything that is ready go first. */
  yield(): Promise<void> {
    return this.yieldUntil(() => true);
  }

  /** For tasks: gives up the turn until `condition` holds. */
  yieldUntil(condition: () => boolean): Promise<void> {
    return this.waitForTurn((turn) => this.turns.push(turn), condition);
  }

  isIdle(): boolean {
    return this.taskRunner.activeQueues().length === 0;
  }

  /** Drops whatever still waits for a turn. */
  close(): void {
    this.turns.length = 0;
  }

  private waitForTurn(place: (turn: Turn) => void, isReady: () => boolean): Promise<void> {
    return new Promise((start) => {
      place({ isReady, start });
      this.passTurn();
    });
  }

  private passTurn(): void {
    const index = this.turns.findIndex((it) => it.isReady());
    if (index === -1) return;
    this.turnCount++;
    this.turns.splice(index, 1)[0].start();
  }

  private async work(runnable: () => Promise<void>): Promise<void> {
    this.activeWorkers++;
    await Promise.resolve()
      .then(runnable)
      .catch((e) => this.failures.push(e));
    this.activeWorkers--;
    this.passTurn();
  }

  private wakeCoordinator(): void {
    const index = this.coordinator === null ? -1 : this.turns.indexOf(this.coordinator);
    if (index === -1) this.passTurn();
    else this.turns.splice(index, 1)[0].start();
  }

  private rethrow(): void {
    if (this.failures.length > 0) throw this.failures.shift();
  }

  private onFakeClock<T>(queue: BlockingQueue<T>): BlockingQueue<T> {
    const poll = async (timeout: number, unit = TimeUnit.MILLISECONDS): Promise<T | null> => {
      const until = this.nanoTime + unit.toNanos(timeout);
      const isOver = (): boolean => queue.size > 0 || this.nanoTime >= until;
      if (!isOver()) await this.yieldUntil(isOver);
      return queue.size > 0 ? queue.take() : null;
    };
    return {
      get size() {
        return queue.size;
      },
      add: (element) => queue.add(element),
      peek: () => queue.peek(),
      poll,
      take: async () => (await poll(Infinity))!,
      clear: () => queue.clear(),
    };
  }
}
