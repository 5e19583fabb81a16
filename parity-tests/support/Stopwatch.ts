import { System } from '@okhttp-ts/okio';

const TICK_MILLIS = 10;
const timers: NodeJS.Timeout[] = [];
afterEach(() => timers.splice(0).forEach(clearInterval));

/**
 * Bounds elapsed time from both sides, on a busy machine too. The lower bound is by the clock. The upper bound is by
 * the ticks of an interval timer, so a stall of the process counts as one tick however long it lasts.
 *
 * Start it before setting the deadline or timer that it measures. It stops when the test ends.
 */
export class Stopwatch {
  private readonly startNs = System.nanoTime();
  private readonly ticks: number[] = [];

  constructor() {
    timers.push(setInterval(() => this.ticks.push(System.nanoTime()), TICK_MILLIS).unref());
  }

  /** Expects that `millis` have passed since the start, and no more than `slack` beyond them. */
  expectElapsed(millis: number, slack = 250): void {
    const now = System.nanoTime();
    expect((now - this.startNs) / 1e6).toBeGreaterThanOrEqual(millis);
    expect(this.awakeMillis(this.startNs, now)).toBeLessThanOrEqual(millis + slack);
  }

  /** The time between two readings of `System.nanoTime()`, without stalls. */
  awakeMillis(fromNs: number, toNs: number): number {
    return this.ticks.filter((it) => it > fromNs && it <= toNs).length * TICK_MILLIS;
  }
}
