import type { Bytes, Call, Reply, Scenario } from '../Scenario';
import { BOTH, call, EVERY, GET, OK, table } from './common';

const LARGE = { repeat: 'abcdefg', times: 50_000 };

const DECODED: Record<string, [type: string, body: Bytes]> = {
  'UTF-8 by default': ['text/plain', 'é€😀'],
  'Latin-1': ['text/plain; charset=ISO-8859-1', { hex: 'e980ff' }],
  'Windows-1252': ['text/plain; charset="windows-1252"', { hex: 'e98081' }],
  ASCII: ['text/plain; charset=us-ascii', { hex: '61e9' }],
  'Shift JIS': ['text/plain; charset=shift_jis', { hex: '93fa967b' }],
  'UTF-16 without a mark': ['text/plain; charset=utf-16', { hex: '006100e9' }],
  'a UTF-8 mark over the charset': ['text/plain; charset=iso-8859-1', { hex: 'efbbbfc3a9' }],
  'a UTF-16LE mark': ['text/plain', { hex: 'fffe6100e900' }],
  'a UTF-32BE mark': ['text/plain', { hex: '0000feff0001f600' }],
  'malformed UTF-8': ['text/plain', { hex: '61c080eda080f09f98' }],
  'an unknown charset': ['text/plain; charset=nonesuch', 'é'],
  'a malformed type': ['text', 'é'],
};

const FRAMED: Record<string, Reply> = {
  'one chunk': { body: 'abcdef', chunkSize: 100 },
  'many chunks': { body: 'abcdefghijklmnopqrstuvwxyz', chunkSize: 11 },
  'no chunks': { body: '', chunkSize: 1 },
  'chunks and trailers': { body: 'abc', chunkSize: 2, trailers: ['A: 1', 'b: 2'] },
  'chunks and a length': { body: 'abc', chunkSize: 2, headers: ['Content-Length: 1'] },
  'large chunks': { body: LARGE, chunkSize: 70_000 },
  'a throttled body': { body: 'abcdef', throttle: 2 },
  'a delayed head and body': { ...OK, headersDelay: 10, bodyDelay: 10 },
  '204': { code: 204, unframed: true },
  '304': { code: 304, unframed: true },
  'an unrequested 100': { ...OK, informational: [{ code: 100 }] },
  'several interim responses': { ...OK, informational: [{ code: 102 }, { code: 103, headers: ['Link: </a>'] }] },
};

export const responses: Scenario[] = [
  ...table(DECODED, (name, [type, body]): Scenario => ({
    name: `decodes ${name}`,
    replies: [{ headers: [`Content-Type: ${type}`], body }],
    steps: [{ url: '/', read: 'string' }],
  })),
  ...table(FRAMED, (name, reply) => ({
    name: `${name}, then another call`,
    servers: { '//a.test': { replies: [reply, OK], tap: reply.body !== LARGE } },
    steps: [GET, GET],
  })),
  ...[201, 299, 400, 404, 418, 500, 999].map((code) => ({
    name: `status ${code}`,
    over: BOTH,
    replies: [{ code, body: 'x' }],
  })),
  ...[204, 205].map((code): Scenario => ({ name: `${code} with a body`, replies: [{ code, body: 'x' }] })),
  ...(['peek', 'trailers'] satisfies Call['read'][]).map((read) => ({
    name: `reads ${read}, then calls again`,
    over: BOTH,
    replies: [{ body: 'abcdef' }, OK],
    steps: [{ url: '/', read }, GET],
  })),
  ...(['firstByte', 'nothing'] satisfies Call['read'][]).map((read) => ({
    name: `reads ${read} and closes`,
    over: BOTH,
    replies: [{ body: 'abcdef' }],
    steps: [{ url: '/', read }],
  })),
  { name: 'a large body', over: EVERY, replies: [{ body: LARGE }] },
  {
    name: 'HEAD with a length',
    over: BOTH,
    replies: [{ unframed: true, headers: ['Content-Length: 9'] }, OK],
    steps: [call('HEAD'), GET],
  },
  {
    name: 'HEAD with chunks',
    replies: [{ unframed: true, headers: ['Transfer-Encoding: chunked'] }, OK],
    steps: [call('HEAD'), GET],
  },
  {
    name: 'a body that ends with the connection',
    over: ['http', 'https'],
    replies: [{ body: 'abc', unframed: true, onResponseEnd: 'close' }, OK],
    steps: [GET, GET],
  },
  { name: 'repeated and non-ASCII headers', over: BOTH, replies: [{ headers: ['a: 1', 'B: é', 'A: 2', 'c: '] }] },
  { name: 'an unrequested 101', replies: [{ code: 101 }] },
  {
    name: 'a 101 that upgrades',
    replies: [{ code: 101, headers: ['Connection: upgrade', 'Upgrade: tcp'] }],
    steps: [{ url: '/', headers: ['Connection: upgrade', 'Upgrade: tcp'] }],
  },
  { name: 'by callback', over: EVERY, replies: [OK], steps: [{ url: '/', enqueue: true }] },
];
