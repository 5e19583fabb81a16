import { finished } from 'node:stream/promises';
import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import { type Call, IOException, type OkHttpClient, Protocol, Request, type RequestBody } from '@okhttp-ts/okhttp';
import { assertFails } from '../../../../support/assertions';
import { enableTls } from '../../../../support/enableTls';
import { EventRecorder } from '../../../../support/EventRecorder';
import { OkHttpClientTestRule } from '../../../../support/OkHttpClientTestRule';
import { bodyOf } from '../../../../support/requestBodies';
import { sleep } from '../../../../support/waiting';

const clientTestRule = new OkHttpClientTestRule();

const CONNECTION_EVENT = /^(Call(Start|End)|Connect(Start|End)|Connection\w+|Canceled|(Request|Response)Failed)$/;

// Upstream's second mode interrupts the calling thread. Node's way to interrupt a caller is a signal, which cancels.
const PARAMETERS = ['CANCEL', 'ABORT'].flatMap((mode) => ['H2', 'HTTPS', 'HTTP'].map((type) => [mode, type]));

describe('okhttp3.internal.http.CancelTest', () => {
  let server: MockWebServer;
  let client: OkHttpClient;
  let recorder: EventRecorder;

  for (const [mode, type] of PARAMETERS) {
    const cancelTest = (name: string, body: () => Promise<void>) =>
      test(`${name} [${mode}, ${type}]`, async () => {
        server = await clientTestRule.newServer();
        recorder = new EventRecorder();
        client = clientTestRule.newClientBuilder().eventListener(recorder.eventListener).build();
        if (type !== 'HTTP') client = enableTls(client, [server], type === 'H2' ? undefined : [Protocol.HTTP_1_1]);
        await body();
      });

    const newCall = (body?: RequestBody): Call => client.newCall(new Request({ url: server.url('/'), body }));

    const start = (call: Call) => {
      const controller = new AbortController();
      return {
        response: call.execute(mode === 'ABORT' ? { signal: controller.signal } : undefined),
        cancelLater: () => sleep(150).then(() => (mode === 'ABORT' ? controller.abort() : call.cancel())),
      };
    };

    const cancelInMidResponse = async () => {
      // 8 MiB, which would take 16 seconds.
      server.enqueue(
        new MockResponse.Builder()
          .body(new Uint8Array(8 << 20))
          .throttleBody(64 * 1024, 125)
          .build(),
      );
      const { response, cancelLater } = start(newCall());
      const stream = (await response).body.byteStream();
      const canceled = cancelLater();
      await assertFails(IOException, () => finished(stream.resume()));
      await canceled;
      expect(client.connectionPool.connectionCount()).toBe(type === 'H2' ? 1 : 0);
    };

    cancelTest('cancelWritingRequestBody', async () => {
      server.enqueue(new MockResponse());
      const call = newCall(
        bodyOf(async (sink) => {
          void cancelLater();
          for (let i = 0; i < 100; i++) {
            await sink.writeByte(0).flush();
            await sleep(50);
          }
          throw new Error('Expected connection to be closed');
        }),
      );
      const { response, cancelLater } = start(call);
      await assertFails(IOException, () => response);
      expect(call.isCanceled()).toBe(true);
    });

    cancelTest('cancelReadingResponseBody', cancelInMidResponse);

    cancelTest('cancelAndFollowup', async () => {
      const takeEvents = () =>
        recorder.eventSequence
          .splice(0)
          .map((it) => it.name)
          .filter((it) => CONNECTION_EVENT.test(it));

      await cancelInMidResponse();
      const events = takeEvents();
      expect(events.slice(0, 4)).toEqual(['CallStart', 'ConnectStart', 'ConnectEnd', 'ConnectionAcquired']);
      for (const name of ['Canceled', 'ResponseFailed', 'ConnectionReleased']) expect(events).toContain(name);

      server.enqueue(new MockResponse({ body: '.' }));
      expect(await (await newCall().execute()).body.string()).toBe('.');
      const reconnect = type === 'H2' ? [] : ['ConnectStart', 'ConnectEnd'];
      expect(takeEvents()).toEqual(['CallStart', ...reconnect, 'ConnectionAcquired', 'ConnectionReleased', 'CallEnd']);
    });
  }
});
