// Cancels a call that is waiting for its response: directly, and with an abort signal.
import assert from 'node:assert/strict';
import { MockResponse, MockWebServer, SocketEffect } from '@okhttp-ts/mockwebserver';
import { IOException, OkHttpClient, Request } from '@okhttp-ts/okhttp';

async function main(): Promise<void> {
  await using server = new MockWebServer();
  await server.start();
  server.dispatcher = () => new MockResponse.Builder().onResponseStart(SocketEffect.Stall).build();
  const client = new OkHttpClient();
  const request = new Request({ url: server.url('/slow') });

  const call = client.newCall(request);
  const canceled = call.execute();
  await server.takeRequest();
  call.cancel();
  await assert.rejects(canceled, IOException);
  // The message depends on how far the call got, so ask the call.
  console.log('Canceled:', call.isCanceled());

  const controller = new AbortController();
  const aborted = client.newCall(request).execute({ signal: controller.signal });
  await server.takeRequest();
  controller.abort('the user left');
  await assert.rejects(aborted, { code: 'ABORT_ERR', cause: 'the user left' });
  console.log('Aborted:', controller.signal.reason);
}

void main();
