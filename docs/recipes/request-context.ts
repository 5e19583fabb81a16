// Passes a trace ID from the caller's async context to the server, also for calls that wait in the queue.
import assert from 'node:assert/strict';
import { AsyncLocalStorage } from 'node:async_hooks';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { OkHttpClient, Request } from '@okhttp-ts/okhttp';

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  server.dispatcher = ({ headers }) => new MockResponse({ body: headers.get('X-Trace-Id') ?? '' });

  const traceId = new AsyncLocalStorage<string>();
  const client = new OkHttpClient.Builder()
    .addInterceptor((chain) =>
      chain.proceed(
        chain
          .request()
          .newBuilder()
          .header('X-Trace-Id', traceId.getStore() ?? 'none')
          .build(),
      ),
    )
    .build();
  client.dispatcher.maxRequests = 1;

  const echo = () =>
    new Promise<string>((resolve, reject) => {
      client.newCall(new Request({ url: server.url('/') })).enqueue({
        onResponse: (_call, response) => response.body.string().then(resolve, reject),
        onFailure: (_call, e) => reject(e),
      });
    });
  const received = await Promise.all(['first', 'second'].map((id) => traceId.run(id, echo)));

  console.log(received);
  assert.deepEqual(received, ['first', 'second']);
}

void main();
