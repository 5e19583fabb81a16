import type { Call, Scenario } from '../Scenario';
import { BOTH, call, EVERY, GET, get, OK, POST, table, TEXT } from './common';

const FILE = { name: 'file', filename: 'a "b".txt', body: TEXT };

const WRITTEN: Record<string, Call> = {
  'a query and a fragment': get('/a/../b c?q=a b&r=%zz&s=é#fragment'),
  'user info': get('//user:password@a.test/'),
  'repeated headers': get('/', 'B: 1', 'a: 2', 'B: 3', 'Empty: ', 'Padded:   x  '),
  'its own defaults': get('/', 'User-Agent: mine', 'Host: other.test', 'Accept-Encoding: identity', 'Connection: x'),
  'a range': get('/', 'Range: bytes=0-1'),
  'hop-by-hop headers': get('/', 'Keep-Alive: 1', 'Proxy-Connection: x', 'TE: gzip', 'Encoding: x', 'Upgrade: x'),
  'TE: trailers': get('/', 'TE: trailers'),
  'an empty body': { url: '/', body: { content: '' } },
  'a binary body': { url: '/', body: { type: 'application/octet-stream', content: { hex: '00ff80' } } },
  'a UTF-8 body': { url: '/', body: { type: 'text/plain', content: 'é€😀' } },
  'a Latin-1 body': { url: '/', body: { type: 'text/plain; charset=iso-8859-1', content: 'é€' } },
  'a UTF-16 body': { url: '/', body: { type: 'text/plain; charset=utf-16', content: 'é€' } },
  'an unknown charset': { url: '/', body: { type: 'text/plain; charset=nonesuch', content: 'é' } },
  'a body that overrides headers': {
    ...POST,
    headers: ['Content-Type: x/y', 'Content-Length: 1', 'Transfer-Encoding: x'],
  },
  'an untyped body and a type header': { url: '/', headers: ['Content-Type: x/y'], body: { content: 'abc' } },
  'a streamed body': { url: '/', headers: ['Content-Length: 1'], body: { writes: ['a', 'bc', '', 'def'] } },
  'an empty streamed body': { url: '/', body: { writes: [] } },
  'a streamed body of known length': { url: '/', body: { writes: ['a', 'bc'], length: 3 } },
  'a form': {
    url: '/',
    body: {
      form: [
        ['a b', 'c+d&e'],
        ['é', '~*-_.!'],
        ['', ''],
      ],
    },
  },
  'a multipart form': {
    url: '/',
    body: { type: 'multipart/form-data', boundary: 'B', parts: [FILE, { name: 'é\n', body: { content: '' } }] },
  },
  'a random boundary': { url: '/', body: { parts: [FILE] } },
  'nested multiparts': {
    url: '/',
    body: { boundary: 'A', parts: [{ name: 'inner', body: { boundary: 'B', parts: [FILE] } }] },
  },
  'a gzipped body': { ...POST, gzip: true },
};

const REFUSED: Record<string, Call> = {
  'GET with a body': { ...POST, method: 'GET' },
  'POST without a body': { url: '/', method: 'POST' },
  'an empty method': { url: '/', method: '' },
  'a line break in a header': get('/', 'A: b\r\nC: d'),
  'a non-ASCII header': get('/', 'A: é'),
  'a non-ASCII credential': get('/', 'Authorization: é'),
  'a space in a header name': get('/', 'A B: c'),
  'an FTP URL': get('ftp://a.test/'),
  'a port out of range': get('//a.test:65536/'),
  'gzip without a body': { url: '/', gzip: true },
  'gzip of an encoded body': { ...POST, headers: ['Content-Encoding: br'], gzip: true },
  'a multipart without parts': { url: '/', body: { parts: [] } },
};

export const requests: Scenario[] = [
  ...['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'QUERY', 'PROPFIND'].map((method) => ({
    name: method,
    over: BOTH,
    replies: [{}],
    steps: [call(method)],
  })),
  { name: 'DELETE without a body', over: BOTH, replies: [OK], steps: [{ url: '/', method: 'DELETE' }] },
  ...table(WRITTEN, (name, step): Scenario[] => [
    { name: `with ${name}`, servers: { '//a.test': { replies: [OK], tap: true } }, steps: [step] },
    { name: `with ${name}`, over: ['h2c'], replies: [OK], steps: [step] },
  ]),
  ...table(REFUSED, (name, step) => ({ name: `refuses ${name}`, steps: [step] })),
  {
    name: 'to another port',
    over: BOTH,
    servers: { '//a.test:8080': { replies: [OK] } },
    steps: [get('//a.test:8080/')],
  },
  { name: 'to an IP address', over: EVERY, replies: [OK], steps: [get('//127.0.0.1/')] },
  {
    name: 'to an international name',
    replies: [OK],
    dns: { 'xn--bcher-kva.test': ['a.test'] },
    steps: [get('//Bücher.test/')],
  },
  {
    name: 'a large body',
    over: EVERY,
    replies: [OK],
    steps: [{ url: '/', body: { content: { repeat: 'abcdefg', times: 50_000 } } }],
  },
  {
    name: 'a large streamed body',
    over: BOTH,
    replies: [OK],
    steps: [{ url: '/', body: { writes: ['a', { repeat: 'b', times: 20_000 }] } }],
  },
  {
    name: 'a body beyond what the server keeps',
    servers: { '//a.test': { replies: [OK], bodyLimit: 3 } },
    steps: [POST],
  },
  ...table(
    {
      'is too short': { writes: ['ab'], length: 3 },
      'is too long': { writes: ['abcd'], length: 3 },
      fails: { writes: ['ab'], fails: true },
    },
    (name, body): Scenario => ({
      name: `a body that ${name}`,
      client: { retryOnConnectionFailure: false },
      replies: [OK],
      steps: [{ url: '/', body }, { show: 'pool' }],
      omit: ['server'],
    }),
  ),
  {
    name: 'expects and gets 100 Continue',
    over: BOTH,
    replies: [{ ...OK, informational: [{ code: 100 }] }, OK],
    steps: [{ ...POST, headers: ['Expect: 100-continue'] }, GET],
  },
  {
    name: 'expects 100 Continue and is refused',
    replies: [{ code: 417, doNotReadRequestBody: true }, OK],
    steps: [{ ...POST, headers: ['Expect: 100-continue'] }, GET],
  },
  { name: 'expects 100 Continue without a body', replies: [OK], steps: [get('/', 'Expect: 100-continue')] },
  {
    name: 'expects 100 Continue and gets early hints first',
    over: BOTH,
    replies: [{ ...OK, informational: [{ code: 103 }, { code: 100 }] }],
    steps: [{ url: '/', headers: ['Expect: 100-continue'], body: { content: '' } }],
    omit: ['server'],
  },
];
