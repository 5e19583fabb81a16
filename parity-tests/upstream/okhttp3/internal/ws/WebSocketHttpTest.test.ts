import { setTimeout as sleep } from 'node:timers/promises';
import { MockResponse, MockWebServer, SocketEffect } from '@okhttp-ts/mockwebserver';
import { type OkHttpClient, Protocol, Request, type WebSocket, type WebSocketListener } from '@okhttp-ts/okhttp';
import {
  ByteString,
  EOFException,
  IllegalArgumentException,
  InterruptedIOException,
  ProtocolException,
  RuntimeException,
  SocketTimeoutException,
} from '@okhttp-ts/okio';
import { CountDownLatch } from '../../../../../okhttp/src/java/CountDownLatch';
import { TaskRunner } from '../../../../../okhttp/src/okhttp3/internal/concurrent/TaskRunner';
import { UnreadableResponseBody } from '../../../../../okhttp/src/okhttp3/internal/UnreadableResponseBody';
import { RealWebSocket } from '../../../../../okhttp/src/okhttp3/internal/ws/RealWebSocket';
import { WebSocketProtocol } from '../../../../../okhttp/src/okhttp3/internal/ws/WebSocketProtocol';
import { assertThrows } from '../../../../support/assertions';
import { EventRecorder } from '../../../../support/EventRecorder';
import { OkHttpClientTestRule } from '../../../../support/OkHttpClientTestRule';
import { Stopwatch } from '../../../../support/Stopwatch';
import { localhostHandshakeCertificates, RecordingHostnameVerifier } from '../../../../support/tls';
import { WebSocketRecorder } from '../../../../support/WebSocketRecorder';
import { SeededRandom } from './SeededRandom';

const clientTestRule = new OkHttpClientTestRule();

/** The answer to the key that `SeededRandom` makes. */
const ACCEPT = 'ujmZX4KXZqjwy6vi1aQFH5p4Ygk=';
const GREETING = 'Hello, WebSockets!';

