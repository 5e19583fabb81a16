import type { Interception, Scenario } from '../Scenario';
import { BOTH, CACHE, call, GET, get, OK, POST, redirect } from './common';
import { FOX } from './payloads';

const EITHER: Interception[] = [
  'addRequestHeader',
  'addResponseHeader',
  'changeHost',
  'shortCircuit',
  'proceedTwice',
  'throw',
  'withoutRetries',
];
const GZIPPED = { headers: ['Content-Encoding: gzip'], body: FOX.gzip };

export const interceptors: Scenario[] = [
  ...(['interceptors', 'networkInterceptors'] as const).flatMap((kind): Scenario[] => [
    ...EITHER.map((it) => ({
      name: `${kind}: ${it}`,
      client: { [kind]: [it] },
      replies: [{}, {}],
      servers: { '//b.test': { replies: [OK] } },
    })),
    {
      name: `${kind}: observe a redirect and gzip`,
      over: BOTH,
      client: { [kind]: ['observe'] },
      replies: [redirect('/b'), GZIPPED],
    },
    {
      name: `${kind}: makeCacheable`,
      client: { ...CACHE, [kind]: ['observe', 'makeCacheable'] },
      replies: [OK, OK],
      steps: [GET, GET],
    },
  ]),
  {
    name: 'in order',
    client: { interceptors: ['observe', 'addRequestHeader', 'addResponseHeader', 'observe'] },
    replies: [OK],
  },
  { name: 'proceed with a response open', client: { interceptors: ['proceedTwiceWithoutClosing'] }, replies: [OK] },
  {
    name: 'bypass the cache',
    client: CACHE,
    replies: [{ ...OK, headers: ['Cache-Control: max-age=3600'] }, OK],
    steps: [GET, { ...GET, client: { interceptors: ['withoutCache'] } }],
  },
  { name: 'throw to a callback', client: { interceptors: ['throw'] }, steps: [{ ...GET, enqueue: true }] },
  ...(['BASIC', 'HEADERS', 'BODY'] as const).map((logging) => ({
    name: `logging ${logging}`,
    over: BOTH,
    client: { logging },
    replies: [OK],
    steps: [{ ...POST, headers: ['A: 1'] }],
  })),
  {
    name: 'logging a gzipped body',
    client: { logging: 'BODY' },
    replies: [GZIPPED],
    steps: [get('/', 'Accept-Encoding: gzip')],
  },
  {
    name: 'logging binary bodies',
    client: { logging: 'BODY' },
    replies: [{ body: { hex: '0001' } }],
    steps: [{ url: '/', body: { content: { hex: '0001' } } }],
  },
  {
    name: 'logging streamed bodies',
    client: { logging: 'BODY' },
    replies: [{ ...OK, chunkSize: 1 }],
    steps: [{ url: '/', body: { writes: ['a'], oneShot: true } }],
  },
  { name: 'logging a HEAD', client: { logging: 'BODY' }, replies: [{}], steps: [call('HEAD')] },
  { name: 'logging a failure', client: { logging: 'BASIC' } },
];
