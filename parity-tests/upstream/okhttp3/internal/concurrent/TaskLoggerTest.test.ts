import { formatDuration } from '../../../../../okhttp/src/okhttp3/internal/concurrent/TaskLogger';

/** Each text, and the durations that round to it. Negative durations mirror these. */
const CASES: [string, number[]][] = [
  ['3 s ', [3_499_999_999, 3_000_000_000, 2_500_000_000]],
  ['2 s ', [2_499_999_999, 1_500_000_000]],
  ['1 s ', [1_499_999_999, 1_000_000_000, 999_500_000]],
  ['999 ms', [999_499_999, 998_500_000]],
  ['998 ms', [998_499_999]],
  ['1 ms', [1_499_999, 999_500]],
  ['999 µs', [999_499, 998_500]],
  ['2 µs', [1_500]],
  ['1 µs', [1_499, 1_000, 999, 500]],
];

describe('okhttp3.internal.concurrent.TaskLoggerTest', () => {
  test('formatTime', () => {
    for (const [text, durations] of CASES) {
      for (const nanos of durations) {
        expect(formatDuration(nanos)).toBe(text.padStart(6));
        expect(formatDuration(-nanos)).toBe(`-${text}`.padStart(6));
      }
    }
    expect(formatDuration(499)).toBe('  0 µs');
    expect(formatDuration(-499)).toBe('  0 µs');
  });
});
