import { inspect } from 'node:util';
import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import { Headers, IOException, type OkHttpClient, Protocol, Proxy, Request, SocketException } from '@okhttp-ts/okhttp';
import { assertFails } from '../../../parity-tests/support/assertions';
import { enableTls } from '../../../parity-tests/support/enableTls';
import { EventRecorder } from '../../../parity-tests/support/EventRecorder';
import { FakeDns } from '../../../parity-tests/support/FakeDns';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { SocksProxy } from '../../../parity-tests/support/SocksProxy';

const rule = new OkHttpClientTestRule();

const USER_INFO = 'ann:s%40cret';
const BASIC = `Basic ${Buffer.from('ann:s@cret').toString('base64')}`;
const SECRETS = new RegExp(`cret|${BASIC.slice(6, -2)}`);

describe('proxies from the environment', () => {
  let proxy: MockWebServer;
  let origin: MockWebServer;
  let socks: SocksProxy;
  let dns: FakeDns;
  let recorder: EventRecorder;
  let client: OkHttpClient;

  beforeEach(async () => {
    [proxy, origin] = [await rule.newServer(), await rule.newServer()];
    await (socks = new SocksProxy()).play();
    dns = new FakeDns().set('proxy.test', ['127.0.0.1']).set('origin.test', ['127.0.0.1']);
    recorder = new EventRecorder();
    client = rule.newClientBuilder().dns(dns).eventListener(recorder.eventListener).build();
  });

  afterEach(async () => {
    for (const name of ['http_proxy', 'https_proxy', 'all_proxy', 'no_proxy']) delete process.env[name];
    await socks.shutdown();
  });

  const execute = (url: string, headers?: Headers) => client.newCall(new Request({ url, headers })).execute();
  const fetchText = async (url: string, headers?: Headers) => (await execute(url, headers)).body.string();
  const originUrl = () => `http://origin.test:${origin.port}/`;
  const tunnel = (code = 200) => new MockResponse.Builder().code(code).inTunnel().build();

  async function takeRequest(server: MockWebServer) {
    const { requestLine, headers } = await server.takeRequest();
    return [requestLine, ...headers.values('Proxy-Authorization')];
  }

  /** Checks the full depth of `values`, and how they print. */
  function expectNoSecrets(...values: unknown[]) {
    for (const value of [...values, ...recorder.eventSequence, ...rule.logs]) {
      expect(`${inspect(value, { depth: 20 })} ${value}`).not.toMatch(SECRETS);
    }
  }

  test('an HTTP proxy forwards, and gets its credentials with every request', async () => {
    process.env.http_proxy = `${USER_INFO}@proxy.test:${proxy.port}`;
    const seen: Request[] = [];
    client = client
      .newBuilder()
      .addNetworkInterceptor((chain) => (seen.push(chain.request()), chain.proceed(chain.request())))
      .build();

    for (const path of ['a', 'b']) {
      proxy.enqueue(new MockResponse({ body: path }));
      const response = await execute(`http://origin.test/${path}`);
      expect(await response.body.string()).toBe(path);
      expect(await takeRequest(proxy)).toEqual([`GET http://origin.test/${path} HTTP/1.1`, BASIC]);
      seen.push(response.networkResponse!.request);
    }
    dns.assertRequests('proxy.test');
    expect(seen.map((it) => it.header('Proxy-Authorization'))).toEqual([null, null, null, null]);
    expectNoSecrets(client.proxySelector, recorder.findEvent('ConnectionAcquired').connection.route());
  });

  test("a request's own Proxy-Authorization takes their place", async () => {
    process.env.http_proxy = `${USER_INFO}@proxy.test:${proxy.port}`;
    proxy.enqueue(new MockResponse());
    await fetchText('http://origin.test/', Headers.of('proxy-authorization', 'Bearer mine'));
    expect(await takeRequest(proxy)).toEqual(['GET http://origin.test/ HTTP/1.1', 'Bearer mine']);
  });

  test.each([[[Protocol.HTTP_1_1]], [[Protocol.HTTP_2, Protocol.HTTP_1_1]]])(
    'a CONNECT carries the credentials, and the request inside the tunnel does not (%s)',
    async (protocols) => {
      process.env.https_proxy = `http://${USER_INFO}@proxy.test:${proxy.port}/`;
      client = enableTls(client, [proxy], protocols);
      proxy.enqueue(tunnel());
      proxy.enqueue(new MockResponse({ body: 'through' }));

      expect(await fetchText('https://origin.test/')).toBe('through');
      expect(await takeRequest(proxy)).toEqual(['CONNECT origin.test:443 HTTP/1.1', BASIC]);
      expect(await takeRequest(proxy)).toEqual([expect.stringMatching(/^GET \/ /)]);
      dns.assertRequests('proxy.test');
    },
  );

  test('a redirect to a host that is reached directly takes no credentials along', async () => {
    process.env.http_proxy = `${USER_INFO}@proxy.test:${proxy.port}`;
    process.env.no_proxy = 'origin.test';
    proxy.enqueue(new MockResponse({ code: 302, headers: Headers.of('Location', originUrl()) }));
    origin.enqueue(new MockResponse({ body: 'direct' }));
    expect(await fetchText('http://elsewhere.test/')).toBe('direct');
    expect(await takeRequest(origin)).toEqual(['GET / HTTP/1.1']);
  });

  test('refused credentials fail a tunnel without being shown', async () => {
    process.env.all_proxy = `${USER_INFO}@proxy.test:${proxy.port}`;
    client = enableTls(client, [proxy]);
    proxy.enqueue(tunnel(407));
    expectNoSecrets(
      await assertFails(IOException, () => execute('https://origin.test/'), 'Failed to authenticate with proxy'),
    );
  });

  test('the proxy authenticator can answer after they are refused', async () => {
    process.env.all_proxy = `${USER_INFO}@proxy.test:${proxy.port}`;
    client = enableTls(client, [proxy])
      .newBuilder()
      .proxyAuthenticator((_route, { message, request }) =>
        message === 'Preemptive Authenticate'
          ? null
          : request.newBuilder().header('Proxy-Authorization', 'Bearer b').build(),
      )
      .build();
    for (const response of [tunnel(407), tunnel(), new MockResponse()]) proxy.enqueue(response);
    await fetchText('https://origin.test/');
    expect([(await takeRequest(proxy))[1], (await takeRequest(proxy))[1]]).toEqual([BASIC, 'Bearer b']);
  });

  test.each(['http', 'https'])('a SOCKS proxy gets its credentials and the name, for %s', async (scheme) => {
    socks.credentials = { username: 'ann', password: 's@cret' };
    process.env.all_proxy = `socks5://${USER_INFO}@127.0.0.1:${socks.port}`;
    if (scheme === 'https') client = enableTls(client, [origin]);
    origin.enqueue(new MockResponse({ body: 'through' }));

    expect(await fetchText(`${scheme}://origin.test:${origin.port}/`)).toBe('through');
    expect(socks.destinations).toEqual([`name origin.test:${origin.port}`]);
    expect(await takeRequest(origin)).toEqual([expect.stringMatching(/^GET \/ /)]);
    dns.assertRequests();
  });

  test('refused SOCKS credentials fail the call without being shown', async () => {
    socks.credentials = { username: 'ann', password: 'other' };
    process.env.all_proxy = `socks5://${USER_INFO}@127.0.0.1:${socks.port}`;
    expectNoSecrets(await assertFails(SocketException, () => execute(originUrl()), 'SOCKS : authentication failed'));
    expect(origin.requestCount).toBe(0);
  });

  test("one user's connection to a proxy does not serve another", async () => {
    const base = client;
    for (const user of ['a:1', 'b:2', 'a:1']) {
      client = base
        .newBuilder()
        .proxy(Proxy.get(`socks5://${user}@127.0.0.1:${socks.port}`))
        .build();
      origin.enqueue(new MockResponse());
      await fetchText(originUrl());
    }
    expect(socks.connectionCount()).toBe(2);
  });

  test.each([true, false])('an unusable value fails the call, once (fastFallback %s)', async (fastFallback) => {
    process.env.http_proxy = `https://${USER_INFO}@proxy.test`;
    client = client.newBuilder().fastFallback(fastFallback).build();
    const message =
      "The environment variable http_proxy is unusable: unsupported proxy scheme 'https': expected http or socks5";
    expectNoSecrets(await assertFails(IOException, () => execute(originUrl()), message));
    expect(recorder.recordedEventTypes().filter((it) => /Start$/.test(it))).toEqual(['CallStart', 'ProxySelectStart']);
  });

  test.each(['http', 'socks5'])('a %s proxy that is down is not bypassed', async (scheme) => {
    process.env.http_proxy = `${scheme}://127.0.0.1:${proxy.port}`;
    await proxy.close();
    expect((await assertFails(SocketException, () => execute(originUrl()))).code).toBe('ECONNREFUSED');
    dns.assertRequests();
  });

  test('a host that no URL object can hold still goes to the proxy', async () => {
    process.env.http_proxy = `127.0.0.1:${proxy.port}`;
    proxy.enqueue(new MockResponse());
    await fetchText('http://origin.123/');
    expect(await takeRequest(proxy)).toEqual(['GET http://origin.123/ HTTP/1.1']);
  });

  test('loopback goes direct, as does a client with Proxy.NO_PROXY', async () => {
    process.env.all_proxy = `127.0.0.1:${proxy.port}`;
    origin.enqueue(new MockResponse({ body: 'a' }));
    origin.enqueue(new MockResponse({ body: 'b' }));
    expect(await fetchText(`http://127.0.0.1:${origin.port}/`)).toBe('a');
    client = client.newBuilder().proxy(Proxy.NO_PROXY).build();
    expect(await fetchText(originUrl())).toBe('b');
    expect(proxy.requestCount).toBe(0);
  });
});
