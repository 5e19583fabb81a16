import { inspect } from 'node:util';
import { Certificates, HandshakeCertificates, HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { IllegalArgumentException, IllegalStateException } from '@okhttp-ts/okio';
import { assertThrows } from '../../../parity-tests/support/assertions';
import { certificatesOf, issue } from '../../../parity-tests/support/certificateChains';
import { rsaKeyPairs } from '../../../parity-tests/support/customCertificate';
import { fingerprints } from '../../../parity-tests/support/tls';

const ec = issue('ec', null).build();
const rsa = issue('rsa', null).keyPair(rsaKeyPairs()[0]).build();
const sec1 = ec.keyPair.privateKey.export({ type: 'sec1', format: 'pem' }) as string;
const EC_PARAMETERS = '-----BEGIN EC PARAMETERS-----\nBggqhkjOPQMBBw==\n-----END EC PARAMETERS-----\n';
const utf16 = (pem: string) => Buffer.from(`\ufeff${pem}`, 'utf16le');

describe.each<[string, (pem: string) => string | Uint8Array]>([
  ['as bytes', (pem) => Buffer.from(pem)],
  ['with CRLF', (pem) => pem.replaceAll('\n', '\r\n')],
  ['with CR', (pem) => pem.replaceAll('\n', '\r')],
  ['with a byte-order mark', (pem) => `\ufeff${pem}`],
  ['in UTF-16LE', utf16],
  ['in UTF-16BE', (pem) => utf16(pem).swap16()],
  ['in UTF-16 that was read as UTF-8', (pem) => utf16(pem).toString()],
  ['amid other text', (pem) => `Bag Attributes\n    friendlyName: é-1\nsubject=CN = x\n${pem}\n# the end`],
  ['indented', (pem) => pem.replace(/^/gm, '\t  ')],
  ['with no-break spaces', (pem) => pem.replace(/ |$/gm, '\u00a0')],
  ['on one line', (pem) => pem.replaceAll('\n', ' ').trim()],
  ['with its line breaks spelled out', (pem) => JSON.stringify(pem)],
])('PEM %s', (_, save) => {
  test('holds a certificate or a bundle', () => {
    expect(Certificates.decodeCertificatePem(save(ec.certificatePem())).fingerprint256).toBe(
      ec.certificate.fingerprint256,
    );
    const bundle = save(rsa.certificatePem() + ec.privateKeyPkcs8Pem() + ec.certificatePem());
    expect(fingerprints(Certificates.decodeCertificatesPem(bundle))).toEqual(fingerprints(certificatesOf(rsa, ec)));
  });

  test('holds a key in PKCS #8, PKCS #1 or SEC 1', () => {
    expect(HeldCertificate.decode(save(ec.privateKeyPkcs8Pem() + ec.certificatePem())).privateKeyPkcs8Pem()).toBe(
      ec.privateKeyPkcs8Pem(),
    );
    for (const [held, key] of [
      [rsa, rsa.privateKeyPkcs8Pem()],
      [rsa, rsa.privateKeyPkcs1Pem()],
      [ec, EC_PARAMETERS + sec1],
    ] as const) {
      const both = save(held.certificatePem() + key);
      expect(HeldCertificate.decode(both, both).privateKeyPkcs8Pem()).toBe(held.privateKeyPkcs8Pem());
    }
  });
});

test.each<[string | Uint8Array, string]>([
  ['', 'there is no -----BEGIN CERTIFICATE----- line'],
  ['certs/ca.pem', 'there is no -----BEGIN CERTIFICATE----- line'],
  [ec.certificate.raw, 'this looks like DER, which new X509Certificate() of node:crypto reads'],
  [ec.privateKeyPkcs8Pem(), 'found only PRIVATE KEY'],
  [ec.certificatePem().repeat(2), 'found 2 certificates; use decodeCertificatesPem() for a bundle'],
  [ec.certificatePem() + ec.certificatePem().slice(0, 200), 'BEGIN CERTIFICATE has no END line'],
  [ec.certificatePem().slice(0, 200) + ec.certificatePem(), 'BEGIN CERTIFICATE has no END line'],
  [ec.certificatePem().slice(1) + ec.certificatePem(), 'END CERTIFICATE has no BEGIN line'],
  [ec.certificatePem().replace('\n', '\n> '), 'the block is not base64'],
])('a bad certificate is explained: case %#', (pem, cause) => {
  assertThrows(
    IllegalArgumentException,
    () => Certificates.decodeCertificatePem(pem),
    `failed to decode certificate: ${cause}`,
  );
});

const encrypted = (type: 'pkcs8' | 'sec1') =>
  ec.keyPair.privateKey.export({ type, format: 'pem', cipher: 'aes-128-cbc', passphrase: 'x' }) as string;

test.each([
  [encrypted('pkcs8'), /^the private key is encrypted/],
  [encrypted('sec1'), /^the private key is encrypted/],
  [rsa.privateKeyPkcs8Pem(), /^the private key does not match the certificate$/],
  [sec1.replaceAll('EC ', 'OPENSSH '), /^unexpected type: OPENSSH PRIVATE KEY$/],
  [sec1 + sec1, /^string includes multiple private keys$/],
  [ec.certificatePem(), /^string does not include a private key$/],
  [sec1.slice(0, 120), /^failed to decode private key: BEGIN EC PRIVATE KEY has no END line$/],
])('a bad key is explained, and not shown: case %#', (key, message) => {
  const error = assertThrows(IllegalArgumentException, () => HeldCertificate.decode(ec.certificatePem(), key), message);
  expect(inspect(error)).not.toContain(key.split('\n')[1]);
});

test('the one-argument form points to the other for a SEC 1 key', () => {
  const error = assertThrows(
    IllegalArgumentException,
    () => HeldCertificate.decode(ec.certificatePem() + sec1),
    'unexpected type: EC PRIVATE KEY',
  );
  expect(String(error.cause)).toContain('decode(certificatePem, privateKeyPem)');
});

test('bad arguments are named', () => {
  assertThrows(
    TypeError,
    () => Certificates.decodeCertificatePem(undefined as never),
    'pem must be a string or a Uint8Array but was undefined',
  );
  assertThrows(
    TypeError,
    () => new HandshakeCertificates.Builder().addTrustedCertificate(ec.certificatePem() as never),
    'certificate must be an X509Certificate but was string',
  );
  assertThrows(
    TypeError,
    () => new HeldCertificate.Builder().keyPair(ec.keyPair.privateKey, ec.keyPair.publicKey),
    /^publicKey must be a public KeyObject/,
  );
  assertThrows(IllegalArgumentException, () => new HeldCertificate.Builder().duration(Infinity), /^invalid interval/);
  assertThrows(IllegalStateException, () => ec.privateKeyPkcs1Pem(), 'PKCS1 only supports RSA keys');
});

test('logging shows no key', () => {
  const certificates = new HandshakeCertificates.Builder()
    .heldCertificate(ec)
    .addTrustedCertificate(rsa.certificate)
    .build();
  expect(
    inspect([ec, certificates, certificates.sslContext(), certificates.sslSocketFactory()], { breakLength: Infinity }),
  ).toBe('[ HeldCertificate(CN=ec), HandshakeCertificates(trusted=1), SSLContext(TLS), SSLSocketFactory ]');
});
