import type { X509Certificate } from 'node:crypto';
import { NoSuchElementException } from '@okhttp-ts/okio';
import { basicConstraints, fieldsOf, isSignedBy, sameCertificate, subjectDN } from '../../../java/ssl/certificates';
import { CertificateException, SSLPeerUnverifiedException } from '../../../java/ssl/exceptions';
import type { CertificateChainCleaner } from './CertificateChainCleaner';
import type { TrustRootIndex } from './TrustRootIndex';

const MAX_SIGNERS = 9;

/** Follows signatures from the peer's certificate up to a trusted one. */
export class BasicCertificateChainCleaner implements CertificateChainCleaner {
  constructor(private readonly trustRootIndex: TrustRootIndex) {}

  clean(chain: readonly X509Certificate[], _hostname: string): readonly X509Certificate[] {
    if (chain.length === 0) throw new NoSuchElementException();
    try {
      return this.followIssuers(chain[0], chain.slice(1));
    } catch (e) {
      // The JVM would have refused such a certificate during the handshake. OpenSSL is more lenient.
      if (e instanceof CertificateException) throw new SSLPeerUnverifiedException(e.message, e);
      throw e;
    }
  }

  private followIssuers(leaf: X509Certificate, unused: X509Certificate[]): readonly X509Certificate[] {
    const result = [leaf];
    let foundTrustedCertificate = false;

    for (let signers = 0; signers < MAX_SIGNERS; signers++) {
      const toVerify = result.at(-1)!;

      const trustedCert = this.trustRootIndex.findByIssuerAndSignature(toVerify);
      if (trustedCert !== null) {
        // A self-signed peer that is itself trusted is listed once.
        if (result.length > 1 || !sameCertificate(toVerify, trustedCert)) result.push(trustedCert);
        if (this.verifySignature(trustedCert, trustedCert, result.length - 2)) return result;
        // It is not a root, and its own signer may be the one that is pinned.
        foundTrustedCertificate = true;
        continue;
      }

      const signer = unused.findIndex((it) => this.verifySignature(toVerify, it, result.length - 1));
      if (signer !== -1) result.push(...unused.splice(signer, 1));
      else if (foundTrustedCertificate) return result;
      else throw new SSLPeerUnverifiedException(`Failed to find a trusted cert that signed ${subjectDN(toVerify)}`);
    }

    throw new SSLPeerUnverifiedException(`Certificate chain too long: [${result.map(subjectDN).join(', ')}]`);
  }

  /** True if `signingCert` signed `toVerify`, and is a CA that may have `minIntermediates` below it. */
  private verifySignature(toVerify: X509Certificate, signingCert: X509Certificate, minIntermediates: number): boolean {
    return (
      fieldsOf(toVerify).issuer.equals(fieldsOf(signingCert).subject) &&
      basicConstraints(signingCert) >= minIntermediates &&
      isSignedBy(toVerify, signingCert)
    );
  }

  equals(other: unknown): boolean {
    if (!(other instanceof BasicCertificateChainCleaner)) return false;
    return other.trustRootIndex === this.trustRootIndex || this.trustRootIndex.equals?.(other.trustRootIndex) === true;
  }
}
