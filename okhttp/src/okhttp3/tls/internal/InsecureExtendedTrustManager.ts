import type { X509Certificate } from 'node:crypto';
import { CertificateException } from '../../../java/ssl/exceptions';
import type { PkixTrustManager } from '../../../java/ssl/PkixTrustManager';
import type { SSLSocket } from '../../../java/ssl/SSLSocket';
import type { X509TrustManager } from '../../../java/ssl/X509TrustManager';
import { excusedCertificates } from '../../internal/tls/excusedCertificates';

/** Accepts any certificate from a few hosts, and leaves the others to `delegate`. */
export class InsecureExtendedTrustManager implements X509TrustManager {
  constructor(
    private readonly delegate: PkixTrustManager,
    private readonly insecureHosts: readonly string[],
  ) {}

  get acceptedIssuers(): readonly X509Certificate[] {
    return this.delegate.acceptedIssuers;
  }

  checkServerTrusted(chain: readonly X509Certificate[], _authType: string, socket?: SSLSocket): void {
    if (socket === undefined) throw new CertificateException('Unsupported operation');
    try {
      this.delegate.checkServerTrusted(chain);
    } catch (e) {
      // Not the socket's remote address: behind a proxy that would be the proxy's, whichever server is at the far end.
      if (!this.insecureHosts.some((it) => it === socket.session.peerHost)) throw e;
      excusedCertificates.add(chain[0]);
    }
  }

  checkClientTrusted(): void {
    throw new CertificateException('Unsupported operation');
  }
}
