import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { type OkHttpClient, Request } from '@okhttp-ts/okhttp';
import { Platform } from '../../../okhttp/src/okhttp3/internal/platform/Platform';
import { FakeNetwork } from '../../support/FakeNetwork';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';
import { localhostHandshakeCertificates } from '../../support/tls';

const rule = new OkHttpClientTestRule();

class FakeNetworkPlatform extends Platform {
  readonly network = new FakeNetwork();

  override get socketFactory() {
    return this.network.socketFactory;
  }
}

describe('okhttp3.FakeNetworkOkHttpTest', () => {
  let platform: FakeNetworkPlatform;
  let server: MockWebServer;

  beforeEach(async () => {
    Platform.resetForTests((platform = new FakeNetworkPlatform()));
    server = new MockWebServer();
    server.serverSocketFactory = platform.network.serverSocketFactory;
    await server.start();
  });

  afterEach(async () => {
    await server.close();
    Platform.resetForTests();
  });

  async function makeRequest(client: OkHttpClient) {
    server.enqueue(new MockResponse({ body: 'abc' }));
    const response = await client.newCall(new Request({ url: server.url('/') })).execute();
    expect(response.code).toBe(200);
    expect(await response.body.string()).toBe('abc');
    expect(await server.takeRequest()).toMatchObject({ method: 'GET', body: null });
    expect(platform.network.connectionCount).toBe(1);
    return response;
  }

  test('happy path', async () => {
    expect((await makeRequest(rule.newClient())).handshake).toBeNull();
  });

  test('happy path with TLS', async () => {
    const certificates = localhostHandshakeCertificates();
    server.useHttps(certificates.sslSocketFactory());
    const builder = rule
      .newClientBuilder()
      .sslSocketFactory(certificates.sslSocketFactory(), certificates.trustManager);
    expect((await makeRequest(builder.build())).handshake).not.toBeNull();
  });
});
