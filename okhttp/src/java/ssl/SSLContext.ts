import { IllegalStateException } from '@okhttp-ts/okio';
import { INSPECT, lazy, requireString, wrongType } from '@okhttp-ts/okio/internal';
import { Socket } from '../Socket';
import { PROTOCOLS, supportedCipherSuites } from './algorithms';
import { NoSuchAlgorithmException } from './exceptions';
import type { SocketContext } from './NodeSSLSocket';
import { PeerChains } from './PeerChains';
import { PkixTrustManager } from './PkixTrustManager';
import { platformTrustManager } from './platformTrustManager';
import { SecureContexts } from './SecureContexts';
import { SSLSessionContext } from './SSLSessionContext';
import type { SSLSocket } from './SSLSocket';
import type { SSLSocketFactory } from './SSLSocketFactory';
import type { X509KeyManager } from './X509KeyManager';
import type { X509TrustManager } from './X509TrustManager';

// Loaded on first use, since a cleartext call has no need of it.
const sslSockets = lazy(() => require('./NodeSSLSocket') as typeof import('./NodeSSLSocket'));

/** Joins a key manager and a trust manager into a socket factory, whose sockets share sessions. */
export class SSLContext {
  private factory: NodeSSLSocketFactory | null = null;
  private sessions = new SSLSessionContext();

  private constructor(readonly protocol: string) {}

  /** `protocol` is `TLS`, or the newest version that clients enable by default, such as `TLSv1.2`. */
  static getInstance(protocol: string): SSLContext {
    requireString('protocol', protocol);
    if (protocol !== 'TLS' && protocol !== 'SSL' && !PROTOCOLS.includes(protocol)) {
      throw new NoSuchAlgorithmException(`${protocol} SSLContext not available`);
    }
    return new SSLContext(protocol);
  }

  static getDefault(): SSLContext {
    return defaultContext();
  }

  /** The first of each array is used. Null means no certificate of one's own, and Node's trust. */
  init(keyManagers: readonly X509KeyManager[] | null, trustManagers: readonly X509TrustManager[] | null): void {
    const keyManager = first('keyManagers', keyManagers, 'getPrivateKey');
    const trustManager =
      first('trustManagers', trustManagers, 'checkServerTrusted') ??
      (trustManagers ? new PkixTrustManager([]) : platformTrustManager);
    // Sessions that another trust manager accepted are not to be resumed.
    if (this.factory !== null) this.sessions = new SSLSessionContext();
    this.factory = new NodeSSLSocketFactory({
      protocol: this.protocol,
      keyManager,
      trustManager,
      sessions: this.sessions,
      secureContexts: new SecureContexts(),
      peerChains: new PeerChains(),
    });
  }

  get socketFactory(): SSLSocketFactory {
    if (this.factory === null) throw new IllegalStateException('SSLContext is not initialized');
    return this.factory;
  }

  get clientSessionContext(): SSLSessionContext {
    return this.sessions;
  }

  /** @internal */
  [INSPECT](): string {
    return `SSLContext(${this.protocol})`;
  }
}

const defaultContext = lazy(() => {
  const result = SSLContext.getInstance('TLS');
  result.init(null, null);
  return result;
});

function first<T>(name: string, managers: readonly T[] | null, method: keyof T & string): T | null {
  if (managers === null || managers === undefined) return null;
  if (!Array.isArray(managers)) throw wrongType(name, 'an array or null', managers);
  if (managers.length === 0) return null;
  if (typeof managers[0]?.[method] !== 'function')
    throw wrongType(`${name}[0]`, `an object with ${method}()`, managers[0]);
  return managers[0];
}

/** @internal */
export class NodeSSLSocketFactory implements SSLSocketFactory {
  constructor(readonly context: SocketContext) {}

  get defaultCipherSuites(): readonly string[] {
    return supportedCipherSuites();
  }

  get supportedCipherSuites(): readonly string[] {
    return supportedCipherSuites();
  }

  createSocket(socket: Socket = new Socket(), host: string | null = null, port = -1): SSLSocket {
    if (!(socket instanceof Socket)) throw wrongType('socket', 'a Socket', socket);
    if (host !== null) requireString('host', host);
    return new (sslSockets().NodeSSLSocket)(this.context, socket, host, port);
  }

  /** @internal */
  [INSPECT](): string {
    return 'SSLSocketFactory';
  }
}
