import type { HttpUrl } from '../../HttpUrl';
import type { Route } from '../../Route';
import type { RealConnection } from './RealConnection';

const NONE: readonly RealConnection[] = [];
/** A returning connection moves past at most this many older ones, so that its cost has a bound. */
const MAX_REORDERED = 64;

/** What the pool holds for one host and port. */
interface Server {
  readonly offers: RealConnection[];
  pooled: number;
  multiplexed: number;
}

/**
 * An index of the pooled connections that have room for another call, so that finding one does not
 * depend on the size of the pool. Each list is in order of arrival, newest first, unless it is very long.
 */
export class ConnectionOffers {
  private readonly byHostAndPort = new Map<string, Map<number, Server>>();
  /** HTTP/2 connections by IP address, whether or not they have room. */
  private readonly multiplexedByIp = new Map<string, RealConnection[]>();

  /** The connections to consider for `url`. The oldest, which upstream would choose, is last. */
  candidates(url: HttpUrl, routes: readonly Route[] | null, requireMultiplexed: boolean): readonly RealConnection[] {
    const server = this.serverOf(url);
    const sameHost = server === undefined || (requireMultiplexed && server.multiplexed === 0) ? NONE : server.offers;
    if (routes === null || this.multiplexedByIp.size === 0) return sameHost;
    const sameIp = routes.flatMap((route) => this.multiplexedByIp.get(ipOf(route)) ?? NONE);
    return sameIp.length === 0
      ? sameHost
      : [...new Set([...sameHost, ...sameIp])].sort((a, b) => b.poolOrder - a.poolOrder);
  }

  added(connection: RealConnection): void {
    const { host, port } = urlOf(connection);
    const ports = this.byHostAndPort.get(host) ?? new Map<number, Server>();
    const server = ports.get(port) ?? { offers: [], pooled: 0, multiplexed: 0 };
    this.byHostAndPort.set(host, ports.set(port, server));
    server.pooled++;
    if (!connection.isMultiplexed) return;
    server.multiplexed++;
    const ip = ipOf(connection.route());
    this.multiplexedByIp.set(ip, [connection, ...(this.multiplexedByIp.get(ip) ?? NONE)]);
  }

  /** `connection` must be off offer already. */
  removed(connection: RealConnection): void {
    const { host, port } = urlOf(connection);
    const ports = this.byHostAndPort.get(host)!;
    const server = ports.get(port)!;
    if (--server.pooled === 0) ports.delete(port);
    if (ports.size === 0) this.byHostAndPort.delete(host);
    if (!connection.isMultiplexed) return;
    server.multiplexed--;
    const ip = ipOf(connection.route());
    const others = this.multiplexedByIp.get(ip)!.filter((it) => it !== connection);
    if (others.length > 0) this.multiplexedByIp.set(ip, others);
    else this.multiplexedByIp.delete(ip);
  }

  /** Puts `connection` on offer or takes it off, to match whether it has room. */
  update(connection: RealConnection): void {
    const offer = connection.poolOrder !== -1 && connection.hasRoom;
    if (offer === connection.onOffer) return;
    connection.onOffer = offer;

    const list = this.serverOf(urlOf(connection))!.offers;
    if (!offer) {
      if (list.at(-1) === connection) list.pop();
      else list.splice(list.indexOf(connection), 1);
      return;
    }
    let position = list.push(connection) - 1;
    const lowest = Math.max(0, position - MAX_REORDERED);
    for (; position > lowest && list[position - 1].poolOrder < connection.poolOrder; position--)
      list[position] = list[position - 1];
    list[position] = connection;
  }

  private serverOf(url: HttpUrl): Server | undefined {
    return this.byHostAndPort.get(url.host)?.get(url.port);
  }
}

function urlOf(connection: RealConnection): HttpUrl {
  return connection.route().address.url;
}

function ipOf(route: Route): string {
  return route.socketAddress.address?.hostAddress ?? '';
}
