import {
  AsyncTimeout,
  Buffer,
  IllegalStateException,
  InterruptedIOException,
  IOException,
  System,
} from '@okhttp-ts/okio';
import { assertFails, assertThrows } from '../../support/assertions';
import { bufferOf, sinkOf, sourceOf } from './shared/fixtures';
import { LONG, SHORT, sleep, sleepPast, stopwatch } from './shared/time';

let fired: AsyncTimeout[] = [];

class RecordingTimeout extends AsyncTimeout {
  private onFired = () => {};

  constructor(millis = 0) {
    super();
    this.timeout(millis);
  }

  protected override timedOut() {
    fired.push(this);
    this.onFired();
  }

  firing(): Promise<void> {
    return new Promise((resolve) => (this.onFired = resolve));
  }
}

function expectExit(timeout: AsyncTimeout, timedOut: boolean) {
  expect(timeout.exit()).toBe(timedOut);
  expect(fired.splice(0).map((it) => it === timeout)).toEqual(timedOut ? [true] : []);
}

describe('okio.AsyncTimeoutTest', () => {
  beforeEach(() => {
    fired = [];
  });

  test.each([
    ['zeroTimeoutIsNoTimeout', 0],
    ['singleInstanceNotTimedOut', LONG],
  ])('%s', async (_, millis) => {
    const timeout = new RecordingTimeout(millis);
    timeout.enter();
    await sleepPast(SHORT);
    expectExit(timeout, false);
    expectExit(timeout, false);
  });

  test.each<[string, (timeout: AsyncTimeout) => unknown, number]>([
    ['singleInstanceTimedOut', (it) => it.timeout(SHORT), SHORT],
    ['deadlineOnly', (it) => it.deadline(SHORT), SHORT],
    ['deadlineBeforeTimeout', (it) => it.deadline(SHORT).timeout(LONG), SHORT],
    ['deadlineAfterTimeout', (it) => it.timeout(SHORT).deadline(LONG), SHORT],
    ['deadlineInThePast', (it) => it.deadlineNanoTime(System.nanoTime() - 1), 0],
  ])('%s', async (_, configure, millis) => {
    const [watch, timeout] = [stopwatch(), new RecordingTimeout()];
    configure(timeout);
    timeout.enter();
    await timeout.firing();
    watch.expectElapsed(millis);
    expectExit(timeout, true);
  });

  test('deadlineStartsBeforeEnter', async () => {
    const timeout = new RecordingTimeout();
    timeout.deadline(SHORT * 4);
    await sleep(SHORT * 4);
    timeout.enter();
    await sleepPast(SHORT);
    expectExit(timeout, true);
  });

  for (const [side, order] of Object.entries({ End: [0, 1, 2, 3], Front: [3, 2, 1, 0] })) {
    test(`instancesAddedAt${side}`, async () => {
      // Deadlines from one instant, so that a pause between the calls of `enter` cannot reorder them.
      const now = System.nanoTime();
      const timeouts = order.map(() => new RecordingTimeout());
      timeouts.forEach((it, i) => it.deadlineNanoTime(now + (i + 1) * SHORT * 1e6));
      for (const i of order) timeouts[i].enter();
      await timeouts[3].firing();
      for (const i of order) expect(timeouts[i].exit()).toBe(true);
      expect(fired.map((it) => timeouts.indexOf(it as RecordingTimeout))).toEqual([0, 1, 2, 3]);
    });

    test(`instancesRemovedAt${side}`, async () => {
      const timeouts = [1, 2, 3, 4].map((millis) => new RecordingTimeout(millis));
      for (const timeout of timeouts) timeout.enter();
      for (const i of order) expect(timeouts[3 - i].exit()).toBe(false);
      await sleepPast(4);
      expect(fired).toEqual([]);
    });
  }

  test('doubleEnter', () => {
    const timeout = new RecordingTimeout(SHORT);
    timeout.enter();
    assertThrows(IllegalStateException, () => timeout.enter(), 'Unbalanced enter/exit');
    timeout.exit();
  });

  // A script's steps run in order. `exit` expects no timeout, and `timedOut` expects one.
  test.each([
    ['reEnter', 'enter exit enter exit'],
    ['reEnterAfterTimeout', 'enter sleep timedOut enter exit'],
    ['enterCancelSleepExit', 'enter cancel sleep exit'],
    ['enterCancelCancelSleepExit', 'enter cancel cancel sleep exit'],
    ['enterSleepCancelExit', 'enter sleep cancel timedOut'],
    ['enterSleepCancelCancelExit', 'enter sleep cancel cancel timedOut'],
    ['enterCancelSleepCancelExit', 'enter cancel sleep cancel exit'],
    ['cancelEnterSleepExit', 'cancel enter sleep timedOut'],
    ['cancelEnterCancelSleepExit', 'cancel enter cancel sleep exit'],
    ['enterCancelSleepExitEnterSleepExit', 'enter cancel sleep exit enter sleep timedOut'],
  ])('%s', async (_, script) => {
    const timeout = new RecordingTimeout(SHORT);
    const steps = script.split(' ');
    for (const [i, step] of steps.entries()) {
      if (step === 'enter' || step === 'cancel') timeout[step]();
      else if (step !== 'sleep') expectExit(timeout, step === 'timedOut');
      else await (steps[i - 1] === 'enter' ? timeout.firing() : sleepPast(SHORT));
    }
  });

  describe('wrapped streams', () => {
    let timeout: RecordingTimeout;
    const stall = () => timeout.firing();
    const write = (method: () => void | Promise<void>) =>
      timeout.sink(sinkOf({ write: method })).write(bufferOf('a'), 1);

    beforeEach(() => {
      timeout = new RecordingTimeout(SHORT);
    });

    test.each<[string, () => unknown]>([
      ['wrappedSinkTimesOut', () => write(stall)],
      ['wrappedSinkFlushTimesOut', () => timeout.sink(sinkOf({ flush: stall })).flush()],
      ['wrappedSinkCloseTimesOut', () => timeout.sink(sinkOf({ close: stall })).close()],
      ['wrappedSourceTimesOut', () => timeout.source(sourceOf(() => stall().then(() => -1))).read(new Buffer(), 0)],
      ['wrappedSourceCloseTimesOut', () => timeout.source({ ...sourceOf(() => -1), close: stall }).close()],
    ])('%s', async (_, operation) => {
      await assertFails(InterruptedIOException, operation, 'timeout');
    });

    test('wrappedThrowsWithTimeout', async () => {
      const cause = new IOException('exception and timeout');
      const failLate = () => stall().then(() => Promise.reject(cause));
      expect((await assertFails(InterruptedIOException, () => write(failLate), 'timeout')).cause).toBe(cause);
    });

    test('wrappedThrowsWithoutTimeout', async () => {
      const fail = () => Promise.reject(new IOException('no timeout occurred'));
      await assertFails(IOException, () => write(fail), 'no timeout occurred');
    });
  });
});
