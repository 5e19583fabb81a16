import type { HeaderLines, Reply, Scenario } from '../Scenario';
import { BOTH, CACHE, call, EVERY, GET, get, JESSE, POST, redirect, table } from './common';
import { FOX } from './payloads';

const FRESH = 'Cache-Control: max-age=3600';
const first = (...headers: HeaderLines): Reply => ({ headers, body: 'first' });
const SECOND: Reply = { body: 'second' };
const notModified = (...headers: HeaderLines): Reply => ({ code: 304, unframed: true, headers });

/** Whether the second of two calls goes to the network, and with what conditions. */
const FRESHNESS: Record<string, HeaderLines> = {
  'no headers': [],
  'max-age': [FRESH],
  'max-age, run out': [FRESH, 'Date: {now-2h}'],
  'max-age, used up by Age': [FRESH, 'Age: 3601'],
  'max-age over Expires': [FRESH, 'Expires: {now-1h}'],
  's-maxage': ['Cache-Control: s-maxage=3600'],
  private: ['Cache-Control: private, max-age=3600'],
  immutable: ['Cache-Control: immutable', 'ETag: "1"'],
  'no-cache': ['Cache-Control: no-cache, max-age=3600', 'ETag: "1"'],
  'no-store': ['Cache-Control: no-store, max-age=3600'],
  Pragma: [FRESH, 'Pragma: no-cache'],
  'Expires, ahead': ['Expires: {now+1h}'],
  'Expires, past': ['Expires: {now-1h}', 'Last-Modified: {now-9h}'],
  'Expires, malformed': ['Expires: 0'],
  'a heuristic lifetime': ['Date: {now-9h}', 'Last-Modified: {now-104h}'],
  'a heuristic lifetime, run out': ['Date: {now-10h}', 'Last-Modified: {now-105h}'],
  'a heuristic lifetime of days': ['Date: {now-25h}', 'Last-Modified: {now-2000h}'],
  'a date alone': ['Date: {now}'],
  'both validators': ['Cache-Control: max-age=0', 'ETag: W/"é"', 'Last-Modified: {now-1h}'],
  'Vary: *': [FRESH, 'Vary: *'],
};

/** The second call's header, against a response that is two hours old and good for `lifetime` hours. */
const DIRECTIVES: [header: string, lifetime: number][] = [
  ['Cache-Control: no-cache', 4],
  ['Pragma: no-cache', 4],
  ['Cache-Control: no-store', 4],
  ['Cache-Control: max-age=3600', 4],
  ['Cache-Control: max-age=10800', 4],
  ['Cache-Control: min-fresh=3600', 4],
  ['Cache-Control: min-fresh=10800', 4],
  ['Cache-Control: only-if-cached', 4],
  ['Cache-Control: only-if-cached', 1],
  ['Cache-Control: max-stale', 1],
  ['Cache-Control: max-stale=60', 1],
  ['Cache-Control: only-if-cached, max-stale=7200', 1],
  ['If-None-Match: "mine"', 4],
  ['If-Modified-Since: {now-1h}', 4],
  ['Range: bytes=0-1', 4],
];

const VARIANTS: Record<string, [vary: string, first: HeaderLines, second: HeaderLines]> = {
  'the same value': ['A', ['A: 1'], ['a: 1']],
  'another value': ['A', ['A: 1'], ['A: 2']],
  'an added header': ['A', [], ['A: 1']],
  'a removed header': ['A', ['A: 1'], []],
  'an unrelated header': ['A', ['B: 1'], ['B: 2']],
  'values in another order': ['A', ['A: 1', 'A: 2'], ['A: 2', 'A: 1']],
  'the second of two fields': ['A , b', ['A: 1', 'B: 1'], ['A: 1', 'B: 2']],
  'a header that OkHttp adds': ['Accept-Encoding', [], ['Accept-Encoding: gzip']],
};

