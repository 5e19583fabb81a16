import { generateKeyPairSync } from 'node:crypto';
import { CertificateException } from '@okhttp-ts/okhttp';
import { HandshakeCertificates, type HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { certificatesOf, trusting } from '../../../parity-tests/support/certificateChains';
import {
  altNames,
  caExtension,
  type CertificateOptions,
  commonNames,
  type CustomCertificate,
  customCertificate,
  distinguishedName,
  dnsName,
  extension,
  ipAddress,
  oid,
  seq,
  tlv,
} from '../../../parity-tests/support/customCertificate';
import { findFault } from '../../src/java/ssl/certificatePath';

const authority = (signedBy?: CustomCertificate, ...extensions: Uint8Array[]) =>
  customCertificate({ signedBy, extensions: [caExtension(), ...extensions] });
const leaf = (signedBy: CustomCertificate, ...extensions: Uint8Array[]) => customCertificate({ signedBy, extensions });
const keyUsage = (bits: number) => extension('2.5.29.15', tlv(0x03, [0, bits]), true);
const purposes = (...ids: string[]) => extension('2.5.29.37', seq(...ids.map(oid)));
const [SERVER, CLIENT] = ['1.3.6.1.5.5.7.3.1', '1.3.6.1.5.5.7.3.2'];
const root = authority();

/** The code of the refusal, or 'ok'. */
async function verdict(
  chain: HeldCertificate[],
  roots: HeldCertificate[] = [root],
  check: 'checkServerTrusted' | 'checkClientTrusted' = 'checkServerTrusted',
) {
  try {
    await trusting(...roots).trustManager[check](certificatesOf(...chain), 'UNKNOWN');
    return 'ok';
  } catch (e) {
    if (!(e instanceof CertificateException)) throw e;
    return e.code ?? e.message;
  }
}

test.each<[string, CertificateOptions, CertificateOptions, string]>([
  ['nothing unusual', {}, {}, 'ok'],
  [
    'the usual usages',
    { extensions: [keyUsage(0x80), purposes(CLIENT, SERVER)] },
    { extensions: [caExtension(0n), keyUsage(0x06)] },
    'ok',
  ],
  ['an expired CA', {}, { validity: [0, 1000] }, 'CERT_HAS_EXPIRED'],
  ['a CA without constraints', {}, { extensions: [] }, 'INVALID_CA'],
  ['a version 1 intermediate', {}, { extensions: [], version1: true }, 'INVALID_CA'],
  ['a CA that says it is none', {}, { extensions: [extension('2.5.29.19', seq())] }, 'INVALID_CA'],
  ['a CA whose key may not sign certificates', {}, { extensions: [caExtension(), keyUsage(0x80)] }, 'INVALID_CA'],
  ['a CA for clients only', {}, { extensions: [caExtension(), purposes(CLIENT)] }, 'INVALID_PURPOSE'],
  ['a leaf for clients only', { extensions: [purposes(CLIENT)] }, {}, 'INVALID_PURPOSE'],
  ['a leaf whose key only signs certificates', { extensions: [keyUsage(0x04)] }, {}, 'INVALID_PURPOSE'],
  ['a SHA-1 signature', { hash: 'sha1' }, {}, 'CA_MD_TOO_WEAK'],
  ['a short RSA key', {}, { keyPair: generateKeyPairSync('rsa', { modulusLength: 512 }) }, 'CA_KEY_TOO_SMALL'],
  ['an unknown extension', { extensions: [extension('1.2.3.4', Uint8Array.of(0xff))] }, {}, 'ok'],
  [
    'an unknown critical extension',
    { extensions: [extension('1.2.3.4', seq(), true)] },
    {},
    'UNHANDLED_CRITICAL_EXTENSION',
  ],
  [
    'a repeated extension',
    { extensions: [altNames(dnsName('a')), altNames(dnsName('b'))] },
    {},
    'duplicate extension: 2.5.29.17',
  ],
  [
    'a truncated extension',
    { extensions: [extension('2.5.29.37', Uint8Array.of(0x30, 0x82, 0x01))] },
    {},
    'malformed DER',
  ],
])('a chain with %s', async (_, leafOptions, caOptions, expected) => {
  const ca = customCertificate({ signedBy: root, extensions: [caExtension()], ...caOptions });
  expect(await verdict([customCertificate({ signedBy: ca, ...leafOptions }), ca])).toBe(expected);
});

test('a client needs a certificate for clients', async () => {
  expect(await verdict([leaf(root, purposes(CLIENT))], [root], 'checkClientTrusted')).toBe('ok');
  expect(await verdict([leaf(root, purposes(SERVER))], [root], 'checkClientTrusted')).toBe('INVALID_PURPOSE');
});

test('any certificate can be trusted, but only a CA vouches for others', async () => {
  const ca = authority(root);
  const [issued, old] = [leaf(ca), customCertificate({ version1: true })];
  expect(await verdict([issued], [issued])).toBe('ok');
  expect(await verdict([issued], [ca])).toBe('ok');
  expect(await verdict([leaf(old)], [old])).toBe('ok');
  expect(await verdict([leaf(issued)], [issued])).toBe('INVALID_CA');
});

test('a trusted certificate must be in date and keep to its own path length', async () => {
  const expired = customCertificate({ validity: [0, 1000], extensions: [caExtension()] });
  expect(await verdict([expired], [expired])).toBe('CERT_HAS_EXPIRED');
  expect(await verdict([leaf(expired)], [expired])).toBe('CERT_HAS_EXPIRED');

  const narrow = customCertificate({ extensions: [caExtension(0n)] });
  const ca = authority(narrow);
  expect(await verdict([leaf(ca), ca], [narrow])).toBe('PATH_LENGTH_EXCEEDED');
});

test('an expired cross-signature does not hide a good path', async () => {
  const ca = authority(root);
  const expired = customCertificate({
    signedBy: root,
    subject: ca.subject,
    keyPair: ca.keyPair,
    validity: [0, 1000],
    extensions: [caExtension()],
  });
  expect(await verdict([leaf(ca), expired, ca])).toBe('ok');
});

test('certificates that all sign each other do not make the search run away', async () => {
  const { keyPair, subject } = authority();
  const tangle = Array.from({ length: 20 }, (_, i) =>
    customCertificate({ keyPair, subject, serialNumber: BigInt(i + 1), extensions: [caExtension()] }),
  );
  expect(await verdict([leaf(tangle[0]), ...tangle])).toBe('UNABLE_TO_GET_ISSUER_CERT_LOCALLY');
});

describe('name constraints', () => {
  const organization = (name: string) => ['2.5.4.10', name] as const;
  const directory = (name: string) => tlv(0xa4, distinguishedName([organization(name)]));
  const [PERMIT, EXCLUDE] = [0xa0, 0xa1];

  test.each([
    [PERMIT, dnsName('corp.test'), dnsName('corp.test'), true],
    [PERMIT, dnsName('corp.test'), dnsName('*.A.Corp.test'), true],
    [PERMIT, dnsName('corp.test'), dnsName('evilcorp.test'), false],
    [PERMIT, dnsName('.corp.test'), dnsName('corp.test'), false],
    [PERMIT, dnsName('corp.test'), ipAddress(10, 0, 0, 1), true],
    [EXCLUDE, dnsName('bank.test'), dnsName('corp.test'), true],
    [EXCLUDE, dnsName('bank.test'), dnsName('www.bank.test.'), false],
    [EXCLUDE, dnsName('www.bank.test'), dnsName('*.bank.test'), false],
    [EXCLUDE, dnsName(''), dnsName('corp.test'), false],
    [PERMIT, ipAddress(10, 0, 0, 0, 255, 0, 0, 0), ipAddress(10, 1, 2, 3), true],
    [PERMIT, ipAddress(10, 0, 0, 0, 255, 0, 0, 0), ipAddress(11, 1, 2, 3), false],
    [EXCLUDE, ipAddress(10, 0, 0, 0, 255, 0, 0, 0), ipAddress(...Array(10).fill(0), 255, 255, 10, 1, 2, 3), false],
    [PERMIT, tlv(0x81, 'corp.test'), tlv(0x81, 'jo@corp.test'), true],
    [PERMIT, tlv(0x81, 'corp.test'), tlv(0x81, 'jo@bank.test'), false],
    [PERMIT, tlv(0x86, 'corp.test'), tlv(0x86, 'spiffe://corp.test/api'), true],
    [EXCLUDE, tlv(0x86, '.bank.test'), tlv(0x86, 'https://www.bank.test/'), false],
    [PERMIT, directory('corp'), dnsName('corp.test'), true],
    [PERMIT, directory('bank'), dnsName('corp.test'), false],
    [EXCLUDE, tlv(0x88, [42]), tlv(0x88, [43]), false],
  ])('case %#', async (kind, base, name, allowed) => {
    const constraints = extension('2.5.29.30', seq(tlv(kind, seq(base))), true);
    const subject = [organization('Corp'), ...commonNames('leaf')];
    for (const ca of [authority(root, constraints), authority(undefined, constraints)]) {
      const chain = [customCertificate({ signedBy: ca, subject, extensions: [altNames(name)] }), ca];
      const roots = ca.certificate.issuer === ca.certificate.subject ? [ca] : [root];
      expect(await verdict(chain, roots)).toBe(allowed ? 'ok' : 'PERMITTED_VIOLATION');
    }
  });
});

test("each of Node's roots meets the rules for an anchor, while it is in date", () => {
  const { acceptedIssuers } = new HandshakeCertificates.Builder().addPlatformTrustedCertificates().build().trustManager;
  const peer = customCertificate({ validity: [0, Date.UTC(2049, 0)] }).certificate;
  const faults = acceptedIssuers.map((it) => [it.subject, findFault([peer, it], SERVER, Date.parse(it.validFrom))]);
  expect(faults.length).toBeGreaterThan(50);
  expect(faults.filter(([, fault]) => fault !== null)).toEqual([]);
});
