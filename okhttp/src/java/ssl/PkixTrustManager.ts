import type { X509Certificate } from 'node:crypto';
import { IllegalArgumentException } from '@okhttp-ts/okio';
import { INSPECT, lazy } from '@okhttp-ts/okio/internal';
import { certificateList, fieldsOf, groupBySubject, isSignedBy, sameCertificate } from './certificates';
import { pathException } from './pathException';
import type { X509TrustManager } from './X509TrustManager';

// Loaded on first use, to keep the package quick to import.
const pathRules = lazy(() => require('./certificatePath') as typeof import('./certificatePath'));

/** The most certificates in a path, its root included. */
const MAX_PATH_LENGTH = 11;
/** Certificates that all sign each other would otherwise make the search exponential. */
const MAX_SIGNATURE_CHECKS = 100;

/**
 * Trusts the chains that lead to one of a list of certificates. Node can verify a chain only inside
 * a handshake, and OpenSSL gives up on issuers that share a name, so the path is built here.
 */
export class PkixTrustManager implements X509TrustManager {
  readonly acceptedIssuers: readonly X509Certificate[];
  private readonly bySubject: ReadonlyMap<string, readonly X509Certificate[]>;

  constructor(trustedCertificates: readonly X509Certificate[]) {
    this.bySubject = groupBySubject(trustedCertificates);
    this.acceptedIssuers = Object.freeze([...this.bySubject.values()].flat());
  }

  checkClientTrusted(chain: readonly X509Certificate[]): void {
    this.check(chain, pathRules().CLIENT_AUTH);
  }

  checkServerTrusted(chain: readonly X509Certificate[]): void {
    this.check(chain, pathRules().SERVER_AUTH);
  }

  private check(chain: readonly X509Certificate[], purpose: string): void {
    const [leaf, ...others] = certificateList('chain', chain);
    if (leaf === undefined) throw new IllegalArgumentException('null or zero-length certificate chain');
    let firstFault: string | null = null;
    for (const path of this.paths([leaf], others, { signatureChecks: 0 })) {
      const fault = pathRules().findFault(path, purpose, Date.now());
      if (fault === null) return;
      firstFault ??= fault;
    }
    const selfSigned = fieldsOf(leaf).subject.equals(fieldsOf(leaf).issuer);
    throw pathException(
      firstFault ?? (selfSigned ? 'DEPTH_ZERO_SELF_SIGNED_CERT' : 'UNABLE_TO_GET_ISSUER_CERT_LOCALLY'),
    );
  }

  /** Every way to continue `path` to a trusted certificate, in which each certificate is signed by the next. */
  private *paths(
    path: readonly X509Certificate[],
    others: readonly X509Certificate[],
    spent: { signatureChecks: number },
  ): Generator<readonly X509Certificate[]> {
    const last = path.at(-1)!;
    const { subject, issuer } = fieldsOf(last);
    if (this.bySubject.get(subject.canonical)?.some((it) => sameCertificate(it, last))) return yield path;
    if (path.length === MAX_PATH_LENGTH) return;

    const candidates = [
      ...(this.bySubject.get(issuer.canonical) ?? []),
      ...others.filter((it) => fieldsOf(it).subject.equals(issuer)),
    ];
    for (const candidate of candidates) {
      if (path.some((it) => sameCertificate(it, candidate))) continue;
      if (++spent.signatureChecks > MAX_SIGNATURE_CHECKS) return;
      if (isSignedBy(last, candidate)) yield* this.paths([...path, candidate], others, spent);
    }
  }

  [INSPECT](): string {
    return `X509TrustManager(acceptedIssuers=${this.acceptedIssuers.length})`;
  }
}
