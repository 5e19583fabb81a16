import type { X509Certificate } from 'node:crypto';
import { lazy } from '@okhttp-ts/okio/internal';
import { fieldsOf, groupBySubject, isSignedBy, sameCertificate } from '../../../java/ssl/certificates';
import type { TrustRootIndex } from './TrustRootIndex';

/** Finds trusted certificates by their subject. */
export class BasicTrustRootIndex implements TrustRootIndex {
  private readonly subjectToCaCerts: () => ReadonlyMap<string, readonly X509Certificate[]>;

  /** @param caCerts is called on first use: most clients never need their roots parsed. */
  constructor(caCerts: () => readonly X509Certificate[]) {
    this.subjectToCaCerts = lazy(() => groupBySubject(caCerts()));
  }

  findByIssuerAndSignature(cert: X509Certificate): X509Certificate | null {
    const candidates = this.subjectToCaCerts().get(fieldsOf(cert).issuer.canonical);
    return candidates?.find((it) => isSignedBy(cert, it)) ?? null;
  }

  equals(other: unknown): boolean {
    if (other === this) return true;
    if (!(other instanceof BasicTrustRootIndex)) return false;
    const ours = this.subjectToCaCerts();
    const theirs = other.subjectToCaCerts();
    return (
      ours.size === theirs.size &&
      [...ours].every(([subject, certificates]) => {
        const others = theirs.get(subject);
        return (
          certificates.length === others?.length && certificates.every((a) => others.some((b) => sameCertificate(a, b)))
        );
      })
    );
  }
}
