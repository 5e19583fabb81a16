import { createPublicKey, randomBytes } from 'node:crypto';
import { Certificates, HeldCertificate, type KeyPair } from '@okhttp-ts/okhttp/tls';
import { ByteString } from '@okhttp-ts/okio';
import * as Adapters from '../../../../../../okhttp/src/okhttp3/tls/internal/der/Adapters';
import { AnyValue } from '../../../../../../okhttp/src/okhttp3/tls/internal/der/AnyValue';
import { BitString } from '../../../../../../okhttp/src/okhttp3/tls/internal/der/BitString';
import { Certificate, type Extension } from '../../../../../../okhttp/src/okhttp3/tls/internal/der/Certificate';
import * as CertificateAdapters from '../../../../../../okhttp/src/okhttp3/tls/internal/der/CertificateAdapters';
import { DerHeader } from '../../../../../../okhttp/src/okhttp3/tls/internal/der/DerHeader';
import { ObjectIdentifiers } from '../../../../../../okhttp/src/okhttp3/tls/internal/der/ObjectIdentifiers';
import {
  altNames,
  type Attributes,
  caExtension,
  commonNames,
  customCertificate,
  dnsName,
  extension,
  oid,
  rsaKeyPairs,
  seq,
  tlv,
} from '../../../../../support/customCertificate';

const { BASIC_CONSTRAINTS, COMMON_NAME, ORGANIZATIONAL_UNIT_NAME, RSA_ENCRYPTION, SUBJECT_ALTERNATIVE_NAME } =
  ObjectIdentifiers;
const COUNTRY = '2.5.4.6';
const ORGANIZATION = '2.5.4.10';

const decode = (held: HeldCertificate) => CertificateAdapters.certificate.fromDer(ByteString.of(held.certificate.raw));
const dnsNames = (...names: string[]) => names.map((it) => [CertificateAdapters.generalNameDnsName, it]);
const rsaPublicKeyBytes = ({ publicKey }: KeyPair) => ByteString.of(publicKey.export({ type: 'pkcs1', format: 'der' }));
const uri = (url: string) => tlv(0x86, url);

/** An extension's encoding, and what it should decode to. */
type Expected = readonly [encoded: Uint8Array, decoded: Extension];

/** One that the codec leaves as bytes. */
function opaque(id: string, value: Uint8Array, critical = false): Expected {
  return [extension(id, value, critical), { id, critical, value: ByteString.of(value) }];
}

const issuerExtensions = () => [
  opaque('1.3.6.1.5.5.7.1.1', seq(seq(oid('1.3.6.1.5.5.7.48.1'), uri('http://ocsp.example.net')))),
  opaque('2.5.29.31', seq(seq(tlv(0xa0, tlv(0xa0, uri('http://crl.example.net/root.crl')))))),
  opaque('2.5.29.32', seq(seq(oid('2.5.29.32.0')))),
  opaque('2.5.29.14', tlv(0x04, randomBytes(20))),
  opaque('2.5.29.35', seq(tlv(0x80, randomBytes(20)))),
];

const authority = (name: string): Attributes => [
  [COUNTRY, 'US'],
  [ORGANIZATION, 'Example, Inc.'],
  [ORGANIZATIONAL_UNIT_NAME, 'See www.example.net/legal-terms'],
  [ORGANIZATIONAL_UNIT_NAME, '(c) 2009 Example, Inc.'],
  [COMMON_NAME, name],
];

function expectDecodes(
  serialNumber: bigint,
  issuer: Attributes,
  subject: Attributes,
  validity: [number, number],
  extensions: Expected[],
) {
  const [keyPair] = rsaKeyPairs();
  const held = customCertificate({
    keyPair,
    serialNumber,
    issuer,
    subject,
    validity,
    extensions: extensions.map((it) => it[0]),
  });
  const name = (attributes: Attributes) => attributes.map(([type, value]) => [{ type, value }]);
  const signature = { algorithm: ObjectIdentifiers.SHA256_WITH_RSA_ENCRYPTION, parameters: null };

  const decoded = decode(held);
  const { raw } = Certificates.decodeCertificatePem(held.certificate.toString());
  expect(decoded.signatureValue.byteString).toEqual(ByteString.of(raw.subarray(-256)));
  expect(decoded).toEqual({
    tbsCertificate: {
      version: 2n,
      serialNumber,
      signature,
      issuer: name(issuer),
      validity: { notBefore: validity[0], notAfter: validity[1] },
      subject: name(subject),
      subjectPublicKeyInfo: {
        algorithm: { algorithm: RSA_ENCRYPTION, parameters: null },
        subjectPublicKey: new BitString(rsaPublicKeyBytes(keyPair), 0),
      },
      issuerUniqueID: null,
      subjectUniqueID: null,
      extensions: extensions.map((it) => it[1]),
    },
    signatureAlgorithm: signature,
    signatureValue: new BitString(ByteString.of(held.signature), 0),
  });
}

