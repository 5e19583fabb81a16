// One side fills a cache directory, and another serves from it.
import { cp, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { normaliseCacheFile } from './normalise';
import { inTemporaryDirectory, play } from './play';
import { runsOf } from './Run';
import type { Call, Reply } from './Scenario';
import { CACHE, get, redirect } from './scenarios/common';
import { FOX } from './scenarios/payloads';
import type { Side, Transcript } from './Side';

/** Written by the real OkHttp. */
export const FIXTURE = join(__dirname, 'fixtures', 'cache');

/** The longest lifetime there is, 68 years, so that the fixture stays fresh. */
const FRESH = 'Cache-Control: max-age=2147483647';

const fresh = (reply: Reply): Reply => ({ ...reply, headers: [FRESH, ...(reply.headers ?? [])] });

const HITS: Call[] = [
  get('http://a.test/moved'),
  get('http://a.test/varied', 'Accept-Language: fr'),
  get('http://a.test/gzipped'),
  get('https://a.test/'),
  get('https://b.test/mutual'),
];
const REVALIDATED = get('http://a.test/revalidated');
const REMOVED = get('http://a.test/removed');

const [FILL] = runsOf('cacheDirectory', {
  name: 'fill',
  client: { ...CACHE, tls: { certificate: 'client' } },
  replies: [
    fresh(redirect('/text', 301)),
    fresh({ status: 'HTTP/1.0 200 Fine', headers: ['Name: é', 'Name: 2'], body: 'é€' }),
    fresh({ headers: ['Vary: Accept-Language'], body: 'bonjour', chunkSize: 3 }),
    fresh({ headers: ['Content-Encoding: gzip'], body: FOX.gzip }),
    { headers: ['ETag: "1"'], body: 'unchanged' },
    fresh({ body: 'soon gone' }),
    {},
  ],
  servers: {
    'https://a.test': { certificate: 'chained', replies: [fresh({ body: 'over HTTP/2' })] },
    'https://b.test': {
      protocols: ['http/1.1'],
      clientAuth: 'require',
      replies: [fresh({ code: 404, body: 'over TLS' })],
    },
  },
  steps: [...HITS, REVALIDATED, REMOVED, { ...REMOVED, method: 'DELETE' }, HITS[0]],
});

/** Has no HTTPS server at all, so those responses can only come from the directory. */
export const [SERVE] = runsOf('cacheDirectory', {
  name: 'serve',
  client: CACHE,
  replies: [{ code: 304, unframed: true }, { body: 'fetched again' }, { body: 'hello' }],
  steps: [{ show: 'cache' }, ...HITS, REVALIDATED, REMOVED, get('http://a.test/varied', 'Accept-Language: en')],
});

/** Runs `block` on a directory that `side` has filled. */
export function filledBy<T>(side: Side, block: (directory: string) => Promise<T>): Promise<T> {
  return inTemporaryDirectory(async (directory) => {
    await play(FILL, side, side, directory);
    return block(directory);
  });
}

/** What `side` serves from a copy of `directory`. */
export function serve(side: Side, directory: string): Promise<Transcript> {
  return inTemporaryDirectory(async (copy) => {
    await cp(directory, copy, { recursive: true });
    return play(SERVE, side, side, copy);
  });
}

/** The name and content of each file. */
export async function listing(directory: string): Promise<Transcript> {
  const lines = [];
  for (const name of (await readdir(directory)).sort()) {
    lines.push(`> ${name}`, ...normaliseCacheFile(await readFile(join(directory, name), 'latin1')));
  }
  return lines;
}
