import { setTimeout as sleep } from 'node:timers/promises';

/** Waits for a state that OkHttp announces to no listener. */
export async function until(what: string, condition: () => boolean): Promise<void> {
  const deadline = performance.now() + 20_000;
  while (!condition()) {
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${what}`);
    await sleep(2);
  }
}
