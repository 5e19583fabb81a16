import type { X509Certificate } from 'node:crypto';
import { SSLPeerUnverifiedException } from './exceptions';
import type { SSLSession } from './SSLSession';

export class NodeSSLSession implements SSLSession {
  constructor(
    readonly peerHost: string | null,
    readonly peerPort: number,
    readonly id: Uint8Array = new Uint8Array(0),
    readonly protocol: string = 'NONE',
    readonly cipherSuite: string = 'SSL_NULL_WITH_NULL_NULL',
    private readonly presented: readonly X509Certificate[] = [],
    readonly localCertificates: readonly X509Certificate[] | null = null,
    readonly requestedServerNames: readonly string[] = [],
  ) {}

  get peerCertificates(): readonly X509Certificate[] {
    if (this.presented.length === 0) throw new SSLPeerUnverifiedException('peer not authenticated');
    return this.presented;
  }
}
