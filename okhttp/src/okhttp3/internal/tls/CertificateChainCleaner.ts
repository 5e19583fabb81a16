import type { X509Certificate } from 'node:crypto';
import type { X509TrustManager } from '../../../java/ssl/X509TrustManager';
import { Platform } from '../platform/Platform';
import { BasicCertificateChainCleaner } from './BasicCertificateChainCleaner';
import { BasicTrustRootIndex } from './BasicTrustRootIndex';

/**
 * Turns the certificates that a peer presented into a chain in which each is signed by the next and
 * the last is trusted. A peer can present anything, so pins are matched only against the result.
 */
export interface CertificateChainCleaner {
  /** @throws SSLPeerUnverifiedException if there is no such chain. */
  clean(chain: readonly X509Certificate[], hostname: string): readonly X509Certificate[];
  equals(other: unknown): boolean;
}

export const CertificateChainCleaner = {
  get(...roots: [X509TrustManager] | X509Certificate[]): CertificateChainCleaner {
    const [first] = roots;
    if (first !== undefined && 'checkServerTrusted' in first) return Platform.get().buildCertificateChainCleaner(first);
    return new BasicCertificateChainCleaner(new BasicTrustRootIndex(() => roots as X509Certificate[]));
  },
};
