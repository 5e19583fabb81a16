import { IOException } from '@okhttp-ts/okio';
import { socketException } from '@okhttp-ts/okio/internal';
import { SSLException, SSLHandshakeException, SSLProtocolException } from './exceptions';

/** Alerts that reject a handshake. In TLS 1.3, a client gets them after it thinks the handshake is over. */
const HANDSHAKE_ALERT = /certificate|unknown_ca|handshake_failure|access_denied/;

export function handshakeTerminated(cause?: unknown): SSLHandshakeException {
  return new SSLHandshakeException('Remote host terminated the handshake', cause);
}

/** What the JVM would throw where a TLS socket of Node's reports `error`. */
export function sslException(error: NodeJS.ErrnoException, handshaking: boolean): IOException {
  if (error instanceof IOException) return error;
  // A failed write has OpenSSL's reason only in its message.
  const reason = (error as { reason?: string }).reason ?? /SSL routines:[^:]*:([^:]+)/.exec(error.message)?.[1];
  if (reason === undefined) {
    if (error.syscall !== undefined || !handshaking) return socketException(error);
    return error.code === 'ECONNRESET' ? handshakeTerminated(error) : new SSLHandshakeException(error.message, error);
  }

  const alert = /\balert (.+)/.exec(reason)?.[1].replaceAll(' ', '_');
  if (alert !== undefined) {
    const type = handshaking || HANDSHAKE_ALERT.test(alert) ? SSLHandshakeException : SSLException;
    return new type(`Received fatal alert: ${alert}`, error);
  }
  if (/^(wrong version number|packet length too long|http request|https proxy request)$/.test(reason)) {
    return new SSLException('Unsupported or unrecognized SSL message', error);
  }
  if (reason === 'unexpected message') return new SSLProtocolException('Unexpected handshake message', error);
  return new (handshaking ? SSLHandshakeException : SSLException)(reason, error);
}
