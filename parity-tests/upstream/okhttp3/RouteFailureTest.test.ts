import { MockResponse, type MockWebServer, SocketEffect } from '@okhttp-ts/mockwebserver';
import { InetAddress, IOException, type OkHttpClient, Proxy, Request, SocketTimeoutException } from '@okhttp-ts/okhttp';
import { ErrorCode } from '../../../okhttp/src/okhttp3/internal/http2/ErrorCode';
import { assertFails } from '../../support/assertions';
import { ip } from '../../support/DnsTesting';
import { enableTls } from '../../support/enableTls';
import { FakeDns } from '../../support/FakeDns';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';
import { RecordingProxySelector } from '../../support/RecordingProxySelector';
import { SpecificHostSocketFactory } from '../../support/SpecificHostSocketFactory';

const rule = new OkHttpClientTestRule();

// The socket factory sends both to servers on loopback.
const IPV4 = ip('203.0.113.1');
const IPV6 = ip('2001:db8:ffff:ffff:ffff:ffff:ffff:1');

const CONNECTED = ['ConnectStart', 'ConnectEnd', 'ConnectionAcquired'];
const ONE_CONNECTION = [...CONNECTED, 'ConnectionReleased'];

describe('okhttp3.RouteFailureTest', () => {
  let server1: MockWebServer;
  let server2: MockWebServer;
  let dns: FakeDns;
  let sockets: SpecificHostSocketFactory;
  let client: OkHttpClient;

  beforeEach(async () => {
    [server1, server2] = [await rule.newServer(), await rule.newServer()];
    dns = new FakeDns();
    sockets = new SpecificHostSocketFactory(server1.socketAddress);
    client = rule.newClientBuilder().dns(dns).socketFactory(sockets).build();
  });

  async function fetchText() {
    const response = await client.newCall(new Request({ url: server1.url('/') })).execute();
    expect(response.code).toBe(200);
    return response.body.string();
  }

  /** The IPv6 address leads to a server that refuses streams, and the IPv4 address to a good one. */
  function arrange(addresses: InetAddress[], options: { refusals: number; retry: boolean; fastFallback: boolean }) {
    const refusal = new SocketEffect.CloseStream(ErrorCode.REFUSED_STREAM.httpCode);
    for (let i = 0; i < options.refusals; i++)
      server1.enqueue(new MockResponse.Builder().onRequestStart(refusal).build());
    server2.enqueue(new MockResponse({ body: 'body' }));
    dns.set(server1.hostName, addresses);
    sockets.set(IPV6, server1.socketAddress).set(IPV4, server2.socketAddress);
    client = enableTls(client, [server1, server2])
      .newBuilder()
      .fastFallback(options.fastFallback)
      .retryOnConnectionFailure(options.retry)
      .build();
  }

  function expectOutcome(requestCounts: number[], events: string[]) {
    expect(client.routeDatabase.failedRoutes).toEqual([]);
    expect([server1.requestCount, server2.requestCount]).toEqual(requestCounts);
    expect(rule.recordedConnectionEventTypes()).toEqual(events);
  }

  async function expectRefusedOnce() {
    await assertFails(IOException, fetchText, 'stream was reset: REFUSED_STREAM');
    await server1.takeRequest();
    expectOutcome([1, 0], ONE_CONNECTION);
  }

  for (const fastFallback of [false, true]) {
    const suffix = fastFallback ? 'FastFallback' : '';

    test(`http2OneBadHostOneGoodNoRetryOnConnectionFailure${suffix}`, async () => {
      arrange([IPV6, IPV4], { refusals: 1, retry: false, fastFallback });
      await expectRefusedOnce();
    });

    test(`http2OneBadHostOneGoodRetryOnConnectionFailure${suffix}`, async () => {
      arrange([IPV6, IPV4], { refusals: 2, retry: true, fastFallback });
      expect(await fetchText()).toBe('body');
      const abandoned = [...CONNECTED, 'NoNewExchanges', 'ConnectionReleased', 'ConnectionClosed'];
      expectOutcome([2, 1], [...abandoned, ...ONE_CONNECTION]);
    });

    test(`http2OneBadHostRetryOnConnectionFailure${suffix}`, async () => {
      arrange([IPV6], { refusals: 2, retry: true, fastFallback });
      await expectRefusedOnce();
    });
  }

  test.each([true, false])('proxyMoveTest [cleanClose=%s]', async (cleanClose) => {
    function moveProxyTo(server: MockWebServer, lastOctet: number) {
      const address = InetAddress.getByAddress([127, 0, 0, lastOctet]);
      dns.set('myproxy', [address]);
      sockets.set(address, server.socketAddress);
    }
    const proxySelector = new RecordingProxySelector().addProxy(Proxy.get('myproxy:8008'));
    const patient = (client = client.newBuilder().proxySelector(proxySelector).build());
    server1.enqueue(new MockResponse({ body: 'old' }));
    server2.enqueue(new MockResponse({ body: 'new' }));
    server2.enqueue(new MockResponse({ body: 'new' }));

    moveProxyTo(server1, 2);
    expect(await fetchText()).toBe('old');
    expect(server1.requestCount).toBe(1);

    if (cleanClose) await server1.close();
    moveProxyTo(server2, 3);
    if (cleanClose) {
      expect(await fetchText()).toBe('new');
      expect(server2.requestCount).toBe(1);
    } else {
      // The pooled connection still leads to the old proxy, which has nothing more to say.
      client = patient.newBuilder().readTimeout(250).build();
      await assertFails(SocketTimeoutException, fetchText);
      client = patient;
    }
    expect(await fetchText()).toBe('new');
  });
});
