import fc from 'fast-check';
import { date } from './dates';
import { each, type Invocation, type Program, result } from './Program';
import {
  character,
  concat,
  damaged,
  integer,
  invocation,
  invocations,
  mostly,
  oneOf,
  optional,
  repeated,
  word,
} from './text';

const space = mostly(word('', ' '), word('\t', '  '));
const token = word('a b A k-1 x.y *');
const quoted = concat('"', repeated(mostly(word('a , ; = \\" \\\\ \\a', ' '), character), 4), '"');
const value = fc.oneof(token, quoted);

/** Headers as they come from the network, one for each of `values`. */
const received = (name: string, values: string[]): Program[0] => ({
  on: 'Probes',
  call: 'headers',
  args: [values.flatMap((it) => [name, it])],
});

const name = mostly(word('a A b k Content-Length Authorization cookie'), damaged(token));
const text = mostly(word('1 two', '', ' padded\t'), repeated(character, 4));

export const headers = fc
  .tuple(
    invocations(
      6,
      invocation('add set addUnsafeNonAscii', name, text),
      invocation('add', damaged(concat(name, ':', space, text))),
      invocation('removeAll get', name),
    ),
    name,
    fc.array(fc.oneof(name, text), { maxLength: 4 }),
  )
  .map(([changes, wanted, namesAndValues]): Program => [
    { on: 'okhttp3.Headers$Builder', call: 'new' },
    ...each(result(0), changes),
    { on: result(0), call: 'build', read: ['size', 'names', 'byteCount', 'toMultimap', 'toString'] },
    ...each(result(changes.length + 1), [
      ['get', wanted],
      ['values', wanted],
    ]),
    { on: 'okhttp3.Headers', call: 'of', args: [namesAndValues] },
  ]);

const parameter = fc.oneof(
  concat(token, '=', value),
  concat(word('charset CHARSET'), '=', word('utf-8 "UTF-16" \'utf-8\' latin1 us-ascii utf-32be nonesuch')),
  word('a a=', ''),
);

export const mediaTypes = damaged(
  concat(
    word('text TEXT * application a.b'),
    '/',
    word('plain HTML * ld+json'),
    repeated(concat(';', space, parameter), 3),
  ),
).map((it): Program => [
  { on: 'okhttp3.MediaType', call: 'get', args: [it], read: ['type', 'subtype', 'charset'] },
  ...each(result(0), [
    ['parameter', 'a'],
    ['parameter', 'charset'],
  ]),
]);

const DIRECTIVES = (
  'noCache noStore maxAgeSeconds sMaxAgeSeconds isPrivate isPublic mustRevalidate maxStaleSeconds minFreshSeconds ' +
  'onlyIfCached noTransform immutable'
).split(' ');

const directive = fc.oneof(
  concat(
    word('no-cache no-store private public must-revalidate only-if-cached no-transform immutable max-stale NO-CACHE x'),
    mostly(fc.constant(''), concat('=', value)),
  ),
  concat(
    word('max-age s-maxage max-stale min-fresh Max-Age'),
    space,
    '=',
    space,
    mostly(integer, concat('"', integer, '"')),
  ),
);
const cacheControl = damaged(repeated(concat(directive, mostly(fc.constant(','), word('; ,,')), space), 4));

export const cacheControls = fc
  .tuple(
    fc.array(fc.tuple(mostly(fc.constant('Cache-Control'), word('Pragma cache-control Other')), cacheControl), {
      maxLength: 2,
    }),
    invocations(
      4,
      invocation('noCache noStore onlyIfCached noTransform immutable'),
      invocation(
        'maxAge maxStale minFresh',
        fc.integer({ min: -1, max: 100_000 }),
        oneOf(...(['SECONDS', 'MILLISECONDS', 'DAYS'] as const).map((unit) => ({ unit }))),
      ),
    ),
  )
  .map(([lines, changes]): Program => [
    { on: 'Probes', call: 'headers', args: [lines.flat()] },
    { on: 'okhttp3.CacheControl', call: 'parse', args: [result(0)], read: DIRECTIVES },
    { on: 'okhttp3.CacheControl$Builder', call: 'new' },
    ...each(result(2), changes),
    { on: result(2), call: 'build', read: DIRECTIVES },
  ]);

const challenge = concat(
  word('Basic Digest bearer'),
  fc.oneof(
    word('', ' abc', ' abc==', ' a/b='),
    concat(' ', repeated(concat(space, word('realm REALM charset nonce a'), space, '=', space, value), 3, ',')),
  ),
);

export const challenges = fc
  .array(damaged(repeated(concat(space, challenge), 3, ',')), { minLength: 1, maxLength: 2 })
  .map((values): Program => [
    received('WWW-Authenticate', values),
    { on: 'Probes', call: 'response', args: ['http://a/', 401, result(0), 0, 0] },
    { on: result(1), call: 'challenges' },
  ]);

const COOKIE_URLS = [
  'http://a.example.com/x/y',
  'https://example.com/',
  'http://www.shop.co.uk/x',
  'http://127.0.0.1/x/',
  'http://[::1]/',
];
const domain = word(
  'example.com .Example.com a.example.com b.example.com ample.com com example.com. co.uk shop.co.uk 127.0.0.1 0.0.1 ::1 [::1] .',
  '',
);
const attribute = fc.oneof(
  concat(word('Expires expires'), '=', date),
  concat('Max-Age', space, '=', space, integer),
  concat('Domain=', domain),
  concat('Path=', word('/ /x /x/ /x/y /xy x', '')),
  word('Secure HttpOnly secure=no SameSite=Lax samesite SameSite= x=y', ''),
);

export const cookies = fc
  .tuple(
    oneOf(...COOKIE_URLS),
    oneOf(...COOKIE_URLS),
    damaged(concat(space, token, space, '=', space, optional(value), repeated(concat(';', space, attribute), 4))),
    invocations(
      3,
      invocation('name value sameSite', text),
      invocation('domain hostOnlyDomain', domain),
      invocation('path', word('/ /x x')),
      invocation('expiresAt', oneOf(-1, 0, 1, 1e12, 3e14)),
      invocation('secure httpOnly'),
    ),
  )
  .map(([from, to, setCookie, changes]): Program => [
    ...each('okhttp3.HttpUrl', [
      ['get', from],
      ['get', to],
    ]),
    {
      on: 'Probes',
      call: 'cookie',
      args: [1_700_000_000_000, result(0), setCookie],
      read: ['name', 'value', 'expiresAt', 'domain', 'path', 'persistent', 'hostOnly', 'sameSite'],
    },
    ...each(result(2), [['matches', result(1)], ['newBuilder']]),
    ...each(result(4), [...changes, ['build'] as Invocation]),
  ]);

export const statusLines = damaged(
  concat(
    mostly(word('HTTP/1.1 HTTP/1.0 ICY'), word('HTTP/2 HTTP/1.9 SOURCETABLE')),
    ' ',
    mostly(word('200 404 999 099'), integer),
    optional(' ', text),
  ),
).map((line): Program => [{ on: 'Probes', call: 'statusLine', args: [line] }]);
