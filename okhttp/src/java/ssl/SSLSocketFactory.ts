import type { Socket } from '../Socket';
import { SSLContext } from './SSLContext';
import type { SSLSocket } from './SSLSocket';

/** Makes TLS sockets. Get one from `HandshakeCertificates` or an `SSLContext`, and wrap it to configure each socket. */
export interface SSLSocketFactory {
  readonly defaultCipherSuites: readonly string[];
  readonly supportedCipherSuites: readonly string[];
  /**
   * Layers TLS over `socket`, which leads to `host`. Without arguments, the result is unconnected.
   * Closing either socket closes both, whatever `autoClose` says: Node cannot take TLS off again.
   */
  createSocket(socket?: Socket, host?: string | null, port?: number, autoClose?: boolean): SSLSocket;
}

export const SSLSocketFactory = {
  getDefault: (): SSLSocketFactory => SSLContext.getDefault().socketFactory,
};
