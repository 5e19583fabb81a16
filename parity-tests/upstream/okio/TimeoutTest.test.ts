import { Timeout, TimeUnit } from '@okhttp-ts/okio';

describe('okio.TimeoutTest', () => {
  const [smaller, bigger] = [500e6, 1500e6];

  test('intersectWithReturnsAValue', () => {
    expect(new Timeout().intersectWith(new Timeout(), () => 'hello')).toBe('hello');
  });

  // Zero stands for no timeout and for no deadline.
  const kinds = {
    Timeout: {
      create: (nanos: number) => new Timeout().timeout(nanos, TimeUnit.NANOSECONDS),
      valueOf: (timeout: Timeout) => timeout.timeoutNanos(),
    },
    Deadline: {
      create: (nanos: number) => (nanos === 0 ? new Timeout() : new Timeout().deadlineNanoTime(nanos)),
      valueOf: (timeout: Timeout) => (timeout.hasDeadline() ? timeout.deadlineNanoTime() : 0),
    },
  };
  for (const [kind, { create, valueOf }] of Object.entries(kinds)) {
    test.each([
      [`intersectWithPrefersSmaller${kind}`, smaller, smaller],
      [`intersectWithPrefersNonZero${kind}`, 0, bigger],
    ])('%s', (_, first, winner) => {
      const [a, b] = [create(first), create(bigger)];
      const values = () => [valueOf(a), valueOf(b)];
      expect(a.intersectWith(b, values)).toEqual([winner, bigger]);
      expect(b.intersectWith(a, values)).toEqual([first, winner]);
      expect(values()).toEqual([first, bigger]);
    });
  }
});
