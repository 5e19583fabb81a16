import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import { Headers, IOException, type OkHttpClient, Request, type RequestBody } from '@okhttp-ts/okhttp';
import { assertFails } from '../../support/assertions';
import { AsyncRequestBody } from '../../support/AsyncRequestBody';
import { enableTls } from '../../support/enableTls';
import { EventRecorder } from '../../support/EventRecorder';
import {
  callOf,
  CONNECT,
  END,
  REQUEST_HEADERS,
  RESPONSE_BODY,
  RESPONSE_HEADERS,
  SECURE_CONNECT,
} from '../../support/eventSequences';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';
import { TestLogHandler } from '../../support/TestLogHandler';
import { bodyOf } from '../../support/requestBodies';
import { sleep } from '../../support/waiting';

// The server warns of connections that end before a request does.
new TestLogHandler('mockwebserver3.MockWebServer');
const clientTestRule = new OkHttpClientTestRule();

/** Keeps writing until a write fails. */
const slowRequestBody = bodyOf(async (sink) => {
  for (let i = 0; i < 50; i++) {
    await sink.writeUtf8('abc').flush();
    await sleep(100);
  }
  throw new Error('No write failed');
});

describe('okhttp3.ServerTruncatesRequestTest', () => {
  let server: MockWebServer;
  let client: OkHttpClient;
  let recorder: EventRecorder;

  beforeEach(async () => {
    server = await clientTestRule.newServer();
    recorder = new EventRecorder();
    client = clientTestRule.newClientBuilder().eventListener(recorder.eventListener).build();
  });

  const execute = (body?: RequestBody) => client.newCall(new Request({ url: server.url('/'), body })).execute();
  const truncating = () => new MockResponse.Builder().doNotReadRequestBody();

  async function assertPoolIsHealthy(): Promise<void> {
    server.enqueue(new MockResponse({ body: 'healthy' }));
    expect(await (await execute()).body.string()).toBe('healthy');
  }

  for (const http2 of [false, true]) {
    const version = http2 ? 'Http2' : 'Http1';

    test(`serverTruncatesRequestOnLongPost${version}`, async () => {
      if (http2) client = enableTls(client, [server]);
      server.enqueue(truncating().body('abc').build());
      expect(await (await execute(slowRequestBody)).body.string()).toBe('abc');

      expect(recorder.recordedEventTypes()).toEqual(
        callOf(
          http2 ? SECURE_CONNECT : CONNECT,
          REQUEST_HEADERS,
          'RequestBodyStart',
          'RequestFailed',
          RESPONSE_HEADERS,
          'FollowUpDecision',
          RESPONSE_BODY,
          END,
        ),
      );
      await assertPoolIsHealthy();
    });

    test(`serverTruncatesRequestButTrailersCanStillBeRead${version}`, async () => {
      if (http2) client = enableTls(client, [server]);
      const trailers = Headers.of('caboose', 'xyz');
      const builder = truncating().trailers(trailers);
      server.enqueue((http2 ? builder.body('abc') : builder.chunkedBody('abc', 1)).build());

      await using response = await execute(slowRequestBody);
      expect(await response.body.string()).toBe('abc');
      expect(await response.trailers()).toEqual(trailers);
    });
  }

  test('serverTruncatesRequestHttp2OnDuplexRequest', async () => {
    client = enableTls(client, [server]);
    server.enqueue(truncating().body('abc').build());
    const body = new AsyncRequestBody();
    expect(await (await execute(body)).body.string()).toBe('abc');

    const sink = await body.takeSink();
    await assertFails(IOException, () => slowRequestBody.writeTo(sink));
    await assertFails(IOException, () => sink.close());
    await assertPoolIsHealthy();
  });

  test('noAttemptToReadResponseIfLoadingRequestBodyIsSourceOfFailure', async () => {
    server.enqueue(new MockResponse({ body: 'abc' }));
    await assertFails(IOException, () => execute(bodyOf(() => Promise.reject(new IOException('boom')))), 'boom');
    expect(server.requestCount).toBe(0);
    expect(await (await execute()).body.string()).toBe('abc');
  });
});
