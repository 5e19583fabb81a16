import fc from 'fast-check';
import { type Program, result } from './Program';
import { concat, damaged, mostly, oneOf, word } from './text';

const LAYOUTS = [
  'E, d M y t z',
  'E, d M y t z',
  'E, d-M-y t z',
  'E M d t y',
  'E d-M-y t z',
  'E d M y t z',
  'E,d-M-y t z',
  'E, d-m-y t z',
  'E, d-M-y T z',
  'E M d y t z',
  'd M y t',
  't y M d',
];

const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const MONTHS = 'January February March April May June July August September October November December'.split(' ');

const zone = mostly(
  word('GMT GMT GMT UTC GMT+01:00 GMT-8:00 +0100 -0830'),
  word('PST PDT EST EDT CST CET CEST BST IST JST gmt UT Z GMT+1 +01:00 +2400 XYZ', ''),
);

/** A real date in one of the layouts that servers use, with a field now and then replaced by an odd one. */
export const date = damaged(
  fc
    .record({
      millis: fc.noBias(fc.integer({ min: -1e12, max: 5e12 })),
      layout: oneOf(...LAYOUTS),
      longNames: mostly(fc.constant(false), fc.constant(true)),
      shortYear: mostly(fc.constant(false), fc.constant(true)),
      zone,
      odd: mostly<Record<string, string>>(
        fc.constant({}),
        fc.oneof(
          fc.record({ E: word('Mon mon MONDAY Mo') }),
          fc.record({ d: word('0 1 29 30 31 32 001 -1', ' 1') }),
          fc.record({ M: word('Feb feb Sept 02') }),
          fc.record({ y: word('0 1 69 70 100 1582 1600 1601 9999 10000 -1') }),
          fc.record({ t: concat(word('0 23 24'), ':', word('5 59 60'), ':', word('5 59 60 61')) }),
        ),
      ),
    })
    .map(({ millis, layout, longNames, shortYear, zone, odd }) => {
      const it = new Date(millis);
      const [year, m, d, t] = it.toISOString().split(/[-T.]/);
      const name = (full: string): string => (longNames ? full : full.slice(0, 3));
      const [E, M] = [name(DAYS[it.getUTCDay()]), name(MONTHS[it.getUTCMonth()])];
      const y = shortYear ? year.slice(2) : year;
      const fields: Record<string, string> = { E, d, M, m, y, t, T: t.replaceAll(':', '-'), z: zone, ...odd };
      return layout.replace(/\w/g, (letter) => fields[letter]);
    }),
);

export const dates = fc.tuple(date, fc.noBias(fc.integer({ min: -1e13, max: 3e14 }))).map(([text, millis]): Program => [
  { on: 'Probes', call: 'headers', args: [['Date', text]] },
  { on: result(0), call: 'getDate', args: ['Date'] },
  { on: 'okhttp3.Headers$Builder', call: 'new' },
  { on: result(2), call: 'add', args: ['Date', { date: millis }] },
  { on: result(2), call: 'build' },
]);
