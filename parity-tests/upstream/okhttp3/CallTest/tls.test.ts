import {
  CertificatePinner,
  CipherSuite,
  ConnectionSpec,
  IOException,
  Protocol,
  Request,
  SSLException,
  SSLHandshakeException,
  SSLPeerUnverifiedException,
  SSLProtocolException,
  type SSLSocket,
  type SSLSocketFactory,
  UnknownServiceException,
} from '@okhttp-ts/okhttp';
import { HandshakeCertificates, HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { assertFails } from '../../../support/assertions';
import {
  DelegatingSSLSocketFactory,
  FallbackTestClientSocketFactory,
  localhostHandshakeCertificates,
  RecordingHostnameVerifier,
  withTls,
} from '../../../support/tls';
import { CallFixture, mock } from './fixture';

const t = new CallFixture();
const localhost = localhostHandshakeCertificates();
const RESTRICTED_THEN_MODERN = [ConnectionSpec.RESTRICTED_TLS, ConnectionSpec.MODERN_TLS];

function configuring(delegate: SSLSocketFactory, configure: (socket: SSLSocket) => unknown): SSLSocketFactory {
  return new (class extends DelegatingSSLSocketFactory {
    protected override configureSocket(socket: SSLSocket) {
      configure(socket);
      return socket;
    }
  })(delegate);
}

/** The server fails its first handshake. By default the client does not signal a fallback. */
function failFirstHandshake(
  specs: ConnectionSpec[],
  factory: SSLSocketFactory = new FallbackTestClientSocketFactory(localhost.sslSocketFactory()),
) {
  t.enableTls();
  t.serve(mock().failHandshake());
  t.configure((it) => it.connectionSpecs(specs).sslSocketFactory(factory, localhost.trustManager));
}

describe('okhttp3.CallTest', () => {
  for (const [suffix, run] of [
    ['', 'execute'],
    ['_Async', 'enqueue'],
  ] as const) {
    test(`tls${suffix}`, async () => {
      t.enableTls();
      t.serve({ headers: { 'Content-Type': 'text/plain' }, body: 'abc' });
      (await t[run]()).assertHandshake();
    });

    test(`recoverFromTlsHandshakeFailure${suffix}`, async () => {
      failFirstHandshake(RESTRICTED_THEN_MODERN);
      t.serve('abc');
      (await t[run]()).assertBody('abc');
    });
  }

  test('tlsHandshakeFailure_noFallbackByDefault', async () => {
    t.server.useHttps(localhost.sslSocketFactory());
    t.serve(mock().failHandshake(), 'response that will never be received');
    (await t.execute()).assertFailure(SSLException);
    expect(t.client.connectionSpecs).not.toContainEqual(ConnectionSpec.COMPATIBLE_TLS);
    expect(t.events.recordedEventTypes().filter((it) => it === 'SecureConnectStart')).toHaveLength(1);
  });

  test('recoverFromTlsHandshakeFailure_tlsFallbackScsvEnabled', async () => {
    const scsv = FallbackTestClientSocketFactory.TLS_FALLBACK_SCSV;
    const sockets: SSLSocket[] = [];
    const factory = configuring(localhost.sslSocketFactory(), (it) => sockets.push(it));
    failFirstHandshake(RESTRICTED_THEN_MODERN, factory);
    t.serve('abc');

    // Neither Node nor the JDK has this suite, and upstream's test stops at that. The fallback goes ahead unsignalled.
    expect(factory.supportedCipherSuites).not.toContain(scsv);
    (await t.execute()).assertBody('abc');
    expect(sockets).toHaveLength(2);
    for (const socket of sockets) expect(socket.enabledCipherSuites).not.toContain(scsv);
  });

  test('noRecoveryFromTlsHandshakeFailureWhenTlsFallbackIsDisabled', async () => {
    failFirstHandshake([ConnectionSpec.MODERN_TLS, ConnectionSpec.CLEARTEXT]);
    (await t.execute()).assertFailure(IOException).assertFailure(SSLProtocolException, SSLHandshakeException);
  });

  test('tlsHostnameVerificationFailure', async () => {
    // The common name matches, but only alternative names count.
    const held = new HeldCertificate.Builder()
      .commonName('localhost')
      .addSubjectAlternativeName('wronghostname')
      .build();
    t.server.useHttps(new HandshakeCertificates.Builder().heldCertificate(held).build().sslSocketFactory());
    t.configure((it) =>
      withTls(it, new HandshakeCertificates.Builder().addTrustedCertificate(held.certificate).build()),
    );
    t.serve({});
    (await t.execute()).assertFailure(/^Hostname localhost not verified/);
  });

  test('anonCipherSuiteUnsupported', async () => {
    const anonymous = CipherSuite.TLS_DH_anon_WITH_AES_128_GCM_SHA256;
    const certificates = new HandshakeCertificates.Builder().build();
    const factory = () =>
      configuring(certificates.sslSocketFactory(), (it) => (it.enabledCipherSuites = [anonymous.javaName]));
    const spec = new ConnectionSpec.Builder(ConnectionSpec.MODERN_TLS).cipherSuites(anonymous).build();
    t.configure((it) => it.sslSocketFactory(factory(), certificates.trustManager).connectionSpecs([spec]));
    t.server.useHttps(factory());
    t.serve({});
    (await t.execute()).assertFailure(SSLHandshakeException);
  });

  test('cleartextCallsFailWhenCleartextIsDisabled', async () => {
    t.configure((it) => it.connectionSpecs([ConnectionSpec.MODERN_TLS, ConnectionSpec.COMPATIBLE_TLS]));
    t.serve({});
    await assertFails(
      UnknownServiceException,
      () => t.newCall().execute(),
      'CLEARTEXT communication not enabled for client',
    );
  });

  test('httpsCallsFailWhenProtocolIsH2PriorKnowledge', async () => {
    t.configure((it) => it.protocols([Protocol.H2_PRIOR_KNOWLEDGE]));
    t.server.useHttps(localhost.sslSocketFactory());
    t.serve({});
    await assertFails(
      UnknownServiceException,
      () => t.newCall().execute(),
      'H2_PRIOR_KNOWLEDGE cannot be used with HTTPS',
    );
  });

  test('matchingPinnedCertificate', async () => {
    t.enableTls();
    t.serve({}, {});
    const unpinned = (await t.execute()).response!.handshake!;
    const pinner = new CertificatePinner.Builder();
    for (const it of unpinned.peerCertificates) pinner.add(t.server.hostName, CertificatePinner.pin(it));

    t.configure((it) => it.certificatePinner(pinner.build()));
    expect((await t.execute()).assertCode(200).response!.handshake).not.toBe(unpinned);
  });

  test('unmatchingPinnedCertificate', async () => {
    t.enableTls();
    t.serve({});
    const pinner = new CertificatePinner.Builder().add(t.server.hostName, 'sha1/DmxUShsZuNiqPQsX2Oi9uv2sCnw=').build();
    t.configure((it) => it.certificatePinner(pinner));
    await assertFails(SSLPeerUnverifiedException, () => t.newCall().execute(), /^Certificate pinning failure!/);
  });

  test('httpsWithIpAddress', async () => {
    const ip = t.server.socketAddress.address!.hostAddress;
    const held = new HeldCertificate.Builder().commonName('example.com').addSubjectAlternativeName(ip).build();
    const certificates = new HandshakeCertificates.Builder()
      .heldCertificate(held)
      .addTrustedCertificate(held.certificate)
      .build();
    t.server.useHttps(certificates.sslSocketFactory());
    t.configure((it) =>
      withTls(it, certificates).hostnameVerifier(new RecordingHostnameVerifier()).protocols([Protocol.HTTP_1_1]),
    );
    t.serve({});

    (await t.execute(new Request({ url: t.server.url('/').newBuilder().host(ip).build() }))).assertCode(200);
    await t.assertReceived(/^GET /, null, { Host: `${ip.includes(':') ? `[${ip}]` : ip}:${t.server.port}` });
  });
});
