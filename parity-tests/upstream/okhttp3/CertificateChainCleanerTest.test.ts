import { SSLPeerUnverifiedException } from '@okhttp-ts/okhttp';
import { HandshakeCertificates, HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { CertificateChainCleaner } from '../../../okhttp/src/okhttp3/internal/tls/CertificateChainCleaner';
import { assertThrows } from '../../support/assertions';
import { certificatesOf, chainOfLength } from '../../support/certificateChains';
import { fingerprints } from '../../support/tls';

const selfSigned = () => new HeldCertificate.Builder().build();
const cleanerOf = (...roots: HeldCertificate[]) => CertificateChainCleaner.get(...certificatesOf(...roots));
const clean = (roots: HeldCertificate[], chain: HeldCertificate[]) =>
  cleanerOf(...roots).clean(certificatesOf(...chain), 'hostname');

function expectCleaned(roots: HeldCertificate[], chain: HeldCertificate[], expected: HeldCertificate[]) {
  expect(fingerprints(clean(roots, chain))).toEqual(fingerprints(certificatesOf(...expected)));
}

describe('okhttp3.CertificateChainCleanerTest', () => {
  test('equalsFromCertificate', () => {
    const [a, b] = [selfSigned(), selfSigned()];
    expect(cleanerOf(b, a).equals(cleanerOf(a, b))).toBe(true);
    expect(cleanerOf(a).equals(cleanerOf(b))).toBe(false);
  });

  test('equalsFromTrustManager', () => {
    const { trustManager } = new HandshakeCertificates.Builder().build();
    expect(CertificateChainCleaner.get(trustManager).equals(CertificateChainCleaner.get(trustManager))).toBe(true);
  });

  test('normalizeSingleSelfSignedCertificate', () => {
    const only = [selfSigned()];
    expectCleaned(only, only, only);
  });

  test('normalizeUnknownSelfSignedCertificate', () => {
    assertThrows(SSLPeerUnverifiedException, () => clean([], [selfSigned()]));
  });

  test('orderedChainOfCertificatesWithRoot', () => {
    const [b, a, root] = chainOfLength(3);
    expectCleaned([root], [b, a, root], [b, a, root]);
  });

  test('orderedChainOfCertificatesWithoutRoot', () => {
    const [b, a, root] = chainOfLength(3);
    expectCleaned([root], [b, a], [b, a, root]);
  });

  test('unorderedChainOfCertificatesWithRoot', () => {
    const [c, b, a, root] = chainOfLength(4);
    expectCleaned([root], [c, a, root, b], [c, b, a, root]);
  });

  test('unorderedChainOfCertificatesWithoutRoot', () => {
    const [c, b, a, root] = chainOfLength(4);
    expectCleaned([root], [c, a, b], [c, b, a, root]);
  });

  test('unrelatedCertificatesAreOmitted', () => {
    const [b, a, root] = chainOfLength(3);
    expectCleaned([root], [b, selfSigned(), a, root], [b, a, root]);
  });

  test('chainGoesAllTheWayToSelfSignedRoot', () => {
    const chain = chainOfLength(4);
    for (const presented of [2, 3, 4]) expectCleaned([chain[3], chain[2]], chain.slice(0, presented), chain);
  });

  test('trustedRootNotSelfSigned', () => {
    const [leaf, intermediate, trusted] = chainOfLength(4);
    expectCleaned([trusted], [leaf, intermediate], [leaf, intermediate, trusted]);
    expectCleaned([trusted], [leaf, intermediate, trusted], [leaf, intermediate, trusted]);
  });

  test('chainMaxLength', () => {
    const chain = chainOfLength(10);
    expectCleaned([chain[9]], chain, chain);
    expectCleaned([chain[9]], chain.slice(0, 9), chain);
  });

  test('chainTooLong', () => {
    const chain = chainOfLength(11);
    assertThrows(SSLPeerUnverifiedException, () => clean([chain[10]], chain), /^Certificate chain too long/);
  });
});
