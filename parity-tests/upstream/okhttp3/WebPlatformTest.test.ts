import { HttpUrl } from '@okhttp-ts/okhttp';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const DATA = process.env.PARITY_DATA;
const load = (name: string) => readFileSync(join(DATA!, 'wpt', `web-platform-test-${name}`), 'utf8');
const withData = DATA ? test : (name: string) => test.skip(`${name} [PARITY_DATA is not set]`, () => {});

describe('okhttp3.WebPlatformToAsciiTest', () => {
  const digits = (count: number) => '0123456789'.repeat(7).slice(0, count);
  const label63 = `x${digits(62)}`;
  const name253 = `${digits(50)}.`.repeat(4) + digits(49);
  const knownFailures = [
    // OkHttp refuses empty labels, long labels and long names.
    ...['x.', `${label63}x`, name253].flatMap((start) => [`${start}.xn--zca`, `${start}.ß`]),
    ...[`${label63}x`, `${label63}†`, `${name253}.x`],
    // It does not validate decoded Punycode, joiners or text direction.
    ...['xn--a', 'xn--a.ß', 'xn--a.xn--zca', 'xn--a-yoc', 'xn--zn7c.com', 'xn--1ug.example', '\u200d.example', 'يa'],
  ];

  withData('test', () => {
    for (const { input, output } of JSON.parse(load('toascii.json'))) {
      const actual = [input, HttpUrl.parse(`https://${input}/`)?.host ?? null];
      if (knownFailures.includes(input)) expect(actual).not.toEqual([input, output]);
      else expect(actual).toEqual([input, output]);
    }
  });
});

describe('okhttp3.WebPlatformUrlTest', () => {
  const knownFailures = [
    ...['http://example\t.\norg', 'http://f:0/c', 'http://f:00000000000000/c', 'http://f:\n/c', 'http://f:999999/c'],
    ...['http://192.0x00A80001', 'http://%30%78%63%30%2e%30%32%35%30.01', 'http://192.168.0.257'],
    'http://０Ｘｃ０．０２５０．０１',
  ];

  const ESCAPES: Record<string, string> = { n: '\n', r: '\r', s: ' ', t: '\t', f: '\f' };
  const unescape = (text: string) =>
    text.replace(/\\(?:u(.{4})|(.))/g, (_, hex, char) =>
      hex ? String.fromCharCode(parseInt(hex, 16)) : (ESCAPES[char] ?? char),
    );

  /** A line is an input, a base that defaults to the last one, and `key:value` for each part expected. */
  function* cases() {
    let base = '';
    for (const line of load('urltestdata.txt').split(/\r?\n/)) {
      if (line === '' || line.startsWith('#')) continue;
      const [input, ownBase, ...fields] = line.split(' ');
      if (ownBase) base = unescape(ownBase);
      const pairs = fields.filter((it) => !it.startsWith('#')).map((it) => it.split(/:(.*)/s, 2).map(unescape));
      yield { input: unescape(input), base, parts: Object.fromEntries(pairs) as Record<string, string> };
    }
  }

  function partsOf(url: HttpUrl) {
    return {
      s: url.scheme,
      h: url.host.includes(':') ? `[${url.host}]` : url.host,
      port: url.port === HttpUrl.defaultPort(url.scheme) ? '' : `${url.port}`,
      p: url.encodedPath,
      q: url.encodedQuery === null ? '' : `?${url.encodedQuery}`,
      f: url.encodedFragment === null ? '' : `#${url.encodedFragment}`,
    };
  }

  withData('httpUrl', () => {
    let count = 0;
    for (const { input, base, parts } of cases()) {
      const { s = '', h = '', port = '', p = '', q = '', f = '' } = parts;
      if (!/^(https?)?$/.test(s) || !/^(https?:|about:blank$)/.test(base) || knownFailures.includes(input)) continue;
      const url = base === 'about:blank' ? HttpUrl.parse(input) : HttpUrl.get(base).resolve(input);
      expect([input, base, url && partsOf(url)]).toEqual([input, base, s === '' ? null : { s, h, port, p, q, f }]);
      count++;
    }
    expect(count).toBeGreaterThan(100);
  });
});
