import type { Reply, Scenario } from '../Scenario';
import { BOTH, CACHE, GET, get, JESSE, OK, redirect } from './common';

const client = { cookies: true };
const set = (...cookies: string[]): Reply => ({ headers: cookies.map((it) => `Set-Cookie: ${it}`) });

const COOKIES = [
  'a=b',
  'a=',
  '=b',
  'a',
  ' a = "b c" ; HttpOnly',
  'a=é',
  'a=b; Max-Age=7200',
  'a=b; Max-Age=0',
  'a=b; Max-Age=99999999999999999999',
  'a=b; Expires={now+2h}',
  'a=b; Expires=Thu, 01-Jan-70 00:00:01 GMT',
  'a=b; Expires=never',
  'a=b; Expires={now-2h}; Max-Age=3600',
  'a=b; Path=/',
  'a=b; Path=/di',
  'a=b; Path=relative',
  'a=b; Domain=.A.test',
  'a=b; Domain=b.test',
  'a=b; Domain=test',
  'a=b; Secure',
  'a=b; SameSite=Lax',
];

export const cookies: Scenario[] = [
  ...COOKIES.map((cookie) => ({
    name: `Set-Cookie: ${cookie}`,
    client,
    replies: [set(cookie), {}, {}],
    dns: { 'www.a.test': ['a.test'] },
    steps: [get('/dir/page'), get('/dir/other'), get('//www.a.test/dir/')],
  })),
  { name: 'several', over: BOTH, client, replies: [set('a=1', 'b=2', 'a=3'), OK], steps: [GET, GET] },
  { name: 'secure, over TLS', over: ['h2'], client, replies: [set('a=b; Secure'), OK], steps: [GET, GET] },
  { name: 'without a jar', replies: [set('a=b'), OK], steps: [GET, GET] },
  {
    name: 'replace a hand-set header',
    client,
    replies: [set('a=b'), OK],
    steps: [get('/', 'Cookie: x=1'), get('/', 'Cookie: x=2')],
  },
  { name: 'set by a redirect', over: BOTH, client, replies: [redirect('/b', 302, 'Set-Cookie: a=b'), OK] },
  {
    name: 'stay behind on a redirect to another host',
    client,
    replies: [set('a=b'), redirect('//b.test/')],
    servers: { '//b.test': { replies: [OK] } },
    steps: [GET, GET],
  },
  {
    name: 'set by a challenge',
    client: { ...client, authenticator: JESSE },
    replies: [{ ...set('a=b'), code: 401 }, OK],
  },
  {
    name: 'set by a cached response',
    client: { ...client, ...CACHE },
    replies: [{ headers: ['Set-Cookie: a=b', 'Cache-Control: max-age=3600'] }],
    steps: [GET, GET],
  },
  {
    name: 'set by a trailer',
    client,
    replies: [{ body: 'x', chunkSize: 1, trailers: ['Set-Cookie: a=b'] }, OK],
    steps: [GET, GET],
  },
  {
    name: 'for a public suffix',
    client,
    replies: [set('a=b; Domain=co.uk', 'c=d; Domain=shop.co.uk')],
    dns: { 'www.shop.co.uk': ['a.test'] },
    steps: [get('//www.shop.co.uk/')],
  },
  {
    name: 'for an IP address',
    client,
    replies: [set('a=b; Domain=127.0.0.1', 'c=d; Domain=0.0.1')],
    steps: [get('//127.0.0.1/')],
  },
];
