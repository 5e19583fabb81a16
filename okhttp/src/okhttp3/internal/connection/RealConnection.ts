import { type IOException, SocketException, System } from '@okhttp-ts/okio';
import { INSPECT, lazy } from '@okhttp-ts/okio/internal';
import { Proxy } from '../../../java/Proxy';
import type { Socket } from '../../../java/Socket';
import { SSLPeerUnverifiedException } from '../../../java/ssl/exceptions';
import type { Address } from '../../Address';
import type { Connection } from '../../Connection';
import type { Handshake } from '../../Handshake';
import type { HttpUrl } from '../../HttpUrl';
import type { OkHttpClient } from '../../OkHttpClient';
import { Protocol } from '../../Protocol';
import type { Route } from '../../Route';
import type { TaskRunner } from '../concurrent/TaskRunner';
import type { ExchangeCodec } from '../http/ExchangeCodec';
import type { RealInterceptorChain } from '../http/RealInterceptorChain';
import { Http1ExchangeCodec } from '../http1/Http1ExchangeCodec';
import { ConnectionShutdownException } from '../http2/ConnectionShutdownException';
import { ErrorCode } from '../http2/ErrorCode';
import { FlowControlListener } from '../http2/FlowControlListener';
import type { Http2Connection } from '../http2/Http2Connection';
import type { Http2Stream } from '../http2/Http2Stream';
import type { Settings } from '../http2/Settings';
import { StreamResetException } from '../http2/StreamResetException';
import { reportProxyFailure } from '../proxy/selectProxies';
import { excusedCertificates } from '../tls/excusedCertificates';
import { OkHostnameVerifier } from '../tls/OkHostnameVerifier';
import type { RealBufferedSocket } from './BufferedSocket';
import type { CallReference } from './CallReference';
import type { ConnectionListener } from './ConnectionListener';
import type { RealCall } from './RealCall';
import type { RealConnectionPool } from './RealConnectionPool';

// Loaded on first use, to keep the package quick to import.
const http2 = lazy(() => require('../http2/onDemand') as typeof import('../http2/onDemand'));

export const IDLE_CONNECTION_HEALTHY_NS = 10e9;

export interface ConnectionOptions {
  readonly taskRunner: TaskRunner;
  readonly connectionPool: RealConnectionPool;
  readonly route: Route;
  readonly rawSocket: Socket;
  /** The TLS socket, or else the raw one. */
  readonly javaNetSocket: Socket;
  readonly handshake: Handshake | null;
  readonly protocol: Protocol;
  readonly socket: RealBufferedSocket;
  readonly pingIntervalMillis: number;
  readonly connectionListener: ConnectionListener;
}

/** An established connection, and the count of calls and failures that decides whether it is used again. */
export class RealConnection implements Http2Connection.Listener, Connection, ExchangeCodec.Carrier {
  readonly connectionPool: RealConnectionPool;
  readonly connectionListener: ConnectionListener;
  private http2Connection: Http2Connection | null = null;

  /** Upstream's `noNewExchanges` field. Once true, it stays so. */
  acceptsNoExchanges = false;
  private _noCoalescedConnections = false;
  /** Failures that reflect on the route, rather than on this connection's age. */
  routeFailureCount = 0;
  private successCount = 0;
  private refusedStreamCount = 0;
  allocationLimit = 1;
  readonly calls: CallReference[] = [];
  idleAtNs = Infinity;
  /** The pool's bookkeeping: the order of arrival, or -1 outside the pool, and whether it is on offer. */
  poolOrder = -1;
  onOffer = false;
  /** Its neighbours among the idle connections. */
  idleBefore: RealConnection | null = null;
  idleAfter: RealConnection | null = null;

  constructor(private readonly options: ConnectionOptions) {
    this.connectionPool = options.connectionPool;
    this.connectionListener = options.connectionListener;
  }

  get isMultiplexed(): boolean {
    return this.http2Connection !== null;
  }

  get hasRoom(): boolean {
    return this.calls.length < this.allocationLimit && !this.acceptsNoExchanges;
  }

  addCall(reference: CallReference): void {
    reference.index = this.calls.push(reference) - 1;
    this.connectionPool.callAdded(this);
  }

  /** Returns true if this connection has left the pool, and the caller must close it. */
  removeCall(reference: CallReference): boolean {
    this.dropReference(reference);
    if (this.calls.length > 0) return false;
    this.idleAtNs = System.nanoTime();
    return this.connectionPool.connectionBecameIdle(this);
  }

  dropReference(reference: CallReference): void {
    const last = this.calls.pop()!;
    if (last !== reference) (this.calls[reference.index] = last).index = reference.index;
    this.connectionPool.updateOffer(this);
  }

  noNewExchanges(): void {
    this.retire();
    this.connectionListener.noNewExchanges(this);
  }

  /** `noNewExchanges` without the event. Returns false if that had been done already. */
  retire(): boolean {
    if (this.acceptsNoExchanges) return false;
    this.acceptsNoExchanges = true;
    this.connectionPool.updateOffer(this);
    return true;
  }

  noCoalescedConnections(): void {
    this._noCoalescedConnections = true;
  }

  incrementSuccessCount(): void {
    this.successCount++;
  }

  start(): void {
    this.idleAtNs = System.nanoTime();
    const { protocol } = this.options;
    if (protocol === Protocol.HTTP_2 || protocol === Protocol.H2_PRIOR_KNOWLEDGE) this.startHttp2();
  }

