import { CipherSuite, ConnectionSpec, SSLSocketFactory, TlsVersion } from '@okhttp-ts/okhttp';
import { IllegalArgumentException } from '@okhttp-ts/okio';
import { assertThrows } from '../../support/assertions';

const GCM = CipherSuite.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256.javaName;
const CBC = CipherSuite.TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA.javaName;
const RC4 = CipherSuite.TLS_RSA_WITH_RC4_128_MD5;

const modern = () => new ConnectionSpec.Builder(ConnectionSpec.MODERN_TLS);
const tls12 = () => new ConnectionSpec.Builder(true).tlsVersions(TlsVersion.TLS_1_2).supportsTlsExtensions(false);

function socketWith(cipherSuites = [GCM, CBC], protocols = ['TLSv1.2', 'TLSv1.1']) {
  return Object.assign(SSLSocketFactory.getDefault().createSocket(), {
    enabledCipherSuites: cipherSuites,
    enabledProtocols: protocols,
  });
}

function expectApplied(spec: ConnectionSpec, isFallback: boolean, cipherSuites: string[]) {
  const socket = socketWith();
  expect(spec.isCompatible(socket)).toBe(true);
  spec.apply(socket, isFallback);
  expect(socket.enabledProtocols).toEqual(['TLSv1.2']);
  const scsv = socket.supportedCipherSuites.filter((it) => isFallback && it === 'TLS_FALLBACK_SCSV');
  expect(socket.enabledCipherSuites).toEqual([...cipherSuites, ...scsv]);
}

describe('okhttp3.ConnectionSpecTest', () => {
  test('noTlsVersions', () => {
    assertThrows(IllegalArgumentException, () => modern().tlsVersions(), 'At least one TLS version is required');
  });

  test('noCipherSuites', () => {
    assertThrows(IllegalArgumentException, () => modern().cipherSuites(), 'At least one cipher suite is required');
  });

  test('cleartextBuilder', () => {
    expect(new ConnectionSpec.Builder(false).build().isTls).toBe(false);
  });

  test.each([
    ['tlsBuilder_explicitCiphers', tls12().cipherSuites(RC4), [RC4]],
    ['tlsBuilder_defaultCiphers', tls12(), null],
  ])('%s', (_, builder, cipherSuites) => {
    const spec = builder.supportsTlsExtensions(true).build();
    expect(spec.cipherSuites).toEqual(cipherSuites);
    expect(spec.tlsVersions).toEqual([TlsVersion.TLS_1_2]);
    expect(spec.supportsTlsExtensions).toBe(true);
  });

  test('tls_defaultCiphers_noFallbackIndicator', () => expectApplied(tls12().build(), false, [GCM, CBC]));
  test('tls_defaultCiphers_withFallbackIndicator', () => expectApplied(tls12().build(), true, [GCM, CBC]));
  test('tls_explicitCiphers', () => expectApplied(tls12().cipherSuites(GCM).build(), true, [GCM]));

  test('tls_stringCiphersAndVersions', () => {
    const spec = modern().cipherSuites('MAGIC-CIPHER').tlsVersions('TLS9k').build();
    expect([spec.cipherSuitesAsString, spec.tlsVersionsAsString]).toEqual([['MAGIC-CIPHER'], ['TLS9k']]);
  });

  test('tls_missingRequiredCipher', () => {
    const spec = tls12().cipherSuites(GCM).build();
    expect(spec.isCompatible(socketWith([GCM, CBC]))).toBe(true);
    expect(spec.isCompatible(socketWith([CBC]))).toBe(false);
  });

  test('allEnabledCipherSuites', () => {
    const spec = modern().allEnabledCipherSuites().build();
    expect(spec.cipherSuites).toBeNull();
    expectApplied(spec, false, [GCM, CBC]);
  });

  test('allEnabledTlsVersions', () => {
    const spec = modern().allEnabledTlsVersions().build();
    expect(spec.tlsVersions).toBeNull();
    const protocols = ['SSLv3', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'];
    const socket = socketWith(undefined, protocols);
    spec.apply(socket, false);
    expect(socket.enabledProtocols).toEqual(protocols);
    expect(socket.enabledCipherSuites).toEqual([GCM]);
  });

  test('tls_missingTlsVersion', () => {
    const spec = tls12().cipherSuites(GCM).build();
    expect(spec.isCompatible(socketWith([GCM]))).toBe(true);
    expect(spec.isCompatible(socketWith([GCM], ['TLSv1.1']))).toBe(false);
  });

  test('equalsAndHashCode', () => {
    const { MODERN_TLS, COMPATIBLE_TLS, CLEARTEXT } = ConnectionSpec;
    const specs = [
      MODERN_TLS,
      COMPATIBLE_TLS,
      CLEARTEXT,
      modern().allEnabledTlsVersions().build(),
      modern().allEnabledCipherSuites().build(),
    ];
    for (const spec of specs) {
      for (const other of specs) expect(spec.equals(new ConnectionSpec.Builder(other).build())).toBe(spec === other);
      expect(spec.equals(null)).toBe(false);
    }
  });

  test('allEnabledToString', () => {
    expect(String(modern().allEnabledTlsVersions().allEnabledCipherSuites().build())).toBe(
      'ConnectionSpec(cipherSuites=[all enabled], tlsVersions=[all enabled], supportsTlsExtensions=true)',
    );
  });

  test('simpleToString', () => {
    expect(String(modern().tlsVersions(TlsVersion.TLS_1_2).cipherSuites(RC4).build())).toBe(
      'ConnectionSpec(cipherSuites=[SSL_RSA_WITH_RC4_128_MD5], tlsVersions=[TLS_1_2], supportsTlsExtensions=true)',
    );
  });
});
