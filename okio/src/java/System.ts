import { performance } from 'node:perf_hooks';
import * as timers from 'node:timers';

// Taken once and from Node's modules, so that a test's fake timers cannot stall real I/O.
export const { setTimeout, clearTimeout, setImmediate, setInterval } = timers;
const now = performance.now.bind(performance);

/** The longest delay that a Node timer accepts. */
export const MAX_TIMER_MILLIS = 2 ** 31 - 1;

/** The clocks that timeouts and timestamps use. */
export const System = {
  /** A monotonic clock, in which deadlines are expressed. */
  nanoTime(): number {
    return Math.floor(now() * 1e6);
  },

  currentTimeMillis(): number {
    return Date.now();
  },
};

/** A timer delay that covers `nanos`, or as much of it as one timer can. */
export function timerMillis(nanos: number): number {
  return Math.min(Math.ceil(nanos / 1e6), MAX_TIMER_MILLIS);
}

/** Waits for at least `nanos`. Node's timers alone may fire a millisecond early. */
export async function sleepNanos(nanos: number): Promise<void> {
  const end = System.nanoTime() + nanos;
  for (let left = nanos; left > 0; left = end - System.nanoTime()) {
    await new Promise((resolve) => setTimeout(resolve, timerMillis(left)));
  }
}

/** Lets pending I/O and timers run. */
export function yieldToEventLoop(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
