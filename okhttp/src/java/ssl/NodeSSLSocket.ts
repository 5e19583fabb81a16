import type { X509Certificate } from 'node:crypto';
import { isIP, type Socket as NetSocket } from 'node:net';
import type { SecureContext, TLSSocket } from 'node:tls';
import {
  IllegalArgumentException,
  IllegalStateException,
  SocketException,
  SocketTimeoutException,
} from '@okhttp-ts/okio';
import { DefaultSocket, ignore, INSPECT, nodeCrypto, setImmediate, wrongType } from '@okhttp-ts/okio/internal';
import type { InetAddress } from '../InetAddress';
import type { InetSocketAddress } from '../InetSocketAddress';
import { CloseOnTimeout, type Socket } from '../Socket';
import { defaultProtocols, isDisabledSuite, PROTOCOLS, supportedCipherSuites } from './algorithms';
import { SSLHandshakeException } from './exceptions';
import { chooseIdentity, type Identity } from './Identity';
import { NodeSSLSession } from './NodeSSLSession';
import { nodeTls } from './nodeTls';
import type { PeerChains } from './PeerChains';
import { checkPeerTrusted, rootsForOpenSsl } from './peerTrust';
import { platformTrustManager } from './platformTrustManager';
import { Resumption } from './Resumption';
import type { SecureContexts } from './SecureContexts';
import { actAsServer, sendFatalAlert } from './serverInternals';
import { handshakeTerminated, sslException } from './sslException';
import type { SSLSession } from './SSLSession';
import type { SSLSessionContext } from './SSLSessionContext';
import { SSLSocket } from './SSLSocket';
import type { X509KeyManager } from './X509KeyManager';
import type { X509TrustManager } from './X509TrustManager';

/** What the sockets of one `SSLContext` share. */
export interface SocketContext {
  readonly protocol: string;
  readonly keyManager: X509KeyManager | null;
  readonly trustManager: X509TrustManager;
  readonly sessions: SSLSessionContext;
  readonly secureContexts: SecureContexts;
  readonly peerChains: PeerChains;
}

/**
 * An `SSLSocket` on `node:tls`. Node is told to let every certificate through, and the trust
 * manager judges it afterwards. The streams are not handed out until it has.
 */
export class NodeSSLSocket extends SSLSocket {
  useClientMode = true;
  enableSessionCreation = true;
  serverName: string | null;
  applicationProtocols: readonly string[] = [];
  applicationProtocol: string | null = null;
  session: SSLSession;
  private protocols: readonly string[] | null = null;
  private cipherSuites: readonly string[] | null = null;
  private clientAuth: 'none' | 'want' | 'need' = 'none';
  private handshake: Promise<void> | null = null;
  /** Null until the peer is trusted. */
  private established: DefaultSocket | null = null;

  constructor(
    private readonly context: SocketContext,
    private readonly raw: Socket,
    host: string | null,
    port: number,
  ) {
    super();
    this.soTimeout = raw.soTimeout;
    this.serverName = serverNameOf(host);
    this.session = new NodeSSLSession(host, port);
  }

  get supportedProtocols(): readonly string[] {
    return PROTOCOLS;
  }

  get enabledProtocols(): readonly string[] {
    return this.protocols ?? defaultProtocols(this.useClientMode ? this.context.protocol : undefined);
  }

  set enabledProtocols(protocols: readonly string[]) {
    this.protocols = subset('protocol', protocols, (it) => PROTOCOLS.includes(it));
  }

  get supportedCipherSuites(): readonly string[] {
    return supportedCipherSuites();
  }

  get enabledCipherSuites(): readonly string[] {
    return this.cipherSuites ?? supportedCipherSuites();
  }

  set enabledCipherSuites(suites: readonly string[]) {
    this.cipherSuites = subset(
      'CipherSuite',
      suites,
      (it) => supportedCipherSuites().includes(it) || isDisabledSuite(it),
    );
  }

  get needClientAuth(): boolean {
    return this.clientAuth === 'need';
  }

  set needClientAuth(need: boolean) {
    this.clientAuth = need ? 'need' : 'none';
  }

  get wantClientAuth(): boolean {
    return this.clientAuth === 'want';
  }

  set wantClientAuth(want: boolean) {
    this.clientAuth = want ? 'want' : 'none';
  }

  override async connect(endpoint: InetSocketAddress, timeoutMillis?: number): Promise<void> {
    await this.raw.connect(endpoint, timeoutMillis);
    if (this.session.peerHost !== null) return;
    this.serverName ??= serverNameOf(endpoint.hostName);
    this.session = new NodeSSLSession(endpoint.hostName, endpoint.port);
  }

