import { CertificatePinner, SSLPeerUnverifiedException } from '@okhttp-ts/okhttp';
import { HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { IllegalArgumentException } from '@okhttp-ts/okio';
import { assertThrows } from '../../support/assertions';
import { certificatesOf } from '../../support/certificateChains';
import { a, b, c, pinA, pinB, pinnerOf, pinTests, ZEROS } from './certificatePinnerFixture';

function passes(pinner: CertificatePinner, hostname: string, ...chain: HeldCertificate[]) {
  expect(() => pinner.check(hostname, certificatesOf(...chain))).not.toThrow();
}

function fails(pinner: CertificatePinner, hostname: string, held: HeldCertificate) {
  assertThrows(SSLPeerUnverifiedException, () => pinner.check(hostname, [held.certificate]));
}

function badPin(pattern: string, pin: string, message: string) {
  assertThrows(IllegalArgumentException, () => new CertificatePinner.Pin(pattern, pin), message);
}

describe('okhttp3.CertificatePinnerTest', () => {
  test('malformedPin', () => {
    assertThrows(IllegalArgumentException, () => pinnerOf({ 'example.com': 'md5/DmxUShsZuNiqPQsX2Oi9uv2sCnw=' }));
  });

  test('malformedBase64', () => {
    assertThrows(IllegalArgumentException, () => pinnerOf({ 'example.com': 'sha1/DmxUShsZuNiqPQsX2Oi9uv2sCnw*' }));
  });

  test('sameKeypairSamePin', () => {
    const reissuedPin = (held: HeldCertificate) =>
      CertificatePinner.pin(new HeldCertificate.Builder().keyPair(held.keyPair).serialNumber(101).build().certificate);
    expect(reissuedPin(a)).toBe(pinA);
    expect(reissuedPin(b)).toBe(pinB);
    expect(pinB).not.toBe(pinA);
  });

  test('successfulCheck', () => passes(pinnerOf({ 'example.com': pinA }), 'example.com', a));

  // Upstream's first is for a deprecated overload, which takes the same certificates as varargs.
  test.each(['successfulMatchAcceptsAnyMatchingCertificateOld', 'successfulMatchAcceptsAnyMatchingCertificate'])(
    '%s',
    () => {
      passes(pinnerOf({ 'example.com': pinB }), 'example.com', a, b);
    },
  );

  test('unsuccessfulCheck', () => fails(pinnerOf({ 'example.com': pinA }), 'example.com', b));

  test('multipleCertificatesForOneHostname', () => {
    for (const held of [a, b]) passes(pinnerOf({ 'example.com': [pinA, pinB] }), 'example.com', held);
  });

  test('multipleHostnamesForOneCertificate', () => {
    const pins = { 'example.com': pinA, 'www.example.com': pinA };
    for (const hostname of Object.keys(pins)) passes(pinnerOf(pins), hostname, a);
  });

  test('absentHostnameMatches', () => passes(pinnerOf({}), 'example.com', a));
  test('successfulCheckForWildcardHostname', () => passes(pinnerOf({ '*.example.com': pinA }), 'a.example.com', a));

  test('successfulMatchAcceptsAnyMatchingCertificateForWildcardHostname', () => {
    passes(pinnerOf({ '*.example.com': pinB }), 'a.example.com', a, b);
  });

  test('unsuccessfulCheckForWildcardHostname', () => fails(pinnerOf({ '*.example.com': pinA }), 'a.example.com', b));

  test('multipleCertificatesForOneWildcardHostname', () => {
    for (const held of [a, b]) passes(pinnerOf({ '*.example.com': [pinA, pinB] }), 'a.example.com', held);
  });

  const wildcardAndDirect = { '*.example.com': pinA, 'a.example.com': pinB };

  test('successfulCheckForOneHostnameWithWildcardAndDirectCertificate', () => {
    for (const held of [a, b]) passes(pinnerOf(wildcardAndDirect), 'a.example.com', held);
  });

  test('unsuccessfulCheckForOneHostnameWithWildcardAndDirectCertificate', () => {
    fails(pinnerOf(wildcardAndDirect), 'a.example.com', c);
  });

  test('checkForHostnameWithDoubleAsterisk', () => {
    const pinner = pinnerOf({ '**.example.co.uk': pinA });
    for (const prefix of ['', 'foo.', 'foo.bar.', 'foo.bar.baz.']) fails(pinner, `${prefix}example.co.uk`, b);
    for (const hostname of ['uk', 'co.uk', 'anotherexample.co.uk', 'foo.anotherexample.co.uk'])
      passes(pinner, hostname, b);
  });

  test('testBadPin', () => badPin('example.co.uk', 'sha256/a', 'Invalid pin hash: sha256/a'));
  test('testBadAlgorithm', () =>
    badPin('example.co.uk', `sha512/${ZEROS}`, `pins must start with 'sha256/' or 'sha1/': sha512/${ZEROS}`));
  test('testBadHost', () => badPin('example.*', `sha256/${ZEROS}`, 'Unexpected pattern: example.*'));

  pinTests();
});
