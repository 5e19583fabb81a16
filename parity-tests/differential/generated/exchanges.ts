// Whole scenarios. Every location names one of the scenario's own servers, or a host that does not resolve.
import fc from 'fast-check';
import type { Call, Reply, Scenario, Transport } from '../Scenario';
import { call, JESSE, ONE_SHOT } from '../scenarios/common';
import { raw } from '../scenarios/malformed';
import { FOX } from '../scenarios/payloads';
import { character, concat, damaged, mostly, oneOf, optional, repeated, word } from './text';

const some = (maxLength: number, ...lines: string[]) => fc.uniqueArray(oneOf(...lines), { maxLength });
const usually = (value: boolean) => mostly(fc.constant(value), fc.constant(!value));

const responseHeaders = some(
  3,
  'Cache-Control: max-age=3600',
  'Cache-Control: max-age=3600',
  'Cache-Control: max-age=0, must-revalidate',
  'Cache-Control: no-cache',
  'Cache-Control: no-store',
  'ETag: "1"',
  'Date: {now-2h}',
  'Expires: {now+5h}',
  'Last-Modified: {now-999h}',
  'Vary: A',
  'Vary: Cookie, Authorization',
  'Set-Cookie: a=1',
  'Set-Cookie: b=2; Path=/x',
  'Retry-After: 0',
  'Connection: close',
);

const outcome = fc.oneof(
  oneOf<Reply>(
    {},
    { body: 'one' },
    { body: 'two' },
    { code: 404, body: 'gone' },
    { headers: ['Content-Encoding: gzip'], body: FOX.gzip },
  ),
  oneOf<Reply>({ body: 'three' }, { code: 304, unframed: true }, { code: 204 }, { code: 408 }, { code: 503 }),
  fc.record({
    code: oneOf(300, 301, 302, 303, 307, 308),
    headers: mostly(word('/ /x /x?q //a.test/ //b.test/ //b.test/x'), word('//unknown.test/ ftp://a.test/ #f')).map(
      (it) => [`Location: ${it}`],
    ),
  }),
  oneOf<Reply>(
    { code: 401, headers: ['WWW-Authenticate: Basic realm=r'] },
    { code: 302, headers: ['Location: /x'], body: 'moved' },
  ),
);

const reply = fc
  .tuple(outcome, responseHeaders)
  .map(([it, headers]): Reply => ({ ...it, headers: [...(it.headers ?? []), ...headers] }));

const request = fc
  .record({
    step: mostly<Call>(
      fc.tuple(word('GET GET GET GET POST PUT DELETE QUERY'), word('/ / /x //b.test/')).map((it) => call(...it)),
      oneOf<Call>({ url: '/', body: ONE_SHOT }, { url: '/x', body: { writes: ['a', 'b'] } }),
    ),
    headers: some(
      2,
      'A: 1',
      'A: 2',
      'Authorization: mine',
      'Cache-Control: no-cache',
      'Cache-Control: max-stale',
      'Cache-Control: only-if-cached',
      'If-None-Match: "0"',
      'Accept-Encoding: gzip',
    ),
    enqueue: usually(false),
  })
  .map(({ step, ...rest }): Call => ({ ...step, ...rest }));

/** A few calls through random redirects, challenges, retries, cookies and caching. */
export const chains = fc
  .record({
    transport: mostly(oneOf<Transport>('http', 'http', 'h2c'), oneOf<Transport>('https', 'h2')),
    followRedirects: usually(true),
    retryOnConnectionFailure: usually(true),
    cookies: fc.boolean(),
    cache: oneOf(undefined, 1_000_000, 1_000_000),
    attempts: fc.nat(3),
    a: fc.array(reply, { minLength: 3, maxLength: 8 }),
    b: fc.array(reply, { minLength: 1, maxLength: 4 }),
    steps: fc.array(request, { minLength: 1, maxLength: 4 }),
  })
  .map(({ transport, attempts, a, b, steps, ...client }): Scenario => ({
    name: 'generated',
    over: [transport],
    client: { ...client, authenticator: { ...JESSE, attempts }, networkInterceptors: ['awaitBody'] },
    replies: a,
    servers: { '//b.test': { replies: b } },
    steps,
  }));

const insertion = mostly(word('\r \n \r\n : ; 0 9 f -', ' ', '\t'), character);
const header = word(
  'Content-Length:3 Content-Length:0 Content-Length:30 Transfer-Encoding:chunked Transfer-Encoding:chunked Connection:close Content-Type:a/b A:1',
);
const head = concat(
  word('HTTP/1.1 HTTP/1.1 HTTP/1.0'),
  ' ',
  mostly(fc.constant('200'), word('100 103 204 304 404')),
  ' OK',
  repeated(concat('\r\n', header), 3),
);
const chunks = concat(
  repeated(word('1\r\na\r\n 3;x\r\nabc\r\n A\r\n0123456789\r\n'), 3),
  '0\r\n',
  optional('T: 1\r\n'),
  '\r\n',
);

/** One damaged HTTP/1.1 response. */
export const malformedResponses = fc
  .tuple(
    damaged(head, insertion),
    damaged(fc.oneof(chunks, chunks, word('abc', '', 'HTTP/1.1 200 OK\r\n\r\nabc')), insertion),
  )
  .map(([head, body]): Scenario => ({
    name: 'generated',
    client: { followRedirects: false, retryOnConnectionFailure: false },
    replies: [raw(head, body)],
  }));