  private startHttp2(): void {
    const { taskRunner, socket, route, pingIntervalMillis } = this.options;
    const { Http2Connection } = http2();
    const listener = this.connectionListener as ConnectionListener & Partial<FlowControlListener>;
    this.http2Connection = new Http2Connection.Builder(true, taskRunner)
      .socket(socket, route.address.url.host)
      .listener(this)
      .pingIntervalMillis(pingIntervalMillis)
      .flowControlListener(
        listener.receivingStreamWindowChanged ? (listener as FlowControlListener) : FlowControlListener.None,
      )
      .build();
    this.allocationLimit = Http2Connection.DEFAULT_SETTINGS.getMaxConcurrentStreams();
    this.http2Connection.start();
  }

  /** @param routes the resolved routes of `address`, without which no other host can share this connection. */
  isEligible(address: Address, routes: readonly Route[] | null): boolean {
    const own = this.options.route.address;
    if (!this.hasRoom || !own.equalsNonHost(address)) return false;
    if (address.url.host === own.url.host) return true;

    // Another host may share an HTTP/2 connection to its IP address, if the certificate passes all its checks.
    if (this.http2Connection === null || routes === null || !this.routeMatchesAny(routes)) return false;
    if (address.hostnameVerifier !== OkHostnameVerifier || !this.supportsUrl(address.url)) return false;
    try {
      address.certificatePinner!.check(address.url.host, this.handshake()!.peerCertificates);
      return true;
    } catch (e) {
      if (e instanceof SSLPeerUnverifiedException) return false;
      throw e;
    }
  }

  /** Behind a proxy the server's IP address is unknown, so only direct routes can match. */
  private routeMatchesAny(candidates: readonly Route[]): boolean {
    const { proxy, socketAddress } = this.options.route;
    return (
      proxy.type() === Proxy.Type.DIRECT &&
      candidates.some((it) => it.proxy.type() === Proxy.Type.DIRECT && socketAddress.equals(it.socketAddress))
    );
  }

  private supportsUrl(url: HttpUrl): boolean {
    const { route, handshake } = this.options;
    if (url.port !== route.address.url.port) return false;
    if (url.host === route.address.url.host) return true;
    return !this._noCoalescedConnections && handshake !== null && this.certificateSupportHost(url, handshake);
  }

  private certificateSupportHost(url: HttpUrl, handshake: Handshake): boolean {
    const [leaf] = handshake.peerCertificates;
    return leaf !== undefined && !excusedCertificates.has(leaf) && OkHostnameVerifier.verify(url.host, leaf);
  }

  newCodec(client: OkHttpClient, chain: RealInterceptorChain): ExchangeCodec {
    if (this.http2Connection !== null)
      return new (http2().Http2ExchangeCodec)(client, this, chain, this.http2Connection);
    const { socket, javaNetSocket } = this.options;
    // The JVM notices this when it sets the socket's timeout.
    if (javaNetSocket.isClosed) throw new SocketException('Socket is closed');
    socket.source.timeout().timeout(chain.readTimeoutMillis());
    socket.sink.timeout().timeout(chain.writeTimeoutMillis());
    return new Http1ExchangeCodec(client, this, socket);
  }

  useAsSocket(): void {
    this.noNewExchanges();
  }

  route(): Route {
    return this.options.route;
  }

  cancel(): void {
    this.options.rawSocket.close();
  }

  socket(): Socket {
    return this.options.javaNetSocket;
  }

  isHealthy(doExtensiveChecks: boolean): boolean {
    const { rawSocket, javaNetSocket: socket } = this.options;
    if (rawSocket.isClosed || socket.isClosed || socket.isInputShutdown || socket.isOutputShutdown) return false;
    if (this.http2Connection !== null) return this.http2Connection.isHealthy(System.nanoTime());
    return !(doExtensiveChecks && socket.isEnded && System.nanoTime() - this.idleAtNs >= IDLE_CONNECTION_HEALTHY_NS);
  }

  /** A client takes no streams from a server. */
  onStream(stream: Http2Stream): void {
    stream.close(ErrorCode.REFUSED_STREAM, null);
  }

  onSettings(_connection: Http2Connection, settings: Settings): void {
    this.allocationLimit = settings.getMaxConcurrentStreams();
    this.connectionPool.updateOffer(this);
  }

  handshake(): Handshake | null {
    return this.options.handshake;
  }

  connectFailed(client: OkHttpClient, failedRoute: Route, failure: IOException): void {
    reportProxyFailure(failedRoute, failure);
    client.routeDatabase.failed(failedRoute);
  }

  /** Decides what an exchange's failure says about this connection, and about its route. */
  trackFailure(call: RealCall, e: IOException | null): void {
    if (e instanceof StreamResetException) {
      // One refused stream is forgiven, as is any that this side canceled.
      if (e.errorCode === ErrorCode.REFUSED_STREAM && ++this.refusedStreamCount === 1) return;
      if (e.errorCode === ErrorCode.CANCEL && call.isCanceled()) return;
      this.routeFailureCount++;
    } else if (this.isMultiplexed && !(e instanceof ConnectionShutdownException)) {
      return;
    } else if (this.successCount === 0) {
      if (e !== null) this.connectFailed(call.client, this.options.route, e);
      this.routeFailureCount++;
    }
    if (this.retire()) this.connectionListener.noNewExchanges(this);
  }

  protocol(): Protocol {
    return this.options.protocol;
  }

  toString(): string {
    const { route, handshake, protocol } = this.options;
    const { host, port } = route.address.url;
    return (
      `Connection{${host}:${port}, proxy=${route.proxy.toString()} hostAddress=${route.socketAddress.toString()}` +
      ` cipherSuite=${handshake?.cipherSuite.toString() ?? 'none'} protocol=${protocol.toString()}}`
    );
  }

  [INSPECT](): string {
    return this.toString();
  }
}
