import type { X509Certificate } from 'node:crypto';

/** What a TLS handshake agreed on. */
export interface SSLSession {
  readonly id: Uint8Array;
  /** Such as `TLSv1.3`, or `NONE` before a handshake has succeeded. */
  readonly protocol: string;
  /** The Java name of the cipher suite. */
  readonly cipherSuite: string;
  readonly peerHost: string | null;
  readonly peerPort: number;
  /**
   * The chain as the peer presented it, its own certificate first. The others need not be related to that one.
   * With the default trust manager, unrelated ones are usually left out and the root is added.
   *
   * @throws SSLPeerUnverifiedException if the peer presented none.
   */
  readonly peerCertificates: readonly X509Certificate[];
  /** The chain that this side presented, if any. */
  readonly localCertificates: readonly X509Certificate[] | null;
  /** The host names that the client sent (SNI). */
  readonly requestedServerNames?: readonly string[];
}
