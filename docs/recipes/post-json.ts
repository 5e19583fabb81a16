// Posts JSON, and parses the JSON that comes back.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { OkHttpClient, Request } from '@okhttp-ts/okhttp';
import { jsonBody } from '@okhttp-ts/okhttp/node';

interface User {
  id: number;
  name: string;
}

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  server.enqueue(new MockResponse({ code: 201, body: '{"id":7,"name":"Ann"}' }));

  // A request with a body is a POST, unless it names another method.
  const request = new Request({ url: server.url('/users'), body: jsonBody({ name: 'Ann' }) });
  await using response = await new OkHttpClient().newCall(request).execute();
  if (!response.isSuccessful) throw new Error(`HTTP ${response.code}`);
  const user = await response.body.json<User>();

  console.log(user);
  assert.deepEqual(user, { id: 7, name: 'Ann' });
  const sent = await server.takeRequest();
  assert.equal(sent.method, 'POST');
  assert.equal(sent.headers.get('Content-Type'), 'application/json');
  assert.equal(sent.body?.utf8(), '{"name":"Ann"}');
}

void main();
