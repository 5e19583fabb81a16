import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import {
  ConnectionPool,
  Headers,
  type HttpUrl,
  InetSocketAddress,
  IOException,
  type OkHttpClient,
  Request,
  SSLException,
  TimeUnit,
} from '@okhttp-ts/okhttp';
import { assertFails } from '../../support/assertions';
import { DoubleInetAddressDns } from '../../support/DoubleInetAddressDns';
import { enableTls } from '../../support/enableTls';
import { FakeDns } from '../../support/FakeDns';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';
import { RecordingConnectionListener } from '../../support/RecordingConnectionListener';

const rule = new OkHttpClientTestRule();

const CONNECTED = ['ConnectStart', 'ConnectEnd'];
const USED = ['ConnectionAcquired', 'ConnectionReleased'];

describe('okhttp3.ConnectionListenerTest', () => {
  describe.each([true, false])('fastFallback=%s', (fastFallback) => {
    let server: MockWebServer;
    let client: OkHttpClient;
    let listener: RecordingConnectionListener;

    beforeEach(async () => {
      server = await rule.newServer();
      listener = new RecordingConnectionListener();
      const pool = new ConnectionPool(5, 5, TimeUnit.MINUTES, undefined, listener);
      client = rule.newClientBuilder().connectionPool(pool).fastFallback(fastFallback).build();
    });

    afterEach(() => {
      client.connectionPool.evictAll();
      expect(client.connectionPool.connectionCount()).toBe(0);
    });

    const execute = (url: HttpUrl | string = server.url('/')) => client.newCall(new Request({ url })).execute();

    /** Makes a call that succeeds, and closes its response unread. */
    async function succeed(url?: string) {
      server.enqueue(new MockResponse());
      await using response = await execute(url);
      expect(response.code).toBe(200);
    }

    const serverAddress = async () => new InetSocketAddress((await client.dns.lookup(server.hostName))[0], server.port);

    test('successfulCallEventSequence', async () => {
      server.enqueue(new MockResponse({ body: 'abc' }));
      const response = await execute();
      expect(response.code).toBe(200);
      expect(await response.body.string()).toBe('abc');
      expect(listener.recordedEventTypes()).toEqual([...CONNECTED, ...USED]);
    });

    test('failedCallEventSequence', async () => {
      server.enqueue(new MockResponse.Builder().headersDelay(2, TimeUnit.SECONDS).build());
      client = client.newBuilder().readTimeout(250).build();
      await assertFails(IOException, execute, 'timeout');
      expect(listener.recordedEventTypes()).toEqual([
        ...CONNECTED,
        'ConnectionAcquired',
        'NoNewExchanges',
        'ConnectionReleased',
        'ConnectionClosed',
      ]);
    });

    test('secondCallEventSequence', async () => {
      client = enableTls(client, [server]);
      await succeed();
      await succeed();
      expect(listener.recordedEventTypes()).toEqual([...CONNECTED, ...USED, ...USED]);
    });

    test('successfulEmptyH2CallEventSequence', async () => {
      client = enableTls(client, [server]);
      server.enqueue(new MockResponse());
      const response = await execute();
      expect([response.code, await response.body.string()]).toEqual([200, '']);
      expect(listener.recordedEventTypes()).toEqual([...CONNECTED, ...USED]);
    });

    test('multipleDnsLookupsForSingleCall', async () => {
      server.enqueue(
        new MockResponse({ code: 301, headers: Headers.of('Location', `http://www.fakeurl:${server.port}`) }),
      );
      const addresses = await client.dns.lookup(server.hostName);
      client = client.newBuilder().dns(new FakeDns().set('fakeurl', addresses).set('www.fakeurl', addresses)).build();
      await succeed(`http://fakeurl:${server.port}`);
      expect(listener.recordedEventTypes()).toEqual([...CONNECTED, ...USED, ...CONNECTED, ...USED]);
    });

    test('successfulConnect', async () => {
      await succeed();
      expect(listener.removeUpToEvent('ConnectStart').route!.socketAddress).toEqual(await serverAddress());
    });

    test('failedConnect', async () => {
      client = enableTls(client, [server]);
      server.enqueue(new MockResponse.Builder().failHandshake().build());
      await assertFails(IOException, execute);
      const { route, exception } = listener.removeUpToEvent('ConnectFailed');
      expect(route!.socketAddress).toEqual(await serverAddress());
      expect(exception).toBeInstanceOf(SSLException);
      expect(exception!.message).toMatch(/unexpected.(handshake )?message/i);
    });

    test('multipleConnectsForSingleCall', async () => {
      client = enableTls(client, [server]).newBuilder().dns(new DoubleInetAddressDns()).build();
      server.enqueue(new MockResponse.Builder().failHandshake().build());
      await succeed();
      expect(listener.recordedEventTypes()).toEqual(['ConnectStart', 'ConnectFailed', ...CONNECTED, ...USED]);
    });

    test('successfulHttpProxyConnect', async () => {
      client = client.newBuilder().proxy(server.proxyAddress).build();
      await succeed('http://www.fakeurl');
      expect(listener.recordedEventTypes()).toEqual([...CONNECTED, ...USED]);
      expect(listener.removeUpToEvent('ConnectEnd').connection!.route().proxy).toEqual(server.proxyAddress);
    });
  });
});
