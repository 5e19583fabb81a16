import { type Awaitable, IOException } from '@okhttp-ts/okio';
import { UnknownServiceException } from '../../../java/exceptions';
import type { Address } from '../../Address';
import { ConnectionSpec } from '../../ConnectionSpec';
import type { HttpUrl } from '../../HttpUrl';
import { Protocol } from '../../Protocol';
import { Request } from '../../Request';
import { Response } from '../../Response';
import type { Route } from '../../Route';
import type { TaskRunner } from '../concurrent/TaskRunner';
import { HTTP_PROXY_AUTH } from '../http/HttpStatusCodes';
import { Platform } from '../platform/Platform';
import { USER_AGENT } from '../UtilCommon';
import { canReuseConnectionFor, toHostHeader } from '../UtilJvm';
import { ConnectPlan } from './ConnectPlan';
import type { RealCall } from './RealCall';
import type { RealConnection } from './RealConnection';
import type { RealConnectionPool } from './RealConnectionPool';
import { ReusePlan } from './ReusePlan';
import type { RouteDatabase } from './RouteDatabase';
import type { RoutePlanner } from './RoutePlanner';
import { RouteSelector } from './RouteSelector';

/** What a planner and each of its plans need to know about their call. */
export interface PlannerOptions {
  readonly taskRunner: TaskRunner;
  readonly connectionPool: RealConnectionPool;
  readonly readTimeoutMillis: number;
  readonly writeTimeoutMillis: number;
  readonly socketConnectTimeoutMillis: number;
  readonly socketReadTimeoutMillis: number;
  readonly pingIntervalMillis: number;
  readonly retryOnConnectionFailure: boolean;
  readonly fastFallback: boolean;
  readonly address: Address;
  readonly routeDatabase: RouteDatabase;
  readonly call: RealCall;
  readonly request: Request;
}

export class RealRoutePlanner implements RoutePlanner {
  readonly address: Address;
  private readonly call: RealCall;
  /** A GET is cheap to repeat on a connection that turns out to be stale. Other requests may not be. */
  private readonly doExtensiveHealthChecks: boolean;
  private routeSelection: RouteSelector.Selection | null = null;
  private routeSelector: RouteSelector | null = null;
  private proxySelectionFailed = false;
  private nextRouteToTry: Route | null = null;
  readonly deferredPlans: RoutePlanner.Plan[] = [];

  constructor(readonly options: PlannerOptions) {
    this.address = options.address;
    this.call = options.call;
    this.doExtensiveHealthChecks = options.request.method !== 'GET';
  }

  isCanceled(): boolean {
    return this.call.isCanceled();
  }

  plan(): Awaitable<RoutePlanner.Plan> {
    return (
      this.planReuseCallConnection() ??
      this.planReusePooledConnection() ??
      this.deferredPlans.shift() ??
      // With the IP addresses known, a connection to another host may do after all.
      this.planConnect().then((connect) => this.planReusePooledConnection(connect, connect.routes) ?? connect)
    );
  }

  /** Keeps the connection of the call's previous exchange, or else releases it. */
  private planReuseCallConnection(): ReusePlan | null {
    const { call } = this;
    const candidate = call.connection;
    if (candidate === null) return null;

    const healthy = candidate.isHealthy(this.doExtensiveHealthChecks);
    if (healthy && !candidate.acceptsNoExchanges && this.sameHostAndPort(candidate.route().address.url)) {
      return new ReusePlan(candidate);
    }

    const noNewExchangesEvent = !healthy && candidate.retire();
    const toClose = call.releaseConnectionNoEvents();
    toClose?.close();
    call.eventListener.connectionReleased(call, candidate);
    candidate.connectionListener.connectionReleased(candidate, call);
    if (toClose !== null) candidate.connectionListener.connectionClosed(candidate);
    else if (noNewExchangesEvent) candidate.connectionListener.noNewExchanges(candidate);
    return null;
  }

