import type { X509Certificate } from 'node:crypto';
import { InetAddress } from '../InetAddress';
import { children, type Element } from './asn1';
import { ALT_DNS_NAME, ALT_IP_ADDRESS, fieldsOf, generalNames, nameType } from './certificates';
import { X500Principal } from './X500Principal';

const NAME_CONSTRAINTS = '2.5.29.30';
const PERMITTED = 0xa0;
const ALT_EMAIL = 1;
const ALT_DIRECTORY_NAME = 4;
const ALT_URI = 6;

/** True if every name in `certificates` is one that `ca` may issue. A kind of constraint not understood here permits nothing. */
export function meetsNameConstraints(ca: X509Certificate, certificates: readonly X509Certificate[]): boolean {
  const constraints = fieldsOf(ca).extensions.get(NAME_CONSTRAINTS);
  if (constraints === undefined) return true;
  const names = certificates.flatMap(namesOf);

  return children(constraints.value).every((subtrees) => {
    const bases = children(subtrees).map((subtree) => children(subtree)[0]);
    return names.every((name) => {
      const relevant = bases.filter((base) => nameType(base) === nameType(name));
      if (subtrees.tag === PERMITTED)
        return relevant.length === 0 || relevant.some((base) => isWithin(name, base) === true);
      return relevant.every((base) => isWithin(name, base) === false && !wildcardCovers(name, base));
    });
  });
}

function namesOf(certificate: X509Certificate): Element[] {
  const { subject, encodedSubject } = fieldsOf(certificate);
  const directoryName = { tag: 0xa0 | ALT_DIRECTORY_NAME, content: encodedSubject, encoded: encodedSubject };
  return [...generalNames(certificate), ...(subject.canonical === '' ? [] : [directoryName])];
}

/** Returns null if that cannot be told. */
function isWithin(name: Element, base: Element): boolean | null {
  switch (nameType(name)) {
    case ALT_DNS_NAME: {
      const domain = text(base);
      return domain === '' || hostMatches(text(name), domain) || text(name).endsWith(`.${domain}`);
    }
    case ALT_EMAIL:
      return text(base).includes('@')
        ? text(name) === text(base)
        : hostMatches(text(name).replace(/^.*@/s, ''), text(base));
    case ALT_URI:
      return URL.canParse(text(name)) ? hostMatches(new URL(text(name)).hostname, text(base)) : null;
    case ALT_IP_ADDRESS: {
      if (name.content.length !== 4 && name.content.length !== 16) return null;
      // `::ffff:a.b.c.d` passes for an IPv4 host, so it is constrained as one. The base is an address and its mask.
      const { address } = InetAddress.getByAddress(name.content);
      const mask = base.content.subarray(address.length);
      return mask.length === address.length && address.every((byte, i) => ((byte ^ base.content[i]) & mask[i]) === 0);
    }
    case ALT_DIRECTORY_NAME:
      return X500Principal.decode(children(name)[0]).isWithin(X500Principal.decode(children(base)[0]));
    default:
      return null;
  }
}

/** A base with a leading dot stands for the hosts below it. */
function hostMatches(host: string, base: string): boolean {
  return base.startsWith('.') ? host.endsWith(base) : host === base;
}

/** `*.example.com` would be good for an excluded `secret.example.com`. */
function wildcardCovers(name: Element, base: Element): boolean {
  return nameType(name) === ALT_DNS_NAME && text(name) === text(base).replace(/^[^.]+/, '*');
}

/** Host names are compared without case or trailing dot, as the host name verifier does. */
function text(name: Element): string {
  return name.content.toString('latin1').toLowerCase().replace(/\.$/, '');
}
