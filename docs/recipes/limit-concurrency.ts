// Fetches many pages, three at a time. Only enqueued calls obey the limit: execute() starts at once.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { OkHttpClient, Request } from '@okhttp-ts/okhttp';

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  server.dispatcher = ({ target }) => new MockResponse({ body: target });

  const client = new OkHttpClient();
  client.dispatcher.maxRequestsPerHost = 3;

  // A call keeps its slot until the callback's promise settles, so read the body there.
  const get = (path: string) =>
    new Promise<string>((resolve, reject) => {
      client.newCall(new Request({ url: server.url(path) })).enqueue({
        onResponse: (_call, response) => response.body.string().then(resolve, reject),
        onFailure: (_call, e) => reject(e),
      });
    });

  const paths = Array.from({ length: 12 }, (_, page) => `/pages/${page}`);
  const pages = paths.map(get);
  console.log(client.dispatcher.runningCallsCount(), 'running,', client.dispatcher.queuedCallsCount(), 'queued');
  assert.equal(client.dispatcher.queuedCallsCount(), 9);

  assert.deepEqual(await Promise.all(pages), paths);
  assert.ok(client.connectionPool.connectionCount() <= 3);
}

void main();
