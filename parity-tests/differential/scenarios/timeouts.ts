// A short timeout only ever applies to a wait that cannot end, so a slow machine changes nothing.
// That is why most of these first make a patient call, to open the connection.
import type { Call, Reply, Scenario, Step } from '../Scenario';
import { BOTH, EVERY, GET, OK, POST, redirect } from './common';

const SILENT: Reply = { onResponseStart: 'stall' };
const HALF: Reply = { body: 'abcdef', onResponseBody: 'stall' };
const IMPATIENT: Call = { ...GET, client: { readTimeout: 50 } };
const RECEIVED: Step = { until: 'requests', count: 2 };

export const timeouts: Scenario[] = [
  { name: 'reading the head', over: EVERY, replies: [OK, SILENT], steps: [GET, IMPATIENT, RECEIVED, { show: 'pool' }] },
  {
    name: 'reading the head, after a POST',
    over: BOTH,
    replies: [OK, SILENT],
    steps: [GET, { ...IMPATIENT, ...POST }, RECEIVED],
  },
  {
    name: 'reading the head, by callback',
    replies: [OK, SILENT],
    steps: [GET, { ...IMPATIENT, enqueue: true }, RECEIVED],
  },
  { name: 'reading the head, then another call', replies: [OK, SILENT, OK], steps: [GET, IMPATIENT, RECEIVED, GET] },
  {
    name: 'set by an interceptor',
    over: BOTH,
    replies: [OK, SILENT],
    steps: [GET, { ...GET, client: { interceptors: ['shortReadTimeout'] } }, RECEIVED],
  },
  {
    name: 'reading the body',
    over: EVERY,
    replies: [{ body: 'abc', bodyDelay: 60_000 }],
    steps: [{ ...GET, bodyTimeout: 50 }],
  },
  {
    name: 'reading the rest of the body',
    over: ['http'],
    client: { cache: 1000 },
    replies: [{ ...HALF, chunkSize: 1 }],
    steps: [{ ...GET, bodyTimeout: 50 }],
    omit: ['events'],
  },
  {
    name: 'waiting for trailers',
    replies: [{ body: 'abc', bodyDelay: 60_000 }],
    steps: [{ ...GET, bodyTimeout: 50, read: 'trailers' }],
  },
  {
    name: 'waiting for 100 Continue',
    over: ['h2c'],
    replies: [OK, SILENT],
    steps: [GET, { ...IMPATIENT, ...POST, headers: ['Expect: 100-continue'] }, RECEIVED],
  },
  {
    name: 'none at zero',
    client: { readTimeout: 0, writeTimeout: 0, callTimeout: 0 },
    replies: [{ ...OK, headersDelay: 50 }],
  },
  { name: 'a whole call that is in time', over: BOTH, client: { callTimeout: 20_000 }, replies: [redirect('/b'), OK] },
  { name: 'a negative value', steps: [{ ...GET, client: { readTimeout: -1 } }] },
  { name: 'too large a value', steps: [{ ...GET, client: { callTimeout: 2 ** 31 } }] },
  ...[false, true].map((enqueue): Scenario => ({
    name: `a whole call, ${enqueue ? 'enqueued' : 'executed'}`,
    over: BOTH,
    replies: [OK, SILENT],
    steps: [GET, { ...GET, enqueue, client: { callTimeout: 100 } }],
    omit: ['events', 'server'],
  })),
  {
    name: 'a whole call, across redirects',
    replies: [OK, ...[1, 2, 3].map(() => ({ ...redirect('/'), headersDelay: 60 })), OK],
    steps: [GET, { ...GET, client: { callTimeout: 150 } }],
    omit: ['events', 'server'],
  },
  {
    name: 'writing the body',
    replies: [{ onRequestStart: 'stall' }],
    steps: [
      {
        url: '/',
        client: { writeTimeout: 100, readTimeout: 100 },
        body: { content: { repeat: 'sixteen bytes...', times: 1 << 20 } },
      },
    ],
    omit: ['events', 'server'],
  },
];
