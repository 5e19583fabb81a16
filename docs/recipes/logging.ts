// Logs requests and responses, without their secrets.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { OkHttpClient, Request } from '@okhttp-ts/okhttp';
import { HttpLoggingInterceptor } from '@okhttp-ts/okhttp/logging';

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  server.enqueue(new MockResponse({ body: 'hello' }));

  const lines: string[] = [];
  const logging = new HttpLoggingInterceptor((line) => lines.push(line)).setLevel(HttpLoggingInterceptor.Level.BODY);
  logging.redactHeader('Authorization');
  logging.redactQueryParams('key');
  const client = new OkHttpClient.Builder().addInterceptor(logging).build();

  const request = new Request({ url: server.url('/greeting?key=secret'), headers: { Authorization: 'Bearer secret' } });
  await using response = await client.newCall(request).execute();

  const log = lines.join('\n');
  console.log(log);
  assert.match(log, /<-- 200 OK/);
  assert.doesNotMatch(log, /secret/);
  assert.equal(await response.body.string(), 'hello');
}

void main();
