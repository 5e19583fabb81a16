// Sends a bearer token, and renews it once when it expires, however many calls notice.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { FormBody, IOException, OkHttpClient, Request } from '@okhttp-ts/okhttp';

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  let refreshes = 0;
  server.dispatcher = ({ target, headers }) => {
    if (target === '/token') return new MockResponse({ body: `fresh-${++refreshes}` });
    return new MockResponse({ code: headers.get('Authorization') === 'Bearer fresh-1' ? 200 : 401 });
  };

  // The token comes through a client without the authenticator, so a refusal cannot loop.
  const plain = new OkHttpClient();
  let token = 'expired';
  let refreshing: Promise<void> | null = null;

  async function refresh(): Promise<void> {
    const body = new FormBody.Builder().add('grant_type', 'refresh_token').add('refresh_token', 'secret').build();
    await using response = await plain.newCall(new Request({ url: server.url('/token'), body })).execute();
    if (!response.isSuccessful) throw new IOException(`refresh failed: HTTP ${response.code}`);
    token = await response.body.string();
  }

  const authorize = (request: Request) => request.newBuilder().header('Authorization', `Bearer ${token}`).build();

  const client = plain
    .newBuilder()
    .addInterceptor((chain) => chain.proceed(authorize(chain.request())))
    .authenticator(async (_route, response) => {
      const refused = response.request.header('Authorization');
      // Give up if a redirect to another origin dropped the token, or if this is the second refusal.
      if (refused === null || response.priorResponse?.code === 401) return null;
      // Another call may have renewed the token already, or be doing so now.
      if (refused === `Bearer ${token}`) await (refreshing ??= refresh().finally(() => (refreshing = null)));
      return authorize(response.request);
    })
    .build();

  const codes = await Promise.all(
    ['/a', '/b', '/c'].map(async (path) => {
      await using response = await client.newCall(new Request({ url: server.url(path) })).execute();
      return response.code;
    }),
  );

  console.log(codes, `after ${refreshes} refresh`);
  assert.deepEqual(codes, [200, 200, 200]);
  assert.equal(refreshes, 1);
}

void main();
