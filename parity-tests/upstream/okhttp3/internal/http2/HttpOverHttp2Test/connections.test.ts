import { MockResponse, QueueDispatcher, type RecordedRequest, Settings, SocketEffect } from '@okhttp-ts/mockwebserver';
import { type Call, type Connection, EventListener, Protocol, Request } from '@okhttp-ts/okhttp';
import { IOException, TimeUnit } from '@okhttp-ts/okio';
import { yieldToEventLoop } from '@okhttp-ts/okio/internal';
import type { RealConnection } from '../../../../../../okhttp/src/okhttp3/internal/connection/RealConnection';
import { discard } from '../../../../../../okhttp/src/okhttp3/internal/UtilJvm';
import { RecordingOkAuthenticator } from '../../../../../support/RecordingOkAuthenticator';
import {
  assertBody,
  assertExchangeIndexes,
  client,
  configure,
  enqueue,
  get,
  Http2Connection,
  mock,
  newCall,
  protocol,
  scheme,
  server,
  suite,
  takeRequest,
  testLogHandler,
} from './fixture';

const WINDOW = Http2Connection.OKHTTP_CLIENT_WINDOW_SIZE;

/** Starts a call whose body has `byteCount` bytes, and waits until a whole window of it has arrived. */
async function fillWindow(byteCount: number) {
  enqueue(mock().body(new Uint8Array(byteCount)), 'abc', 'XXX');
  const call = newCall();
  const response = await call.execute();
  for (let frames = 0; frames < WINDOW / 16384;) {
    if ((await testLogHandler.take()) === 'FINE: << 0x00000003 16384 DATA          ') frames++;
  }
  return { call, response };
}

async function awaitShutdown(connection: Connection | null) {
  while ((connection as RealConnection).isHealthy(false)) await yieldToEventLoop();
}

const thenShutdown = (body: string) => mock().body(body).onResponseEnd(SocketEffect.ShutdownConnection);

function onConnectionAcquired(block: (connection: Connection) => void): EventListener {
  return new (class extends EventListener {
    override connectionAcquired(_call: Call, connection: Connection) {
      block(connection);
    }
  })();
}

/** Enqueues a call, and resolves with its body or its failure. */
function enqueueCall(path = '/'): Promise<string | IOException> {
  return new Promise((resolve) => {
    newCall(path).enqueue({
      onResponse: (_call, response) => resolve(response.body.string()),
      onFailure: (_call, e) => resolve(e),
    });
  });
}

