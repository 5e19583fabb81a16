// Gives an SDK that takes a fetch function this client's pool, timeouts and interceptors.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { OkHttpClient } from '@okhttp-ts/okhttp';
import { createFetch } from '@okhttp-ts/okhttp/node';
import OpenAI from 'openai';

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  server.enqueue(
    new MockResponse({ headers: { 'Content-Type': 'application/json' }, body: '{"data":[{"id":"small"}]}' }),
  );

  const seen: string[] = [];
  const client = new OkHttpClient.Builder()
    // The default of 10 seconds is short for an API that thinks before it answers.
    .readTimeout(120_000)
    .addInterceptor((chain) => {
      seen.push(chain.request().url.encodedPath);
      return chain.proceed(chain.request());
    })
    .build();

  const sdk = new OpenAI({ apiKey: 'made-up', baseURL: String(server.url('/v1')), fetch: createFetch(client) });
  const models = await sdk.models.list();

  console.log(models.data, 'through', seen);
  assert.equal(models.data[0].id, 'small');
  assert.deepEqual(seen, ['/v1/models']);
}

void main();
