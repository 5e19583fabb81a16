import { NoSuchElementException, SocketException } from '@okhttp-ts/okio';
import { UnknownHostException } from '../../../java/exceptions';
import { InetAddress } from '../../../java/InetAddress';
import { InetSocketAddress } from '../../../java/InetSocketAddress';
import { Proxy } from '../../../java/Proxy';
import type { Address } from '../../Address';
import { Dns } from '../../Dns';
import { Route } from '../../Route';
import { execute } from '../dns/ExecuteDns';
import { LookupDnsCall } from '../dns/LookupDnsCall';
import { canParseAsIpAddress } from '../HostnamesCommon';
import { selectProxies } from '../proxy/selectProxies';
import { reorderForHappyEyeballs } from './InetAddressOrder';
import type { RealCall } from './RealCall';
import type { RouteDatabase } from './RouteDatabase';

/** Lists the routes to an address, one proxy at a time. Routes that failed before come last. */
export class RouteSelector {
  private proxies: readonly Proxy[] = [];
  private nextProxyIndex = 0;
  private readonly postponedRoutes: Route[] = [];

  private constructor(
    private readonly address: Address,
    private readonly routeDatabase: RouteDatabase,
    private readonly call: RealCall,
    private readonly fastFallback: boolean,
  ) {}

  /** Stands in for upstream's constructor, which waits for the proxy selector. */
  static async create(
    address: Address,
    routeDatabase: RouteDatabase,
    call: RealCall,
    fastFallback: boolean,
  ): Promise<RouteSelector> {
    const selector = new RouteSelector(address, routeDatabase, call, fastFallback);
    await selector.resetNextProxy();
    return selector;
  }

  hasNext(): boolean {
    return this.hasNextProxy() || this.postponedRoutes.length > 0;
  }

  async next(): Promise<RouteSelector.Selection> {
    if (!this.hasNext()) throw new NoSuchElementException();
    const routes: Route[] = [];
    while (routes.length === 0 && this.hasNextProxy()) {
      for (const route of await this.nextProxy()) {
        (this.routeDatabase.shouldPostpone(route) ? this.postponedRoutes : routes).push(route);
      }
    }
    return new RouteSelector.Selection(routes.length > 0 ? routes : this.postponedRoutes.splice(0));
  }

  private async resetNextProxy(): Promise<void> {
    const { call, address } = this;
    call.eventListener.proxySelectStart(call, address.url);
    this.proxies = address.proxy === null ? await call.untilCanceled(selectProxies(address)) : [address.proxy];
    this.nextProxyIndex = 0;
    call.eventListener.proxySelectEnd(call, address.url, this.proxies);
  }

  private hasNextProxy(): boolean {
    return this.nextProxyIndex < this.proxies.length;
  }

  private nextProxy(): Promise<readonly Route[]> {
    return this.nextRoutes(this.proxies[this.nextProxyIndex++]);
  }

  private async nextRoutes(proxy: Proxy): Promise<readonly Route[]> {
    const { address } = this;
    const httpProxy = proxy.type() === Proxy.Type.HTTP ? proxy.address() : null;
    const host = httpProxy === null ? address.url.host : RouteSelector.socketHost(httpProxy);
    const port = (httpProxy ?? address.url).port;
    if (port < 1 || port > 65535) throw new SocketException(`No route to ${host}:${port}; port is out of range`);

    // A SOCKS proxy looks the name up itself.
    if (proxy.type() === Proxy.Type.SOCKS) {
      return [new Route(address, proxy, InetSocketAddress.createUnresolved(host, port))];
    }
    if (canParseAsIpAddress(host)) {
      const literal = await this.call.untilCanceled(InetAddress.getByName(host));
      return [new Route(address, proxy, new InetSocketAddress(literal, port))];
    }

    const routes = await this.dnsLookup(proxy, host, port);
    const echRoutes = routes.filter((it) => it.echConfigList !== null);
    const routesToTry = echRoutes.length > 0 ? echRoutes : routes;
    return this.fastFallback ? reorderForHappyEyeballs(routesToTry) : routesToTry;
  }

  private async dnsLookup(proxy: Proxy, host: string, port: number): Promise<readonly Route[]> {
    const { address, call } = this;
    call.eventListener.dnsStart(call, host);

    // Service records are published for HTTPS, so plain port 80 asks about the default HTTPS port.
    const dnsCall = address.dns.newCall(new Dns.Request(host, !address.url.isHttps && port === 80 ? -1 : port));
    let routes: Route[];
    if (dnsCall instanceof LookupDnsCall) {
      const found = await call.untilCanceled(address.dns.lookup(host));
      routes = found.map((it) => new Route(address, proxy, new InetSocketAddress(it, port)));
    } else {
      let records: readonly Dns.Record[];
      try {
        records = await call.untilCanceled(execute(dnsCall));
      } catch (e) {
        if (call.isCanceled()) dnsCall.cancel();
        throw e;
      }
      const metadata =
        proxy.type() === Proxy.Type.DIRECT ? records.filter((it) => it instanceof Dns.Record.ServiceMetadata) : [];
      routes = records
        .filter((it) => it instanceof Dns.Record.IpAddress)
        .map((record) => {
          const echConfigList = metadata.findLast((it) => it.hostname === record.hostname)?.echConfigList;
          return new Route(address, proxy, new InetSocketAddress(record.address, port), echConfigList);
        });
    }
    if (routes.length === 0) throw new UnknownHostException(`${String(address.dns)} returned no addresses for ${host}`);

    call.eventListener.dnsEnd(
      call,
      host,
      routes.map((it) => it.socketAddress.address!),
    );
    return routes;
  }

  /** The IP address if there is one, since then no other address of that name is meant. */
  static socketHost(socketAddress: InetSocketAddress): string {
    return socketAddress.address?.hostAddress ?? socketAddress.hostName;
  }
}

export namespace RouteSelector {
  export class Selection {
    private nextRouteIndex = 0;

    constructor(readonly routes: readonly Route[]) {}

    hasNext(): boolean {
      return this.nextRouteIndex < this.routes.length;
    }

    next(): Route {
      if (!this.hasNext()) throw new NoSuchElementException();
      return this.routes[this.nextRouteIndex++];
    }
  }
}