  startHandshake(): Promise<void> {
    return (this.handshake ??= this.handshakeWithTimeout());
  }

  private async handshakeWithTimeout(): Promise<void> {
    if (this.isClosed) throw new SocketException('Socket is closed');
    const unverified = this.session;
    const timeout = new CloseOnTimeout(this);
    timeout.timeout(this.soTimeout);
    timeout.enter();
    try {
      const adapter = await this.negotiate();
      if (timeout.exit()) throw new SocketTimeoutException('Read timed out');
      if (this.isClosed) throw new SocketException('Socket closed');
      adapter.source.listen();
      this.established = adapter;
    } catch (e) {
      const timedOut = timeout.exit();
      this.session = unverified;
      this.close();
      throw timedOut ? new SocketTimeoutException('Read timed out') : e;
    }
  }

  private async negotiate(): Promise<DefaultSocket> {
    const { keyManager, trustManager, secureContexts, sessions, peerChains } = this.context;
    const { peerHost, peerPort } = this.session;
    const clientAuth = !this.useClientMode && this.clientAuth !== 'none';
    const identity = chooseIdentity(keyManager, this);
    const { id, context } = secureContexts.get({
      protocols: this.enabledProtocols,
      cipherSuites: this.cipherSuites?.filter((it) => !isDisabledSuite(it)) ?? supportedCipherSuites(),
      identity,
      roots: rootsForOpenSsl(trustManager, this.useClientMode, clientAuth),
      clientAuth,
    });
    const resumption =
      this.useClientMode && peerHost !== null
        ? new Resumption(sessions, `${id} ${peerHost} ${peerPort} ${this.serverName}`)
        : null;

    const adapter = this.layer((socket) =>
      this.useClientMode ? this.asClient(socket, context, resumption) : this.asServer(socket, context),
    );
    const tls = adapter.socket as TLSSocket;
    let peer: readonly X509Certificate[] = [];
    let resumed: SSLSession | null = null;
    try {
      await untilSecure(adapter, this.useClientMode ? 'secureConnect' : 'secure', () => {
        resumed = tls.isSessionReused() ? (resumption?.offered?.session ?? null) : null;
        peer =
          resumed?.peerCertificates ?? peerChains.read(tls, trustManager === platformTrustManager && tls.authorized);
        this.session = this.describe(tls, peer, identity, resumed);
        this.applicationProtocol = tls.alpnProtocol || '';
      });
      if (resumed === null && this.useClientMode && !this.enableSessionCreation) {
        throw new SSLHandshakeException('No new session is allowed and no existing session can be resumed');
      }
      if (resumed === null) await unlessClosed(adapter, checkPeerTrusted(trustManager, peer, this, tls));
    } catch (e) {
      peerChains.settle(peer, false);
      resumption?.refuse();
      if (!this.useClientMode && this.applicationProtocol !== null) sendFatalAlert(tls);
      throw e;
    }
    peerChains.settle(peer, true);
    resumption?.accept(this.session, resumed !== null);
    return adapter;
  }

  /** Puts TLS on the raw socket. From here on the two sockets share an adapter, so closing either closes both at once. */
  private layer(wrap: (socket: NetSocket) => TLSSocket): DefaultSocket {
    const plain = this.raw.impl;
    const end = plain.source.end ?? plain.socket.errored;
    if (end && end !== 'closed') throw plain.exceptionFor(end);
    if (plain.source.end !== undefined || plain.socket.destroyed) throw handshakeTerminated();
    if (plain.socket.pending) throw new SocketException('Socket is not connected');

    const adapter = DefaultSocket.of(wrap(plain.detach()).unref());
    adapter.translate = (error) =>
      plain.closed ? plain.exceptionFor('closed') : sslException(error, this.established === null);
    // Whoever took the plain streams earlier, for a tunnel, can still cancel through them.
    plain.socket.prependOnceListener('close', () => plain.closed && this.close());
    this.raw.attach(adapter);
    return this.attach(adapter);
  }

  private asClient(socket: NetSocket, secureContext: SecureContext, resumption: Resumption | null): TLSSocket {
    const tls = nodeTls().connect({
      socket,
      secureContext,
      servername: this.serverName ?? undefined,
      ALPNProtocols: this.alpn(),
      session: resumption?.offered?.ticket,
      rejectUnauthorized: false,
      checkServerIdentity: () => undefined,
    });
    return resumption === null ? tls : tls.on('session', (ticket) => resumption.onTicket(ticket));
  }

