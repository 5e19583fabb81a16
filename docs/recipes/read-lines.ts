// Reads a response a line at a time, as each arrives.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { OkHttpClient, Request } from '@okhttp-ts/okhttp';

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  server.enqueue(new MockResponse.Builder().chunkedBody('{"price":3}\n{"price":4}\n{"price":5}\n', 5).build());

  await using response = await new OkHttpClient().newCall(new Request({ url: server.url('/prices') })).execute();
  const source = response.body.source();
  const prices: number[] = [];
  while (!(await source.exhausted())) {
    // The limit keeps a line that never ends from filling memory.
    const { price } = JSON.parse(await source.readUtf8LineStrict(1024)) as { price: number };
    console.log(price);
    prices.push(price);
  }

  assert.deepEqual(prices, [3, 4, 5]);
}

void main();
