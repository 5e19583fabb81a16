// Waits and tries again when the server is busy, which the client never does by itself.
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { type Interceptor, OkHttpClient, Request, type Response } from '@okhttp-ts/okhttp';

async function backOff(chain: Interceptor.Chain): Promise<Response> {
  const request = chain.request();
  for (let attempt = 1; ; attempt++) {
    const response = await chain.proceed(request);
    if (![429, 503].includes(response.code) || attempt === 4 || request.body?.isOneShot()) return response;

    // A response that is not returned must be closed.
    await response.close();
    const seconds = Number.parseInt(response.header('Retry-After', ''), 10);
    const millis = Number.isNaN(seconds) ? 25 * 2 ** attempt : Math.min(seconds, 60) * 1000;
    console.log(`HTTP ${response.code}: trying again in ${millis} ms`);
    await setTimeout(millis);
  }
}

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  server.enqueue(new MockResponse({ code: 503 }));
  server.enqueue(new MockResponse({ code: 429, headers: { 'Retry-After': '0' } }));
  server.enqueue(new MockResponse({ body: 'at last' }));

  const client = new OkHttpClient.Builder().addInterceptor(backOff).build();
  await using response = await client.newCall(new Request({ url: server.url('/') })).execute();

  assert.equal(await response.body.string(), 'at last');
  assert.equal(server.requestCount, 3);
}

void main();
