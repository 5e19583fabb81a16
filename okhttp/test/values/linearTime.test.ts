import { CacheControl, Cookie, Headers, HttpUrl, MediaType } from '@okhttp-ts/okhttp';
import { parseChallenges } from '../../src/okhttp3/internal/http/HttpHeaders';

const LENGTH = 60_000;
const FACTOR = 20;
const URL = HttpUrl.get('http://a.example.com/');
const header = (name: string, value: string) => new Headers.Builder().addUnsafeNonAscii(name, value).build();

/** Each shape has one `{unit}` that is repeated. They are chosen to make a careless parser rescan or backtrack. */
const PARSERS: Record<string, [parse: (text: string) => unknown, shapes: string[]]> = {
  URL: [
    (text) => HttpUrl.parse(text)?.newBuilder().removeAllQueryParameters('a').build().queryParameterNames,
    [
      ...[
        'http://a/{a/}',
        'http://a/{a/../}',
        'http://a/{a} x',
        'http://a/{%é}',
        'http://a/?{a&}',
        'http://a/?{%41=b&}',
      ],
      ...['http://{a@}a/', 'http://{:}/', 'http://{[}/', 'http://{a.}!/', 'http://a:{0}x/', '{a}', 'http://a/{ }x'],
      ...['http://xn--{a}/', 'http://a{\u0301\u0323}/', 'http://a{\xad}/', 'http://[::{1.}]/'],
    ],
  ],
  header: [(text) => new Headers.Builder().add(text).build().toMultimap(), ['a:{ }b{ }', 'a: {b }', '{a}: b']],
  date: [(text) => header('a', text).getDate('a'), ['Thu, {1}', 'Thu, { }x', 'Thu, 01 Jan 1970 00:00:00 { }x']],
  cookie: [
    (text) => Cookie.parse(URL, text),
    [
      'a=b{;}',
      'a=b{; x}',
      'a={ }b',
      'a=b; expires={1 }',
      'a=b; expires=1{x}1',
      'a=b; max-age={9}x',
      'a=b; domain={a.}com',
    ],
  ],
  challenge: [
    (text) => parseChallenges(header('a', text), 'a'),
    ['{a,}', '{Basic a=b, }', 'Basic a="{\\"}', 'Basic a{=}', 'Basic{ ,}x'],
  ],
  'media type': [
    (text) => MediaType.parse(text),
    ['{a}', 'a/b{;a=b}', 'a/b{;}', 'a/b;{ }"', 'a/b;{a}', 'a/b;a="{;a=}'],
  ],
  'cache control': [
    (text) => CacheControl.parse(header('Cache-Control', text)),
    ['{,}', '{a=,}', 'max-age={9}', 'a={ }b', '{a="}', 'a{ }b'],
  ],
};

/** CPU time, unlike the clock, hardly depends on what else the machine is doing. */
function cpuMillis(block: () => void): number {
  const start = process.cpuUsage();
  block();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/**
 * Compares one long input with `FACTOR` short ones of the same total length. Linear time makes
 * the two equal, and quadratic time makes the first `FACTOR` times the second. A collection or a
 * compilation can inflate any one measurement, so the best of several counts.
 */
function isLinear(parse: (text: string) => unknown, shape: string): boolean {
  const fill = (length: number) => shape.replace(/\{(.+?)\}/g, (_, unit) => unit.repeat(length / unit.length));
  const [short, long] = [fill(LENGTH / FACTOR), fill(LENGTH)];
  let [shortMillis, longMillis] = [Infinity, Infinity];
  for (let round = 0; round < 6; round++) {
    shortMillis = Math.min(
      shortMillis,
      cpuMillis(() => Array.from({ length: FACTOR }, () => parse(short))),
    );
    longMillis = Math.min(
      longMillis,
      cpuMillis(() => parse(long)),
    );
    if (round > 0 && longMillis < 5 * shortMillis + 4) return true;
  }
  return false;
}

describe.each(Object.entries(PARSERS))('parsing a %s takes linear time', (_, [parse, shapes]) => {
  test.each(shapes)('%j', (shape) => expect(isLinear(parse, shape)).toBe(true));
});

test('the measurement tells a quadratic parser', () => {
  const rescanning = (text: string) => {
    let found = 0;
    for (let i = 0; i < text.length; i += 2) found += text.indexOf('=', i);
    return found;
  };
  expect(isLinear(rescanning, '{a}')).toBe(false);
});
