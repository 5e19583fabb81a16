// What a server socket needs of Node that has no public API. Clients use none of it, and each step is skipped if it is gone.
import type { SecureContext, TLSSocket } from 'node:tls';
import { NodeBuffer } from '@okhttp-ts/okio/internal';

interface Internals {
  _releaseControl?(): void;
  _handle?: { sni_context?: unknown; receive?(bytes: Buffer): void } | null;
}

export function actAsServer(tls: TLSSocket, secureContext: SecureContext): void {
  const internals = tls as Internals;
  // A tls.Server would do this. Until then, the socket keeps some of its errors to itself.
  internals._releaseControl?.();
  // This acknowledges the client's server name. Only then does a TLS 1.2 session keep it for when it is resumed.
  if (internals._handle) internals._handle.sni_context = secureContext.context;
}

/**
 * Tells a client that its certificate was refused, which a plain close would pass off as an empty
 * answer. Node cannot send an alert, so OpenSSL is handed a record that makes it send one.
 */
export function sendFatalAlert(tls: TLSSocket): void {
  const unencryptedAlert = [0x15, 0x03, 0x03, 0x00, 0x02, 0x02, 0x2e];
  if (!tls.destroyed) (tls as Internals)._handle?.receive?.(NodeBuffer.from(unencryptedAlert));
}
