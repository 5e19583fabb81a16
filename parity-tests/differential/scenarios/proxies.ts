import type { Reply, Scenario, Server, Settings } from '../Scenario';
import { CACHE, GET, get, JESSE, OK, POST, redirect, SECURE, times } from './common';

const PROXY = 'proxy.test:3128';
const client: Settings = { proxy: PROXY };
const withLogin: Settings = { ...client, proxyAuthenticator: JESSE };

const CONNECTED: Reply = { inTunnel: true };
const CHALLENGE: Reply = { code: 407, headers: ['Proxy-Authenticate: Basic realm="proxy"'] };
const TUNNEL_CHALLENGE: Reply = { ...CHALLENGE, inTunnel: true };

/** MockWebServer plays both the proxy and the origin behind it. */
function proxy(replies: Reply[], rest: Partial<Server> = {}): Record<string, Server> {
  return { [`http://${PROXY}`]: { replies, ...rest } };
}

function tunnel(...replies: Reply[]): Pick<Scenario, 'over' | 'servers'> {
  return { over: ['https'], servers: proxy(replies, { certificate: 'server' }) };
}

export const proxies: Scenario[] = [
  { name: 'a GET', client, servers: proxy([OK], { tap: true }), steps: [get('//a.test:8080/b?c#d')] },
  { name: 'a POST', client, servers: proxy([OK]), steps: [POST] },
  { name: 'a URL with user info', client, servers: proxy([OK]), steps: [get('//user:password@a.test/')] },
  { name: 'an IPv6 origin', client, servers: proxy([OK]), steps: [get('//[::1]:8080/')] },
  { name: 'a connection for each origin', client, servers: proxy([OK, OK, OK]), steps: [GET, get('//b.test/'), GET] },
  { name: 'a redirect', client, servers: proxy([redirect('//b.test/'), OK]) },
  {
    name: 'a cached response',
    client: { ...client, ...CACHE },
    servers: proxy([{ ...OK, headers: ['Cache-Control: max-age=3600'] }]),
    steps: [GET, GET],
  },
  { name: 'a challenge', client: withLogin, servers: proxy([CHALLENGE, OK]) },
  { name: 'a challenge without an authenticator', client, servers: proxy([CHALLENGE]) },
  { name: 'a challenge that repeats', client: withLogin, servers: proxy([CHALLENGE, CHALLENGE]) },
  {
    name: 'a challenge from the proxy and the origin',
    client: { ...withLogin, authenticator: JESSE },
    servers: proxy([CHALLENGE, { code: 401 }, OK]),
  },
  { name: 'a challenge, then a redirect', client: withLogin, servers: proxy([CHALLENGE, redirect('/b'), OK]) },
  { name: 'an unknown proxy', client },
  { name: 'a proxy that refuses', client, dns: { 'proxy.test': ['dead.test'] } },
  { name: 'a selected proxy', client: { proxies: [PROXY] }, servers: proxy([OK]) },
  { name: 'an empty selection', client: { proxies: [] }, replies: [OK] },
  { name: 'a proxy over the selector', client: { proxy: 'direct', proxies: [PROXY] }, replies: [OK] },
  {
    name: 'a selection that falls back to direct',
    client: { proxies: [PROXY, 'direct'], fastFallback: false },
    replies: [OK, OK],
    dns: { 'proxy.test': ['dead.test'] },
    steps: [GET, { action: 'evictConnections' }, GET],
  },
  {
    name: 'a selection whose first proxy is unknown',
    client: { proxies: ['unknown.test:1', PROXY], fastFallback: false },
    servers: proxy([OK]),
  },
  {
    name: 'a tunnel',
    client,
    ...tunnel(CONNECTED, OK, OK),
    over: SECURE,
    steps: [get('/', 'Private: yes', 'User-Agent: mine'), POST],
  },
  { name: 'a tunnel to another port', client, ...tunnel(CONNECTED, OK), steps: [get('//a.test:8443/')] },
  { name: 'a tunnel to the wrong host', client, ...tunnel(CONNECTED), steps: [get('//wrong.test/')] },
  { name: 'a tunnel with a challenge', client: withLogin, ...tunnel(TUNNEL_CHALLENGE, CONNECTED, OK), over: SECURE },
  {
    name: 'a tunnel with a challenge that closes',
    client: withLogin,
    ...tunnel({ ...TUNNEL_CHALLENGE, headers: ['Connection: close'] }, CONNECTED, OK),
  },
  {
    name: 'a tunnel with a challenge that has a body',
    client: withLogin,
    ...tunnel({ ...TUNNEL_CHALLENGE, headers: ['Content-Length: 3'], body: 'abc' }, CONNECTED, OK),
  },
  {
    name: 'a tunnel with preemptive credentials',
    client: { ...client, proxyAuthenticator: { ...JESSE, preemptive: true } },
    ...tunnel(CONNECTED, OK),
  },
  { name: 'a tunnel without credentials', client, ...tunnel(TUNNEL_CHALLENGE, CONNECTED) },
  {
    name: 'a tunnel with endless challenges',
    client: { ...client, proxyAuthenticator: { ...JESSE, attempts: 99 } },
    ...tunnel(...times(23, { ...TUNNEL_CHALLENGE, headers: ['Connection: close'] })),
  },
  ...[204, 302, 403, 502].map((code) => ({
    name: `a tunnel answered with ${code}`,
    client,
    ...tunnel({ code, inTunnel: true }, CONNECTED),
  })),
  { name: 'a tunnel that hangs up', client, ...tunnel({ inTunnel: true, onResponseStart: 'close' }) },
];
