import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import { type OkHttpClient, Protocol, ProtocolException, Request, RequestBody } from '@okhttp-ts/okhttp';
import { Okio } from '@okhttp-ts/okio';
import { assertFails } from '../../../../support/assertions';
import { enableTls } from '../../../../support/enableTls';
import { EventRecorder } from '../../../../support/EventRecorder';
import {
  callOf,
  CONNECT,
  END,
  EXCHANGE,
  REQUEST_BODY,
  REQUEST_HEADERS,
  RESPONSE_BODY,
  RESPONSE_HEADERS,
} from '../../../../support/eventSequences';
import { MockSocketHandler } from '../../../../support/MockSocketHandler';
import { OkHttpClientTestRule } from '../../../../support/OkHttpClientTestRule';

const clientTestRule = new OkHttpClientTestRule();

describe('okhttp3.internal.http.HttpUpgradesTest', () => {
  let server: MockWebServer;
  let client: OkHttpClient;
  let recorder: EventRecorder;

  beforeEach(async () => {
    server = await clientTestRule.newServer();
    recorder = new EventRecorder();
    client = clientTestRule.newClientBuilder().eventListener(recorder.eventListener).build();
  });

  function requestUpgrade(body?: RequestBody) {
    return client.newCall(new Request({ url: server.url('/'), headers: { Connection: 'upgrade' }, body })).execute();
  }

  function enqueueUpgrade(handler: MockSocketHandler): void {
    server.enqueue(
      new MockResponse.Builder().code(101).addHeader('Connection', 'upgrade').socketHandler(handler).build(),
    );
  }

  async function upgrade(body?: RequestBody): Promise<void> {
    const words = ['hello', 'goodbye'];
    const handler = new MockSocketHandler();
    for (const word of words) handler.receiveRequest(`client says ${word}\n`).sendResponse(`server says ${word}\n`);
    enqueueUpgrade(handler.exhaustResponse().exhaustRequest());

    await using response = await requestUpgrade(body);
    expect(response.code).toBe(101);
    {
      await using sink = Okio.buffer(response.socket!.sink);
      await using source = Okio.buffer(response.socket!.source);
      for (const word of words) {
        await sink.writeUtf8(`client says ${word}\n`).flush();
        expect(await source.readUtf8Line()).toBe(`server says ${word}`);
      }
      expect(await source.exhausted()).toBe(true);
    }
    await handler.awaitSuccess();
  }

  async function normalRequest(): Promise<void> {
    server.enqueue(new MockResponse({ body: 'normal request' }));
    const response = await client.newCall(new Request({ url: server.url('/') })).execute();
    expect(await response.body.string()).toBe('normal request');
  }

  async function assertConnectionIndexes(...expected: number[]): Promise<void> {
    for (const index of expected) expect((await server.takeRequest()).connectionIndex).toBe(index);
  }

  test('upgrade', () => upgrade());

  test('upgradeWithEmptyRequestBody', () => upgrade(RequestBody.EMPTY));

  test('upgradeWithNonEmptyRequestBody', () => upgrade(RequestBody.create('Hello')));

  test('upgradeHttps', () => {
    client = enableTls(client, [server], [Protocol.HTTP_1_1]);
    return upgrade();
  });

  test('upgradeRefusedByServer', async () => {
    server.enqueue(new MockResponse({ body: 'normal request' }));
    await using response = await requestUpgrade();
    expect(response.code).toBe(200);
    expect(response.socket).toBeNull();
    expect(await response.body.string()).toBe('normal request');
    expect(recorder.recordedEventTypes()).toEqual(callOf(CONNECT, EXCHANGE, END));
  });

  test('upgradeForbiddenOnHttp2', async () => {
    client = enableTls(client, [server]);
    enqueueUpgrade(new MockSocketHandler());
    await assertFails(ProtocolException, requestUpgrade);
  });

  test('upgradesOnReusedConnection', async () => {
    await normalRequest();
    await upgrade();
    await assertConnectionIndexes(0, 0);
  });

  test('cannotReuseConnectionAfterUpgrade', async () => {
    await upgrade();
    await normalRequest();
    await assertConnectionIndexes(0, 1);
  });

  test.each([
    ['upgradeEventsWithoutRequestBody', undefined],
    ['upgradeEventsWithEmptyRequestBody', RequestBody.EMPTY],
    ['upgradeEventsWithNonEmptyRequestBody', RequestBody.create('Hello')],
  ])('%s', async (_, body) => {
    await upgrade(body);
    // The socket's two streams are reported as a second pair of bodies.
    const socket = ['RequestBodyStart', ...RESPONSE_BODY, 'RequestBodyEnd'] as const;
    expect(recorder.recordedEventTypes()).toEqual(
      callOf(CONNECT, REQUEST_HEADERS, body ? REQUEST_BODY : [], RESPONSE_HEADERS, 'FollowUpDecision', socket, END),
    );
  });
});
