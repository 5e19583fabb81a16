// The step between Node's handshake and a trust manager.
import type { X509Certificate } from 'node:crypto';
import type { TLSSocket } from 'node:tls';
import { types } from 'node:util';
import { exceptionToString } from '@okhttp-ts/okio/internal';
import { CertificateException, SSLException, SSLHandshakeException } from './exceptions';
import { keyTypeOf } from './Identity';
import { PkixTrustManager } from './PkixTrustManager';
import { platformTrustManager, recordNodeVerdict } from './platformTrustManager';
import type { SSLSocket } from './SSLSocket';
import type { X509TrustManager } from './X509TrustManager';

/** Null asks for Node's own roots, which any trust manager may turn out to delegate to. */
export function rootsForOpenSsl(
  trustManager: X509TrustManager,
  isClient: boolean,
  clientAuth: boolean,
): readonly X509Certificate[] | null {
  if (isClient) return trustManager instanceof PkixTrustManager ? [] : null;
  // A server names these to the client, to help it choose a certificate.
  return clientAuth && trustManager !== platformTrustManager ? trustManager.acceptedIssuers : [];
}

/** Resolves if `trustManager` accepts `chain`, which the peer of `socket` presented in a full handshake. */
export async function checkPeerTrusted(
  trustManager: X509TrustManager,
  chain: readonly X509Certificate[],
  socket: SSLSocket,
  tls: TLSSocket,
): Promise<void> {
  if (chain.length === 0) {
    if (socket.useClientMode) throw new SSLHandshakeException('Empty server certificate chain');
    if (socket.needClientAuth) throw new SSLHandshakeException('Empty client certificate chain');
    return;
  }

  try {
    let result: unknown;
    if (socket.useClientMode) {
      if (rootsForOpenSsl(trustManager, true, false) === null) {
        recordNodeVerdict(chain, tls.authorized ? null : String(tls.authorizationError));
      }
      const keyExchange = /^TLS_(.+)_WITH_/.exec(socket.session.cipherSuite)?.[1] ?? 'UNKNOWN';
      result = await trustManager.checkServerTrusted(chain, keyExchange, socket);
    } else {
      result = await trustManager.checkClientTrusted(chain, keyTypeOf(chain[0].publicKey), socket);
    }
    // Other JavaScript APIs refuse in these ways, and neither can be meant as consent.
    if (result === false || types.isNativeError(result)) {
      throw new CertificateException('The trust manager refused the certificate chain', result || null);
    }
  } catch (e) {
    if (e instanceof CertificateException) throw new SSLHandshakeException(e.message, e);
    throw new SSLException(exceptionToString(e), e);
  }
}
