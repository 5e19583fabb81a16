// Accepts Brotli as well as gzip, and refuses a body that decodes to too much.
import assert from 'node:assert/strict';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { CompressionInterceptor, Gzip, OkHttpClient, Request } from '@okhttp-ts/okhttp';
import { Brotli } from '@okhttp-ts/okhttp/brotli';
import { BodyTooLargeException, limitBodySize } from '@okhttp-ts/okhttp/node';

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  server.enqueue(new MockResponse({ headers: { 'Content-Encoding': 'br' }, body: brotliCompressSync('small') }));
  server.enqueue(new MockResponse({ headers: { 'Content-Encoding': 'gzip' }, body: gzipSync('x'.repeat(1_000_000)) }));

  // The limit comes first, so that it counts decoded bytes.
  const client = new OkHttpClient.Builder()
    .addInterceptor(limitBodySize(64 * 1024))
    .addInterceptor(new CompressionInterceptor(Brotli, Gzip))
    .build();
  const request = new Request({ url: server.url('/') });

  await using small = await client.newCall(request).execute();
  assert.equal(await small.body.string(), 'small');
  console.log('Offered', (await server.takeRequest()).headers.get('Accept-Encoding'));

  await using large = await client.newCall(request).execute();
  await assert.rejects(large.body.string(), BodyTooLargeException);
  console.log('Refused the large body');
}

void main();