const jurassicPark = () =>
  new HeldCertificate.Builder()
    .certificateAuthority(3)
    .commonName('Jurassic Park')
    .organizationalUnit('Gene Research')
    .validityInterval(-1000, 2000)
    .serialNumber(17);

/** Encoded without the product. Names with an accent are UTF8String, which is what the codec writes. */
function expectReencodes(keyPair?: KeyPair) {
  const { der } = customCertificate({
    keyPair,
    subject: [
      [ORGANIZATIONAL_UNIT_NAME, 'Génétique'],
      [COMMON_NAME, 'Parc Jurassique à Nublar'],
    ],
    serialNumber: 17n,
    validity: [-1000, 2000],
    extensions: [caExtension(3n), altNames(dnsName('*.example.com'), dnsName('www.example.org'))],
  });
  const golden = ByteString.of(der);
  expect(CertificateAdapters.certificate.toDer(CertificateAdapters.certificate.fromDer(golden))).toEqual(golden);
}

function expectSignature(rootBuilder: HeldCertificate.Builder, leafBuilder: HeldCertificate.Builder) {
  const root = rootBuilder.certificateAuthority(0).build();
  const leaf = leafBuilder.signedBy(root).build();
  const decoded = decode(leaf);
  expect(decoded.checkSignature(root.keyPair.publicKey)).toBe(true);

  const flipped = decoded.signatureValue.byteString.toByteArray();
  flipped[flipped.length - 1] ^= 1;
  const tampered = new Certificate(
    decoded.tbsCertificate,
    decoded.signatureAlgorithm,
    new BitString(ByteString.of(flipped), 0),
  );
  expect(tampered.checkSignature(root.keyPair.publicKey)).toBe(false);
  expect(decoded.checkSignature(leaf.keyPair.publicKey)).toBe(false);
}

function expectTime(tag: number, text: string, iso: string) {
  const der = ByteString.of(tlv(tag, text));
  expect(CertificateAdapters.time.fromDer(der)).toBe(Date.parse(iso));
  expect(CertificateAdapters.time.toDer(Date.parse(iso))).toEqual(der);
}

