import { sleepNanos } from '@okhttp-ts/okio/internal';

/** Waits for at least `millis`. */
export function sleep(millis: number): Promise<void> {
  return sleepNanos(millis * 1e6);
}

/** Polls until `condition` holds. `what` completes the message "Timed out waiting for". */
export async function eventually(
  condition: () => unknown,
  what = String(condition),
  timeoutMillis = 10_000,
): Promise<void> {
  const end = performance.now() + timeoutMillis;
  while (!(await condition())) {
    if (performance.now() > end) throw new Error(`Timed out waiting for ${what}`);
    await sleep(2);
  }
}
