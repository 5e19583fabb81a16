// No timeout runs while a call waits in the dispatcher's queue. A signal is a deadline that does.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { type Call, InterruptedIOException, OkHttpClient, Request } from '@okhttp-ts/okhttp';

/** Enqueues `call`, and resolves with its body or its failure. */
function enqueue(call: Call, signal?: AbortSignal): Promise<string | Error> {
  return new Promise((resolve) => {
    call.enqueue(
      {
        onResponse: (_call, response) => response.body.string().then(resolve, resolve),
        onFailure: (_call, e) => resolve(e),
      },
      { signal },
    );
  });
}

async function main(): Promise<void> {
  await using server = new MockWebServer();
  server.dispatcher = ({ target }) =>
    new MockResponse.Builder()
      .body('ok')
      .headersDelay(target === '/stalled' ? 60_000 : 0)
      .build();
  await server.start();

  const client = new OkHttpClient.Builder().callTimeout(30_000).readTimeout(30_000).build();
  const newCall = (path: string): Call => client.newCall(new Request({ url: server.url(path) }));

  // Five stalled calls take all of the host's slots.
  const stalled = Array.from({ length: 5 }, () => newCall('/stalled'));
  const stalledResults = stalled.map((call) => enqueue(call));
  for (let i = 0; i < stalled.length; i++) await server.takeRequest();

  // Even a call timeout of 100 ms does not end a queued call. A deadline of 200 ms does.
  const withTimeout = newCall('/with-timeout');
  withTimeout.timeout().timeout(100);
  const withTimeoutResult = enqueue(withTimeout);
  const failure = await enqueue(newCall('/with-signal'), AbortSignal.timeout(200));

  console.log(`with a signal: ${String(failure)}`);
  console.log(
    `with a call timeout: ${client.dispatcher.queuedCalls().includes(withTimeout) ? 'still queued' : 'ended'}`,
  );
  assert.ok(failure instanceof InterruptedIOException);
  assert.deepEqual(client.dispatcher.queuedCalls(), [withTimeout]);

  // Once slots are free, a new call is sent. The one that missed its deadline never is.
  withTimeout.cancel();
  for (const call of stalled) call.cancel();
  await Promise.all([withTimeoutResult, ...stalledResults]);
  assert.equal(await enqueue(newCall('/later')), 'ok');
  const { target } = await server.takeRequest();
  console.log(`the server's next request: ${target}`);
  assert.deepEqual([target, server.requestCount], ['/later', 6]);
}

void main();
