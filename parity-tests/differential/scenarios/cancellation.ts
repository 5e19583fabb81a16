import type { Reply, Scenario, Step } from '../Scenario';
import { BOTH, CACHE, EVERY, GET, OK, POST, redirect } from './common';

const SILENT: Reply = { onResponseStart: 'stall' };
const SLOW_BODY: Reply = { body: 'abc', bodyDelay: 60_000 };
const WAITING: Step[] = [
  { ...GET, background: 'call' },
  { until: 'requests', count: 1 },
];

const EARLY = [
  'beforeStart',
  'callStart',
  'proxySelectStart',
  'dnsStart',
  'dnsEnd',
  'connectionAcquired',
  'requestHeadersStart',
];

export const cancellation: Scenario[] = [
  ...EARLY.map((cancelAt): Scenario => ({ name: `at ${cancelAt}`, replies: [OK], steps: [{ ...GET, cancelAt }] })),
  ...['connectStart', 'connectEnd'].map((cancelAt): Scenario => ({
    name: `at ${cancelAt}`,
    client: { fastFallback: false },
    replies: [OK],
    steps: [{ ...GET, cancelAt }],
  })),
  ...['requestHeadersEnd', 'requestBodyStart'].map((cancelAt): Scenario => ({
    name: `at ${cancelAt}`,
    over: BOTH,
    replies: [SILENT],
    steps: [{ ...POST, cancelAt }],
    omit: ['server'],
  })),
  ...['responseHeadersEnd', 'beforeBody'].map((cancelAt): Scenario => ({
    name: `at ${cancelAt}`,
    over: BOTH,
    replies: [SLOW_BODY, OK],
    steps: [{ ...GET, cancelAt }, GET],
  })),
  { name: 'at responseBodyEnd', over: BOTH, replies: [OK], steps: [{ ...GET, cancelAt: 'responseBodyEnd' }] },
  { name: 'at callEnd', over: BOTH, replies: [OK, OK], steps: [{ ...GET, cancelAt: 'callEnd' }, GET] },
  {
    name: 'between redirects',
    over: BOTH,
    replies: [redirect('/b'), OK],
    steps: [{ ...GET, cancelAt: 'followUpDecision' }],
  },
  { name: 'before it is enqueued', replies: [OK], steps: [{ ...GET, cancelAt: 'beforeStart', enqueue: true }] },
  {
    name: 'at a cache hit',
    client: CACHE,
    replies: [{ ...OK, headers: ['Cache-Control: max-age=3600'] }],
    steps: [GET, { ...GET, cancelAt: 'cacheHit' }],
  },
  {
    name: 'while a body is being cached',
    client: CACHE,
    replies: [{ ...SLOW_BODY, headers: ['Cache-Control: max-age=3600'] }],
    steps: [{ ...GET, cancelAt: 'beforeBody' }],
  },
  {
    name: 'while waiting for the head',
    over: EVERY,
    replies: [SILENT, OK],
    steps: [...WAITING, { cancel: 'call' }, { join: 'call' }, GET],
  },
  {
    name: 'of every call',
    client: { maxRequestsPerHost: 1 },
    replies: [SILENT],
    steps: [
      ...WAITING,
      { ...GET, background: 'queued' },
      { action: 'cancelAll' },
      { join: 'call' },
      { join: 'queued' },
    ],
  },
];
