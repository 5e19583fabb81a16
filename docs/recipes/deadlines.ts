// Bounds one wait with the read timeout, and a whole call with the call timeout or a signal.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer, SocketEffect } from '@okhttp-ts/mockwebserver';
import { InterruptedIOException, OkHttpClient, Request, SocketTimeoutException } from '@okhttp-ts/okhttp';

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  const silent = new MockResponse.Builder().onResponseStart(SocketEffect.Stall).build();
  const trickle = new MockResponse.Builder().body('x'.repeat(10_000)).throttleBody(1, 10).build();
  server.dispatcher = ({ target }) => (target === '/silent' ? silent : trickle);

  async function get(client: OkHttpClient, path: string, signal?: AbortSignal): Promise<string> {
    await using response = await client.newCall(new Request({ url: server.url(path) })).execute({ signal });
    return await response.body.string();
  }
  const client = new OkHttpClient();

  await assert.rejects(get(client.newBuilder().readTimeout(100).build(), '/silent'), SocketTimeoutException);
  console.log('The read timeout ended a wait for a silent server');

  // Each byte restarts the read timeout, so only these two can end a slow body.
  await assert.rejects(get(client.newBuilder().callTimeout(100).build(), '/trickle'), InterruptedIOException);
  console.log('The call timeout ended a slow body');
  await assert.rejects(get(client, '/trickle', AbortSignal.timeout(100)), InterruptedIOException);
  console.log('So did a signal');
}

void main();
