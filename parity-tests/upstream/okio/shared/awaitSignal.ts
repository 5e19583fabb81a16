import { AsyncTimeout, Condition, ForwardingTimeout, InterruptedIOException, System, Timeout } from '@okhttp-ts/okio';
import { assertFails } from '../../../support/assertions';
import { forEachParameter } from './fixtures';
import { LONG, SHORT, sleep, stopwatch } from './time';

const FACTORIES: Record<string, () => Timeout> = {
  Base: () => new Timeout(),
  Forwarding: () => new ForwardingTimeout(new Timeout()),
  Async: () => new AsyncTimeout(),
};

/** `AwaitSignalTest` and `WaitUntilNotifiedTest` differ in the method that waits, and in one name. */
export function waitingTests(method: 'awaitSignal' | 'waitUntilNotified', signaled: string) {
  forEachParameter(FACTORIES, (it, newTimeout) => {
    it(signaled, async () => {
      const [watch, condition] = [stopwatch(), new Condition()];
      void sleep(SHORT).then(() => condition.signal());
      await newTimeout().timeout(LONG)[method](condition);
      watch.expectElapsed(SHORT);
    });

    const timesOut = (name: string, millis: number, configure: (timeout: Timeout) => unknown) =>
      it(name, async () => {
        const [watch, timeout] = [stopwatch(), newTimeout()];
        configure(timeout);
        await assertFails(InterruptedIOException, () => timeout[method](new Condition()), 'timeout');
        watch.expectElapsed(millis);
      });
    timesOut('timeout', SHORT, (timeout) => timeout.timeout(SHORT));
    timesOut('deadline', SHORT, (timeout) => timeout.deadline(SHORT));
    timesOut('deadlineBeforeTimeout', SHORT, (timeout) => timeout.timeout(LONG).deadline(SHORT));
    timesOut('timeoutBeforeDeadline', SHORT, (timeout) => timeout.timeout(SHORT).deadline(LONG));
    timesOut('deadlineAlreadyReached', 0, (timeout) => timeout.deadlineNanoTime(System.nanoTime()));
    timesOut('cancelBeforeWaitDoesNothing', SHORT, (timeout) => timeout.timeout(SHORT).cancel());

    for (const [name, cancelCount] of Object.entries({
      canceledTimeoutDoesNotThrowWhenNotNotifiedOnTime: 1,
      multipleCancelsAreIdempotent: 3,
    })) {
      it(name, async () => {
        const [watch, timeout] = [stopwatch(), newTimeout()];
        timeout.timeout(SHORT);
        const waiting = timeout[method](new Condition());
        for (let i = 0; i < cancelCount; i++) timeout.cancel();
        await waiting;
        watch.expectElapsed(SHORT);
      });
    }
  });
}
