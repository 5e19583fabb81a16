import { type ClientName, JVM } from './clients';
import type { Client } from './clients/Client';
import { CACHED_TEXT, GZIPPED, LARGE_SIZE, POSTED, SMALL_TEXT } from './content';

type Operation = () => Promise<void>;

export interface Workload {
  id: string;
  title: string;
  origin: 'http' | 'https' | 'h2' | 'ws';
  concurrency: number;
  /** The first is the one on trial. Its rate is divided by that of the fastest of `peers`. */
  subject: ClientName;
  peers: ClientName[];
  /** Measured for comparison, but no part of the ratio. */
  others?: ClientName[];
  /** The ratio to reach. */
  target: number;
  /** `cold` is a single call in a new process. */
  kind?: 'cold' | 'cached';
  /** If given, it runs for these numbers of calls rather than for seconds. */
  calls?: { warmUp: number; measured: number };
  minimumNode?: number;
  /** Returns one call, which checks what it reads. */
  prepare(client: Client, origin: string): Operation | Promise<Operation>;
}

function check(actual: unknown, expected: unknown): void {
  if (actual !== expected)
    throw new Error(`Expected ${String(expected).slice(0, 40)}, but read ${String(actual).slice(0, 40)}`);
}

const getText =
  (path: string, expected: string): Workload['prepare'] =>
  (client, origin) => {
    const url = origin + path;
    return async () => check(await client.getText(url), expected);
  };
const getSmall = getText('/small', SMALL_TEXT);

/** More than the port keeps in memory, so that its hits read their files. */
const getManyCached: Workload['prepare'] = async (client, origin) => {
  const urls = Array.from({ length: 4000 }, (_, i) => `${origin}/cached?${i}`);
  for (const url of urls) await client.getText(url);
  let next = 0;
  return async () => check(await client.getText(urls[next++ % urls.length]), CACHED_TEXT);
};

const postJson: Workload['prepare'] = (client, origin) => {
  const [url, length] = [`${origin}/post`, JSON.stringify(POSTED).length];
  return async () => check(((await client.postJson(url, POSTED)) as { length: number }).length, length);
};

const getJson: Workload['prepare'] = (client, origin) => {
  const url = `${origin}/items.json`;
  return async () => check(((await client.getJson(url)) as typeof GZIPPED).items.length, GZIPPED.items.length);
};

const download: Workload['prepare'] = (client, origin) => async () =>
  check(await client.download(`${origin}/large`), LARGE_SIZE);

const upload: Workload['prepare'] = (client, origin) => {
  const content = Buffer.alloc(LARGE_SIZE, 'x');
  return async () => check([201, 204].includes(await client.upload(`${origin}/upload`, content)), true);
};

const echo =
  (size: number): Workload['prepare'] =>
  async (client, origin) => {
    const send = await client.openEcho(origin, Buffer.alloc(size, 'x'));
    return async () => check(await send(), size);
  };

const serveOnce: Workload['prepare'] = (client) => async () => check(await client.serveOnce(SMALL_TEXT), SMALL_TEXT);

/** These are built on the two below, so only the first workload measures them. */
const SLOWER: ClientName[] = ['undici.fetch', 'node-fetch', 'got', 'axios'];
const HTTP1: ClientName[] = ['undici.request', 'node:http'];
const HTTP2: ClientName[] = ['undici.request', 'node:http2'];
const small = { subject: 'okhttp-ts', origin: 'http', concurrency: 50, target: 1.1 } as const;
const large = { ...small, concurrency: 1, calls: { warmUp: 1, measured: 3 } } as const;
const large1 = {
  ...large,
  peers: ['undici.request', 'node:http'],
  others: ['bare socket'],
} satisfies Partial<Workload>;
const single = { ...small, concurrency: 1, target: 1 } as const;

export const WORKLOADS: Workload[] = [
  {
    ...small,
    id: 'get',
    title: 'HTTP/1.1, 1 KiB GET, 50 at a time',
    peers: ['undici.request'],
    others: ['node:http', ...SLOWER, JVM, 'bare socket'],
    target: 1.3,
    prepare: getSmall,
  },
  {
    ...small,
    id: 'serial',
    title: 'HTTP/1.1, 1 KiB GET, one at a time',
    concurrency: 1,
    peers: HTTP1,
    others: ['bare socket'],
    prepare: getSmall,
  },
  {
    ...small,
    id: 'tls',
    title: 'HTTP/1.1 over TLS, 1 KiB GET, 50 at a time',
    origin: 'https',
    peers: HTTP1,
    prepare: getSmall,
  },
  { ...small, id: 'post', title: 'HTTP/1.1, 1 KiB JSON POST, 50 at a time', peers: HTTP1, prepare: postJson },
  { ...small, id: 'gzip', title: 'HTTP/1.1, 10 KiB gzipped JSON, 50 at a time', peers: HTTP1, prepare: getJson },
  {
    ...small,
    id: 'h2',
    title: 'HTTP/2 over TLS, 1 KiB GET, 50 at a time',
    origin: 'h2',
    peers: HTTP2,
    others: [JVM],
    target: 1.3,
    prepare: getSmall,
  },
  { ...large1, id: 'download', title: 'HTTP/1.1, 256 MiB download', prepare: download },
  { ...large1, id: 'upload', title: 'HTTP/1.1, 256 MiB upload', prepare: upload },
  {
    ...large,
    id: 'h2-download',
    title: 'HTTP/2 over TLS, 256 MiB download',
    origin: 'h2',
    peers: HTTP2,
    prepare: download,
  },
  { ...large, id: 'h2-upload', title: 'HTTP/2 over TLS, 256 MiB upload', origin: 'h2', peers: HTTP2, prepare: upload },
  {
    ...small,
    id: 'fetch',
    title: 'createFetch, 1 KiB GET, 50 at a time',
    subject: 'createFetch',
    peers: ['fetch'],
    target: 1.5,
    prepare: getSmall,
  },
  {
    ...single,
    id: 'cache',
    title: 'Disk cache hit, 10 KiB',
    kind: 'cached',
    minimumNode: 22,
    peers: ['undici.request'],
    prepare: getText('/cached', CACHED_TEXT),
  },
  {
    ...single,
    id: 'cache-many',
    title: 'Disk cache hit, 10 KiB, 4,000 entries in turn',
    kind: 'cached',
    minimumNode: 22,
    peers: ['undici.request'],
    prepare: getManyCached,
  },
  { ...single, id: 'ws-small', title: 'WebSocket echo, 64 B', origin: 'ws', peers: ['ws'], prepare: echo(64) },
  {
    ...single,
    id: 'ws-burst',
    title: 'WebSocket echo, 64 B, 50 at a time',
    origin: 'ws',
    concurrency: 50,
    peers: ['ws'],
    prepare: echo(64),
  },
  { ...single, id: 'ws-large', title: 'WebSocket echo, 64 KiB', origin: 'ws', peers: ['ws'], prepare: echo(65_536) },
  {
    ...single,
    id: 'start',
    title: 'Import plus first response',
    kind: 'cold',
    peers: ['undici.request'],
    target: 2,
    prepare: getSmall,
  },
  {
    ...single,
    id: 'server',
    title: 'MockWebServer: start, one call, close',
    peers: ['node:http'],
    // Each start uses up a port for a minute. After some thousands, the search for a free one is all that is measured.
    calls: { warmUp: 100, measured: 300 },
    prepare: serveOnce,
  },
];
