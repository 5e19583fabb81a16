import { CipherSuite, Handshake, type SSLSession, TlsVersion, X500Principal } from '@okhttp-ts/okhttp';
import { IOException } from '@okhttp-ts/okio';
import { assertThrows } from '../../support/assertions';
import { certificatesOf, chainOfLength } from '../../support/certificateChains';
import { fingerprints } from '../../support/tls';

const peerCertificates = certificatesOf(...chainOfLength(3).slice(0, 2));

function sessionWith(cipherSuite: string): SSLSession {
  return {
    id: new Uint8Array(),
    protocol: 'TLSv1.3',
    cipherSuite,
    peerHost: null,
    peerPort: -1,
    peerCertificates,
    localCertificates: null,
  };
}

function expectParts(handshake: Handshake) {
  expect(handshake.tlsVersion).toBe(TlsVersion.TLS_1_3);
  expect(handshake.cipherSuite).toBe(CipherSuite.TLS_AES_128_GCM_SHA256);
  expect(fingerprints(handshake.peerCertificates)).toEqual(fingerprints(peerCertificates));
  expect(handshake.localPrincipal).toBeNull();
  expect(handshake.peerPrincipal).toEqual(new X500Principal(peerCertificates[0].subject));
  expect(handshake.localCertificates).toEqual([]);
}

describe('okhttp3.HandshakeTest', () => {
  test('createFromParts', () => {
    expectParts(Handshake.get(TlsVersion.TLS_1_3, CipherSuite.TLS_AES_128_GCM_SHA256, peerCertificates, []));
  });

  test('createFromSslSession', () => expectParts(Handshake.get(sessionWith('TLS_AES_128_GCM_SHA256'))));

  test.each([
    ['sslWithNullNullNull', 'SSL_NULL_WITH_NULL_NULL'],
    ['tlsWithNullNullNull', 'TLS_NULL_WITH_NULL_NULL'],
  ])('%s', (_, cipherSuite) => {
    assertThrows(IOException, () => Handshake.get(sessionWith(cipherSuite)), `cipherSuite == ${cipherSuite}`);
  });
});
