import type { KeyObject, X509Certificate } from 'node:crypto';
import type { SSLSocket } from './SSLSocket';
import type { X500Principal } from './X500Principal';

/**
 * Chooses the certificate that this side presents, and names it with an alias; null is none.
 *
 * Node needs the answer before the handshake starts, so `issuers` is always null. Key types are
 * `EC`, `RSA`, `RSASSA-PSS` and `EdDSA`.
 */
export interface X509KeyManager {
  chooseClientAlias(
    keyTypes: readonly string[],
    issuers: readonly X500Principal[] | null,
    socket: SSLSocket | null,
  ): string | null;
  chooseServerAlias(keyType: string, issuers: readonly X500Principal[] | null, socket: SSLSocket | null): string | null;
  /** The certificate and then its intermediates. */
  getCertificateChain(alias: string): readonly X509Certificate[] | null;
  getPrivateKey(alias: string): KeyObject | null;
}