describe('okhttp3.internal.ws.WebSocketHttpTest', () => {
  let webServer: MockWebServer;
  let httpClient: OkHttpClient;
  let clientEvents: WebSocketRecorder;
  let serverEvents: WebSocketRecorder;

  beforeEach(async () => {
    webServer = new MockWebServer();
    await webServer.start();
    clientEvents = new WebSocketRecorder('client');
    serverEvents = new WebSocketRecorder('server');
    httpClient = clientTestRule
      .newClientBuilder()
      .addInterceptor(async (chain) => {
        const response = await chain.proceed(chain.request());
        expect(response.body).not.toBeNull();
        return response;
      })
      .build();
  });

  afterEach(async () => {
    try {
      clientEvents.assertExhausted();
    } finally {
      await webServer.close();
    }
  });

  function configure(change: (builder: OkHttpClient.Builder) => OkHttpClient.Builder) {
    httpClient = change(httpClient.newBuilder()).build();
  }

  function connect(request = new Request({ url: webServer.url('/') })) {
    return new RealWebSocket({
      taskRunner: TaskRunner.INSTANCE,
      originalRequest: request,
      listener: clientEvents,
      random: new SeededRandom(),
      pingIntervalMillis: httpClient.pingIntervalMillis,
      extensions: null,
      minimumDeflateSize: 0,
      webSocketCloseTimeout: httpClient.webSocketCloseTimeout,
    }).connect(httpClient);
  }

  function enqueueUpgrade(listener: WebSocketListener.Like = serverEvents, response = new MockResponse.Builder()) {
    webServer.enqueue(response.webSocketUpgrade(listener).build());
  }

  /** Connects, and returns both ends once they are open. */
  async function open({ request, extensions }: { request?: Request; extensions?: string } = {}) {
    const response = new MockResponse.Builder();
    enqueueUpgrade(serverEvents, extensions ? response.addHeader('Sec-WebSocket-Extensions', extensions) : response);
    const client = connect(request);
    expect(await clientEvents.assertOpen()).toBe(client);
    return { client, server: (await serverEvents.assertOpen()) as RealWebSocket };
  }

  type Ends = Awaited<ReturnType<typeof open>>;

  async function toServer({ client }: Ends, text: string) {
    client.send(text);
    await serverEvents.assertTextMessage(text);
  }

  async function toClient({ server }: Ends, text: string) {
    server.send(text);
    await clientEvents.assertTextMessage(text);
  }

  async function close({ client, server }: Ends) {
    server.close(1001, '');
    await clientEvents.assertClosing(1001, '');
    client.close(1000, '');
    await serverEvents.assertClosing(1000, '');
    await clientEvents.assertClosed(1001, '');
    await serverEvents.assertClosed(1000, '');
    clientEvents.assertExhausted();
    serverEvents.assertExhausted();
  }

  /** The server gets the client's close, and answers with its own. */
  async function answerClose({ server }: Ends, received: [number, string], answer: [number, string | null]) {
    await serverEvents.assertClosing(...received);
    server.close(...answer);
    await clientEvents.assertClosing(answer[0], answer[1] ?? '');
    await clientEvents.assertClosed(answer[0], answer[1] ?? '');
    await serverEvents.assertClosed(...received);
    serverEvents.assertExhausted();
  }

  function throwFromNext(event: keyof WebSocketListener) {
    const error = new RuntimeException();
    clientEvents.setNextEventDelegate({
      [event]() {
        throw error;
      },
    });
    return error;
  }

  test('textMessage', async () => {
    const ends = await open();
    await toServer(ends, GREETING);
    await close(ends);
  });

  test('binaryMessage', async () => {
    const ends = await open();
    ends.client.send(ByteString.encodeUtf8('Hello!'));
    await serverEvents.assertBinaryMessage(ByteString.encodeUtf8('Hello!'));
    await close(ends);
  });

  test('serverMessage', async () => {
    const ends = await open();
    await toClient(ends, GREETING);
    await close(ends);
  });

  test('throwingOnOpenFailsImmediately', async () => {
    const error = throwFromNext('onOpen');
    enqueueUpgrade();
    connect();
    await serverEvents.assertOpen();
    await serverEvents.assertFailure(EOFException);
    serverEvents.assertExhausted();
    await clientEvents.assertFailure(error);
  });

  test('throwingOnMessageClosesImmediatelyAndFails', async () => {
    const { server } = await open();
    const error = throwFromNext('onMessage');
    server.send(GREETING);
    await clientEvents.assertFailure(error);
    await serverEvents.assertFailure(EOFException);
    serverEvents.assertExhausted();
  });

  test('throwingOnClosingClosesImmediatelyAndFails', async () => {
    const { server } = await open();
    const error = throwFromNext('onClosing');
    server.close(1000, 'bye');
    await clientEvents.assertFailure(error);
    await serverEvents.assertFailure();
    serverEvents.assertExhausted();
  });

  test('unplannedCloseHandledByCloseWithoutFailure', async () => {
    const { server } = await open();
    clientEvents.setNextEventDelegate({ onClosing: (webSocket) => webSocket.close(1000, null) });
    server.close(1001, 'bye');
    await clientEvents.assertClosed(1001, 'bye');
    await serverEvents.assertClosing(1000, '');
    await serverEvents.assertClosed(1000, '');
    serverEvents.assertExhausted();
  });

  test('unplannedCloseHandledWithoutFailure', async () => close(await open()));

  test('non101RetainsBody', async () => {
    webServer.enqueue(new MockResponse({ body: 'Body' }));
    connect();
    await clientEvents.assertRefused(200, 'Body', ProtocolException, "Expected HTTP 101 response but was '200 OK'");
  });

  test('notFound', async () => {
    webServer.enqueue(new MockResponse.Builder().status('HTTP/1.1 404 Not Found').build());
    connect();
    await clientEvents.assertRefused(
      404,
      null,
      ProtocolException,
      "Expected HTTP 101 response but was '404 Not Found'",
    );
  });

  test('clientTimeoutClosesBody', async () => {
    webServer.enqueue(new MockResponse({ code: 408 }));
    const ends = await open();
    await toServer(ends, 'abc');
    await toClient(ends, 'def');
    await close(ends);
  });

  for (const [suffix, name, wrongValue] of [
    ['ConnectionHeader', 'Connection', 'Downgrade'],
    ['UpgradeHeader', 'Upgrade', 'Pepsi'],
    ['MagicHeader', 'Sec-WebSocket-Accept', 'magic'],
  ] as const) {
    for (const value of [null, wrongValue]) {
      test(`${value === null ? 'missing' : 'wrong'}${suffix}`, async () => {
        const headers = { Connection: 'Upgrade', Upgrade: 'websocket', 'Sec-WebSocket-Accept': ACCEPT };
        const response = new MockResponse({ code: 101, headers }).newBuilder().removeHeader(name);
        webServer.enqueue((value === null ? response : response.addHeader(name, value)).build());
        webServer.enqueue(new MockResponse.Builder().onRequestStart(new SocketEffect.CloseSocket()).build());

        const webSocket = connect();
        const message = `Expected '${name}' header value '${headers[name]}' but was '${value}'`;
        await clientEvents.assertRefused(101, null, ProtocolException, message);
        webSocket.cancel();
      });
    }
  }

  test('clientIncludesForbiddenHeader', async () => {
    connect(new Request({ url: webServer.url('/'), headers: { 'Sec-WebSocket-Extensions': 'permessage-deflate' } }));
    await clientEvents.assertFailure(ProtocolException, "Request header not permitted: 'Sec-WebSocket-Extensions'");
  });

  test('webSocketAndApplicationInterceptors', async () => {
    let intercepted = 0;
    configure((it) =>
      it.addInterceptor(async (chain) => {
        expect(chain.request().body).toBeNull();
        const response = await chain.proceed(chain.request());
        expect(response.header('Connection')).toBe('Upgrade');
        expect(response.body).toBeInstanceOf(UnreadableResponseBody);
        intercepted++;
        return response;
      }),
    );
    const ends = await open();
    expect(intercepted).toBe(1);
    await close(ends);
  });

  test('webSocketAndNetworkInterceptors', async () => {
    const interceptor = jest.fn();
    configure((it) => it.addNetworkInterceptor(interceptor));
    await close(await open());
    expect(interceptor).not.toHaveBeenCalled();
  });

  test('overflowOutgoingQueue', async () => {
    const ends = await open();
    const message = ByteString.of(new Uint8Array(1024 * 1024));
    let count = 0;
    while (ends.client.send(message)) {
      expect(ends.client.queueSize()).toBe(++count * message.size);
      expect(count).toBeLessThan(32);
    }

    for (let i = 0; i < count; i++) await serverEvents.assertBinaryMessage(message);
    await answerClose(ends, [1001, ''], [1000, null]);
  });

  test('closeReasonMaximumLength', async () => {
    const ends = await open();
    ends.client.close(1000, 'C'.repeat(123));
    await answerClose(ends, [1000, 'C'.repeat(123)], [1000, 'S'.repeat(123)]);
  });

  test('closeReasonTooLong', async () => {
    const ends = await open();
    const reason = 'X'.repeat(124);
    assertThrows(IllegalArgumentException, () => ends.client.close(1000, reason), `reason.size() > 123: ${reason}`);
    ends.client.close(1000, null);
    await answerClose(ends, [1000, ''], [1000, null]);
  });

  for (const [name, scheme] of Object.entries({
    wsScheme: 'ws',
    wsUppercaseScheme: 'WS',
    wssScheme: 'wss',
    httpsScheme: 'https',
  })) {
    test(name, async () => {
      if (scheme.length > 2) {
        const certificates = localhostHandshakeCertificates();
        webServer.useHttps(certificates.sslSocketFactory());
        configure((it) =>
          it
            .sslSocketFactory(certificates.sslSocketFactory(), certificates.trustManager)
            .hostnameVerifier(new RecordingHostnameVerifier()),
        );
      }
      const request = new Request.Builder().url(`${scheme}://${webServer.hostName}:${webServer.port}/`).build();
      const ends = await open({ request });
      await toServer(ends, 'abc');
      await close(ends);
    });
  }

  async function timesOut(webSocket: WebSocket) {
    await clientEvents.assertFailure(SocketTimeoutException, 'timeout', 'Read timed out');
    expect(webSocket.close(1000, null)).toBe(false);
  }

  test('readTimeoutAppliesToHttpRequest', async () => {
    configure((it) => it.readTimeout(200));
    webServer.enqueue(new MockResponse.Builder().onResponseStart(SocketEffect.Stall).build());
    await timesOut(connect());
  });

  test('readTimeoutAppliesWithinFrames', async () => {
    configure((it) => it.readTimeout(500));
    webServer.dispatcher = (request) => {
      const accept = WebSocketProtocol.acceptHeader(request.headers.get('Sec-WebSocket-Key')!);
      const headers = { Connection: 'Upgrade', Upgrade: 'websocket', 'Sec-WebSocket-Accept': accept };
      return new MockResponse.Builder().code(101).body(ByteString.of(0x81)).headers(headers).build();
    };
    const webSocket = connect();
    await clientEvents.assertOpen();
    await timesOut(webSocket);
  });

  test('readTimeoutDoesNotApplyAcrossFrames', async () => {
    configure((it) => it.readTimeout(500));
    const ends = await open();
    await sleep(750);
    await toClient(ends, 'abc');
    await close(ends);
  });

  const counts = (it: RealWebSocket) => [it.sentPingCount(), it.receivedPingCount(), it.receivedPongCount()];

  test('clientPingsServerOnInterval', async () => {
    configure((it) => it.pingInterval(500));
    const watch = new Stopwatch();
    const ends = await open();
    while (ends.client.receivedPongCount() < 3) await sleep(10);

    watch.expectElapsed(1500);
    expect(counts(ends.client)).toEqual([3, 0, 3]);
    expect(counts(ends.server)).toEqual([0, 3, 0]);
    await close(ends);
  });

  test('clientDoesNotPingServerByDefault', async () => {
    const ends = await open();
    await sleep(1000);
    expect(counts(ends.client)).toEqual([0, 0, 0]);
    expect(counts(ends.server)).toEqual([0, 0, 0]);
    await close(ends);
  });

  test('unacknowledgedPingFailsConnection', async () => {
    configure((it) => it.pingInterval(500));
    // Until this opens, the server reads nothing, and so sends no pong.
    const latch = new CountDownLatch(1);
    enqueueUpgrade({ onOpen: () => latch.await() });
    const watch = new Stopwatch();
    connect();
    await clientEvents.assertOpen();
    const message = "sent ping but didn't receive pong within 500ms (after 0 successful ping/pongs)";
    await clientEvents.assertFailure(SocketTimeoutException, message);
    latch.countDown();
    watch.expectElapsed(1000);
  });

  test('clientCancelsIfCloseIsNotAcknowledged', async () => {
    const { client, server } = await open();
    const watch = new Stopwatch();
    client.close(1000, 'goodbye', 500);
    await serverEvents.assertClosing(1000, 'goodbye');
    await clientEvents.assertFailure();
    watch.expectElapsed(500);

    server.close(1000, null);
    await serverEvents.assertClosed(1000, 'goodbye');
  });

  test('webSocketsDontTriggerEventListener', async () => {
    const recorder = new EventRecorder();
    configure((it) => it.eventListener(recorder.eventListener));
    const ends = await open();
    await toServer(ends, 'Web Sockets and Events?!');
    ends.client.close(1000, '');
    await answerClose(ends, [1000, ''], [1000, '']);
    expect(recorder.recordedEventTypes()).toEqual([]);
  });

  test('callTimeoutAppliesToSetup', async () => {
    webServer.enqueue(new MockResponse.Builder().headersDelay(20_000).build());
    configure((it) => it.readTimeout(0).writeTimeout(0).callTimeout(100));
    connect();
    await clientEvents.assertFailure(InterruptedIOException, 'timeout');
  });

  test('callTimeoutDoesNotApplyOnceConnected', async () => {
    configure((it) => it.callTimeout(1500));
    const ends = await open();
    await sleep(1600);
    await toClient(ends, GREETING);
    await close(ends);
  });

  test('webSocketConnectionIsReleased', async () => {
    configure((it) => it.protocols([Protocol.HTTP_1_1]));
    webServer.enqueue(new MockResponse({ code: 404, body: 'not found!' }));
    webServer.enqueue(new MockResponse());
    connect();
    await clientEvents.assertFailure();

    await (await httpClient.newCall(new Request({ url: webServer.url('/') })).execute()).close();
    expect((await webServer.takeRequest()).exchangeIndex).toBe(0);
    expect((await webServer.takeRequest()).exchangeIndex).toBe(1);
  });

  test('closeWithoutSuccessfulConnect', async () => {
    const webSocket = httpClient.newWebSocket(new Request({ url: webServer.url('/') }), clientEvents);
    expect(webSocket.send('hello')).toBe(true);
    expect(webSocket.close(1000, null)).toBe(true);
    await webServer.takeRequest();
    clientEvents.assertExhausted();

    webSocket.cancel();
    await clientEvents.assertFailure();
  });

  test('reconnectingToNonWebSocket', async () => {
    const refusal = new MockResponse.Builder().bodyDelay(100).body('Wrong endpoint').code(401).build();
    for (let i = 0; i < 30; i++) webServer.enqueue(refusal);
    const request = new Request({ url: webServer.url('/') });
    const failures = new CountDownLatch(21);
    const webSockets: WebSocket[] = [];
    const reconnect = () => {
      const onFailure = () => {
        failures.countDown();
        if (webSockets.length <= 20) reconnect();
      };
      webSockets.push(httpClient.newWebSocket(request, { onFailure }));
    };

    reconnect();
    while (webSockets.length <= 20) await webServer.takeRequest(50);
    for (const webSocket of webSockets) webSocket.cancel();
    expect(await failures.await(20_000)).toBe(true);
  });

  for (const [name, extensions] of Object.entries({
    compressedMessages: 'permessage-deflate',
    compressedMessagesNoClientContextTakeover: 'permessage-deflate; client_no_context_takeover',
    compressedMessagesNoServerContextTakeover: 'permessage-deflate; server_no_context_takeover',
    serverMaxWindowBitsJustRight: 'permessage-deflate; server_max_window_bits=15',
  })) {
    test(name, async () => {
      const ends = await open({ extensions });
      // The third pair of messages can refer back to the first.
      for (const length of [1024, 0, 2048]) {
        await toClient(ends, 'a'.repeat(length));
        await toServer(ends, 'b'.repeat(length));
      }
      await close(ends);
      expect((await webServer.takeRequest()).headers.get('Sec-WebSocket-Extensions')).toBe('permessage-deflate');
    });
  }

  for (const [name, parameter] of Object.entries({
    unexpectedExtensionParameter: 'unknown_parameter=15',
    clientMaxWindowBitsIncluded: 'client_max_window_bits=15',
    serverMaxWindowBitsTooLow: 'server_max_window_bits=7',
    serverMaxWindowBitsTooHigh: 'server_max_window_bits=16',
  })) {
    test(name, async () => {
      const ends = await open({ extensions: `permessage-deflate; ${parameter}` });
      await answerClose(ends, [1010, 'unexpected Sec-WebSocket-Extensions in response header'], [1010, '']);
    });
  }
});
