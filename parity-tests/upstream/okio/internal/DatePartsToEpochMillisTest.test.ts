import { runInThisContext } from 'node:vm';
import { datePartsToEpochMillis } from '../../../../okio/src/okio/internal/Zlib';

const DAY = 86_400_000;

function millis({ year = 1970, month = 1, day = 1, hour = 0, minute = 0, second = 0 }) {
  return datePartsToEpochMillis(year, month, day, hour, minute, second);
}

/** Each case is a value of `part`, and how many of `unit` that is from the epoch. */
function check(part: string, unit: number, ...cases: [number, number][]) {
  for (const [value, count] of cases) expect(millis({ [part]: value })).toBe(count * unit);
}

describe('okio.internal.DatePartsToEpochMillisTest', () => {
  // Jest gives tests a copy of the environment, and only the real one sets the time zone.
  const env: NodeJS.ProcessEnv = runInThisContext('process.env');
  const original = env.TZ;
  beforeAll(() => void (env.TZ = 'UTC'));
  afterAll(() => void (original === undefined ? delete env.TZ : (env.TZ = original)));

  test('everySingleDay', () => {
    const wrong = [];
    let expected = 0;
    for (let year = 1970; year <= 2200; year++) {
      const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
      for (const [index, length] of [31, leap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31].entries()) {
        for (let day = 1; day <= length; day++, expected += DAY) {
          if (millis({ year, month: index + 1, day }) !== expected) wrong.push([year, index + 1, day]);
        }
      }
    }
    expect(wrong).toEqual([]);
  });

  test('dosDateRange', () => {
    expect(millis({ year: 1980 })).toBe(3652 * DAY);
    expect(millis({ year: 2107, month: 12, day: 31, hour: 23, minute: 59, second: 59 })).toBe(50_403 * DAY - 1000);
  });

  test('monthOutOfBounds', () =>
    check('month', DAY, [-21, -671], [-12, -396], [-11, -365], [-1, -61], [0, -31], [13, 365], [24, 699], [25, 730]));

  test('dayOutOfBounds', () => check('day', DAY, [-364, -365], [-1, -2], [0, -1], [32, 31], [33, 32]));

  test('hourOutOfBounds', () => check('hour', 3_600_000, [-24, -24], [-1, -1], [24, 24], [25, 25]));

  test('minuteOutOfBounds', () => check('minute', 60_000, [-1, -1], [60, 60], [61, 61]));

  test('secondOutOfBounds', () => check('second', 1000, [-1, -1], [60, 60], [61, 61]));
});
