import type { X509Certificate } from 'node:crypto';

export interface TrustRootIndex {
  /** Returns the trusted certificate that signed `cert`, if there is one. */
  findByIssuerAndSignature(cert: X509Certificate): X509Certificate | null;
  equals?(other: unknown): boolean;
}
