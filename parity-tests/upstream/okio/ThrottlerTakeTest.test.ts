import { Throttler } from '@okhttp-ts/okio';

describe('okio.ThrottlerTakeTest', () => {
  let now: number;
  let throttler: Throttler;

  function start(bytesPerSecond: number, waitByteCount = 5, maxByteCount = 10) {
    now = 0;
    throttler = new Throttler(now);
    throttler.bytesPerSecond(bytesPerSecond, waitByteCount, maxByteCount);
  }

  /** Returns what was granted, after one wait at most. */
  function take(byteCount: number): number {
    const result = throttler.byteCountOrWaitNanos(now, byteCount);
    if (result >= 0) return result;
    now -= result;
    const granted = throttler.byteCountOrWaitNanos(now, byteCount);
    expect(granted).toBeGreaterThan(0);
    return granted;
  }

  function expectTake(asked: number, granted: number, millis: number) {
    const before = now;
    expect(take(asked)).toBe(granted);
    expect(now - before).toBe(millis * 1e6);
  }

  function expectTakeFully(byteCount: number, millis: number) {
    const before = now;
    while (byteCount > 0) byteCount -= take(byteCount);
    expect(now - before).toBe(millis * 1e6);
  }

  test('takeByByteCount', () => {
    start(20);
    expectTake(100, 10, 0);
    expectTake(100, 5, 250);
    expectTake(100, 5, 250);
    now += 750e6;
    expectTake(100, 10, 0);
    expectTake(100, 5, 250);
  });

  test('takeFullyTimeElapsed', () => {
    start(20);
    expectTakeFully(10, 0);
    expectTakeFully(5, 250);
    expectTakeFully(10, 500);
    now += 750e6;
    expectTakeFully(15, 250);
  });

  test('takeFullyWhenSaturated', () => {
    start(400);
    expectTake(10, 10, 0);
    expectTakeFully(100, 250);
  });

  test('takeFullyNoLimit', () => {
    start(0);
    expectTakeFully(100, 0);
  });

  test('infiniteWait', () => {
    start(3, 4, 4);
    expectTakeFully(7, 1000);
  });
});
