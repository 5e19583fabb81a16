import type { X509Certificate } from 'node:crypto';
import { SocketEffect } from '@okhttp-ts/mockwebserver';
import {
  CertificateException,
  ConnectionSpec,
  IOException,
  OkHttpClient,
  SocketException,
  SSLContext,
  SSLException,
  SSLHandshakeException,
  TlsVersion,
  X509TrustManager,
} from '@okhttp-ts/okhttp';
import { assertFails, assertThrows } from '../../../support/assertions';
import { JavaNetCookieJar } from '../../../support/JavaNetCookieJar';
import {
  FallbackTestClientSocketFactory,
  localhostHandshakeCertificates,
  RecordingHostnameVerifier,
  withTls,
} from '../../../support/tls';
import {
  assertContent,
  assertExchangeIndexes,
  awaitDisconnect,
  client,
  configure,
  enqueue,
  getResponse,
  mock,
  newRequest,
  server,
  useHttps,
} from './fixture';

const certificates = localhostHandshakeCertificates();
const MODERN_VERSIONS = [TlsVersion.TLS_1_2, TlsVersion.TLS_1_3];

function useHttpsWithFallback(...specs: ConnectionSpec[]): void {
  useHttps();
  const factory = new FallbackTestClientSocketFactory(certificates.sslSocketFactory());
  configure((it) => it.sslSocketFactory(factory, certificates.trustManager));
  if (specs.length > 0) configure((it) => it.connectionSpecs(specs));
}

function trustOnly(trustManager: X509TrustManager, trustManagers: X509TrustManager[] | null): void {
  const context = SSLContext.getInstance('TLS');
  context.init(null, trustManagers);
  configure((it) => it.sslSocketFactory(context.socketFactory, trustManager));
}

describe('okhttp3.URLConnectionTest', () => {
  test('connectViaHttps', async () => {
    useHttps();
    enqueue({ body: 'this response comes via HTTPS' });
    await assertContent('this response comes via HTTPS', getResponse('/foo'));
    expect((await server.takeRequest()).requestLine).toBe('GET /foo HTTP/1.1');
  });

  test.each([
    ['connectViaHttpsReusingConnections', false],
    ['connectViaHttpsReusingConnectionsAfterRebuildingClient', true],
  ])('%s', async (_, rebuild) => {
    server.useHttps(certificates.sslSocketFactory());
    const factory = certificates.sslSocketFactory();
    const verifier = new RecordingHostnameVerifier();
    const cookieJar = new JavaNetCookieJar();
    const build = () =>
      new OkHttpClient.Builder()
        .connectionPool(client.connectionPool)
        .cookieJar(cookieJar)
        .sslSocketFactory(factory, certificates.trustManager)
        .hostnameVerifier(verifier)
        .build();

    enqueue({ body: 'this response comes via HTTPS' }, { body: 'another response via HTTPS' });
    const first = build();
    await assertContent('this response comes via HTTPS', first.newCall(newRequest().build()).execute());
    const second = rebuild ? build() : first;
    await assertContent('another response via HTTPS', second.newCall(newRequest().build()).execute());
    await assertExchangeIndexes(0, 1);
  });

  test('connectViaHttpsReusingConnectionsDifferentFactories', async () => {
    useHttps();
    enqueue({ body: 'this response comes via HTTPS' }, { body: 'another response via HTTPS' });
    await assertContent('this response comes via HTTPS', getResponse());

    trustOnly(X509TrustManager.getDefault(), null);
    await assertFails(SSLException, getResponse);
  });

  test('connectViaHttpsWithSSLFallback', async () => {
    useHttpsWithFallback(ConnectionSpec.RESTRICTED_TLS, ConnectionSpec.MODERN_TLS);
    enqueue(mock().failHandshake(), { body: 'this response comes via SSL' });
    await assertContent('this response comes via SSL', getResponse('/foo'));

    expect((await server.takeRequest()).requestLine).toBe('GET / HTTP/1.1');
    const fallback = await server.takeRequest();
    expect(fallback.requestLine).toBe('GET /foo HTTP/1.1');
    expect(MODERN_VERSIONS).toContain(fallback.handshake?.tlsVersion);
  });

  test('connectViaHttpsWithSSLFallbackFailuresRecorded', async () => {
    useHttpsWithFallback(ConnectionSpec.MODERN_TLS, ConnectionSpec.COMPATIBLE_TLS);
    enqueue(mock().failHandshake(), mock().failHandshake());
    const e = await assertFails(IOException, () => getResponse('/foo'));
    expect(e.suppressed).toHaveLength(1);
  });

  test('sslFallbackNotUsedWhenRecycledConnectionFails', async () => {
    useHttpsWithFallback();
    enqueue(mock().body('abc').onResponseEnd(SocketEffect.ShutdownConnection), { body: 'def' });
    await assertContent('abc', getResponse());
    await awaitDisconnect();
    await assertContent('def', getResponse());
    for (let i = 0; i < 2; i++) expect(MODERN_VERSIONS).toContain((await server.takeRequest()).handshake?.tlsVersion);
  });

  test('connectViaHttpsToUntrustedServer', async () => {
    server.useHttps(certificates.sslSocketFactory());
    enqueue({});
    const e = await assertFails(SSLHandshakeException, () => getResponse('/foo'));
    expect(e.cause).toBeInstanceOf(CertificateException);
    expect(server.requestCount).toBe(0);
  });

  test('httpsWithCustomTrustManager', async () => {
    const verifier = useHttps();
    const calls: string[] = [];
    const record = (name: string) => (chain: readonly X509Certificate[]) =>
      void calls.push(`${name} [${chain.map((it) => `${it.subject} ${BigInt(`0x${it.serialNumber}`)}`).join(', ')}]`);
    const trustManager = {
      acceptedIssuers: certificates.trustManager.acceptedIssuers,
      checkClientTrusted: record('checkClientTrusted'),
      checkServerTrusted: record('checkServerTrusted'),
    };
    trustOnly(trustManager, [trustManager]);

    for (const body of ['ABC', 'DEF', 'GHI']) {
      enqueue({ body });
      await assertContent(body, getResponse());
    }
    expect(verifier.calls).toEqual([`verify ${server.hostName}`]);
    expect(calls).toEqual(['checkServerTrusted [CN=localhost 1]']);
  });

  test('testNoSslFallback', async () => {
    server.useHttps(certificates.sslSocketFactory());
    enqueue(mock().failHandshake(), { body: 'Response that would have needed fallbacks' });
    configure(withTls);
    const e = await assertFails(IOException, getResponse);
    expect(e instanceof SSLException || e instanceof SocketException).toBe(true);
  });

  // The overload without a trust manager is deprecated and left out, so it fails as a missing argument.
  test('setSslSocketFactoryFailsOnJdk9', () => {
    assertThrows(
      TypeError,
      () => client.newBuilder().sslSocketFactory(certificates.sslSocketFactory(), undefined!),
      /trustManager/,
    );
  });
});
