import type { IOException } from '@okhttp-ts/okio';
import {
  CertificateException,
  SSLException,
  SSLHandshakeException,
  SSLPeerUnverifiedException,
} from '../../../java/ssl/exceptions';
import { EchUntrustedException } from '../ech/EchUntrustedException';

/** False if the failure rules out the other routes too. */
export function attemptAnotherConnection(e: IOException): boolean {
  return !(e instanceof EchUntrustedException);
}

/** True if other TLS settings might succeed, which they cannot where the peer is not trusted. */
export function attemptAnotherConnectionSpec(e: IOException): boolean {
  if (e instanceof SSLHandshakeException && e.cause instanceof CertificateException) return false;
  return e instanceof SSLException && !(e instanceof SSLPeerUnverifiedException);
}
