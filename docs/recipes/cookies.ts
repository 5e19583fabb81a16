// Keeps a session cookie across a redirect. Without a jar, a client ignores cookies.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { FormBody, OkHttpClient, Request } from '@okhttp-ts/okhttp';
import { MemoryCookieJar } from '@okhttp-ts/okhttp/node';

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  server.enqueue(
    new MockResponse({ code: 303, headers: { Location: '/account', 'Set-Cookie': 'session=abc; HttpOnly' } }),
  );
  server.enqueue(new MockResponse({ body: 'Hello, Ann' }));

  const jar = new MemoryCookieJar();
  const client = new OkHttpClient.Builder().cookieJar(jar).build();
  const body = new FormBody.Builder().add('user', 'ann').build();
  await using response = await client.newCall(new Request({ url: server.url('/login'), body })).execute();

  console.log(
    await response.body.string(),
    jar.cookies().map((cookie) => cookie.name),
  );
  assert.equal((await server.takeRequest()).headers.get('Cookie'), null);
  assert.equal((await server.takeRequest()).headers.get('Cookie'), 'session=abc');
}

void main();
