import type { Scenario } from '../Scenario';
import { BOTH, call, EVERY, GET, get, OK, ONE_SHOT, POST, redirect, table, times } from './common';

const LOCATIONS = [
  '',
  '?q',
  '#f',
  '../up',
  'a b/é',
  '\\b',
  '//A.TEST:80/b',
  'http:b',
  'ftp://a.test/',
  'http://[',
  '//unknown.test/',
];

const TARGETS = {
  'the same origin': 'http://a.test/b',
  'another host': 'http://b.test/',
  'another port': 'http://a.test:8080/',
  'another scheme': 'https://a.test/',
};

/** A redirect from http://a.test to `target`, and a server there. */
function redirectTo(target: string): Pick<Scenario, 'replies' | 'servers'> {
  const { origin } = new URL(target);
  if (origin === 'http://a.test') return { replies: [redirect(target), OK] };
  return { replies: [redirect(target)], servers: { [origin]: { replies: [OK] } } };
}

export const redirects: Scenario[] = [
  ...[300, 301, 302, 303, 307, 308].flatMap((code) =>
    ['GET', 'HEAD', 'POST', 'PUT', 'DELETE', 'QUERY', 'PROPFIND'].map((method) => ({
      name: `${code} to a ${method}`,
      over: method === 'POST' ? BOTH : undefined,
      replies: [redirect('/b', code), {}],
      steps: [call(method)],
    })),
  ),
  ...[201, 304, 305, 306, 309].map((code) => ({ name: `${code} is not followed`, replies: [redirect('/b', code)] })),
  ...LOCATIONS.map((location) => ({
    name: `to ${JSON.stringify(location)}`,
    replies: [redirect(location), OK],
    steps: [get('/x/y?z#w')],
  })),
  ...table(TARGETS, (name, target) => ({
    name: `Authorization, to ${name}`,
    ...redirectTo(target),
    steps: [get('/', 'Authorization: secret', 'Other: kept')],
  })),
  { name: 'a hand-set Cookie, to the same origin', ...redirectTo('http://a.test/b'), steps: [get('/', 'Cookie: a=b')] },
  {
    name: 'a hand-set Cookie, to another host',
    ...redirectTo('http://b.test/'),
    steps: [get('/', 'Cookie: a=b')],
    differs: { topic: 'Redirect to another origin', edits: [[/(http:\/\/b\.test\/) \| Cookie: a=b/g, '$1']] },
  },
  { name: 'without a location', over: BOTH, replies: [{ code: 302, body: 'x' }] },
  { name: 'with two locations', replies: [redirect('/first', 302, 'Location: /last'), OK] },
  {
    name: 'with a body',
    over: BOTH,
    client: { networkInterceptors: ['awaitBody'] },
    replies: [{ ...redirect('/b'), body: 'moved' }, OK],
  },
  { name: 'that closes the connection', replies: [redirect('/b', 302, 'Connection: close'), OK] },
  { name: 'turned off', client: { followRedirects: false }, replies: [redirect('/b')] },
  { name: 'to HTTPS, turned off', client: { followSslRedirects: false }, ...redirectTo('https://a.test/') },
  ...[true, false].map((followSslRedirects): Scenario => ({
    name: `to cleartext, with followSslRedirects ${followSslRedirects}`,
    over: ['h2'],
    client: { followSslRedirects },
    replies: [redirect('http://b.test/')],
    servers: { 'http://b.test': { replies: [OK] } },
  })),
  {
    name: 'there and back',
    over: EVERY,
    replies: [redirect('//b.test/'), OK],
    servers: { '//b.test': { replies: [redirect('//a.test/back')] } },
    steps: [get('/', 'Authorization: secret')],
  },
  { name: 'twenty times', replies: [...times(20, redirect('/')), OK] },
  { name: 'twenty-one times', over: BOTH, replies: [...times(21, redirect('/')), OK] },
  ...[302, 307].map((code) => ({
    name: `${code} to a one-shot body`,
    replies: [redirect('/b', code), OK],
    steps: [{ url: '/', body: ONE_SHOT }],
  })),
  {
    name: '307 to a streamed body',
    over: BOTH,
    replies: [redirect('/b', 307), OK],
    steps: [{ url: '/', body: { writes: ['a', 'b'] } }],
  },
  {
    name: 'drops the headers of a dropped body',
    replies: [redirect('/b'), OK],
    steps: [{ ...POST, headers: ['Content-Type: a/b', 'Content-Language: en'] }],
  },
  { name: 'keeps a hand-set Host', ...redirectTo('http://b.test/'), steps: [get('/', 'Host: c.test')] },
  { name: 'by callback', replies: [redirect('/b'), OK], steps: [{ ...GET, enqueue: true }] },
];
