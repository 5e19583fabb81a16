// Gets a page, and reads its status, headers and text.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { OkHttpClient, Request } from '@okhttp-ts/okhttp';

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  server.enqueue(new MockResponse({ headers: { 'Content-Type': 'text/plain' }, body: 'Earl Grey' }));
  server.enqueue(new MockResponse({ code: 404 }));

  const client = new OkHttpClient();
  const url = server.url('/search').newBuilder().addQueryParameter('q', 'tea & cake').build();
  await using response = await client.newCall(new Request({ url, headers: { Accept: 'text/plain' } })).execute();
  const text = await response.body.string();

  console.log(response.code, response.header('Content-Type'), text);
  assert.equal(text, 'Earl Grey');
  assert.equal((await server.takeRequest()).target, '/search?q=tea%20%26%20cake');

  // An error status is a response like any other. `await using` closes the body that goes unread.
  await using missing = await client.newCall(new Request({ url: server.url('/coffee') })).execute();
  console.log(missing.code, missing.isSuccessful);
  assert.equal(missing.isSuccessful, false);
}

void main();
