import type { Reply, Scenario, Step } from '../Scenario';
import { BOTH, EVERY, GET, get, OK, POST } from './common';

const POOL: Step = { show: 'pool' };
const STALL: Reply = { onResponseStart: 'stall' };

export const connections: Scenario[] = [
  { name: 'are reused', over: EVERY, replies: [OK, OK, OK], steps: [GET, POST, GET, POOL] },
  {
    name: 'are replaced after eviction',
    over: EVERY,
    replies: [OK, OK],
    steps: [GET, { action: 'evictConnections' }, POOL, GET],
  },
  {
    name: 'close at the request of the client',
    over: BOTH,
    replies: [OK, OK],
    steps: [get('/', 'Connection: close'), POOL, GET],
  },
  {
    name: 'close at the request of the server',
    over: BOTH,
    replies: [{ ...OK, headers: ['Connection: CLOSE'] }, OK],
    steps: [GET, POOL, GET],
  },
  {
    name: 'stay open for a list of tokens',
    replies: [{ ...OK, headers: ['Connection: close, x'] }, OK],
    steps: [GET, GET],
  },
  { name: 'stay open after HTTP/1.0', replies: [{ ...OK, status: 'HTTP/1.0 200 OK' }, OK], steps: [GET, GET] },
  {
    name: 'are shared by derived clients',
    replies: [OK, OK],
    steps: [GET, { ...GET, client: { readTimeout: 9_000 } }],
  },
  {
    name: 'are not shared across protocol lists',
    replies: [OK, OK],
    steps: [GET, { ...GET, client: { protocols: ['http/1.1'] } }, POOL],
  },
  {
    name: 'are not shared across names',
    over: ['http', 'https', 'h2c'],
    replies: [OK, OK],
    dns: { 'b.test': ['a.test'] },
    steps: [GET, get('//b.test/'), POOL],
  },
  {
    name: 'serve a call while another waits',
    over: BOTH,
    replies: [OK, STALL, OK],
    steps: [
      GET,
      { ...GET, background: 'slow' },
      { until: 'requests', count: 2 },
      GET,
      POOL,
      { cancel: 'slow' },
      { join: 'slow' },
    ],
  },
  {
    name: 'wait in the dispatcher beyond the limit for a host',
    client: { maxRequestsPerHost: 1 },
    replies: [STALL, OK],
    steps: [
      { ...GET, background: 'first' },
      { until: 'requests', count: 1 },
      { ...GET, background: 'second' },
      { show: 'dispatcher' },
      { cancel: 'first' },
      { join: 'first' },
      { join: 'second' },
    ],
  },
  {
    name: 'do not wait in the dispatcher when executed',
    client: { maxRequestsPerHost: 1 },
    replies: [STALL, OK],
    steps: [
      { ...GET, background: 'first' },
      { until: 'requests', count: 1 },
      GET,
      { cancel: 'first' },
      { join: 'first' },
    ],
  },
];
