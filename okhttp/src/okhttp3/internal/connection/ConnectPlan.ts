import { IllegalArgumentException, IllegalStateException, IOException, ProtocolException } from '@okhttp-ts/okio';
import { lazy } from '@okhttp-ts/okio/internal';
import { ConnectException, UnknownServiceException } from '../../../java/exceptions';
import { Proxy } from '../../../java/Proxy';
import type { Socket } from '../../../java/Socket';
import { SSLException, SSLPeerUnverifiedException } from '../../../java/ssl/exceptions';
import type { SSLSession } from '../../../java/ssl/SSLSession';
import type { SSLSocket } from '../../../java/ssl/SSLSocket';
import { subjectDN } from '../../../java/ssl/certificates';
import { CertificatePinner } from '../../CertificatePinner';
import type { ConnectionSpec } from '../../ConnectionSpec';
import { Handshake } from '../../Handshake';
import { Protocol } from '../../Protocol';
import type { Request } from '../../Request';
import { Route } from '../../Route';
import type { EchRetryPlan } from '../ech/EchRetryPlan';
import { EchUntrustedException } from '../ech/EchUntrustedException';
import type { ExchangeCodec } from '../http/ExchangeCodec';
import { HTTP_OK, HTTP_PROXY_AUTH } from '../http/HttpStatusCodes';
import { Http1ExchangeCodec } from '../http1/Http1ExchangeCodec';
import { Platform } from '../platform/Platform';
import { withProxyAuthorization } from '../proxy/proxyAuthorization';
import { reportProxyFailure } from '../proxy/selectProxies';
import { equalsIgnoreCase, listToString } from '../strings';
import { OkHostnameVerifier } from '../tls/OkHostnameVerifier';
import { toHostHeader } from '../UtilJvm';
import { asBufferedSocket, type RealBufferedSocket } from './BufferedSocket';
import { RealConnection } from './RealConnection';
import type { PlannerOptions, RealRoutePlanner } from './RealRoutePlanner';
import { attemptAnotherConnectionSpec } from './RetryTlsHandshake';
import { RoutePlanner } from './RoutePlanner';

// Loaded on first use, to keep the package quick to import.
const socks = lazy(() => require('../../../java/SocksSocket') as typeof import('../../../java/SocksSocket'));

const MAX_TUNNEL_ATTEMPTS = 21;

/** What changes from one attempt on a route to the next. */
interface Attempt {
  readonly attempt: number;
  readonly tunnelRequest: Request | null;
  /** -1 until a connection spec is chosen. */
  readonly connectionSpecIndex: number;
  readonly isTlsFallback: boolean;
  readonly echRetryPlan?: EchRetryPlan;
}

/** One attempt to connect on a route: TCP, then a tunnel if needed, then TLS if needed. */
export class ConnectPlan implements RoutePlanner.Plan, ExchangeCodec.Carrier {
  private readonly options: PlannerOptions;
  private canceled = false;
  private rawSocket: Socket | null = null;
  /** The TLS socket, or else the raw one. */
  javaNetSocket: Socket | null = null;
  private handshake: Handshake | null = null;
  private protocol: Protocol | null = null;
  private socket: RealBufferedSocket | null = null;
  private connection: RealConnection | null = null;

  /** @param routes all the routes of the same selection, which lets the pool coalesce. */
  constructor(
    private readonly routePlanner: RealRoutePlanner,
    private readonly _route: Route,
    readonly routes: readonly Route[] | null,
    readonly state: Attempt,
  ) {
    this.options = routePlanner.options;
  }

  route(): Route {
    return this._route;
  }

  get isReady(): boolean {
    return this.protocol !== null;
  }

  private copy(changes: Partial<Attempt> = {}, route = this._route): ConnectPlan {
    return new ConnectPlan(this.routePlanner, route, this.routes, { ...this.state, ...changes });
  }

