import type { Reply, Scenario } from '../Scenario';
import { BOTH, call, EVERY, GET, get, JESSE, OK, ONE_SHOT, redirect, table, times } from './common';

const CHALLENGE: Reply = { code: 401, headers: ['WWW-Authenticate: Basic realm="vault"'] };

const CHALLENGES: Record<string, string[]> = {
  'no challenge': [],
  'a bare scheme': ['Bearer'],
  'a token': ['Negotiate YWJj=='],
  parameters: ['Digest realm="a \\"b\\"", qop="auth,auth-int", STALE=FALSE'],
  'two challenges in a header': ['Newauth realm="apps", type=1, Basic realm="simple"'],
  'two headers': ['Basic realm=one', 'Bearer error="invalid_token"'],
  'an unclosed quote': ['Basic realm="vault'],
  'a repeated parameter': ['Basic realm=a, realm=b'],
};

const client = { authenticator: JESSE };

export const auth: Scenario[] = [
  { name: 'answers a challenge', over: EVERY, client, replies: [CHALLENGE, OK] },
  ...table(CHALLENGES, (name, values) => ({
    name: `401 with ${name}`,
    client,
    replies: [{ code: 401, headers: values.map((it) => `WWW-Authenticate: ${it}`) }, OK],
  })),
  ...['HEAD', 'POST', 'PUT'].map((method) => ({
    name: `repeats a ${method}`,
    over: BOTH,
    client,
    replies: [CHALLENGE, {}],
    steps: [call(method)],
  })),
  { name: 'without an authenticator', replies: [{ ...CHALLENGE, body: 'denied' }] },
  { name: 'ignores user info in the URL', replies: [CHALLENGE], steps: [get('//jesse:secret@a.test/')] },
  { name: 'gives up', over: BOTH, client, replies: [CHALLENGE, CHALLENGE] },
  { name: 'never gives up', client: { authenticator: { ...JESSE, attempts: 99 } }, replies: times(22, CHALLENGE) },
  {
    name: 'shares the follow-up limit with redirects',
    client: { authenticator: { ...JESSE, attempts: 99 } },
    replies: times(11, [CHALLENGE, redirect('/')]).flat(),
  },
  {
    name: 'an authenticator that throws',
    over: BOTH,
    client: { authenticator: { ...JESSE, fails: true } },
    replies: [CHALLENGE, OK],
    steps: [GET, GET],
  },
  {
    name: 'Latin-1 credentials',
    client: { authenticator: { user: 'jéssé', password: '€:', attempts: 1 } },
    replies: [CHALLENGE, OK],
  },
  {
    name: 'a one-shot body is not repeated',
    over: BOTH,
    client,
    replies: [CHALLENGE],
    steps: [{ url: '/', body: ONE_SHOT }],
  },
  { name: 'replaces stale credentials', client, replies: [CHALLENGE, OK], steps: [get('/', 'Authorization: stale')] },
  { name: 'is not remembered by the next call', client, replies: [CHALLENGE, OK, OK], steps: [GET, GET] },
  { name: 'with redirects turned off', client: { ...client, followRedirects: false }, replies: [CHALLENGE, OK] },
  { name: 'on a connection that closes', client, replies: [{ code: 401, headers: ['Connection: close'] }, OK] },
  { name: 'then a redirect', client, replies: [CHALLENGE, redirect('/b'), OK] },
  {
    name: 'then a redirect to another host',
    client,
    replies: [CHALLENGE, redirect('//b.test/')],
    servers: { '//b.test': { replies: [OK] } },
  },
  {
    name: 'after a redirect to another host',
    client,
    replies: [redirect('//b.test/')],
    servers: { '//b.test': { replies: [CHALLENGE, OK] } },
  },
  { name: '403 is not a challenge', client, replies: [{ ...CHALLENGE, code: 403 }] },
  { name: '407 without a proxy', over: BOTH, client: { proxyAuthenticator: JESSE }, replies: [{ code: 407 }] },
];