const scenarios: Scenario[] = [
  { name: 'a hit', over: EVERY, replies: [first(FRESH)] },
  ...table(FRESHNESS, (name, headers) => ({ name: `freshness from ${name}`, replies: [first(...headers), SECOND] })),
  ...DIRECTIVES.map(([header, lifetime]) => ({
    name: `${header}, of a ${lifetime > 2 ? 'fresh' : 'stale'} response`,
    replies: [first(`Cache-Control: max-age=${lifetime * 3600}`, 'Date: {now-2h}'), SECOND],
    steps: [GET, get('/', header)],
  })),
  ...table(VARIANTS, (name, [vary, one, two]) => ({
    name: `Vary with ${name}`,
    replies: [first(FRESH, `Vary: ${vary}`), SECOND],
    steps: [get('/', ...one), get('/', ...two)],
  })),
  ...[203, 204, 206, 300, 400, 404, 405, 410, 414, 500, 501].map((code) => ({
    name: `status ${code}`,
    replies: [{ code, headers: [FRESH] }, SECOND],
  })),
  ...[301, 302, 303, 307, 308].map((code) => ({
    name: `a ${code} redirect`,
    replies: [redirect('/b', code, FRESH), first(FRESH), redirect('/b', code)],
  })),
  ...['POST', 'PUT', 'PATCH', 'DELETE', 'MOVE', 'HEAD', 'OPTIONS', 'QUERY'].map((method) => ({
    name: `after a ${method}`,
    replies: [first(FRESH), {}, SECOND],
    steps: [GET, call(method), GET],
  })),
  { name: 'after a POST that fails', replies: [first(FRESH), { code: 500 }, SECOND], steps: [GET, POST, GET] },
  { name: 'a POST is not stored', replies: [first(FRESH), SECOND], steps: [POST, POST] },
  {
    name: 'a POST with cacheUrlOverride',
    replies: [first(FRESH), SECOND],
    steps: [1, 2].map(() => ({ ...POST, cacheUrlOverride: 'http://a.test/key' })),
  },
  {
    name: 'no heuristic with a query',
    replies: [first('Last-Modified: {now-2000h}'), SECOND],
    steps: [get('/?q'), get('/?q')],
  },
  { name: 'a fragment is part of the key', replies: [first(FRESH), SECOND], steps: [get('/#a'), get('/#b')] },
  { name: 'only-if-cached with nothing stored', steps: [get('/', 'Cache-Control: only-if-cached')] },
  {
    name: 'must-revalidate over max-stale',
    replies: [first('Cache-Control: max-age=0, must-revalidate'), SECOND],
    steps: [GET, get('/', 'Cache-Control: max-stale')],
  },
  {
    name: 'a 304 updates the stored headers',
    over: EVERY,
    replies: [
      first(
        'ETag: "1"',
        'A: old',
        'B: kept',
        'Content-Type: a/old',
        'Warning: 199 x',
        'Warning: 299 y',
        'Keep-Alive: old',
      ),
      notModified(FRESH, 'A: new', 'C: added', 'Content-Type: a/new', 'Content-Encoding: br', 'Upgrade: new'),
    ],
    steps: [GET, GET, GET],
  },
  {
    name: 'a 304 to the conditions of the caller',
    replies: [first('ETag: "1"'), notModified()],
    steps: [GET, get('/', 'If-None-Match: "1"')],
  },
  {
    name: 'a 304 to a POST with cacheUrlOverride',
    replies: [first('ETag: "1"'), notModified(FRESH)],
    steps: [1, 2, 3].map(() => ({ ...POST, cacheUrlOverride: 'http://a.test/key' })),
  },
  {
    name: 'a new response replaces the old',
    replies: [first('ETag: "1"'), { ...SECOND, headers: [FRESH] }],
    steps: [GET, GET, GET],
  },
  {
    name: 'an error leaves the old response',
    replies: [first('ETag: "1"'), { code: 500 }, notModified()],
    steps: [GET, GET, GET],
  },
  {
    name: 'a failure during revalidation',
    client: { retryOnConnectionFailure: false },
    replies: [first('ETag: "1"'), { onResponseStart: 'close' }, notModified()],
    steps: [GET, GET, GET],
  },
  {
    name: 'a gzipped response',
    over: BOTH,
    replies: [{ headers: [FRESH, 'Content-Encoding: gzip'], body: FOX.gzip }],
    steps: [GET, GET, get('/', 'Accept-Encoding: gzip')],
  },
  { name: 'a chunked response with trailers', replies: [{ ...first(FRESH), chunkSize: 2, trailers: ['A: 1'] }] },
  { name: 'a response that is cut off', replies: [{ ...first(FRESH), onResponseBody: 'shutdownOutput' }, SECOND] },
  { name: 'an authenticated response', client: { authenticator: JESSE }, replies: [{ code: 401 }, first(FRESH)] },
  { name: 'a hit by callback', replies: [first(FRESH)], steps: [GET, { ...GET, enqueue: true }] },
  { name: 'after evictAll', replies: [first(FRESH), SECOND], steps: [GET, { action: 'evictCache' }, GET] },
  {
    name: 'after reopening',
    over: ['http', 'h2'],
    replies: [first(FRESH, 'A: é')],
    steps: [GET, { action: 'reopenCache' }, GET],
  },
  {
    name: 'the size of an entry',
    replies: [first(FRESH, 'Vary: A')],
    steps: [get('/', 'A: 1'), { show: 'cacheSize' }],
  },
  {
    name: 'evicts the least recently used',
    client: { cache: 5_000 },
    replies: [1, 2, 3].map(() => ({ headers: [FRESH], body: { repeat: 'x', times: 2_000 } })),
    steps: [get('/a'), get('/b'), get('/a'), get('/c')],
  },
];

/** Each has a cache, and makes two GETs unless it says otherwise. */
export const cache = scenarios.map((it): Scenario => ({
  steps: [GET, GET],
  ...it,
  client: { ...CACHE, ...it.client },
}));
