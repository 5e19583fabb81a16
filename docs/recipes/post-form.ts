// Posts fields as an HTML form does.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { FormBody, OkHttpClient, Request } from '@okhttp-ts/okhttp';

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  server.enqueue(new MockResponse({ code: 204 }));

  const body = new FormBody.Builder().add('dish', 'tea & cake').add('place', 'café').build();
  await using response = await new OkHttpClient().newCall(new Request({ url: server.url('/orders'), body })).execute();

  const sent = await server.takeRequest();
  console.log(response.code, sent.body?.utf8());
  assert.equal(sent.headers.get('Content-Type'), 'application/x-www-form-urlencoded');
  assert.equal(sent.body?.utf8(), 'dish=tea+%26+cake&place=caf%C3%A9');
}

void main();