suite((test) => {
  test('connectionReuse', async () => {
    enqueue('ABCDEF', 'GHIJKL');
    await using response1 = await get('/r1');
    await using response2 = await get('/r1');
    expect(await response1.body.source().readUtf8(3)).toBe('ABC');
    expect(await response2.body.source().readUtf8(3)).toBe('GHI');
    expect(await response1.body.source().readUtf8(3)).toBe('DEF');
    expect(await response2.body.source().readUtf8(3)).toBe('JKL');
    expect(await server.takeRequest()).toMatchObject({ connectionIndex: 0, exchangeIndex: 0 });
    expect(await server.takeRequest()).toMatchObject({ connectionIndex: 0, exchangeIndex: 1 });
  });

  test('connectionWindowUpdateAfterCanceling', async () => {
    const { call, response } = await fillWindow(WINDOW + 1);
    call.cancel();
    expect(await discard(response.body.source(), 1, TimeUnit.SECONDS)).toBe(false);
    await assertBody('abc');
    await response.close();
  });

  test('connectionWindowUpdateOnClose', async () => {
    const { call, response } = await fillWindow(WINDOW + 1);
    call.cancel();
    await response.close();
    await assertBody('abc');
  });

  test('concurrentRequestWithEmptyFlowControlWindow', async () => {
    const { response } = await fillWindow(WINDOW);
    expect(response.body.contentLength()).toBe(WINDOW);
    expect(await response.body.source().read(new Uint8Array(8192))).toBe(8192);

    const response2 = await get();
    expect(response2.code).toBe(200);
    await response.close();
    expect(await response2.body.string()).toBe('abc');
  });

  test('cancelWithStreamNotCompleted', async () => {
    enqueue('abc', 'def');
    const call = newCall();
    await using _response = await call.execute();
    call.cancel();

    expect(client.connectionPool.connectionCount()).toBe(1);
    await assertBody('def');
    await assertExchangeIndexes(0);
  });

  test('settingsLimitsMaxConcurrentStreams', async () => {
    enqueue(mock().settings(new Settings().set(Settings.MAX_CONCURRENT_STREAMS, 2)));
    await assertBody('');

    const bodies = ['ABC', 'DEF', 'GHI'];
    enqueue(...bodies);
    const responses = [await get(), await get(), await get()];
    for (const [i, response] of responses.entries()) expect(await response.body.string()).toBe(bodies[i]);
    await assertExchangeIndexes(0, 1, 2, 0);
  });

  test('connectionNotReusedAfterShutdown', async () => {
    enqueue(thenShutdown('ABC'), 'DEF', 'XXX');
    const connections: Connection[] = [];
    configure((it) => it.eventListener(onConnectionAcquired((connection) => connections.push(connection))));

    await assertBody('ABC');
    await awaitShutdown(connections[0]);
    await assertBody('DEF');
    await assertExchangeIndexes(0, 0);
  });

  test('connectionShutdownAfterHealthCheck', async () => {
    enqueue(thenShutdown('ABC'), 'DEF');
    let executedCall = false;
    const client2 = client
      .newBuilder()
      .addNetworkInterceptor(async (chain) => {
        // This call's connection passed its health check. Another call now gets it shut down.
        if (!executedCall) {
          executedCall = true;
          await assertBody('ABC');
          await awaitShutdown(chain.connection());
        }
        return chain.proceed(chain.request());
      })
      .build();

    await assertBody('DEF', client2.newCall(new Request({ url: server.url('/') })).execute());
    await assertExchangeIndexes(0, 0);
  });

  test('responseHeadersAfterGoaway', async () => {
    enqueue(mock().headersDelay(1, TimeUnit.SECONDS).body('ABC'), thenShutdown('DEF'));
    const results: unknown[] = [];
    await Promise.all([enqueueCall(), enqueueCall()].map(async (it) => results.push(await it)));
    expect(results[0]).toBe('DEF');
    expect(results[1]).toBe('ABC');
    expect(server.requestCount).toBe(2);
  });

  test(
    'concurrentHttp2ConnectionsDeduplicated',
    async () => {
      const getViaProxy = (path: string) =>
        client.newCall(new Request({ url: `https://android.com/${path}` })).execute();
      let call2: Promise<void> | null = null;
      server.dispatcher = new (class extends QueueDispatcher {
        override async dispatch(request: RecordedRequest) {
          const result = await super.dispatch(request);
          // The whole of the second call happens while the first waits for its tunnel.
          if (call2 === null) await (call2 = assertBody('call2 response', getViaProxy('call2')));
          return result;
        }
      })();
      enqueue(mock().inTunnel(), mock().inTunnel(), 'call2 response', 'call1 response');
      configure((it) => it.proxy(server.proxyAddress));

      await assertBody('call1 response', getViaProxy('call1'));
      await call2;
      expect(await server.takeRequest()).toMatchObject({ method: 'CONNECT', exchangeIndex: 0 });
      expect(await server.takeRequest()).toMatchObject({ method: 'CONNECT', exchangeIndex: 0 });
      expect((await takeRequest('GET /call2 HTTP/2', 'android.com')).exchangeIndex).toBe(0);
      expect((await takeRequest('GET /call1 HTTP/2', 'android.com')).exchangeIndex).toBe(1);
      expect(client.connectionPool.connectionCount()).toBe(1);
    },
    [Protocol.HTTP_2],
  );

  test('shutdownAfterLateCoalescing', async () => {
    let callCount = 0;
    const listener = onConnectionAcquired(() => void (++callCount === 2 && server.close()));
    configure((it) => it.eventListener(listener));
    expect(await Promise.all([enqueueCall(''), enqueueCall('')])).toEqual([
      expect.any(IOException),
      expect.any(IOException),
    ]);
  });

  const getAndroid = () =>
    client.newCall(new Request({ url: server.url('/').resolve('//android.com/foo')! })).execute();

  async function takeConnect() {
    const request = await server.takeRequest();
    expect(request.requestLine).toBe(`CONNECT android.com:${scheme === 'https' ? 443 : 80} HTTP/1.1`);
    return request;
  }

  test('http2WithProxy', async () => {
    enqueue(mock().inTunnel(), 'ABCDE');
    configure((it) => it.proxy(server.proxyAddress));

    const response = await getAndroid();
    expect(await response.body.string()).toBe('ABCDE');
    expect(response.code).toBe(200);
    expect(response.message).toBe('');
    expect(response.protocol).toBe(protocol);
    await takeConnect();
    await takeRequest('GET /foo HTTP/2', 'android.com');
  });

  test('proxyAuthenticateOnConnect', async () => {
    const challenge = new MockResponse({ code: 407, headers: { 'Proxy-Authenticate': 'Basic realm="localhost"' } });
    enqueue(challenge.newBuilder().inTunnel(), mock().inTunnel(), 'response body');
    configure((it) =>
      it.proxy(server.proxyAddress).proxyAuthenticator(new RecordingOkAuthenticator('password', 'Basic')),
    );

    await assertBody('response body', getAndroid());
    expect((await takeConnect()).headers.get('Proxy-Authorization')).toBeNull();
    expect((await takeConnect()).headers.get('Proxy-Authorization')).toBe('password');
    expect((await takeRequest('GET /foo HTTP/2', 'android.com')).headers.get('Proxy-Authorization')).toBeNull();
  });
});