  async planConnect(): Promise<ConnectPlan> {
    const route = this.nextRouteToTry;
    this.nextRouteToTry = null;
    if (route !== null) return this.planConnectToRoute(route);
    if (this.routeSelection?.hasNext()) return this.planConnectToRoute(this.routeSelection.next());

    const { routeDatabase, fastFallback } = this.options;
    try {
      this.routeSelector ??= await RouteSelector.create(this.address, routeDatabase, this.call, fastFallback);
    } catch (e) {
      // Asking the proxy selector again would only fail again, without end.
      this.proxySelectionFailed = true;
      throw e;
    }
    if (!this.routeSelector.hasNext()) throw new IOException('exhausted all routes');
    const selection = (this.routeSelection = await this.routeSelector.next());
    if (this.isCanceled()) throw new IOException('Canceled');
    return this.planConnectToRoute(selection.next(), selection.routes);
  }

  /** @param planToReplace a plan that is dropped if the pool has a connection. */
  planReusePooledConnection(
    planToReplace: ConnectPlan | null = null,
    routes: readonly Route[] | null = null,
  ): ReusePlan | null {
    const { call } = this;
    const requireMultiplexed = planToReplace !== null && planToReplace.isReady;
    const pool = this.options.connectionPool;
    const result = pool.callAcquirePooledConnection(
      this.doExtensiveHealthChecks,
      this.address,
      call,
      routes,
      requireMultiplexed,
    );
    if (result === null) return null;

    if (planToReplace !== null) {
      // Its route is still good, should the shared connection fail.
      this.nextRouteToTry = planToReplace.route();
      planToReplace.closeQuietly();
    }
    call.eventListener.connectionAcquired(call, result);
    result.connectionListener.connectionAcquired(result, call);
    return new ReusePlan(result);
  }

  async planConnectToRoute(route: Route, routes: readonly Route[] | null = null): Promise<ConnectPlan> {
    const { sslSocketFactory, connectionSpecs, protocols, url } = route.address;
    if (sslSocketFactory !== null) {
      if (protocols.includes(Protocol.H2_PRIOR_KNOWLEDGE))
        throw new UnknownServiceException('H2_PRIOR_KNOWLEDGE cannot be used with HTTPS');
    } else if (!connectionSpecs.some((it) => it.equals(ConnectionSpec.CLEARTEXT))) {
      throw new UnknownServiceException('CLEARTEXT communication not enabled for client');
    } else if (!Platform.get().isCleartextTrafficPermitted(url.host)) {
      throw new UnknownServiceException(
        `CLEARTEXT communication to ${url.host} not permitted by network security policy`,
      );
    }

    const tunnelRequest = route.requiresTunnel() ? await this.createTunnelRequest(route) : null;
    return new ConnectPlan(this, route, routes, {
      attempt: 0,
      tunnelRequest,
      connectionSpecIndex: -1,
      isTlsFallback: false,
    });
  }

  /** CONNECT travels unencrypted, so it carries none of the caller's headers. */
  private async createTunnelRequest(route: Route): Promise<Request> {
    const request = new Request.Builder()
      .url(route.address.url)
      .method('CONNECT', null)
      .header('Host', toHostHeader(route.address.url, true))
      .header('Proxy-Connection', 'Keep-Alive')
      .header('User-Agent', USER_AGENT)
      .build();

    // A made-up challenge lets the authenticator add credentials before the proxy asks for them.
    const challenge = new Response.Builder()
      .request(request)
      .protocol(Protocol.HTTP_1_1)
      .code(HTTP_PROXY_AUTH)
      .message('Preemptive Authenticate')
      .sentRequestAtMillis(-1)
      .receivedResponseAtMillis(-1)
      .header('Proxy-Authenticate', 'OkHttp-Preemptive')
      .build();
    return (await this.call.untilCanceled(route.address.proxyAuthenticator.authenticate(route, challenge))) ?? request;
  }

  hasNext(failedConnection: RealConnection | null = null): boolean {
    if (this.deferredPlans.length > 0) return true;
    if (failedConnection !== null) this.nextRouteToTry ??= this.retryRoute(failedConnection);
    if (this.nextRouteToTry !== null || this.routeSelection?.hasNext()) return true;
    return this.routeSelector === null ? !this.proxySelectionFailed : this.routeSelector.hasNext();
  }

  /** The route of a connection that went stale, though the route itself never failed. */
  private retryRoute(connection: RealConnection): Route | null {
    const stale = connection.routeFailureCount === 0 && connection.acceptsNoExchanges;
    return stale && canReuseConnectionFor(connection.route().address.url, this.address.url) ? connection.route() : null;
  }

  sameHostAndPort(url: HttpUrl): boolean {
    return url.port === this.address.url.port && url.host === this.address.url.host;
  }
}
