import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import { type OkHttpClient, Request } from '@okhttp-ts/okhttp';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';
import { SocksProxy } from '../../support/SocksProxy';

const rule = new OkHttpClientTestRule();

describe('okhttp3.SocksProxyTest', () => {
  let server: MockWebServer;
  let socks: SocksProxy;

  beforeEach(async () => {
    server = await rule.newServer();
    await (socks = new SocksProxy()).play();
  });
  afterEach(() => socks.shutdown());

  async function expectRoundTrip(client: OkHttpClient, body: string, url = server.url('/')) {
    server.enqueue(new MockResponse({ body }));
    expect(await (await client.newCall(new Request({ url })).execute()).body.string()).toBe(body);
  }

  test('proxy', async () => {
    const client = rule.newClientBuilder().proxy(socks.proxy()).build();
    await expectRoundTrip(client, 'abc');
    await expectRoundTrip(client, 'def');
    expect(socks.connectionCount()).toBe(1);
  });

  test('proxySelector', async () => {
    const selector = { select: () => [socks.proxy()], connectFailed: jest.fn() };
    await expectRoundTrip(rule.newClientBuilder().proxySelector(selector).build(), 'abc');
    expect(socks.connectionCount()).toBe(1);
    expect(selector.connectFailed).not.toHaveBeenCalled();
  });

  test('checkRemoteDNSResolve', async () => {
    const url = server.url('/').newBuilder().host(SocksProxy.HOSTNAME_THAT_ONLY_THE_PROXY_KNOWS).build();
    await expectRoundTrip(rule.newClientBuilder().proxy(socks.proxy()).build(), 'abc', url);
    expect(socks.destinations).toEqual([`name onlyproxycanresolveme.org:${server.port}`]);
  });
});
