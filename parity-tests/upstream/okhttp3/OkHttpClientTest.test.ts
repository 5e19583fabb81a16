import { MockResponse } from '@okhttp-ts/mockwebserver';
import {
  CertificatePinner,
  ConnectionSpec,
  IllegalArgumentException,
  IllegalStateException,
  type Interceptor,
  OkHttpClient,
  Protocol,
  Proxy,
  ProxySelector,
  Request,
  SSLContext,
  TimeUnit,
  X509TrustManager,
} from '@okhttp-ts/okhttp';
import { NullProxySelector } from '../../../okhttp/src/okhttp3/internal/proxy/NullProxySelector';
import { assertThrows } from '../../support/assertions';
import { FakeProxySelector } from '../../support/FakeProxySelector';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';

const rule = new OkHttpClientTestRule();
const builder = () => new OkHttpClient.Builder();
const { H2_PRIOR_KNOWLEDGE, HTTP_1_0, HTTP_1_1, SPDY_3 } = Protocol;

describe('okhttp3.OkHttpClientTest', () => {
  const defaultProxySelector = ProxySelector.getDefault();
  afterEach(() => ProxySelector.setDefault(defaultProxySelector));

  test('durationDefaults', () => {
    const client = rule.newClient();
    expect(client.callTimeoutMillis).toBe(0);
    expect(client.connectTimeoutMillis).toBe(10_000);
    expect(client.readTimeoutMillis).toBe(10_000);
    expect(client.writeTimeoutMillis).toBe(10_000);
    expect(client.pingIntervalMillis).toBe(0);
    expect(client.webSocketCloseTimeout).toBe(60_000);
  });

  test('webSocketDefaults', () => {
    expect(rule.newClient().minWebSocketMessageToCompress).toBe(1024);
  });

  test('timeoutValidRange', () => {
    for (const setting of ['callTimeout', 'connectTimeout', 'writeTimeout', 'readTimeout'] as const) {
      assertThrows(IllegalArgumentException, () => builder()[setting](1, TimeUnit.NANOSECONDS), 'timeout too small');
      assertThrows(IllegalArgumentException, () => builder()[setting](365, TimeUnit.DAYS), 'timeout too large');
    }
  });

  test('clonedInterceptorsListsAreIndependent', () => {
    const interceptor = (chain: Interceptor.Chain) => chain.proceed(chain.request());
    const original = rule.newClient();
    original.newBuilder().addInterceptor(interceptor).addNetworkInterceptor(interceptor).build();
    expect(original.interceptors).toHaveLength(0);
    expect(original.networkInterceptors).toHaveLength(0);
  });

  test('cloneSharesStatefulInstances', () => {
    const [a, b] = [rule.newClientBuilder().build(), rule.newClientBuilder().build()];
    for (const member of ['dispatcher', 'connectionPool', 'sslSocketFactory', 'x509TrustManager'] as const) {
      expect(a[member]).toBeTruthy();
      expect(b[member]).toBe(a[member]);
    }
  });

  test('certificatePinnerEquality', () => {
    expect(new OkHttpClient().certificatePinner).toEqual(rule.newClient().certificatePinner);
  });

  test.each([
    ['nullInterceptorInList', 'interceptors', 'Null interceptor: [null]'],
    ['nullNetworkInterceptorInList', 'networkInterceptors', 'Null network interceptor: [null]'],
  ] as const)('%s', (_, list, message) => {
    const withNull = builder();
    withNull[list]().push(null as never);
    assertThrows(IllegalStateException, () => withNull.build(), message);
  });

  const EXCLUSIVE = 'containing h2_prior_knowledge cannot use other protocols';
  test.each([
    ['setProtocolsRejectsHttp10', [HTTP_1_0, HTTP_1_1], 'must not contain http/1.0: [http/1.0, http/1.1]'],
    [
      'testH2PriorKnowledgeOkHttpClientConstructionFallback',
      [H2_PRIOR_KNOWLEDGE, HTTP_1_1],
      `${EXCLUSIVE}: [h2_prior_knowledge, http/1.1]`,
    ],
    [
      'testH2PriorKnowledgeOkHttpClientConstructionDuplicates',
      [H2_PRIOR_KNOWLEDGE, H2_PRIOR_KNOWLEDGE],
      `${EXCLUSIVE}: [h2_prior_knowledge, h2_prior_knowledge]`,
    ],
    ['nullProtocolInList', [HTTP_1_1, null as never], 'must not contain null'],
  ])('%s', (_, protocols, complaint) => {
    assertThrows(IllegalArgumentException, () => builder().protocols(protocols), `protocols ${complaint}`);
  });

  test('testH2PriorKnowledgeOkHttpClientConstructionSuccess', () => {
    expect(builder().protocols([H2_PRIOR_KNOWLEDGE]).build().protocols).toEqual([H2_PRIOR_KNOWLEDGE]);
  });

  test('nullHostileProtocolList', () => {
    const refusingNull = (method: 'includes' | 'indexOf') => (element: Protocol | null) => {
      if (element === null) throw new TypeError('null');
      return [HTTP_1_1][method](element);
    };
    const hostile = Object.assign([HTTP_1_1], { includes: refusingNull('includes'), indexOf: refusingNull('indexOf') });
    expect(builder().protocols(hostile).build().protocols).toEqual([HTTP_1_1]);
  });

  test('spdy3IsRemovedFromProtocols', () => {
    expect(builder().protocols([HTTP_1_1, SPDY_3]).build().protocols).toEqual([HTTP_1_1]);
  });

  test('nullDefaultProxySelector', async () => {
    const server = await rule.newServer();
    server.enqueue(new MockResponse({ body: 'abc' }));
    ProxySelector.setDefault(null);
    const response = await rule
      .newClient()
      .newCall(new Request({ url: server.url('/') }))
      .execute();
    expect(await response.body.string()).toBe('abc');
  });

  test('sslSocketFactorySetAsSocketFactory', () => {
    assertThrows(IllegalArgumentException, () => builder().socketFactory(SSLContext.getDefault().socketFactory));
  });

  test('noSslSocketFactoryConfigured', () => {
    const client = builder().connectionSpecs([ConnectionSpec.CLEARTEXT]).build();
    assertThrows(IllegalStateException, () => client.sslSocketFactory, 'CLEARTEXT-only client');
  });

  test('testProxyDefaults', () => {
    const plain = builder().build();
    expect(plain.proxy).toBeNull();
    expect(plain.proxySelector).not.toBe(NullProxySelector);

    const direct = builder().proxy(Proxy.NO_PROXY).build();
    expect(direct.proxy).toBe(Proxy.NO_PROXY);
    expect(direct.proxySelector).toBe(NullProxySelector);

    const selecting = builder().proxySelector(new FakeProxySelector()).build();
    expect(selecting.proxy).toBeNull();
    expect(selecting.proxySelector).toBeInstanceOf(FakeProxySelector);
  });

  test('sharesRouteDatabase', () => {
    const client = builder().build();
    const derived = () => client.newBuilder();
    const context = SSLContext.getInstance('TLS');
    context.init(null, null);

    for (const same of [derived(), derived().callTimeout(5_000)])
      expect(same.build().routeDatabase).toBe(client.routeDatabase);
    for (const different of [
      builder(),
      derived().dns(() => []),
      derived().proxyAuthenticator(() => null),
      derived().protocols([HTTP_1_1]),
      derived().connectionSpecs([ConnectionSpec.COMPATIBLE_TLS]),
      derived().proxySelector(() => []),
      derived().proxy(Proxy.NO_PROXY),
      derived().sslSocketFactory(context.socketFactory, X509TrustManager.getDefault()),
      derived().hostnameVerifier(() => false),
      derived().certificatePinner(new CertificatePinner.Builder().build()),
    ]) {
      expect(different.build().routeDatabase).not.toBe(client.routeDatabase);
    }
  });

  test('minWebSocketMessageToCompressNegative', () => {
    const message = 'minWebSocketMessageToCompress must be positive: -1024';
    assertThrows(IllegalArgumentException, () => builder().minWebSocketMessageToCompress(-1024), message);
  });
});
