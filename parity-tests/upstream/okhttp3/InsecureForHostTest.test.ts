import { MockResponse } from '@okhttp-ts/mockwebserver';
import { CipherSuite, Request, SSLHandshakeException, SSLPeerUnverifiedException, TlsVersion } from '@okhttp-ts/okhttp';
import { HandshakeCertificates, HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { assertFails } from '../../support/assertions';
import { presenting } from '../../support/certificateChains';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';
import { localhostHandshakeCertificates, withTls } from '../../support/tls';

const rule = new OkHttpClientTestRule();

async function call(serverCertificates: HandshakeCertificates, insecureHostSuffix = '') {
  const server = await rule.newServer();
  server.useHttps(serverCertificates.sslSocketFactory());
  server.enqueue(new MockResponse());
  const certificates = new HandshakeCertificates.Builder()
    .addPlatformTrustedCertificates()
    .addInsecureHost(server.hostName + insecureHostSuffix)
    .build();
  return withTls(rule.newClientBuilder(), certificates)
    .build()
    .newCall(new Request({ url: server.url('/') }))
    .execute();
}

describe('okhttp3.InsecureForHostTest', () => {
  test('untrusted host in insecureHosts connects successfully', async () => {
    await using response = await call(localhostHandshakeCertificates());
    const handshake = response.handshake!;
    expect(response.code).toBe(200);
    expect(handshake.cipherSuite).toBeInstanceOf(CipherSuite);
    expect(handshake.tlsVersion).toBeInstanceOf(TlsVersion);
    expect(handshake.localCertificates).toEqual([]);
    expect(handshake.localPrincipal).toBeNull();
    expect(handshake.peerCertificates).toEqual([]);
    expect(handshake.peerPrincipal).toBeNull();
  });

  test('bad certificates host in insecureHosts fails with SSLException', async () => {
    const forAnotherHost = new HeldCertificate.Builder().addSubjectAlternativeName('example.com').build();
    await assertFails(SSLPeerUnverifiedException, () => call(presenting(forAnotherHost)));
  });

  test('untrusted host not in insecureHosts fails with SSLException', async () => {
    await assertFails(SSLHandshakeException, () => call(localhostHandshakeCertificates(), '2'));
  });
});
