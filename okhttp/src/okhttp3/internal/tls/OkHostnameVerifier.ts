import type { X509Certificate } from 'node:crypto';
import { ALT_DNS_NAME, ALT_IP_ADDRESS, subjectAlternativeNames } from '../../../java/ssl/certificates';
import { CertificateParsingException, SSLException } from '../../../java/ssl/exceptions';
import type { SSLSession } from '../../../java/ssl/SSLSession';
import { canParseAsIpAddress, toCanonicalHost } from '../HostnamesCommon';

/** Matches a host against a certificate's alternative names, as RFC 2818 describes. The common name never counts. */
export const OkHostnameVerifier = {
  verify(host: string, peer: SSLSession | X509Certificate): boolean {
    if (!('peerCertificates' in peer)) {
      return canParseAsIpAddress(host) ? verifyIpAddress(host, peer) : verifyHostname(host, peer);
    }
    try {
      return isAscii(host) && OkHostnameVerifier.verify(host, peer.peerCertificates[0]);
    } catch (e) {
      if (e instanceof SSLException) return false;
      throw e;
    }
  },

  allSubjectAltNames(certificate: X509Certificate): readonly string[] {
    return [...getSubjectAltNames(certificate, ALT_IP_ADDRESS), ...getSubjectAltNames(certificate, ALT_DNS_NAME)];
  },
};

function verifyIpAddress(ipAddress: string, certificate: X509Certificate): boolean {
  const canonical = toCanonicalHost(ipAddress);
  return (
    canonical !== null &&
    getSubjectAltNames(certificate, ALT_IP_ADDRESS).some((it) => toCanonicalHost(it) === canonical)
  );
}

function verifyHostname(hostname: string, certificate: X509Certificate): boolean {
  return getSubjectAltNames(certificate, ALT_DNS_NAME).some((pattern) => matchesPattern(hostname, pattern));
}

/** Other text is left alone, because Unicode would fold the Kelvin sign into a `k`. */
function asciiToLowercase(text: string): string {
  return isAscii(text) ? text.toLowerCase() : text;
}

function isAscii(text: string): boolean {
  return /^[\x00-\x7f]*$/.test(text);
}

function matchesPattern(hostname: string, pattern: string): boolean {
  const host = toAbsolute(hostname);
  const name = toAbsolute(pattern);
  if (host === null || name === null) return false;
  if (!name.includes('*')) return host === name;

  // A wildcard is the whole first label, stands for exactly one label, and needs a domain after it.
  return /^\*\.[^*]+$/.test(name) && host.slice(host.indexOf('.')) === name.slice(1);
}

/** In lower case and with a trailing dot, or null if `name` is not a domain name. */
function toAbsolute(name: string): string | null {
  if (name === '' || name.startsWith('.') || name.endsWith('..')) return null;
  return asciiToLowercase(name.endsWith('.') ? name : `${name}.`);
}

function getSubjectAltNames(
  certificate: X509Certificate,
  type: typeof ALT_DNS_NAME | typeof ALT_IP_ADDRESS,
): readonly string[] {
  try {
    return subjectAlternativeNames(certificate, type);
  } catch (e) {
    if (e instanceof CertificateParsingException) return [];
    throw e;
  }
}
