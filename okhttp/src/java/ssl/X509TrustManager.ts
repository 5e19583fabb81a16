import type { X509Certificate } from 'node:crypto';
import type { Awaitable } from '@okhttp-ts/okio';
import { platformTrustManager } from './platformTrustManager';
import type { SSLSocket } from './SSLSocket';

/**
 * Decides which peers to trust. A check accepts by returning, and refuses by throwing a `CertificateException`.
 *
 * `chain` is what the peer presented, its own certificate first. `authType` names the key exchange
 * (`ECDHE_RSA`, or `UNKNOWN` in TLS 1.3) or the client's key type. During a handshake, `socket.session`
 * describes the session so far.
 */
export interface X509TrustManager {
  checkClientTrusted(chain: readonly X509Certificate[], authType: string, socket?: SSLSocket): Awaitable<void>;
  checkServerTrusted(chain: readonly X509Certificate[], authType: string, socket?: SSLSocket): Awaitable<void>;
  /** The trusted roots. Pins and `Handshake.peerCertificates` need a chain that ends at one of them. */
  readonly acceptedIssuers: readonly X509Certificate[];
}

export const X509TrustManager = {
  /** Trusts what Node trusts, `NODE_EXTRA_CA_CERTS` included. */
  getDefault: (): X509TrustManager => platformTrustManager,
};
