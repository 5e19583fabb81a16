import type { X509Certificate } from 'node:crypto';
import type { Awaitable } from '@okhttp-ts/okio';
import { CertificateException } from '../../../java/ssl/exceptions';
import type { SSLSocket } from '../../../java/ssl/SSLSocket';
import type { X509TrustManager } from '../../../java/ssl/X509TrustManager';

/** Accepts any certificate from a few hosts, and leaves the others to `delegate`. */
export class InsecureExtendedTrustManager implements X509TrustManager {
  constructor(
    private readonly delegate: X509TrustManager,
    private readonly insecureHosts: readonly string[],
  ) {}

  get acceptedIssuers(): readonly X509Certificate[] {
    return this.delegate.acceptedIssuers;
  }

  checkServerTrusted(chain: readonly X509Certificate[], authType: string, socket?: SSLSocket): Awaitable<void> {
    if (socket === undefined) throw new CertificateException('Unsupported operation');
    // Not the socket's remote address: behind a proxy that would be the proxy's, whichever server is at the far end.
    const host = socket.session.peerHost;
    if (host === null || !this.insecureHosts.includes(host))
      return this.delegate.checkServerTrusted(chain, authType, socket);
  }

  checkClientTrusted(): void {
    throw new CertificateException('Unsupported operation');
  }
}
