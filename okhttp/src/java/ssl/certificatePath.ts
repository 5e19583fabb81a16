// The rules of RFC 5280 that a path must meet once its signatures are verified.
import type { X509Certificate } from 'node:crypto';
import { children, objectIdentifier } from './asn1';
import { basicConstraints, type CertificateFields, fieldsOf } from './certificates';
import { meetsNameConstraints } from './nameConstraints';

export const SERVER_AUTH = '1.3.6.1.5.5.7.3.1';
export const CLIENT_AUTH = '1.3.6.1.5.5.7.3.2';
const ANY_PURPOSE = '2.5.29.37.0';

const KEY_USAGE = '2.5.29.15';
const EXTENDED_KEY_USAGE = '2.5.29.37';
/** digitalSignature, keyEncipherment or keyAgreement. */
const TLS_KEY_USAGES = 0b1010_1000;
const KEY_CERT_SIGN = 0b0000_0100;

/**
 * The extensions that may be critical: key usage, alternative names, basic and name constraints,
 * extended key usage, and the four about policies, which Node does not enforce either.
 */
const KNOWN_EXTENSION = /^2\.5\.29\.(15|17|19|30|37|32|33|36|54)$/;
/** RSA, ECDSA and DSA with SHA-2 or later, RSA-PSS, EdDSA and ML-DSA. */
const STRONG_SIGNATURE =
  /^(1\.2\.840\.113549\.1\.1\.1[0-6]|1\.2\.840\.10045\.4\.3\.\d|1\.3\.101\.11[23]|2\.16\.840\.1\.101\.3\.4\.3\.\d+)$/;
const MIN_MODULUS_BITS = 1024;

/** Returns OpenSSL's code for the first thing wrong with `path`, which runs from the peer to a trusted certificate. */
export function findFault(path: readonly X509Certificate[], purpose: string, now: number): string | null {
  let intermediatesBelow = 0;
  for (const [index, certificate] of path.entries()) {
    const fields = fieldsOf(certificate);
    const isAnchor = index === path.length - 1;
    // Times in certificates are whole seconds, and the last one counts.
    if (now >= fields.notAfter + 1000) return 'CERT_HAS_EXPIRED';
    if (now < fields.notBefore) return 'CERT_NOT_YET_VALID';
    if (!isAnchor && !STRONG_SIGNATURE.test(fields.signatureAlgorithm)) return 'CA_MD_TOO_WEAK';
    for (const [id, { critical }] of fields.extensions) {
      if (critical && !KNOWN_EXTENSION.test(id)) return 'UNHANDLED_CRITICAL_EXTENSION';
    }
    if (!servesPurpose(fields, purpose)) return 'INVALID_PURPOSE';
    if (index === 0) {
      if (!allowsKeyUsage(fields, TLS_KEY_USAGES)) return 'INVALID_PURPOSE';
      continue;
    }

    // A version 1 root is older than extensions.
    const maxIntermediates = isAnchor && fields.version === 1 ? Infinity : basicConstraints(certificate);
    if (maxIntermediates === -1 || !allowsKeyUsage(fields, KEY_CERT_SIGN)) return 'INVALID_CA';
    if (maxIntermediates < intermediatesBelow) return 'PATH_LENGTH_EXCEEDED';
    if ((certificate.publicKey.asymmetricKeyDetails?.modulusLength ?? Infinity) < MIN_MODULUS_BITS)
      return 'CA_KEY_TOO_SMALL';
    const constrained = path.slice(0, index).filter((it, i) => i === 0 || !isSelfIssued(fieldsOf(it)));
    if (!meetsNameConstraints(certificate, constrained)) return 'PERMITTED_VIOLATION';
    if (!isSelfIssued(fields)) intermediatesBelow++;
  }
  return null;
}

/** A CA issues itself such a certificate when it changes keys. */
function isSelfIssued(fields: CertificateFields): boolean {
  return fields.subject.equals(fields.issuer);
}

function allowsKeyUsage(fields: CertificateFields, anyOf: number): boolean {
  const bits = fields.extensions.get(KEY_USAGE)?.value.content;
  return bits === undefined || (bits[1] & anyOf) !== 0;
}

function servesPurpose(fields: CertificateFields, purpose: string): boolean {
  const purposes = fields.extensions.get(EXTENDED_KEY_USAGE)?.value;
  return (
    purposes === undefined ||
    children(purposes)
      .map(objectIdentifier)
      .some((it) => it === purpose || it === ANY_PURPOSE)
  );
}
