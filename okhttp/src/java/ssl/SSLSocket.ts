import { Socket } from '../Socket';
import type { SSLSession } from './SSLSession';

/** TLS over a connected socket. Configure it, await `startHandshake()`, and only then use its streams. */
export abstract class SSLSocket extends Socket {
  abstract readonly supportedProtocols: readonly string[];
  /** Java names, such as `TLSv1.3`. */
  abstract enabledProtocols: readonly string[];
  abstract readonly supportedCipherSuites: readonly string[];
  /** Java names, the most preferred first. */
  abstract enabledCipherSuites: readonly string[];
  abstract useClientMode: boolean;
  /** For a server: refuse a client that has no certificate. */
  abstract needClientAuth: boolean;
  /** For a server: ask for a client certificate, but go on without one. */
  abstract wantClientAuth: boolean;
  /** If false, a client's handshake fails unless it resumes a session. */
  abstract enableSessionCreation: boolean;
  /** The host name that a client sends (SNI), or null for none. */
  abstract serverName: string | null;
  /** The protocols to offer (ALPN), the most preferred first. */
  abstract applicationProtocols: readonly string[];
  /** The protocol that was agreed: empty if none was, and null before the handshake. */
  abstract readonly applicationProtocol: string | null;
  abstract readonly session: SSLSession;

  /** Resolves once the trust manager has accepted the peer. Checking the host name is up to the caller. */
  abstract startHandshake(): Promise<void>;
}
