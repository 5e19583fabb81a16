import type { IOException } from '@okhttp-ts/okio';
import {
  CertificateException,
  SSLException,
  SSLHandshakeException,
  SSLPeerUnverifiedException,
} from '../../../java/ssl/exceptions';

/** True if other TLS settings might succeed, which they cannot where the peer is not trusted. */
export function attemptAnotherConnectionSpec(e: IOException): boolean {
  if (e instanceof SSLHandshakeException && e.cause instanceof CertificateException) return false;
  return e instanceof SSLException && !(e instanceof SSLPeerUnverifiedException);
}
