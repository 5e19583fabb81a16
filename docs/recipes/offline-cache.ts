// Caches responses on disk, and falls back to a stale one when the network fails.
import assert from 'node:assert/strict';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import {
  Cache,
  CacheControl,
  type Interceptor,
  IOException,
  OkHttpClient,
  Request,
  type Response,
} from '@okhttp-ts/okhttp';

async function staleWhenOffline(chain: Interceptor.Chain): Promise<Response> {
  try {
    return await chain.proceed(chain.request());
  } catch (e) {
    if (!(e instanceof IOException) || chain.call().isCanceled()) throw e;
    const cached = await chain.proceed(chain.request().newBuilder().cacheControl(CacheControl.FORCE_CACHE).build());
    if (cached.cacheResponse !== null) return cached;
    // The cache had nothing, and made up a 504. The real failure says more.
    await cached.close();
    throw e;
  }
}

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  server.enqueue(new MockResponse({ headers: { 'Cache-Control': 'max-age=0' }, body: 'sunny' }));
  const directory = await mkdtemp(join(tmpdir(), 'recipe-'));

  try {
    await using cache = new Cache(directory, 10 * 1024 * 1024);
    const client = new OkHttpClient.Builder().cache(cache).addInterceptor(staleWhenOffline).build();
    const request = new Request({ url: server.url('/weather') });

    // A response is stored once its body has been read to the end.
    await using online = await client.newCall(request).execute();
    console.log('Online:', await online.body.string());

    await server.close();

    await using offline = await client.newCall(request).execute();
    const text = await offline.body.string();
    console.log('Offline:', text);
    assert.equal(text, 'sunny');
    assert.equal(offline.networkResponse, null);
    await assert.rejects(client.newCall(new Request({ url: server.url('/news') })).execute(), IOException);
  } finally {
    await rm(directory, { recursive: true });
  }
}

void main();