  private asServer(socket: NetSocket, secureContext: SecureContext): TLSSocket {
    const tls = new (nodeTls().TLSSocket)(socket, {
      isServer: true,
      secureContext,
      ALPNProtocols: this.alpn(),
      requestCert: this.clientAuth !== 'none',
      // Without a tls.Server, this refuses only a client that has no certificate at all.
      rejectUnauthorized: this.needClientAuth,
    });
    actAsServer(tls, secureContext);
    return tls;
  }

  private alpn(): string[] | undefined {
    return this.applicationProtocols.length > 0 ? [...this.applicationProtocols] : undefined;
  }

  private describe(
    tls: TLSSocket,
    peer: readonly X509Certificate[],
    identity: Identity | null,
    resumed: SSLSession | null,
  ): SSLSession {
    const protocol = tls.getProtocol() ?? 'NONE';
    // A client learns the server's signature algorithms only from a request for its certificate.
    // Deno does not tell, so there the certificate counts as sent.
    const presented =
      identity !== null && (!this.useClientMode || resumed !== null || tls.getSharedSigalgs?.().length !== 0);
    const serverName = this.useClientMode ? this.serverName : (tls as { servername?: string | false }).servername;
    return new NodeSSLSession(
      this.session.peerHost,
      this.session.peerPort,
      resumed !== null && protocol !== 'TLSv1.3' ? resumed.id : nodeCrypto().randomFillSync(new Uint8Array(32)),
      protocol,
      tls.getCipher().standardName,
      peer,
      resumed !== null ? resumed.localCertificates : presented ? Object.freeze([...identity.chain]) : null,
      serverName ? [serverName] : [],
    );
  }

  /** @internal */
  override get impl(): DefaultSocket {
    if (this.established !== null) return this.established;
    throw this.isClosed
      ? new SocketException('Socket is closed')
      : new IllegalStateException('Await startHandshake() first');
  }

  override get nodeSocket(): NetSocket {
    return this.raw.nodeSocket;
  }

  override get remoteSocketAddress(): InetSocketAddress | null {
    return this.raw.remoteSocketAddress;
  }

  override get localAddress(): InetAddress {
    return this.raw.localAddress;
  }

  override get localPort(): number {
    return this.raw.localPort;
  }

  override get isClosed(): boolean {
    return super.isClosed || this.raw.isClosed;
  }

  override close(): void {
    // The close_notify alert goes out if it can at once. It tells the peer that nothing was cut off.
    if (this.established?.socket.writable && !this.isClosed) this.established.socket.end(ignore);
    super.close();
    this.raw.close();
  }

  override toString(): string {
    return `SSL${super.toString()}`;
  }

  [INSPECT](): string {
    return this.toString();
  }
}

/** SNI is for names, not addresses, and has no trailing dot. */
function serverNameOf(host: string | null): string | null {
  return !host || isIP(host) !== 0 || host.includes(':') ? null : host.replace(/\.$/, '');
}

function subset(kind: string, names: readonly string[], isKnown: (name: string) => boolean): readonly string[] {
  if (!Array.isArray(names)) throw wrongType(`the enabled ${kind}s`, 'an array', names);
  for (const name of names) {
    if (!isKnown(name)) throw new IllegalArgumentException(`Unsupported ${kind}: ${name}`);
  }
  return Object.freeze([...names]);
}

/**
 * Waits for `event`, and runs `onSecure` in it: a tick later, a failure may have taken Node's TLS state away.
 *
 * It settles a turn later. The event and its microtasks run inside OpenSSL, and closing the
 * transport and then the TLS socket from there crashes the process.
 */
function untilSecure(adapter: DefaultSocket, event: string, onSecure: () => void): Promise<void> {
  return new Promise((resolve, reject) => {
    const tls = adapter.socket;
    const onError = (error: Error): void => reject(adapter.exceptionFor(error));
    const onEnd = (): void => {
      if (adapter.closed || tls.errored) reject(adapter.exceptionFor(tls.errored ?? 'closed'));
      else reject(handshakeTerminated());
    };
    tls.on('error', onError).on('end', onEnd).on('close', onEnd);
    tls.once(event, () => {
      tls.off('error', onError).off('end', onEnd).off('close', onEnd);
      try {
        onSecure();
        setImmediate(resolve);
      } catch (e) {
        setImmediate(() => reject(e));
      }
    });
  });
}

/** Waits for `check`, which may be user code that takes its time, unless the socket closes first. */
function unlessClosed(adapter: DefaultSocket, check: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    const onClose = (): void => reject(adapter.exceptionFor(adapter.socket.errored ?? 'closed'));
    if (adapter.socket.closed) onClose();
    adapter.socket.once('close', onClose);
    check.finally(() => adapter.socket.off('close', onClose)).then(resolve, reject);
  });
}
