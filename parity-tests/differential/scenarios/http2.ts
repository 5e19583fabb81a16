import { pin } from '../certificates';
import type { Scenario } from '../Scenario';
import { GET, get, OK, ONE_SHOT, POST, table, times } from './common';

const ERROR_CODES = {
  NO_ERROR: 0,
  PROTOCOL_ERROR: 1,
  INTERNAL_ERROR: 2,
  REFUSED_STREAM: 7,
  CANCEL: 8,
  HTTP_1_1_REQUIRED: 13,
};

/** Calls a.test and then b.test, which has the same address and certificate. */
const COALESCING: Partial<Scenario> = {
  over: ['h2'],
  replies: [OK, OK],
  dns: { 'b.test': ['a.test'] },
  steps: [GET, get('//b.test/'), { show: 'pool' }],
};

const scenarios: Scenario[] = [
  ...table(ERROR_CODES, (name, code) => ({
    name: `${name} instead of a head`,
    replies: [OK, { onResponseStart: code }, OK, OK],
    steps: [GET, GET, GET],
  })),
  { name: 'a reset in the body', replies: [{ body: 'abcdef', onResponseBody: 2 }, OK], steps: [GET, GET] },
  { name: 'a refused stream on a new connection', replies: [{ onResponseStart: 7 }, OK] },
  { name: 'two refused streams', replies: [OK, { onResponseStart: 7 }, { onResponseStart: 7 }, OK], steps: [GET, GET] },
  { name: 'a refused POST', replies: [OK, { onResponseStart: 7 }, OK], steps: [GET, POST] },
  {
    name: 'a refused one-shot body',
    replies: [OK, { onResponseStart: 7 }, OK],
    steps: [GET, { url: '/', body: ONE_SHOT }],
  },
  {
    name: 'a refused stream, with retries off',
    client: { retryOnConnectionFailure: false },
    replies: [OK, { onResponseStart: 7 }],
    steps: [GET, GET],
  },
  { name: 'trailers', replies: [{ ...OK, trailers: ['a: 1', 'b: 2'] }] },
  { name: 'trailers after an empty body', replies: [{ body: '', trailers: ['a: 1'] }] },
  { name: 'no length', replies: [{ ...OK, unframed: true }] },
  { name: 'a body shorter than its length', replies: [{ ...OK, unframed: true, headers: ['content-length: 5'] }] },
  { name: 'a body longer than its length', replies: [{ ...OK, unframed: true, headers: ['content-length: 1'] }] },
  { name: 'early hints', replies: [{ ...OK, informational: [{ code: 103, headers: ['link: </a>'] }] }] },
  { name: 'a 101', replies: [{ code: 101 }] },
  {
    name: 'hop-by-hop response headers',
    replies: [{ ...OK, headers: ['keep-alive: 1', 'upgrade: x', 'te: x', 'host: x', 'kept: 1'] }],
  },
  { name: 'a pushed response', replies: [{ ...OK, push: [{ path: '/pushed', reply: {} }] }] },
  { name: 'headers beyond one frame', replies: [{ headers: [`big: ${'~'.repeat(17_000)}`] }] },
  {
    name: 'headers that overflow the table',
    replies: times(4, {}),
    steps: ['a', 'b', 'c', 'a'].map((it) => get('/', `${it}: ${it.repeat(1_500)}`)),
  },
  { name: 'a download beyond the window', replies: [{ body: { repeat: 'sixteen bytes...', times: 1_100_000 } }] },
  { name: 'coalesces hosts', ...COALESCING },
  { name: 'does not coalesce across addresses', ...COALESCING, dns: {}, servers: { '//b.test': { replies: [OK] } } },
  {
    name: 'does not coalesce beyond the certificate',
    ...COALESCING,
    servers: { '//a.test': { replies: [OK], certificate: 'only a' } },
  },
  { name: 'does not coalesce with a custom verifier', ...COALESCING, client: { tls: { verifyHostname: true } } },
  { name: 'does not coalesce past a pin', ...COALESCING, client: { tls: { pins: [['b.test', pin('stranger')]] } } },
  { name: 'coalesces with a matching pin', ...COALESCING, client: { tls: { pins: [['b.test', pin('root')]] } } },
  { name: 'stops coalescing at a 421', ...COALESCING, replies: [OK, { code: 421 }, OK] },
  { name: 'a 421 on its own connection', over: ['h2'], replies: [{ code: 421 }] },
];

export const http2 = scenarios.map((it): Scenario => ({ over: ['h2c'], ...it }));
