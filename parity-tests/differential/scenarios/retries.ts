import type { Reply, Scenario, Settings, Step } from '../Scenario';
import { BOTH, GET, get, OK, ONE_SHOT, POST, redirect, table } from './common';

const HANG_UP: Reply = { onResponseStart: 'close' };
const NO_RETRIES: Settings = { retryOnConnectionFailure: false };
const CLOSED: Step = { until: 'closed', count: 1 };

/** Without fast fallback, routes are tried one at a time however slow the machine is. */
const IN_TURN: Settings = { fastFallback: false };

const CALLS = { GET, POST, 'one-shot POST': { url: '/', body: ONE_SHOT } };

export const retries: Scenario[] = [
  ...[408, 503].flatMap((code) => [
    { name: `${code}`, over: BOTH, replies: [{ code }, OK] },
    ...['0', '1', '-1', '{now-1h}', '2147483647'].map((delay) => ({
      name: `${code} with Retry-After ${delay}`,
      replies: [{ code, headers: [`Retry-After: ${delay}`] }, OK],
    })),
    ...table<Partial<Scenario>, Scenario>(
      {
        'a POST': { steps: [POST] },
        'a one-shot body': { steps: [CALLS['one-shot POST']] },
        'retries off': { client: NO_RETRIES },
      },
      (name, rest) => ({ name: `${code} with ${name}`, replies: [{ code, headers: ['Retry-After: 0'] }, OK], ...rest }),
    ),
    {
      name: `${code} with Retry-After 2147483648`,
      replies: [{ code, headers: ['Retry-After: 2147483648'], body: 'later' }],
      differs: { topic: '`Retry-After` past 2^31', instead: 'body "later"' },
    },
    {
      name: `${code} twice`,
      replies: [{ code, headers: ['Retry-After: 0'] }, { code, headers: ['Retry-After: 0'] }, OK],
    },
  ]),
  { name: '408 either side of a redirect', replies: [{ code: 408 }, redirect('/b'), { code: 408 }, OK] },
  ...[421, 429, 502].map((code) => ({ name: `${code} is final`, replies: [{ code, headers: ['Retry-After: 0'] }] })),
  ...table(CALLS, (name, step): Scenario[] => [
    { name: `a ${name} on a new connection that hangs up`, replies: [HANG_UP, OK], steps: [step] },
    {
      name: `a ${name} on a pooled connection that hangs up`,
      over: ['http', 'https'],
      replies: [OK, HANG_UP, OK],
      steps: [GET, step],
    },
    {
      name: `a ${name} falls back to a second address`,
      client: IN_TURN,
      servers: { '//b.test': { replies: [HANG_UP] }, '//c.test': { replies: [OK] } },
      dns: { 'a.test': ['b.test', 'c.test'] },
      steps: [step],
    },
  ]),
  {
    name: 'a pooled connection hangs up, with retries off',
    client: NO_RETRIES,
    replies: [OK, HANG_UP, OK],
    steps: [GET, GET],
  },
  {
    name: 'a pooled connection hangs up, and so does the next',
    replies: [OK, HANG_UP, HANG_UP, OK],
    steps: [GET, GET],
  },
  {
    name: 'a GET after the server closed the idle connection',
    replies: [{ ...OK, onResponseEnd: 'close' }, OK],
    steps: [GET, CLOSED, GET],
  },
  {
    name: 'a body that is cut off',
    over: ['http', 'https'],
    replies: [{ body: 'abcdef', onResponseBody: 'shutdownOutput' }, OK],
    steps: [GET, GET],
  },
  { name: 'an unknown host', steps: [GET] },
  { name: 'a host without addresses', dns: { 'a.test': [] } },
  ...[true, false].map((fastFallback) => ({
    name: `a refused connection, with fastFallback ${fastFallback}`,
    client: { fastFallback },
    dns: { 'a.test': ['dead.test'] },
  })),
  { name: 'every address refuses', client: IN_TURN, dns: { 'a.test': ['dead.test', 'gone.test'] } },
  ...[true, false].map((retryOnConnectionFailure) => ({
    name: `the first address refuses, with retries ${retryOnConnectionFailure ? 'on' : 'off'}`,
    client: { ...IN_TURN, retryOnConnectionFailure },
    replies: [OK],
    dns: { 'a.test': ['dead.test', 'a.test'] },
  })),
  {
    name: 'an address that failed is tried last',
    client: IN_TURN,
    replies: [OK, OK],
    dns: { 'a.test': ['dead.test', 'a.test'] },
    steps: [GET, { action: 'evictConnections' }, GET],
  },
  { name: 'a failure reaches the callback', steps: [{ ...get('//unknown.test/'), enqueue: true }] },
];
