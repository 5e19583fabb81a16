import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { CipherSuite, ConnectionSpec, type SSLSocket, TlsVersion } from '@okhttp-ts/okhttp';

const { forJavaName, TLS_RSA_EXPORT_WITH_RC4_40_MD5: legacy, TLS_RSA_WITH_AES_128_CBC_SHA256: regular } = CipherSuite;
const names = (prefix: string, letters: string) => [...letters].map((it) => `${prefix}_${it}`);

/** The suites that are enabled once a spec for `wanted` is applied. */
function applied(
  supportedCipherSuites: string[],
  enabledCipherSuites: string[],
  wanted: string[],
  isFallback: boolean,
) {
  const socket = { enabledProtocols: ['TLSv1'], supportedCipherSuites, enabledCipherSuites } as unknown as SSLSocket;
  new ConnectionSpec.Builder(true)
    .tlsVersions(TlsVersion.TLS_1_0)
    .cipherSuites(...wanted)
    .build()
    .apply(socket, isFallback);
  return socket.enabledCipherSuites;
}

/** A JavaScript map hashes by identity. */
function expectFoundByIdentity(suite: CipherSuite) {
  expect(new Set([suite]).has(forJavaName(suite.javaName))).toBe(true);
}

describe('okhttp3.CipherSuiteTest', () => {
  test('hashCode_usesIdentityHashCode_legacyCase', () => expectFoundByIdentity(legacy));
  test('hashCode_usesIdentityHashCode_regularCase', () => expectFoundByIdentity(regular));

  test('instancesAreInterned', () => {
    expect(forJavaName('TestCipherSuite')).toBe(forJavaName('TestCipherSuite'));
    expect(forJavaName(CipherSuite.TLS_KRB5_WITH_DES_CBC_MD5.javaName)).toBe(CipherSuite.TLS_KRB5_WITH_DES_CBC_MD5);
  });

  test('instancesAreInterned_survivesGarbageCollection', () => {
    const suite = forJavaName('FakeCipherSuite_instancesAreInterned');
    setFlagsFromString('--expose-gc');
    runInNewContext('gc')();
    expect(forJavaName([...suite.javaName].join(''))).toBe(suite);
  });

  test('equals', () => {
    expect(forJavaName('cipher')).toBe(forJavaName('cipher'));
    expect(forJavaName('cipherB')).not.toBe(forJavaName('cipherA'));
    expect(legacy).toBe(forJavaName('SSL_RSA_EXPORT_WITH_RC4_40_MD5'));
    expect(regular).not.toBe(legacy);
  });

  test('forJavaName_acceptsArbitraryStrings', () => {
    expect(forJavaName('any name at all').javaName).toBe('any name at all');
  });

  test('javaName_examples', () => {
    expect(legacy.javaName).toBe('SSL_RSA_EXPORT_WITH_RC4_40_MD5');
    expect(regular.javaName).toBe('TLS_RSA_WITH_AES_128_CBC_SHA256');
    expect(forJavaName('TestCipherSuite').javaName).toBe('TestCipherSuite');
  });

  test('javaName_equalsToString', () => {
    for (const suite of [legacy, regular]) expect(suite.toString()).toBe(suite.javaName);
  });

  test('forJavaName_fromLegacyEnumName', () => {
    for (const name of ['RSA_EXPORT_WITH_RC4_40_MD5', 'DH_RSA_EXPORT_WITH_DES40_CBC_SHA', 'FAKE_NEW_CIPHER']) {
      expect(forJavaName(`SSL_${name}`)).toBe(forJavaName(`TLS_${name}`));
    }
  });

  test('applyIntersectionRetainsTlsPrefixes', () => {
    expect(applied(names('SSL', 'ABCDE'), names('SSL', 'ABC'), names('TLS', 'ACE'), false)).toEqual(['TLS_A', 'TLS_C']);
  });

  test('applyIntersectionRetainsSslPrefixes', () => {
    expect(applied(names('TLS', 'ABCDE'), names('TLS', 'ABC'), names('SSL', 'ACE'), false)).toEqual(['SSL_A', 'SSL_C']);
  });

  test('applyIntersectionAddsSslScsvForFallback', () => {
    expect(applied(['SSL_A', 'SSL_FALLBACK_SCSV'], ['SSL_A'], ['SSL_A'], true)).toEqual(['SSL_A', 'SSL_FALLBACK_SCSV']);
  });

  test('applyIntersectionAddsTlsScsvForFallback', () => {
    expect(applied(['TLS_A', 'TLS_FALLBACK_SCSV'], ['TLS_A'], ['TLS_A'], true)).toEqual(['TLS_A', 'TLS_FALLBACK_SCSV']);
  });

  test('applyIntersectionToProtocolVersion', () => {
    const socket = {
      enabledProtocols: ['TLSv1', 'TLSv1.1', 'TLSv1.2'],
      supportedCipherSuites: ['TLS_A'],
      enabledCipherSuites: ['TLS_A'],
    };
    new ConnectionSpec.Builder(true)
      .tlsVersions(TlsVersion.TLS_1_1, TlsVersion.TLS_1_2, TlsVersion.TLS_1_3)
      .cipherSuites('TLS_A')
      .build()
      .apply(socket as unknown as SSLSocket, false);
    expect(socket.enabledProtocols).toEqual(['TLSv1.1', 'TLSv1.2']);
  });
});
