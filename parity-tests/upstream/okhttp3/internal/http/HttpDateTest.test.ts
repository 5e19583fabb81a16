import { execFileSync } from 'node:child_process';
import { toHttpDateOrNull, toHttpDateString } from '../../../../../okhttp/src/okhttp3/internal/http/DateFormatting';

const HOUR = 3_600_000;
const JUNE_2014 = 1_402_057_830_000;

const STANDARD = {
  'Thu, 01 Jan 1970 00:00:00 GMT': 0,
  'Fri, 06 Jun 2014 12:30:30 GMT': JUNE_2014,
  'Thursday, 01-Jan-70 00:00:00 GMT': 0,
  'Friday, 06-Jun-14 12:30:30 GMT': JUNE_2014,
  'Thu Jan 1 00:00:00 1970': 0,
  'Fri Jun 6 12:30:30 2014': JUNE_2014,
};

const NON_STANDARD = {
  'Thu, 01 Jan 1970 00:00:00 GMT-01:00': HOUR,
  'Thu, 01 Jan 1970 00:00:00 PST': 8 * HOUR,
  'Thu, 01 Jan 1970 00:00:00 GMT JUNK': 0,
  'Thu, 01 Jan 1970 00:00:00': null,
  'Thu, 01 Jan 1970 00:00 GMT': null,
  'Thu,  01 Jan 1970 00:00 GMT': null,
  'Thu, 1 Jan 1970 00:00 GMT': null,
  'Thursday, 01-Jan-1970 00:00:00 GMT-01:00': HOUR,
  'Thursday, 01-Jan-1970 00:00:00 PST': 8 * HOUR,
  'Thursday, 01-Jan-1970 00:00:00 PST JUNK': 8 * HOUR,
  'Fri Jun 6 12:30:30 2014 PST': JUNE_2014,
  'Fri Jun 6 12:30:30 2014 JUNK': JUNE_2014,
};

describe('okhttp3.internal.http.HttpDateTest', () => {
  // The default time zone must not matter, and Jest cannot change it, so another process answers too.
  let inLosAngeles: { parsed: Record<string, number | null>; formatted: string[] };

  beforeAll(() => {
    const script = `
      const [file, texts, times] = JSON.parse(process.argv[1]);
      const { toHttpDateOrNull, toHttpDateString } = require(file);
      const parsed = Object.fromEntries(texts.map((text) => [text, toHttpDateOrNull(text)?.getTime() ?? null]));
      console.log(JSON.stringify({ parsed, formatted: times.map((time) => toHttpDateString(new Date(time))) }));`;
    const file = require.resolve('../../../../../okhttp/src/okhttp3/internal/http/DateFormatting');
    const input = JSON.stringify([file, Object.keys({ ...STANDARD, ...NON_STANDARD }), [0, JUNE_2014]]);
    const env = { ...process.env, TZ: 'America/Los_Angeles' };
    inLosAngeles = JSON.parse(
      `${execFileSync(process.execPath, ['-r', 'ts-node/register', '-e', script, input], { env })}`,
    );
  });

  function expectTimes(times: Record<string, number | null>) {
    for (const [text, time] of Object.entries(times)) {
      expect([text, toHttpDateOrNull(text)?.getTime() ?? null]).toEqual([text, time]);
      expect([text, inLosAngeles.parsed[text]]).toEqual([text, time]);
    }
  }

  test('parseStandardFormats', () => expectTimes(STANDARD));

  test('format', () => {
    const expected = Object.keys(STANDARD).slice(0, 2);
    expect([0, JUNE_2014].map((time) => toHttpDateString(new Date(time)))).toEqual(expected);
    expect(inLosAngeles.formatted).toEqual(expected);
  });

  test('parseNonStandardStrings', () => expectTimes(NON_STANDARD));
});
