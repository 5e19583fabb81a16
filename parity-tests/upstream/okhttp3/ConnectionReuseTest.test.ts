import { MockResponse, type MockWebServer, SocketEffect } from '@okhttp-ts/mockwebserver';
import {
  ConnectionPool,
  Headers,
  type OkHttpClient,
  Protocol,
  Request,
  RequestBody,
  type Response,
  ResponseBody,
  SSLException,
  TimeUnit,
} from '@okhttp-ts/okhttp';
import { HandshakeCertificates } from '@okhttp-ts/okhttp/tls';
import { assertFails } from '../../support/assertions';
import { enableTls } from '../../support/enableTls';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';
import { RecordingHostnameVerifier } from '../../support/tls';
import { eventually } from '../../support/waiting';

const rule = new OkHttpClientTestRule();

const REUSED = [0, 1];
const NOT_REUSED = [0, 0];

describe('okhttp3.ConnectionReuseTest', () => {
  let server: MockWebServer;
  let client: OkHttpClient;
  let get: Request;

  beforeEach(async () => {
    server = await rule.newServer();
    client = rule.newClient();
    get = new Request({ url: server.url('/') });
  });

  function enqueue(...responses: (string | MockResponse.Builder)[]) {
    for (const it of responses) server.enqueue(typeof it === 'string' ? new MockResponse({ body: it }) : it.build());
  }

  function useHttps(protocols?: Protocol[]) {
    client = enableTls(client, [server], protocols);
    get = new Request({ url: server.url('/') });
  }

  function usePool(maxIdleConnections: number, keepAliveMillis: number) {
    client = client.newBuilder().connectionPool(new ConnectionPool(maxIdleConnections, keepAliveMillis)).build();
  }

  const redirect = (body: string) => new MockResponse.Builder().code(301).addHeader('Location', '/b').body(body);
  const fetchText = async (request = get) => (await client.newCall(request).execute()).body.string();

  /** The place of each request on its connection. */
  async function expectExchangeIndexes(expected: number[]) {
    for (const index of expected) expect((await server.takeRequest()).exchangeIndex).toBe(index);
  }

  async function callTwice(expected: number[], first = get, second = first) {
    expect([await fetchText(first), await fetchText(second)]).toEqual(['a', 'b']);
    await expectExchangeIndexes(expected);
  }

  test('connectionsAreReused', async () => {
    enqueue('a', 'b');
    await callTwice(REUSED);
  });

  test('connectionsAreReusedForPosts', async () => {
    enqueue('a', 'b');
    await callTwice(REUSED, get.newBuilder().post(RequestBody.create('request body', 'text/plain')).build());
  });

  test('connectionsAreReusedWithHttp2', async () => {
    useHttps();
    enqueue('a', 'b');
    await callTwice(REUSED);
  });

  test('connectionsAreNotReusedWithRequestConnectionClose', async () => {
    enqueue('a', 'b');
    await callTwice(NOT_REUSED, get.newBuilder().header('Connection', 'close').build(), get);
  });

  test('connectionsAreNotReusedWithResponseConnectionClose', async () => {
    server.enqueue(new MockResponse({ headers: Headers.of('Connection', 'close'), body: 'a' }));
    enqueue('b');
    await callTwice(NOT_REUSED);
  });

  test('connectionsAreNotReusedWithUnknownLengthResponseBody', async () => {
    enqueue(new MockResponse.Builder().body('a').clearHeaders().onResponseEnd(SocketEffect.ShutdownConnection), 'b');
    await callTwice(NOT_REUSED);
  });

  test('connectionsAreNotReusedIfPoolIsSizeZero', async () => {
    usePool(0, 5_000);
    enqueue('a', 'b');
    await callTwice(NOT_REUSED);
  });

  test('connectionsReusedWithRedirectEvenIfPoolIsSizeZero', async () => {
    usePool(0, 5_000);
    enqueue(redirect('a'), 'b');
    expect(await fetchText()).toBe('b');
    await expectExchangeIndexes(REUSED);
  });

  test('connectionsNotReusedWithRedirectIfDiscardingResponseIsSlow', async () => {
    usePool(0, 5_000);
    enqueue(redirect('a').bodyDelay(1, TimeUnit.SECONDS), 'b');
    expect(await fetchText()).toBe('b');
    await expectExchangeIndexes(NOT_REUSED);
  });

  test('silentRetryWhenIdempotentRequestFailsOnReusedConnection', async () => {
    enqueue('a', new MockResponse.Builder().onResponseStart(new SocketEffect.CloseSocket()), 'b');
    await callTwice([0, 1, 0]);
  });

  test('http2ConnectionsAreSharedBeforeResponseIsConsumed', async () => {
    useHttps();
    enqueue('a', 'b');
    const unread = await client.newCall(get).execute();
    const second = await client.newCall(get).execute();
    expect([await unread.body.string(), await second.body.string()]).toEqual(['a', 'b']);
    await expectExchangeIndexes(REUSED);
  });

  test('connectionsAreEvicted', async () => {
    usePool(5, 250);
    enqueue('a', 'b');
    expect(await fetchText()).toBe('a');
    await eventually(() => client.connectionPool.connectionCount() === 0);
    expect(await fetchText()).toBe('b');
    await expectExchangeIndexes(NOT_REUSED);
  });

  test('connectionsAreNotReusedIfSslSocketFactoryChanges', async () => {
    useHttps([Protocol.HTTP_1_1]);
    enqueue('', '');
    await fetchText();

    const trustsNothing = new HandshakeCertificates.Builder().build();
    client = client.newBuilder().sslSocketFactory(trustsNothing.sslSocketFactory(), trustsNothing.trustManager).build();
    await assertFails(SSLException, fetchText);
  });

  test('connectionsAreNotReusedIfHostnameVerifierChanges', async () => {
    useHttps([Protocol.HTTP_1_1]);
    enqueue('', '');
    await fetchText();
    client = client.newBuilder().hostnameVerifier(new RecordingHostnameVerifier()).build();
    await fetchText();
    await expectExchangeIndexes(NOT_REUSED);
  });

  test('connectionsAreNotReusedIfNetworkInterceptorInterferes', async () => {
    const notClosed: Response[] = [];
    client = client
      .newBuilder()
      .addNetworkInterceptor(async (chain) => {
        const response = await chain.proceed(chain.request());
        notClosed.push(response);
        return response.newBuilder().body(ResponseBody.create('unrelated response body!')).build();
      })
      .build();
    enqueue(redirect('/a has moved!'), '/b is here');

    expect(await fetchText()).toBe('unrelated response body!');
    await expectExchangeIndexes(NOT_REUSED);
    for (const response of notClosed) await response.close();
  });
});