  async connectTcp(): Promise<RoutePlanner.ConnectResult> {
    if (this.rawSocket !== null) throw new IllegalStateException('TCP already connected');
    const { call, connectionPool } = this.options;
    const { address, socketAddress, proxy } = this._route;

    call.plansToCancel.push(this);
    try {
      call.eventListener.connectStart(call, socketAddress, proxy);
      connectionPool.connectionListener.connectStart(this._route, call);
      await this.connectSocket();
      return new RoutePlanner.ConnectResult(this);
    } catch (e) {
      this.closeSockets();
      if (!(e instanceof IOException)) throw e;
      if (address.proxy === null) reportProxyFailure(this._route, e);
      return this.failed(e);
    } finally {
      call.stopCanceling(this);
    }
  }

  async connectTlsEtc(): Promise<RoutePlanner.ConnectResult> {
    const { rawSocket, _route: route } = this;
    if (rawSocket === null) throw new IllegalArgumentException('TCP not connected');
    if (this.isReady) throw new IllegalStateException('already connected');
    const { call, taskRunner, connectionPool, pingIntervalMillis } = this.options;
    const { sslSocketFactory, connectionSpecs, protocols, url } = route.address;

    let retryTlsConnection: ConnectPlan | null = null;
    let success = false;
    call.plansToCancel.push(this);
    try {
      // A cancel between the two steps reached neither.
      if (call.isCanceled()) throw new IOException('canceled');
      if (this.state.tunnelRequest !== null) {
        const tunnelResult = await this.connectTunnel();
        if (!tunnelResult.isSuccess) return tunnelResult;
      }

      if (sslSocketFactory === null) {
        this.javaNetSocket = rawSocket;
        this.protocol = protocols.includes(Protocol.H2_PRIOR_KNOWLEDGE)
          ? Protocol.H2_PRIOR_KNOWLEDGE
          : Protocol.HTTP_1_1;
      } else {
        // The client speaks first in TLS, so bytes from the proxy cannot belong to the handshake.
        if (this.socket!.source.buffer.size > 0 || this.socket!.sink.buffer.size > 0) {
          throw new IOException('TLS tunnel buffered too many bytes!');
        }
        call.eventListener.secureConnectStart(call);
        const sslSocket = sslSocketFactory.createSocket(rawSocket, url.host, url.port, true);
        const tlsEquipPlan = this.planWithCurrentOrInitialConnectionSpec(connectionSpecs, sslSocket);
        const connectionSpec = connectionSpecs[tlsEquipPlan.state.connectionSpecIndex];
        connectionSpec.apply(sslSocket, tlsEquipPlan.state.isTlsFallback);
        try {
          await this.connectTls(sslSocket, connectionSpec);
        } catch (e) {
          if (e instanceof SSLException) {
            retryTlsConnection = await tlsEquipPlan.nextConnectionSpec(connectionSpecs, sslSocket, e);
          }
          throw e;
        }
        call.eventListener.secureConnectEnd(call, this.handshake);
      }

      this.connection = new RealConnection({
        taskRunner,
        connectionPool,
        route,
        rawSocket,
        javaNetSocket: this.javaNetSocket!,
        handshake: this.handshake,
        protocol: this.protocol!,
        socket: this.socket!,
        pingIntervalMillis,
        connectionListener: connectionPool.connectionListener,
      });
      this.connection.start();
      call.eventListener.connectEnd(call, route.socketAddress, route.proxy, this.protocol);
      success = true;
      return new RoutePlanner.ConnectResult(this);
    } catch (e) {
      if (!(e instanceof IOException)) throw e;
      return this.failed(e, retryTlsConnection);
    } finally {
      call.stopCanceling(this);
      if (!success) this.closeSockets();
    }
  }

  private failed(e: IOException, nextPlan: ConnectPlan | null = null): RoutePlanner.ConnectResult {
    const { call, connectionPool } = this.options;
    call.eventListener.connectFailed(call, this._route.socketAddress, this._route.proxy, null, e);
    connectionPool.connectionListener.connectFailed(this._route, call, e);
    return new RoutePlanner.ConnectResult(this, nextPlan, e);
  }

