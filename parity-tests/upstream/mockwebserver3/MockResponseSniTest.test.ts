import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { Headers, type OkHttpClient, Request } from '@okhttp-ts/okhttp';
import { HandshakeCertificates, HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';
import { localhostHandshakeCertificates } from '../../support/tls';

const clientTestRule = new OkHttpClientTestRule();

function certificatesFor(host: string) {
  const held = new HeldCertificate.Builder().commonName('server name').addSubjectAlternativeName(host).build();
  return new HandshakeCertificates.Builder().heldCertificate(held).addTrustedCertificate(held.certificate).build();
}

// Whatever its host, each call ends at the server on loopback: by a fake look-up, or as its proxy.
describe('mockwebserver3.MockResponseSniTest', () => {
  let server: MockWebServer;

  beforeEach(async () => {
    server = new MockWebServer();
    await server.start();
  });

  afterEach(() => server.close());

  function secure(certificates: HandshakeCertificates) {
    server.useHttps(certificates.sslSocketFactory());
    return clientTestRule
      .newClientBuilder()
      .sslSocketFactory(certificates.sslSocketFactory(), certificates.trustManager)
      .dns(() => [server.socketAddress.address!]);
  }

  async function get(client: OkHttpClient.Builder, host: string, headers = Headers.EMPTY) {
    server.enqueue(new MockResponse());
    const url = server.url('/').newBuilder().host(host).build();
    await using response = await client.build().newCall(new Request({ url, headers })).execute();
    expect(response.isSuccessful).toBe(true);
  }

  async function serverNamesViaProxy(host: string) {
    server.enqueue(new MockResponse.Builder().inTunnel().build());
    await get(secure(certificatesFor(host)).proxy(server.proxyAddress), host);
    expect((await server.takeRequest()).method).toBe('CONNECT');
    const request = await server.takeRequest();
    expect(request.url.host).toBe(host);
    return request.handshakeServerNames;
  }

  test('clientSendsServerNameAndServerReceivesIt', async () => {
    await get(secure(localhostHandshakeCertificates()), 'localhost.localdomain');
    expect((await server.takeRequest()).handshakeServerNames).toEqual(['localhost.localdomain']);
  });

  test('domainFronting', async () => {
    await get(secure(certificatesFor('url-host.com')), 'url-host.com', Headers.of('Host', 'header-host'));
    const request = await server.takeRequest();
    expect(request.url.host).toBe('header-host');
    expect(request.handshakeServerNames).toEqual(['url-host.com']);
  });

  test('ipv6', async () => expect(await serverNamesViaProxy('::1')).toEqual([]));

  test('ipv4', async () => expect(await serverNamesViaProxy('127.0.0.1')).toEqual([]));

  test('regularHostname', async () => expect(await serverNamesViaProxy('cash.app')).toEqual(['cash.app']));
});
