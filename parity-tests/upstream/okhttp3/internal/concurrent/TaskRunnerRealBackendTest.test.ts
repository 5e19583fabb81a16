import { RuntimeException } from '@okhttp-ts/okio';
import { exceptionToString, sleepNanos } from '@okhttp-ts/okio/internal';
import { LinkedBlockingQueue } from '../../../../../okhttp/src/java/BlockingQueue';
import type { TaskQueue } from '../../../../../okhttp/src/okhttp3/internal/concurrent/TaskQueue';
import { TaskRunner } from '../../../../../okhttp/src/okhttp3/internal/concurrent/TaskRunner';
import { Stopwatch } from '../../../../support/Stopwatch';

const MS = 1e6;

describe('okhttp3.internal.concurrent.TaskRunnerRealBackendTest', () => {
  let log: LinkedBlockingQueue<string>;
  let queue: TaskQueue;

  beforeEach(() => {
    log = new LinkedBlockingQueue();
    const backend = new TaskRunner.RealBackend((e) => log.add(`uncaught exception: ${exceptionToString(e)}`));
    queue = new TaskRunner(backend).newQueue();
  });

  test('test', async () => {
    const watch = new Stopwatch();
    const delays = [1000 * MS, -1];
    queue.schedule('task', 750 * MS, () => {
      log.add(`runOnce delays.size=${delays.length}`);
      return delays.shift()!;
    });

    for (const [size, dueAt] of [
      [2, 750],
      [1, 1750],
    ]) {
      expect(await log.take()).toBe(`runOnce delays.size=${size}`);
      watch.expectElapsed(dueAt);
    }
  });

  test('taskFailsWithUncheckedException', async () => {
    queue.schedule('task', 100 * MS, () => {
      log.add('failing task running');
      throw new RuntimeException('boom!');
    });
    queue.execute('task', () => log.add('normal task running'), { delayNanos: 200 * MS });
    await queue.idleLatch().await(500);

    expect(await log.take()).toBe('failing task running');
    expect(await log.take()).toBe('uncaught exception: java.lang.RuntimeException: boom!');
    expect(await log.take()).toBe('normal task running');
    expect(log.size).toBe(0);
  });

  // There is no thread pool to shut down, so the task shuts its queue down.
  test('idleLatchAfterShutdown', async () => {
    queue.execute('task', async () => {
      await sleepNanos(250 * MS);
      queue.shutdown();
    });
    expect(await queue.idleLatch().await(10_000)).toBe(true);
    expect(queue.idleLatch().count).toBe(0);
  });
});
