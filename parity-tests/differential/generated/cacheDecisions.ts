import fc from 'fast-check';
import { type Program, result } from './Program';
import { concat, mostly, oneOf, repeated, type Text, word } from './text';

const NOW = Date.UTC(2020, 0, 15);

/** Few enough values that sums of them often land exactly on a limit. */
const seconds = oneOf(0, 1, 9, 10, 11, 20, 100, 110, 86_400, 86_401, 1_000_000);
const amount = mostly(seconds.map(String), word('-1 x 2147483648'));
const moment = mostly(
  fc.tuple(seconds, oneOf(-1, -1, 1)).map(([offset, sign]) => new Date(NOW + sign * offset * 1000).toUTCString()),
  word('0 never'),
);

/** Each of `usual` half the time, and each of `rare` an eighth. */
function headers(usual: Record<string, Text>, rare: Record<string, Text>): fc.Arbitrary<string[]> {
  const absent = fc.constant<string[]>([]);
  const present = ([name, value]: [string, Text]): fc.Arbitrary<string[]> => value.map((it) => [name, it]);
  return fc
    .tuple(
      ...Object.entries(usual).map((it) => fc.oneof(absent, present(it))),
      ...Object.entries(rare).map((it) => mostly(absent, present(it))),
    )
    .map((it) => it.flat());
}

const responseHeaders = headers(
  {
    'Cache-Control': repeated(
      fc.oneof(
        concat(word('max-age= max-age= s-maxage='), amount),
        word('no-cache no-store must-revalidate public private immutable'),
      ),
      2,
      ', ',
    ),
    Date: moment,
    'Last-Modified': moment,
    ETag: word('"a" W/"b"'),
  },
  { Expires: moment, Age: amount, Pragma: fc.constant('no-cache') },
);

const requestHeaders = headers(
  {
    'Cache-Control': repeated(
      fc.oneof(
        concat(word('max-age= min-fresh= max-stale='), amount),
        word('max-stale only-if-cached no-cache no-store'),
      ),
      2,
      ', ',
    ),
  },
  { 'If-None-Match': fc.constant('"c"'), 'If-Modified-Since': moment },
);

export const cacheDecisions = fc
  .record({
    url: mostly(fc.constant('http://a/'), word('http://a/?q https://a/')),
    code: mostly(fc.constant(200), oneOf(203, 204, 206, 300, 301, 302, 303, 307, 308, 404, 405, 410, 414, 500, 501)),
    responseHeaders,
    requestHeaders,
    duration: oneOf(0, 0, 1, 1000, -1000),
    resident: mostly(seconds, fc.constant(-10)),
  })
  .map((it): Program => [
    { on: 'Probes', call: 'headers', args: [it.responseHeaders] },
    { on: 'Probes', call: 'headers', args: [it.requestHeaders] },
    { on: 'Probes', call: 'response', args: [it.url, it.code, result(0), NOW - it.duration, NOW] },
    { on: 'Probes', call: 'cacheDecision', args: [NOW + it.resident * 1000, result(1), result(2)] },
  ]);