  private async connectSocket(): Promise<void> {
    const { address, proxy, socketAddress } = this._route;
    const rawSocket =
      proxy.type() === Proxy.Type.SOCKS ? new (socks().SocksSocket)(proxy) : address.socketFactory.createSocket();
    this.rawSocket = rawSocket;
    // The call may have been canceled before this plan could hear of it.
    if (this.canceled || this.options.call.isCanceled()) throw new IOException('canceled');

    rawSocket.soTimeout = this.options.socketReadTimeoutMillis;
    try {
      await Platform.get().connectSocket(rawSocket, socketAddress, this.options.socketConnectTimeoutMillis);
    } catch (e) {
      throw e instanceof ConnectException
        ? new ConnectException(`Failed to connect to ${socketAddress.toString()}`, e)
        : e;
    }
    this.socket = asBufferedSocket(rawSocket.asOkioSocket());
  }

  /** A proxy that closes the connection with its challenge needs another, which is the next plan. */
  async connectTunnel(): Promise<RoutePlanner.ConnectResult> {
    const tunnelRequest = await this.createTunnel();
    if (tunnelRequest === null) return new RoutePlanner.ConnectResult(this);

    this.closeSockets();
    const attempt = this.state.attempt + 1;
    if (attempt >= MAX_TUNNEL_ATTEMPTS) {
      return this.failed(new ProtocolException(`Too many tunnel connections attempted: ${MAX_TUNNEL_ATTEMPTS}`));
    }
    const { call } = this.options;
    call.eventListener.connectEnd(call, this._route.socketAddress, this._route.proxy, null);
    return new RoutePlanner.ConnectResult(this, this.copy({ attempt, tunnelRequest }));
  }

  /** Checks trust, then the host name, then the pins. Only then does the socket become usable. */
  private async connectTls(sslSocket: SSLSocket, connectionSpec: ConnectionSpec): Promise<void> {
    const { url, protocols, certificatePinner } = this._route.address;
    const platform = Platform.get();
    try {
      if (connectionSpec.supportsTlsExtensions) {
        platform.configureTlsExtensions(sslSocket, url.host, protocols, this._route.echConfigList);
      }
      await sslSocket.startHandshake();
      const { session } = sslSocket;
      const unverified = Handshake.get(session);
      if (!(await this.verifyHostname(url.host, session))) throw hostnameNotVerified(url.host, unverified);

      const handshake = new Handshake(unverified.tlsVersion, unverified.cipherSuite, unverified.localCertificates, () =>
        certificatePinner!.certificateChainCleaner!.clean(unverified.peerCertificates, url.host),
      );
      this.handshake = handshake;
      certificatePinner!.check(url.host, () => handshake.peerCertificates);

      const selected = connectionSpec.supportsTlsExtensions ? platform.getSelectedProtocol(sslSocket) : null;
      this.javaNetSocket = sslSocket;
      this.socket = asBufferedSocket(sslSocket.asOkioSocket());
      this.protocol = selected === null ? Protocol.HTTP_1_1 : Protocol.get(selected);
    } catch (e) {
      sslSocket.close();
      throw e;
    } finally {
      platform.afterHandshake(sslSocket);
    }
  }

  private async verifyHostname(hostname: string, session: SSLSession): Promise<boolean> {
    const verdict = this._route.address.hostnameVerifier!.verify(hostname, session);
    return (await this.options.call.untilCanceled(verdict)) === true;
  }

  /** Returns null once the tunnel stands, or a request to make on a new connection. */
  private async createTunnel(): Promise<Request | null> {
    const { _route: route } = this;
    const socket = this.socket!;
    const requestLine = `CONNECT ${toHostHeader(route.address.url, true)} HTTP/1.1`;
    for (let request = this.state.tunnelRequest!; ;) {
      const codec = new Http1ExchangeCodec(null, this, socket);
      socket.source.timeout().timeout(this.options.readTimeoutMillis);
      socket.sink.timeout().timeout(this.options.writeTimeoutMillis);
      await codec.writeRequest(withProxyAuthorization(request.headers, route.proxy), requestLine);
      await codec.finishRequest();
      const response = (await codec.readResponseHeaders(false))!.request(request).build();
      await codec.skipConnectBody(response);

      if (response.code === HTTP_OK) {
        // What follows sets its own timeouts, and HTTP/2 wants none on the socket.
        socket.source.timeout().clearTimeout();
        socket.sink.timeout().clearTimeout();
        return null;
      }
      if (response.code !== HTTP_PROXY_AUTH)
        throw new IOException(`Unexpected response code for CONNECT: ${response.code}`);
      const authenticated = await this.options.call.untilCanceled(
        route.address.proxyAuthenticator.authenticate(route, response),
      );
      if (!authenticated) throw new IOException('Failed to authenticate with proxy');
      request = authenticated;
      if (equalsIgnoreCase('close', response.header('Connection'))) return request;
    }
  }

