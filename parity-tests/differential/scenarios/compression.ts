import type { Bytes, Reply, Scenario, Settings } from '../Scenario';
import { BOTH, call, EVERY, GET, get, OK, table } from './common';
import { FOX, GZIPPED_NOTHING, GZIPPED_RUN } from './payloads';

const encoded = (encoding: string, body: Bytes): Reply => ({ headers: [`Content-Encoding: ${encoding}`], body });
const GZIPPED = encoded('gzip', FOX.gzip);
const ALL: Settings = { compression: ['zstd', 'br', 'gzip'] };

const fox = FOX.gzip.hex;
const GZIP_BODIES: Record<string, string> = {
  nothing: GZIPPED_NOTHING.hex,
  'a long run': GZIPPED_RUN.hex,
  'a file name and a comment': `1f8b0818${fox.slice(8, 20)}61006200${fox.slice(20)}`,
  'an extra field': `1f8b0804${fox.slice(8, 20)}0200abcd${fox.slice(20)}`,
  'a wrong magic number': `1f8c${fox.slice(4)}`,
  'a wrong header checksum': `1f8b0802${fox.slice(8, 20)}0000${fox.slice(20)}`,
  'a wrong checksum': `${fox.slice(0, -16)}00000000${fox.slice(-8)}`,
  'a wrong size': `${fox.slice(0, -8)}01000000`,
  'a corrupt block': `${fox.slice(0, 20)}ff${fox.slice(22)}`,
  'half a header': fox.slice(0, 10),
  'half its data': fox.slice(0, 80),
  'no trailer': fox.slice(0, -16),
  'two members': fox + fox,
};

export const compression: Scenario[] = [
  { name: 'transparent gzip', over: EVERY, replies: [GZIPPED, OK], steps: [GET, GET] },
  ...table(GZIP_BODIES, (name, hex) => ({ name: `gzip with ${name}`, replies: [encoded('gzip', { hex })] })),
  ...['GZIP', 'x-gzip', 'gzip, gzip', 'deflate', 'identity', 'br'].map((it) => ({
    name: `Content-Encoding: ${it}`,
    replies: [encoded(it, FOX.gzip)],
  })),
  { name: 'gzip in chunks', replies: [{ ...GZIPPED, chunkSize: 7, trailers: ['A: 1'] }, OK], steps: [GET, GET] },
  {
    name: 'gzip that the caller asked for',
    over: BOTH,
    replies: [GZIPPED],
    steps: [get('/', 'Accept-Encoding: gzip')],
  },
  { name: 'gzip of a range', replies: [{ ...GZIPPED, code: 206 }], steps: [get('/', 'Range: bytes=0-')] },
  { name: 'gzip of an error', replies: [{ ...GZIPPED, code: 500 }] },
  { name: 'gzip of a HEAD', over: BOTH, replies: [{ headers: GZIPPED.headers }], steps: [call('HEAD')] },
  { name: 'gzip of a 204', replies: [{ code: 204, unframed: true, headers: GZIPPED.headers }] },
  {
    name: 'gzip of an empty body',
    replies: [encoded('gzip', '')],
    differs: { topic: 'Empty body with a content encoding', edits: [['failure java.io.EOFException', 'body ""']] },
  },
  ...table(FOX, (encoding, body): Scenario[] => [
    {
      name: `the interceptor decodes ${encoding}`,
      over: BOTH,
      client: ALL,
      replies: [encoded(encoding, body), OK],
      steps: [GET, GET],
    },
    {
      name: `the interceptor decodes ${encoding.toUpperCase()} in chunks`,
      client: ALL,
      replies: [{ ...encoded(encoding.toUpperCase(), body), chunkSize: 5 }],
      omit: ['events'],
    },
  ]),
  { name: 'the interceptor leaves what it did not offer', client: { compression: ['br'] }, replies: [GZIPPED] },
  { name: 'the interceptor leaves a plain body', client: ALL, replies: [OK] },
  {
    name: 'the interceptor defers to the caller',
    client: ALL,
    replies: [encoded('br', FOX.br)],
    steps: [get('/', 'Accept-Encoding: br')],
  },
  { name: 'the interceptor with no algorithms', client: { compression: [] }, replies: [GZIPPED] },
];
