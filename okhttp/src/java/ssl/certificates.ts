// What Java's X509Certificate has and Node's lacks.
import type { X509Certificate } from 'node:crypto';
import { nodeCrypto, wrongType } from '@okhttp-ts/okio/internal';
import { InetAddress } from '../InetAddress';
import { children, type Element, element, objectIdentifier, time } from './asn1';
import { CertificateParsingException } from './exceptions';
import { X500Principal } from './X500Principal';

export const ALT_DNS_NAME = 2;
export const ALT_IP_ADDRESS = 7;
const SUBJECT_ALTERNATIVE_NAME = '2.5.29.17';
const BASIC_CONSTRAINTS = '2.5.29.19';

export interface CertificateFields {
  readonly version: number;
  readonly signatureAlgorithm: string;
  readonly issuer: X500Principal;
  readonly notBefore: number;
  readonly notAfter: number;
  readonly subject: X500Principal;
  readonly encodedSubject: Buffer;
  readonly subjectPublicKeyInfo: Buffer;
  readonly extensions: ReadonlyMap<string, { readonly critical: boolean; readonly value: Element }>;
}

const parsed = new WeakMap<X509Certificate, CertificateFields>();

/** @throws CertificateParsingException if the certificate is not in DER, or repeats an extension. */
export function fieldsOf(certificate: X509Certificate): CertificateFields {
  if (!parsed.has(certificate)) parsed.set(certificate, parse(certificate.raw));
  return parsed.get(certificate)!;
}

// OpenSSL has parsed these bytes already, so the required fields are there.
function parse(der: Buffer): CertificateFields {
  const tbs = children(children(element(der))[0]);
  const version = tbs[0].tag === 0xa0 ? children(tbs.shift())[0].content[0] + 1 : 1;
  const [, signature, issuer, validity, subject, publicKey, ...optional] = tbs;
  const [notBefore, notAfter] = children(validity).map(time);

  const extensions = new Map<string, { critical: boolean; value: Element }>();
  const box = optional.find((it) => it.tag === 0xa3);
  for (const parts of box === undefined ? [] : children(children(box)[0]).map(children)) {
    const id = objectIdentifier(parts[0]);
    if (extensions.has(id)) throw new CertificateParsingException(`duplicate extension: ${id}`);
    extensions.set(id, {
      critical: parts.length === 3 && parts[1].content[0] !== 0,
      // Private extensions need not hold DER, so a value is read only when it is asked for.
      get value() {
        return element(parts.at(-1)!.content);
      },
    });
  }

  return {
    version,
    signatureAlgorithm: objectIdentifier(children(signature)[0]),
    issuer: X500Principal.decode(issuer),
    notBefore,
    notAfter,
    subject: X500Principal.decode(subject),
    encodedSubject: subject.encoded,
    subjectPublicKeyInfo: publicKey.encoded,
    extensions,
  };
}

/** The subject as upstream's messages show it, such as `CN=example.com, OU=web`. */
export function subjectDN(certificate: X509Certificate): string {
  return fieldsOf(certificate).subject.toString();
}

/** How many intermediates may follow `certificate`, or -1 if it is not a CA. */
export function basicConstraints(certificate: X509Certificate): number {
  const extension = fieldsOf(certificate).extensions.get(BASIC_CONSTRAINTS);
  const [ca, pathLength] = extension === undefined ? [] : children(extension.value);
  if (ca?.tag !== 0x01 || !ca.content[0]) return -1;
  if (pathLength === undefined) return Infinity;
  return pathLength.content[0] >= 0x80 ? -1 : pathLength.content.reduce((sum, byte) => sum * 256 + byte, 0);
}

export function generalNames(certificate: X509Certificate): Element[] {
  const extension = fieldsOf(certificate).extensions.get(SUBJECT_ALTERNATIVE_NAME);
  return extension === undefined ? [] : children(extension.value);
}

export function nameType(generalName: Element): number {
  return generalName.tag & 0x1f;
}

/** The host names or the IP addresses that `certificate` is for. */
export function subjectAlternativeNames(
  certificate: X509Certificate,
  type: typeof ALT_DNS_NAME | typeof ALT_IP_ADDRESS,
): string[] {
  const values = generalNames(certificate)
    .filter((it) => it.tag === (0x80 | type))
    .map((it) => it.content);
  if (type === ALT_DNS_NAME) return values.map((it) => it.toString('latin1').replace(/[\x80-\xff]/g, '\ufffd'));
  return values
    .filter((it) => it.length === 4 || it.length === 16)
    .map((it) => InetAddress.getByAddress(it).hostAddress);
}

/** Checks the signature alone: neither names nor constraints. */
export function isSignedBy(certificate: X509Certificate, signer: X509Certificate): boolean {
  try {
    return certificate.verify(signer.publicKey);
  } catch {
    return false; // A kind of key that OpenSSL cannot use.
  }
}

export function sameCertificate(a: X509Certificate, b: X509Certificate): boolean {
  return a === b || a.raw.equals(b.raw);
}

export function sameCertificates(a: readonly X509Certificate[], b: readonly X509Certificate[]): boolean {
  return a.length === b.length && a.every((it, i) => sameCertificate(it, b[i]));
}

/** Groups by canonical subject name, leaving out repeats. */
export function groupBySubject(certificates: readonly X509Certificate[]): Map<string, X509Certificate[]> {
  const result = new Map<string, X509Certificate[]>();
  for (const certificate of certificates) {
    const subject = fieldsOf(certificate).subject.canonical;
    const group = result.get(subject) ?? [];
    if (!group.some((it) => sameCertificate(it, certificate))) result.set(subject, [...group, certificate]);
  }
  return result;
}

export function requireCertificate(name: string, value: unknown): asserts value is X509Certificate {
  // Those that come from a handshake are of an internal class, with X509Certificate's prototype.
  if (!(value instanceof nodeCrypto().X509Certificate)) throw wrongType(name, 'an X509Certificate', value);
}

/** Returns an immutable copy of `value`, the argument called `name`. */
export function certificateList(name: string, value: readonly X509Certificate[]): readonly X509Certificate[] {
  if (!Array.isArray(value)) throw wrongType(name, 'an array of X509Certificate', value);
  value.forEach((it, i) => requireCertificate(`${name}[${i}]`, it));
  return Object.freeze([...value]);
}