  planWithCurrentOrInitialConnectionSpec(
    connectionSpecs: readonly ConnectionSpec[],
    sslSocket: SSLSocket,
  ): ConnectPlan {
    const plan =
      this.state.connectionSpecIndex !== -1 ? this : this.nextCompatibleConnectionSpec(connectionSpecs, sslSocket);
    if (plan !== null) return plan;
    throw new UnknownServiceException(
      `Unable to find acceptable protocols. isFallback=${this.state.isTlsFallback}, modes=${listToString(connectionSpecs)},` +
        ` supported protocols=${listToString(sslSocket.enabledProtocols)}`,
    );
  }

  /** The plan to fall back to after `sslException`, if there is one. */
  async nextConnectionSpec(
    connectionSpecs: readonly ConnectionSpec[],
    sslSocket: SSLSocket,
    sslException: SSLException,
  ): Promise<ConnectPlan | null> {
    if (this.state.echRetryPlan !== undefined) return null;
    const echRetryPlan = Platform.get().echRetryPlan(sslException);
    if (echRetryPlan !== null) {
      // The refusal came from the server in front, which has to prove its own name to be obeyed.
      const { publicName, configList } = echRetryPlan;
      if (!(await this.verifyHostname(publicName, sslSocket.session))) {
        throw new EchUntrustedException(`public_name '${publicName}' not verified`, sslException);
      }
      const { address, proxy, socketAddress } = this._route;
      return this.copy({ echRetryPlan }, new Route(address, proxy, socketAddress, configList));
    }

    if (!this.options.retryOnConnectionFailure || !attemptAnotherConnectionSpec(sslException)) return null;
    return this.nextCompatibleConnectionSpec(connectionSpecs, sslSocket);
  }

  private nextCompatibleConnectionSpec(
    connectionSpecs: readonly ConnectionSpec[],
    sslSocket: SSLSocket,
  ): ConnectPlan | null {
    const current = this.state.connectionSpecIndex;
    const next = connectionSpecs.findIndex((spec, i) => i > current && spec.isCompatible(sslSocket));
    return next === -1 ? null : this.copy({ connectionSpecIndex: next, isTlsFallback: current !== -1 });
  }

  handleSuccess(): RealConnection {
    const { call, connectionPool } = this.options;
    const connection = this.connection!;
    call.client.routeDatabase.connected(this._route);
    connection.connectionListener.connectEnd(connection, this._route, call);

    // Another call may have made an HTTP/2 connection meanwhile. One is enough for both.
    const pooled = this.routePlanner.planReusePooledConnection(this, this.routes);
    if (pooled !== null) return pooled.connection;

    connectionPool.put(connection);
    call.acquireConnectionNoEvents(connection);
    call.eventListener.connectionAcquired(call, connection);
    connection.connectionListener.connectionAcquired(connection, call);
    return connection;
  }

  trackFailure(): void {}

  noNewExchanges(): void {}

  cancel(): void {
    this.canceled = true;
    this.rawSocket?.close();
  }

  retry(): RoutePlanner.Plan {
    return this.copy();
  }

  closeQuietly(): void {
    this.javaNetSocket?.close();
  }

  private closeSockets(): void {
    this.javaNetSocket?.close();
    this.rawSocket?.close();
  }
}

function hostnameNotVerified(host: string, handshake: Handshake): SSLPeerUnverifiedException {
  const [certificate] = handshake.peerCertificates;
  if (certificate === undefined)
    return new SSLPeerUnverifiedException(`Hostname ${host} not verified (no certificates)`);
  return new SSLPeerUnverifiedException(
    `Hostname ${host} not verified:\n    certificate: ${CertificatePinner.pin(certificate)}\n` +
      `    DN: ${subjectDN(certificate)}\n` +
      `    subjectAltNames: ${listToString(OkHostnameVerifier.allSubjectAltNames(certificate))}`,
  );
}
