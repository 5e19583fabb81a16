import { yieldToEventLoop } from '@okhttp-ts/okio/internal';
import { Stopwatch } from '../../../support/Stopwatch';
import { sleep } from '../../../support/waiting';

/** Upstream waits for 250 ms to a second. The order of timers is certain here, so less will do. */
export const SHORT = 25;
/** Longer than a test may run, so a test fails if it waits this long. */
export const LONG = 600_000;

export { sleep };

/** Also lets the timeouts that fell due meanwhile fire. */
export async function sleepPast(millis: number) {
  await sleep(millis + 5);
  await yieldToEventLoop();
  await yieldToEventLoop();
}

export const stopwatch = () => new Stopwatch();
