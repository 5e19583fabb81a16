import { MockResponse } from '@okhttp-ts/mockwebserver';
import { CipherSuite, ConnectionSpec, Request, type SSLSocket, TlsVersion } from '@okhttp-ts/okhttp';
import { Platform } from '../../../okhttp/src/okhttp3/internal/platform/Platform';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';
import { localhostHandshakeCertificates, RecordingHostnameVerifier, withTls } from '../../support/tls';

const rule = new OkHttpClientTestRule();
const { COMPATIBLE_TLS, MODERN_TLS, RESTRICTED_TLS } = ConnectionSpec;
const { TLS_1_2, TLS_1_3 } = TlsVersion;

const TLS_12_SUITES = [
  CipherSuite.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256,
  CipherSuite.TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384,
  CipherSuite.TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA384,
];
const TLS_13_SUITES = [CipherSuite.TLS_AES_128_GCM_SHA256, CipherSuite.TLS_AES_256_GCM_SHA384];
const RESTRICTED_ORDER = [
  'TLS_AES_128_GCM_SHA256',
  'TLS_AES_256_GCM_SHA384',
  'TLS_CHACHA20_POLY1305_SHA256',
  ...['AES_128_GCM_SHA256', 'AES_256_GCM_SHA384', 'CHACHA20_POLY1305_SHA256'].flatMap((it) => [
    `TLS_ECDHE_ECDSA_WITH_${it}`,
    `TLS_ECDHE_RSA_WITH_${it}`,
  ]),
];

/** Makes a call, and checks that its socket had the spec's suites enabled in the spec's order. */
async function handshakeWith(spec: ConnectionSpec | null) {
  const factory = localhostHandshakeCertificates().sslSocketFactory();
  const server = await rule.newServer();
  server.useHttps(factory);
  server.enqueue(new MockResponse());

  let enabled: readonly string[] = [];
  const builder = withTls(rule.newClientBuilder())
    .hostnameVerifier(new RecordingHostnameVerifier())
    .addNetworkInterceptor((chain) => {
      enabled = (chain.connection()!.socket() as SSLSocket).enabledCipherSuites;
      return chain.proceed(chain.request());
    });
  if (spec !== null) builder.connectionSpecs([spec]);
  await using response = await builder
    .build()
    .newCall(new Request({ url: server.url('/') }))
    .execute();

  expect(enabled).toEqual(
    (spec ?? MODERN_TLS).cipherSuites!.map(String).filter((it) => factory.defaultCipherSuites.includes(it)),
  );
  return response.handshake!;
}

describe('okhttp3.CallHandshakeTest', () => {
  test.each([
    ['testDefaultHandshakeCipherSuiteOrderingTls12Restricted', RESTRICTED_TLS, TLS_1_2, TLS_12_SUITES],
    ['testDefaultHandshakeCipherSuiteOrderingTls12Modern', MODERN_TLS, TLS_1_2, TLS_12_SUITES],
    ['testDefaultHandshakeCipherSuiteOrderingTls13Modern', MODERN_TLS, TLS_1_3, TLS_13_SUITES],
  ])('%s', async (_, spec, version, suites) => {
    const handshake = await handshakeWith(new ConnectionSpec.Builder(spec).tlsVersions(version).build());
    expect(suites).toContain(handshake.cipherSuite);
    expect(handshake.tlsVersion).toBe(version);
  });

  test('testHandshakeCipherSuiteOrderingWhenReversed', async () => {
    const reversed = COMPATIBLE_TLS.cipherSuites!.toReversed();
    await handshakeWith(
      new ConnectionSpec.Builder(COMPATIBLE_TLS)
        .tlsVersions(TLS_1_2)
        .cipherSuites(...reversed)
        .build(),
    );
  });

  test('clientOrderApplied', async () => {
    await handshakeWith(null);
  });

  test('advertisedOrderInRestricted', () => {
    expect(RESTRICTED_TLS.cipherSuites!.map(String)).toEqual(RESTRICTED_ORDER);
  });

  test('effectiveOrderInRestrictedJdk11', () => {
    const platform = Platform.get();
    const { defaultCipherSuites } = platform.newSslSocketFactory(platform.platformTrustManager());
    expect(RESTRICTED_TLS.effectiveCipherSuites(defaultCipherSuites)).toEqual(RESTRICTED_ORDER);
  });
});
