// Certificates that HeldCertificate cannot make. The encoder here shares no code with the product's.
import { generateKeyPairSync, type KeyObject, sign, X509Certificate } from 'node:crypto';
import { HeldCertificate, type KeyPair } from '@okhttp-ts/okhttp/tls';
import { lazy } from '@okhttp-ts/okio/internal';

/** Strings are UTF-8. */
export function tlv(tag: number, ...parts: (Uint8Array | string | number[])[]): Buffer {
  const content = Buffer.concat(parts.map((it) => Buffer.from(it)));
  const size = content.length;
  const length = size < 0x80 ? [size] : size < 0x100 ? [0x81, size] : [0x82, size >> 8, size & 0xff];
  return Buffer.concat([Buffer.from([tag, ...length]), content]);
}

export const seq = (...parts: Uint8Array[]) => tlv(0x30, ...parts);

export function oid(text: string): Buffer {
  const [first, second, ...rest] = text.split('.').map(Number);
  const septets = (arc: number, more = 0): number[] => [
    ...(arc > 0x7f ? septets(arc >> 7, 0x80) : []),
    (arc & 0x7f) | more,
  ];
  return tlv(
    0x06,
    [first * 40 + second, ...rest].flatMap((it) => septets(it)),
  );
}

export function integer(value: bigint): Buffer {
  const hex = value.toString(16);
  return tlv(0x02, Buffer.from(hex.length % 2 === 1 ? `0${hex}` : hex >= '8' ? `00${hex}` : hex, 'hex'));
}

export type Attributes = readonly (readonly [type: string, value: string])[];

export function distinguishedName(attributes: Attributes): Buffer {
  const string = (value: string) => tlv(/^[\w '()+,./:=?-]*$/.test(value) ? 0x13 : 0x0c, value);
  return seq(...attributes.map(([type, value]) => tlv(0x31, seq(oid(type), string(value)))));
}

export const commonNames = (...names: string[]): Attributes => names.map((it) => ['2.5.4.3', it]);

export const extension = (id: string, value: Uint8Array, critical = false) =>
  seq(oid(id), ...(critical ? [tlv(0x01, [0xff])] : []), tlv(0x04, value));

export const dnsName = (name: string) => tlv(0x82, name);
export const ipAddress = (...bytes: number[]) => tlv(0x87, bytes);
export const altNames = (...names: Uint8Array[]) => extension('2.5.29.17', seq(...names));
export const caExtension = (...pathLength: bigint[]) =>
  extension('2.5.29.19', seq(tlv(0x01, [0xff]), ...pathLength.map(integer)), true);

/** RSA keys are slow to make, so tests share two. */
export const rsaKeyPairs = lazy(() => [1, 2].map(() => generateKeyPairSync('rsa', { modulusLength: 2048 })));

export interface CertificateOptions {
  subject?: Attributes;
  issuer?: Attributes;
  signedBy?: CustomCertificate;
  keyPair?: KeyPair;
  hash?: 'sha256' | 'sha1' | 'md5';
  serialNumber?: bigint;
  validity?: readonly [notBefore: number, notAfter: number];
  extensions?: readonly Uint8Array[];
  version1?: boolean;
}

export class CustomCertificate extends HeldCertificate {
  constructor(
    keyPair: KeyPair,
    readonly der: Buffer,
    readonly subject: Attributes,
    readonly signature: Buffer,
  ) {
    super(keyPair, new X509Certificate(der));
  }
}

let count = 0;

export function customCertificate(options: CertificateOptions = {}): CustomCertificate {
  const {
    subject = commonNames(`certificate ${++count}`),
    signedBy,
    issuer = signedBy?.subject ?? subject,
    keyPair = generateKeyPairSync('ec', { namedCurve: 'P-256' }),
    hash = 'sha256',
    serialNumber = 1n,
    validity = [Date.now() - 60_000, Date.now() + 3_600_000],
    extensions = [],
  } = options;
  const signingKey = (signedBy?.keyPair ?? keyPair).privateKey;
  const algorithm = signatureAlgorithm(signingKey, hash);
  const tbs = seq(
    ...(options.version1 ? [] : [tlv(0xa0, integer(2n))]),
    integer(serialNumber),
    algorithm,
    distinguishedName(issuer),
    seq(...validity.map((it) => tlv(0x17, new Date(it).toISOString().replace(/^\d\d|[-:T]|\.\d+/g, '')))),
    distinguishedName(subject),
    keyPair.publicKey.export({ type: 'spki', format: 'der' }),
    ...(extensions.length > 0 ? [tlv(0xa3, seq(...extensions))] : []),
  );
  const signature = sign(hash, tbs, signingKey);
  return new CustomCertificate(keyPair, seq(tbs, algorithm, tlv(0x03, [0], signature)), subject, signature);
}

function signatureAlgorithm(key: KeyObject, hash: 'sha256' | 'sha1' | 'md5'): Buffer {
  if (key.asymmetricKeyType === 'ec') return seq(oid(hash === 'sha1' ? '1.2.840.10045.4.1' : '1.2.840.10045.4.3.2'));
  return seq(oid(`1.2.840.113549.1.1.${{ md5: 4, sha1: 5, sha256: 11 }[hash]}`), tlv(0x05));
}
