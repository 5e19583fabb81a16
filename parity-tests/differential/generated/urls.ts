import fc from 'fast-check';
import { each, type Program, result } from './Program';
import { character, concat, damaged, invocation, invocations, mostly, oneOf, optional, repeated, word } from './text';

const HTTP_URL = 'okhttp3.HttpUrl';
const PARTS = (
  'scheme encodedUsername username encodedPassword password host port encodedPath encodedPathSegments pathSegments ' +
  'encodedQuery query querySize queryParameterNames encodedFragment fragment redact topPrivateDomain'
).split(' ');

const component = repeated(
  mostly(word('a b . .. %2e %2E%2e %20 %2F %25 % %z %C3%A9 %C3 %ff %F0%9F + = & ; @ : / \\ ? # [ | é', ' '), character),
  4,
);

const hexGroup = word('0 0 0 1 a 00ab FFFF ffff 12345 g');
const ipv6 = fc.oneof(
  fc.array(hexGroup, { minLength: 7, maxLength: 9 }).map((it) => it.join(':')),
  concat(
    repeated(hexGroup, 4, ':'),
    '::',
    repeated(hexGroup, 4, ':'),
    optional(word(':1.2.3.4 1.2.3.4 :01.2.3.4 :1.2.3 %25eth0')),
  ),
);
const label = mostly(
  word(
    'a www example com co uk ck kobe jp city github io 1 255 a-b a_b B xn--bcher-kva xn--a xn-- bücher ß ☃ 公司 %41 %2e',
    'x'.repeat(63),
    'x'.repeat(64),
  ),
  repeated(character, 3),
);
const host = fc.oneof(
  { weight: 4, arbitrary: concat(label, repeated(concat('.', label), 3), mostly(fc.constant(''), word('. ..'))) },
  { weight: 1, arbitrary: concat('[', ipv6, ']') },
  { weight: 1, arbitrary: word('127.0.0.1 1.2.3 0x7f.1 256.0.0.1') },
);
const port = mostly(word('80 443 8080 1 65535 0080', ''), word('0 65536 -1 +80 a 99999999999'));
const tail = concat(
  repeated(concat('/', component), 4),
  optional('?', repeated(component, 3, '&')),
  optional('#', component),
);

const url = damaged(
  concat(
    mostly(word('http:// https://'), word('HTTP: hTTps:/ http:\\\\ http:/// ftp:// ws:// // a+b:', ' \thttp://', '')),
    mostly(fc.constant(''), concat(component, optional(':', component), '@')),
    host,
    optional(':', port),
    tail,
  ),
);

const BASES = [
  'http://a/b/c/d;p?q',
  'https://u:p@example.com:8443/a/b/?q=1&r#f',
  'http://[::1]/',
  'http://a/b//c/%2e/?',
];

export const urlParse = url.map((it): Program => each(HTTP_URL, [['get', it]], PARTS));

export const urlResolve = fc
  .tuple(oneOf(...BASES), fc.oneof(url, damaged(concat(optional(word('// http: https: . .. ../..')), component, tail))))
  .map(([base, link]): Program => [...each(HTTP_URL, [['get', base]]), ...each(result(0), [['resolve', link]], PARTS)]);

/** One code point of the planes in use, inside a host: this reaches the whole IDNA table. */
export const hostNames = fc
  .tuple(
    word('a é e\u0301 א', ''),
    fc.noBias(fc.oneof(fc.nat(0x33ff), fc.nat(0xffff), fc.nat(0x323af), fc.nat(0x10ffff))),
    word('b \u0301 \u200d .c', ''),
  )
  .map(([before, code, after]): Program => [
    { on: `${HTTP_URL}$Builder`, call: 'new' },
    { on: result(0), call: 'host', args: [before + String.fromCodePoint(code) + after] },
  ]);

const index = fc.integer({ min: -1, max: 3 });
const orNull = mostly<string | null>(component, fc.constant(null));

export const urlBuild = fc
  .tuple(
    oneOf(...BASES),
    invocations(
      6,
      invocation('scheme', word('http https HTTPS ftp')),
      invocation('host', damaged(fc.oneof(host, ipv6))),
      invocation('port', oneOf(80, 443, 1, 65535, 0, -1, 65536)),
      invocation('username password encodedUsername encodedPassword', component),
      invocation('addPathSegment addPathSegments addEncodedPathSegment addEncodedPathSegments', component),
      invocation('encodedPath', mostly(tail, component)),
      invocation('setPathSegment setEncodedPathSegment', index, component),
      invocation('removePathSegment', index),
      invocation('query encodedQuery fragment encodedFragment', orNull),
      invocation(
        'addQueryParameter addEncodedQueryParameter setQueryParameter setEncodedQueryParameter',
        component,
        orNull,
      ),
      invocation('removeAllQueryParameters removeAllEncodedQueryParameters', fc.oneof(word('q r a'), component)),
    ),
  )
  .map(([base, changes]): Program => [
    { on: HTTP_URL, call: 'get', args: [base] },
    { on: result(0), call: 'newBuilder' },
    ...each(result(1), changes),
    { on: result(1), call: 'build', read: PARTS },
    ...each(result(changes.length + 2), [
      ['queryParameter', 'a'],
      ['queryParameterValues', 'q'],
    ]),
  ]);
