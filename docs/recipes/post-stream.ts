// Posts a body as it is produced, and reports how much has gone.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { OkHttpClient, Request, RequestBody } from '@okhttp-ts/okhttp';
import { withUploadProgress } from '@okhttp-ts/okhttp/node';

async function* readings(): AsyncGenerator<string> {
  for (let minute = 0; minute < 100; minute++) yield `${JSON.stringify({ minute, celsius: 20 })}\n`;
}

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  server.enqueue(new MockResponse({ code: 202 }));

  // Any async iterable serves, a Readable included. It is read only as fast as the network takes it,
  // and only once, so the call is never retried.
  let uploaded = 0;
  const body = withUploadProgress(RequestBody.create(readings(), 'application/x-ndjson'), ({ transferred }) => {
    uploaded = transferred;
  });
  await using response = await new OkHttpClient()
    .newCall(new Request({ url: server.url('/readings'), body }))
    .execute();

  const sent = await server.takeRequest();
  console.log(response.code, `after ${uploaded} bytes`);
  assert.equal(sent.headers.get('Transfer-Encoding'), 'chunked');
  assert.equal(sent.body?.utf8().trimEnd().split('\n').length, 100);
  assert.equal(uploaded, sent.bodySize);
}

void main();
