import { RejectedExecutionException } from '../../../../../okhttp/src/java/exceptions';
import { Level } from '../../../../../okhttp/src/java/Logger';
import { Task } from '../../../../../okhttp/src/okhttp3/internal/concurrent/Task';
import type { TaskQueue } from '../../../../../okhttp/src/okhttp3/internal/concurrent/TaskQueue';
import { TaskFaker } from '../../../../support/TaskFaker';

// All times in this suite are in microseconds.
const US = 1000;

const line = (message: string, task = 'task', queue = 'Q10000') => `FINE: ${queue} ${message}: ${task}`;
const scheduled = (delay: string, task?: string, queue?: string) => line(`scheduled after ${delay} µs`, task, queue);
const runAgain = (delay: string) => line(`run again after ${delay} µs`);
const starting = (task?: string, queue?: string) => line('starting              ', task, queue);
const finished = (task?: string, queue?: string) => line('finished run in   0 µs', task, queue);
const ran = (task?: string, queue?: string) => [starting(task, queue), finished(task, queue)];
const CANCELED = line('canceled              ');

describe('okhttp3.internal.concurrent.TaskRunnerTest', () => {
  let faker: TaskFaker;
  let red: TaskQueue, blue: TaskQueue, green: TaskQueue;
  let events: unknown[];
  let logged: string[];

  beforeEach(() => {
    faker = new TaskFaker();
    [red, blue, green] = [0, 1, 2].map(() => faker.taskRunner.newQueue());
    events = [];
    logged = [];
    faker.logger.level = Level.FINE;
    faker.logger.addHandler(({ level, message }) => logged.push(`${level}: ${message}`));
  });
  afterEach(() => faker.close());

  const now = () => faker.nanoTime / US;

  /** Records the time of each run, and repeats after each of `repeats`. */
  class TimedTask extends Task {
    constructor(private readonly options: { repeats?: number[]; cancelable?: boolean; onRun?(task: Task): void } = {}) {
      super('task', options.cancelable);
    }

    runOnce() {
      events.push(now());
      this.options.onRun?.(this);
      const delay = this.options.repeats?.shift();
      return delay === undefined ? -1 : delay * US;
    }
  }

  function execute(queue: TaskQueue, name: string, delay: number, block: () => unknown = () => events.push(now())) {
    queue.execute(name, block, { delayNanos: delay * US });
  }

  /** Moves the clock to `time`, and checks all that has happened so far. */
  async function at(time: number, ...expected: unknown[]) {
    await faker.advanceUntil(time * US);
    expect(events).toEqual(expected);
  }

  function expectDone(...log: (string | string[])[]) {
    faker.assertNoMoreTasks();
    expect(logged).toEqual(log.flat());
  }

  test('executeDelayed', async () => {
    execute(red, 'task', 100);
    await at(0);
    await at(99);
    await at(100, 100);
    expectDone(scheduled('100'), ran());
  });

  test('executeRepeated', async () => {
    const task = new TimedTask({ repeats: [50, 150] });
    red.schedule('task', 100 * US, () => task.runOnce());
    await at(0);
    await at(100, 100);
    await at(150, 100, 150);
    await at(299, 100, 150);
    await at(300, 100, 150, 300);
    expectDone(scheduled('100'), ran(), runAgain(' 50'), ran(), runAgain('150'), ran());
  });

  /** On its first run, the task both schedules itself and asks to repeat. */
  async function scheduleAndRepeat(scheduleAfter: number, repeatAfter: number) {
    const onRun = (task: Task) => events.length === 1 && red.schedule(task, scheduleAfter * US);
    red.schedule(new TimedTask({ repeats: [repeatAfter], onRun }), 100 * US);
    await at(0);
    await at(100, 100);
    await at(150, 100, 150);
  }

  test('executeScheduledEarlierReplacesRepeatedLater', async () => {
    await scheduleAndRepeat(50, 200);
    expectDone(scheduled('100'), starting(), scheduled(' 50'), finished(), line('already scheduled     '), ran());
  });

  test('executeRepeatedEarlierReplacesScheduledLater', async () => {
    await scheduleAndRepeat(200, 50);
    expectDone(scheduled('100'), starting(), scheduled('200'), finished(), runAgain(' 50'), ran());
  });

  test.each([
    ['cancelReturnsTruePreventsNextExecution', () => red.cancelAll()],
    ['shutdownSuccessfullyCancelsScheduledTasks', () => red.shutdown()],
  ])('%s', async (_name, stop) => {
    execute(red, 'task', 100);
    await at(0);
    stop();
    await at(99);
    expectDone(scheduled('100'), CANCELED);
  });

  test.each([
    ['cancelReturnsFalseDoesNotCancel', () => red.cancelAll(), []],
    ['shutdownFailsToCancelsScheduledTasks', () => red.shutdown(), [50]],
  ])('%s', async (_name, stop, repeats) => {
    red.schedule(new TimedTask({ cancelable: false, repeats }), 100 * US);
    await at(0);
    stop();
    await at(99);
    await at(100, 100);
    expectDone(scheduled('100'), ran());
  });

  test.each([
    ['cancelWhileExecutingPreventsRepeat', [100]],
    ['cancelWhileExecutingDoesNothingIfTaskDoesNotRepeat', []],
  ])('%s', async (_name, repeats) => {
    red.schedule(new TimedTask({ repeats, onRun: () => red.cancelAll() }), 100 * US);
    await at(0);
    await at(100, 100);
    expectDone(scheduled('100'), ran());
  });

  test('cancelWhileExecutingDoesNotStopUncancelableTask', async () => {
    red.schedule(new TimedTask({ cancelable: false, repeats: [50], onRun: () => red.cancelAll() }), 100 * US);
    await at(0);
    await at(100, 100);
    await at(150, 100, 150);
    expectDone(scheduled('100'), ran(), runAgain(' 50'), ran());
  });

  const NAMES = ['task one', 'task two', 'task three'];

  function executeThree(queues: TaskQueue[]) {
    NAMES.forEach((name, i) => execute(queues[i], name, 100, () => events.push([name, now(), faker.isParallel])));
  }

  test('singleQueueIsSerial', async () => {
    executeThree([red, red, red]);
    await at(0);
    await at(100, ...NAMES.map((name) => [name, 100, false]));
    expectDone(...NAMES.map((name) => scheduled('100', name)), ...NAMES.map((name) => ran(name)));
  });

  test('differentQueuesAreParallel', async () => {
    executeThree([red, blue, green]);
    await at(0);
    await at(100, ...NAMES.map((name) => [name, 100, true]));
    expectDone(
      ...NAMES.map((name, i) => scheduled('100', name, `Q1000${i}`)),
      ...NAMES.map((name, i) => ran(name, `Q1000${i}`)),
    );
  });

  test('scheduledTasks', () => {
    execute(red, 'task one', 100);
    execute(red, 'task two', 200);
    expect(red.scheduledTasks.map(String)).toEqual(['task one', 'task two']);
    expect(logged).toEqual([scheduled('100', 'task one'), scheduled('200', 'task two')]);
  });

  test('scheduledTasksDoesNotIncludeRunningTask', async () => {
    const [one, two] = NAMES;
    const recordWaiting = () => events.push(red.scheduledTasks.map(String));
    const first = new (class extends Task {
      runOnce() {
        if (events.length === 0) red.schedule(this, 200 * US);
        recordWaiting();
        return -1;
      }
    })(one);
    red.schedule(first, 100 * US);
    execute(red, two, 200, recordWaiting);

    await at(100, [two, one]);
    await at(200, [two, one], [one]);
    await at(300, [two, one], [one], []);
    const firstRun = [starting(one), scheduled('200', one), finished(one)];
    expectDone(scheduled('100', one), scheduled('200', two), firstRun, ran(two), ran(one));
  });

  test('activeQueuesContainsOnlyQueuesWithScheduledTasks', async () => {
    const [one, two] = NAMES;
    const activeAt = async (time: number) => {
      await faker.advanceUntil(time * US);
      return faker.taskRunner.activeQueues().map(String);
    };
    execute(red, one, 100);
    execute(blue, two, 200);
    expect(await activeAt(0)).toEqual([red.name, blue.name]);
    expect(await activeAt(100)).toEqual([blue.name]);
    expect(await activeAt(200)).toEqual([]);
    expectDone(scheduled('100', one), scheduled('200', two, 'Q10001'), ran(one), ran(two, 'Q10001'));
  });

  test('scheduleDiscardsTaskWhenShutdown', () => {
    red.shutdown();
    execute(red, 'task', 100);
    expectDone(line('schedule canceled (queue is shutdown)'));
  });

  test('scheduleThrowsWhenShutdown', () => {
    red.shutdown();
    expect(() => red.schedule(new TimedTask({ cancelable: false }), 100 * US)).toThrow(RejectedExecutionException);
    expectDone(line('schedule failed (queue is shutdown)'));
  });

  test('idleLatch', async () => {
    execute(red, 'task', 0);
    const latch = red.idleLatch();
    expect(latch.count).toBe(1);
    await at(0, 0);
    expect(latch.count).toBe(0);
  });

  test('multipleCallsToIdleLatchReturnSameInstance', () => {
    execute(red, 'task', 0);
    expect(red.idleLatch()).toBe(red.idleLatch());
  });

  test('cancelAllWhenEmptyDoesNotStartWorkerThread', () => {
    for (const step of [
      () => execute(red, 'red task', 100),
      () => execute(blue, 'task', 100),
      () => red.cancelAll(),
      () => blue.cancelAll(),
    ]) {
      step();
      expect(faker.executeCallCount).toBe(1);
    }
  });

  test('noMoreThanOneWorkerThreadWaitingToStartAtATime', async () => {
    for (const [color, queue] of Object.entries({ red, blue })) {
      execute(queue, `${color} task`, 0, async () => {
        events.push(`${color} starts at ${now()}`);
        await faker.sleep(100 * US);
        events.push(`${color} ends at ${now()}`);
      });
      expect(faker.executeCallCount).toBe(1);
    }

    // The first worker starts a second as it takes the red task.
    await faker.runNextTask();
    expect(events).toEqual(['red starts at 0']);
    expect(faker.executeCallCount).toBe(2);
    await faker.runNextTask();
    expect(events).toEqual(['red starts at 0', 'blue starts at 0']);
    expect(faker.executeCallCount).toBe(2);

    await at(100, 'red starts at 0', 'blue starts at 0', 'red ends at 100', 'blue ends at 100');
    faker.assertNoMoreTasks();
    expect(faker.executeCallCount).toBe(2);
  });

  test('onlyOneCoordinatorWaitingToStartFutureTasks', async () => {
    execute(red, 'red task', 100, () => events.push(`red at ${now()}`));
    expect(faker.executeCallCount).toBe(1);
    execute(blue, 'blue task', 200, () => events.push(`blue at ${now()}`));
    expect(faker.executeCallCount).toBe(1);
    await at(0);

    // The coordinator takes the red task, so another has to wait for the blue one.
    await at(100, 'red at 100');
    expect(faker.executeCallCount).toBe(2);
    await at(200, 'red at 100', 'blue at 200');
    expect(faker.executeCallCount).toBe(2);
    faker.assertNoMoreTasks();
  });
});
