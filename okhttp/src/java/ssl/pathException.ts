import { CertificateException } from './exceptions';

const NO_PATH = /^(UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)|DEPTH_ZERO_SELF_SIGNED|SELF_SIGNED_CERT)/;

/** The JDK's words for OpenSSL's codes. */
const REASONS: Readonly<Record<string, string>> = {
  CERT_HAS_EXPIRED: 'validity check failed',
  CERT_NOT_YET_VALID: 'validity check failed',
  CERT_SIGNATURE_FAILURE: 'signature check failed',
  INVALID_CA: 'basic constraints check failed: this is not a CA certificate',
  PATH_LENGTH_EXCEEDED: 'basic constraints check failed: pathLenConstraint violated',
  INVALID_PURPOSE: 'key usage does not permit this use of the certificate',
  CERT_CHAIN_TOO_LONG: 'certificate chain too long',
  PERMITTED_VIOLATION: 'name constraints check failed',
  UNHANDLED_CRITICAL_EXTENSION: 'unrecognized critical extension(s)',
  CA_MD_TOO_WEAK: 'Algorithm constraints check failed on signature algorithm',
  CA_KEY_TOO_SMALL: 'Algorithm constraints check failed on keysize limits',
};

/** The refusal of a chain, with the JDK's message and OpenSSL's `code`, so that either can be looked up. */
export function pathException(code: string): CertificateException {
  const message = NO_PATH.test(code)
    ? 'PKIX path building failed: sun.security.provider.certpath.SunCertPathBuilderException: ' +
      'unable to find valid certification path to requested target'
    : `PKIX path validation failed: java.security.cert.CertPathValidatorException: ${REASONS[code] ?? code}`;
  return Object.assign(new CertificateException(message), { code });
}
