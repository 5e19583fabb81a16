import { generateKeyPairSync, sign } from 'node:crypto';
import { HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { IllegalArgumentException, TimeUnit } from '@okhttp-ts/okio';
import { fieldsOf } from '../../../../okhttp/src/java/ssl/certificates';
import { ObjectIdentifiers } from '../../../../okhttp/src/okhttp3/tls/internal/der/ObjectIdentifiers';
import { assertThrows } from '../../../support/assertions';
import {
  commonNames,
  customCertificate,
  integer,
  oid,
  rsaKeyPairs,
  seq,
  tlv,
} from '../../../support/customCertificate';

const builder = () => new HeldCertificate.Builder();
const subjectOf = (held: HeldCertificate) => fieldsOf(held.certificate).subject.name;
const validityOf = ({ certificate }: HeldCertificate) => [certificate.validFrom, certificate.validTo].map(Date.parse);
const pkcs8Of = (held: HeldCertificate) => held.keyPair.privateKey.export({ type: 'pkcs8', format: 'pem' }) as string;
const withoutLine = (pem: string, index: number) => pem.split('\n').toSpliced(index, 1).join('\n');
const refused = (pem: string, message: string) =>
  assertThrows(IllegalArgumentException, () => HeldCertificate.decode(pem), message);

function pemOf(label: string, der: Buffer) {
  return [`-----BEGIN ${label}-----`, ...der.toString('base64').match(/.{1,64}/g)!, `-----END ${label}-----`, ''].join(
    '\n',
  );
}

function expectValidFromNow(build: () => HeldCertificate, millis: number) {
  const before = Date.now();
  const held = build();
  const [notBefore, notAfter] = validityOf(held);
  expect(notBefore).toBeGreaterThan(before - 1000);
  expect(notBefore).toBeLessThanOrEqual(Date.now());
  expect(notAfter).toBe(notBefore + millis);
  return held;
}

const engineering = () =>
  builder()
    .validityInterval(5000, 10_000)
    .addSubjectAlternativeName('1.1.1.1')
    .addSubjectAlternativeName('cash.app')
    .serialNumber(42)
    .commonName('cash.app')
    .organizationalUnit('engineering');

function expectEngineering(held: HeldCertificate, certificatePem: string, pkcs8Pem: string) {
  expect(held.certificatePem()).toBe(certificatePem);
  expect(held.privateKeyPkcs8Pem()).toBe(pkcs8Pem);
  expect(validityOf(held)).toEqual([5000, 10_000]);
  expect(held.certificate.subjectAltName).toBe('IP Address:1.1.1.1, DNS:cash.app');
  expect(subjectOf(held)).toBe('CN=cash.app,OU=engineering');
}

function expectSignedWith(
  algorithm: string,
  rootBuilder: HeldCertificate.Builder,
  leafBuilder: HeldCertificate.Builder,
) {
  const root = rootBuilder.certificateAuthority(0).build();
  const leaf = leafBuilder.certificateAuthority(0).signedBy(root).build();
  expect(fieldsOf(root.certificate).signatureAlgorithm).toBe(algorithm);
  expect(fieldsOf(leaf.certificate).signatureAlgorithm).toBe(algorithm);
  expect(leaf.certificate.publicKey.asymmetricKeyType).not.toBe(root.certificate.publicKey.asymmetricKeyType);
}

describe('okhttp3.tls.HeldCertificateTest', () => {
  test('defaultCertificate', () => {
    const held = expectValidFromNow(() => builder().build(), 24 * 60 * 60 * 1000);
    expect(held.certificate.subject).toBe(held.certificate.issuer);
    expect(subjectOf(held)).toMatch(/^CN=[0-9a-f-]{36}$/);
    expect(held.certificate.serialNumber).toBe('01');
    expect(held.certificate.subjectAltName).toBeUndefined();
  });

  test('customInterval', () => {
    const [notBefore, notAfter] = validityOf(builder().validityInterval(5000, 10_000).build());
    expect(notBefore).toBe(5000);
    expect(notAfter).toBe(10_000);
  });

  test('customDuration', () => {
    expectValidFromNow(() => builder().duration(5, TimeUnit.SECONDS).build(), 5000);
  });

  test('subjectAlternativeNames', () => {
    const { certificate } = builder()
      .addSubjectAlternativeName('1.1.1.1')
      .addSubjectAlternativeName('cash.app')
      .build();
    expect(certificate.subjectAltName).toBe('IP Address:1.1.1.1, DNS:cash.app');
  });

  test('commonName', () => {
    expect(subjectOf(builder().commonName('cash.app').build())).toBe('CN=cash.app');
  });

  test('organizationalUnit', () => {
    expect(subjectOf(builder().commonName('cash.app').organizationalUnit('cash').build())).toBe('CN=cash.app,OU=cash');
  });

  test('pems', () => {
    const { publicKey, privateKey } = rsaKeyPairs()[0];
    const held = builder()
      .keyPair(publicKey, privateKey)
      .commonName('cash.app')
      .validityInterval(0, 1000)
      .rsa2048()
      .build();

    // RSA signatures are deterministic, so every byte is known.
    const algorithm = seq(oid(ObjectIdentifiers.SHA256_WITH_RSA_ENCRYPTION), tlv(0x05));
    const name = seq(tlv(0x31, seq(oid(ObjectIdentifiers.COMMON_NAME), tlv(0x0c, 'cash.app'))));
    const validity = seq(tlv(0x17, '700101000000Z'), tlv(0x17, '700101000001Z'));
    const tbs = seq(
      tlv(0xa0, integer(2n)),
      integer(1n),
      algorithm,
      name,
      validity,
      name,
      publicKey.export({ type: 'spki', format: 'der' }),
    );
    expect(held.certificatePem()).toBe(
      pemOf('CERTIFICATE', seq(tbs, algorithm, tlv(0x03, [0], sign('sha256', tbs, privateKey)))),
    );
    expect(held.privateKeyPkcs1Pem()).toBe(privateKey.export({ type: 'pkcs1', format: 'pem' }));
    expect(held.privateKeyPkcs8Pem()).toBe(pkcs8Of(held));
  });

  test('ecdsaSignedByRsa', () => {
    expectSignedWith(ObjectIdentifiers.SHA256_WITH_RSA_ENCRYPTION, builder().rsa2048(), builder().ecdsa256());
  });

  test('rsaSignedByEcdsa', () => {
    expectSignedWith(ObjectIdentifiers.SHA256_WITH_ECDSA, builder().ecdsa256(), builder().rsa2048());
  });

  test('decodeEcdsa256', () => {
    const original = engineering().ecdsa256().build();
    const certificatePem = original.certificate.toString();
    // As the JDK writes it: without the public key.
    const secret = Buffer.from(original.keyPair.privateKey.export({ format: 'jwk' }).d!, 'base64url');
    const algorithm = seq(oid(ObjectIdentifiers.EC_PUBLIC_KEY), oid('1.2.840.10045.3.1.7'));
    const pkcs8Pem = pemOf('PRIVATE KEY', seq(integer(0n), algorithm, tlv(0x04, seq(integer(1n), tlv(0x04, secret)))));
    expectEngineering(HeldCertificate.decode(certificatePem + pkcs8Pem), certificatePem, pkcs8Pem);
  });

  test('decodeRsa512', () => {
    const keyPair = generateKeyPairSync('rsa', { modulusLength: 512 });
    const original = customCertificate({ keyPair, hash: 'md5', subject: commonNames('cash.app') });
    const held = HeldCertificate.decode(pkcs8Of(original) + original.certificate.toString());
    expect(held.certificatePem()).toBe(original.certificate.toString());
    expect(held.privateKeyPkcs8Pem()).toBe(pkcs8Of(original));
    expect(subjectOf(held)).toBe('CN=cash.app');
  });

  test('decodeRsa2048', () => {
    const original = engineering().keyPair(rsaKeyPairs()[0]).build();
    const certificatePem = original.certificate.toString();
    expectEngineering(HeldCertificate.decode(pkcs8Of(original) + certificatePem), certificatePem, pkcs8Of(original));
  });

  test('decodeWrongNumber', () => {
    const held = engineering().build();
    const [certificate, key] = [held.certificatePem(), pkcs8Of(held)];
    refused(certificate, 'string does not include a private key');
    refused(key, 'string does not include a certificate');
    refused(certificate + key + certificate, 'string includes multiple certificates');
    refused(key + certificate + key, 'string includes multiple private keys');
  });

  test('decodeWrongType', () => {
    const held = builder().keyPair(rsaKeyPairs()[0]).build();
    refused(held.certificatePem() + held.privateKeyPkcs1Pem(), 'unexpected type: RSA PRIVATE KEY');
  });

  test('decodeMalformed', () => {
    const held = engineering().build();
    refused(withoutLine(held.certificatePem(), 2) + pkcs8Of(held), 'failed to decode certificate');
    refused(held.certificatePem() + withoutLine(pkcs8Of(held), 2), 'failed to decode private key');
  });
});