describe('okhttp3.tls.internal.der.DerCertificatesTest', () => {
  test('decode simple certificate', () => {
    expectDecodes(1n, commonNames('cash.app'), commonNames('cash.app'), [0, 1000], []);
  });

  test('decode CA certificate', () => {
    expectDecodes(
      1372799044n,
      authority('Example Root'),
      authority('Example Root - G2'),
      [1411406097000, 1727055113000],
      [
        opaque('2.5.29.15', tlv(0x03, [0x01, 0x06]), true),
        [caExtension(1n), { id: BASIC_CONSTRAINTS, critical: true, value: { ca: true, maxIntermediateCas: 1n } }],
        ...issuerExtensions(),
      ],
    );
  });

  test('decode typical certificate', () => {
    const subject: Attributes = [
      [COUNTRY, 'US'],
      ['2.5.4.8', 'California'],
      ['2.5.4.7', 'San Francisco'],
      ['1.3.6.1.4.1.311.60.2.1.3', 'US'],
      ['1.3.6.1.4.1.311.60.2.1.2', 'Delaware'],
      [ORGANIZATION, 'Square, Inc.'],
      ['2.5.4.15', 'Private Organization'],
      ['2.5.4.5', '4699855'],
      [COMMON_NAME, 'cash.app'],
    ];
    expectDecodes(
      253093332781973022312510445874391888413n,
      authority('Example - L1M'),
      subject,
      [1586784349000, 1618235749000],
      [
        [
          altNames(dnsName('cash.app'), dnsName('www.cash.app')),
          { id: SUBJECT_ALTERNATIVE_NAME, critical: false, value: dnsNames('cash.app', 'www.cash.app') },
        ],
        opaque('1.3.6.1.4.1.11129.2.4.2', tlv(0x04, randomBytes(363))),
        opaque('2.5.29.15', tlv(0x03, [0x05, 0xa0]), true),
        opaque('2.5.29.37', seq(oid('1.3.6.1.5.5.7.3.1'), oid('1.3.6.1.5.5.7.3.2'))),
        ...issuerExtensions(),
        [
          extension(BASIC_CONSTRAINTS, seq()),
          { id: BASIC_CONSTRAINTS, critical: false, value: { ca: false, maxIntermediateCas: null } },
        ],
      ],
    );
  });

  test('certificate attributes', () => {
    const decoded = decode(
      jurassicPark().addSubjectAlternativeName('*.example.com').addSubjectAlternativeName('www.example.org').build(),
    );
    expect(decoded.basicConstraints).toEqual({
      id: BASIC_CONSTRAINTS,
      critical: true,
      value: { ca: true, maxIntermediateCas: 3n },
    });
    expect(decoded.commonName).toBe('Jurassic Park');
    expect(decoded.organizationalUnitName).toBe('Gene Research');
    expect(decoded.subjectAlternativeNames).toEqual({
      id: SUBJECT_ALTERNATIVE_NAME,
      critical: true,
      value: dnsNames('*.example.com', 'www.example.org'),
    });
    expect(decoded.tbsCertificate.validity).toEqual({ notBefore: -1000, notAfter: 2000 });
    expect(decoded.tbsCertificate.serialNumber).toBe(17n);
  });

  test('missing subject alternative names', () => {
    const decoded = decode(jurassicPark().build());
    expect(decoded.commonName).toBe('Jurassic Park');
    expect(decoded.subjectAlternativeNames).toBeNull();
  });

  test('public key', () => {
    const [keyPair] = rsaKeyPairs();
    const subjectPublicKey = new BitString(rsaPublicKeyBytes(keyPair), 0);
    const encoded = CertificateAdapters.subjectPublicKeyInfo.toDer({
      algorithm: { algorithm: RSA_ENCRYPTION, parameters: null },
      subjectPublicKey,
    });
    const publicKey = createPublicKey({ key: Buffer.from(encoded.toByteArray()), format: 'der', type: 'spki' });
    const decoded = decode(new HeldCertificate.Builder().keyPair(publicKey, keyPair.privateKey).build());
    expect(decoded.tbsCertificate.subjectPublicKeyInfo.subjectPublicKey).toEqual(subjectPublicKey);
  });

  test('time before 2050 uses UTC_TIME', () => expectTime(0x17, '491231235959Z', '2049-12-31T23:59:59Z'));
  test('time not before 2050 uses GENERALIZED_TIME', () => expectTime(0x18, '20500101000000Z', '2050-01-01T00:00:00Z'));

  test('can read GENERALIZED_TIME before 2050', () => {
    expect(CertificateAdapters.time.fromDer(ByteString.of(tlv(0x18, '20491231235959Z')))).toBe(
      Date.parse('2049-12-31T23:59:59Z'),
    );
  });

  test('time before 1950 uses GENERALIZED_TIME', () => expectTime(0x18, '19491231235959Z', '1949-12-31T23:59:59Z'));
  test('reencode golden EC certificate', () => expectReencodes());
  test('reencode golden RSA certificate', () => expectReencodes(rsaKeyPairs()[0]));

  test('private key info', () => {
    const { privateKey } = rsaKeyPairs()[0];
    const pkcs8 = ByteString.of(privateKey.export({ type: 'pkcs8', format: 'der' }));
    const decoded = CertificateAdapters.privateKeyInfo.fromDer(pkcs8);
    expect(decoded.version).toBe(0n);
    expect(decoded.algorithmIdentifier).toEqual({ algorithm: RSA_ENCRYPTION, parameters: null });
    expect(decoded.privateKey).toEqual(ByteString.of(privateKey.export({ type: 'pkcs1', format: 'der' })));
    expect(CertificateAdapters.privateKeyInfo.toDer(decoded)).toEqual(pkcs8);
  });

  test('RSA issuer and signature', () => {
    const [root, leaf] = rsaKeyPairs().map((it) => new HeldCertificate.Builder().keyPair(it));
    expectSignature(root, leaf);
  });

  test('EC issuer and signature', () => {
    expectSignature(new HeldCertificate.Builder().ecdsa256(), new HeldCertificate.Builder().ecdsa256());
  });

  test('unsupported general name tag', () => {
    const email = 'ca@trustwave.com';
    expect(decode(customCertificate({ extensions: [altNames(tlv(0x81, email))] })).subjectAlternativeNames).toEqual({
      id: SUBJECT_ALTERNATIVE_NAME,
      critical: false,
      value: [
        [
          Adapters.ANY_VALUE,
          new AnyValue(DerHeader.TAG_CLASS_CONTEXT_SPECIFIC, 1, false, 16, ByteString.encodeUtf8(email)),
        ],
      ],
    });
  });
});
