// An origin whose every response is a new version, with a body that can be checked against its headers.
import { randomBytes } from 'node:crypto';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type Cache, CacheControl, OkHttpClient, Request } from '@okhttp-ts/okhttp';

/** The path is `/<size>/<name>`. Versions of one path are equally long, so sizes cannot tell them apart. */
function bodyOf(path: string, version: string) {
  return ''.padEnd(Number(path.split('/')[1]), version + path);
}

export async function startOrigin() {
  const server = createServer((request, response) => {
    origin.requestCount++;
    const etag = request.headers['if-none-match'];
    const unchanged = etag !== undefined && !request.headers['x-changed'];
    const version = unchanged ? etag : randomBytes(4).toString('hex');
    response.writeHead(unchanged ? 304 : 200, { 'Cache-Control': 'max-age=600', ETag: version });
    response.end(unchanged ? undefined : bodyOf(request.url!, version));
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const origin = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requestCount: 0,
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
  return origin;
}

export type Origin = Awaited<ReturnType<typeof startOrigin>>;

export const MODES = {
  normal: new CacheControl.Builder().build(),
  replace: CacheControl.FORCE_NETWORK,
  revalidate: new CacheControl.Builder().maxAge(0).build(),
  cacheOnly: CacheControl.FORCE_CACHE,
};

export function clientOf(cache: Cache, base = new OkHttpClient()) {
  return base.newBuilder().cache(cache).build();
}

/** Throws if the body is not all of the one that its headers belong to. Says where the response came from. */
export async function fetchChecked(client: OkHttpClient, url: string, mode: keyof typeof MODES = 'normal') {
  const request = new Request.Builder().url(url).cacheControl(MODES[mode]).build();
  const response = await client.newCall(request).execute();
  const body = await response.body.string();
  if (response.code === 504) return 'absent';
  if (body !== bodyOf(request.url.encodedPath, response.header('ETag')!)) {
    throw new Error(
      `Wrong body for ${url}, version ${response.header('ETag')}: ${body.length} bytes, ${body.slice(0, 40)}`,
    );
  }
  return response.networkResponse === null ? 'cache' : 'network';
}

/** Small bodies and large ones take different paths through the cache. */
export const PATHS = ['/20/a', '/10000/b', '/70000/c', '/300000/d'];

/** Reads, replaces and revalidates the same few entries, several at a time, for as long as `going` says. */
export async function churn(client: OkHttpClient, origin: string, going: () => boolean) {
  const pick = <T>(choices: readonly T[]) => choices[Math.floor(Math.random() * choices.length)];
  let hits = 0;
  async function loop() {
    while (going()) {
      const mode = pick(['normal', 'normal', 'replace', 'revalidate'] as const);
      if ((await fetchChecked(client, origin + pick(PATHS), mode)) === 'cache') hits++;
    }
  }
  await Promise.all([loop(), loop(), loop()]);
  return hits;
}
