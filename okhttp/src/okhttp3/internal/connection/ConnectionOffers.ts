import type { Route } from '../../Route';
import type { RealConnection } from './RealConnection';

const NONE: readonly RealConnection[] = [];

/**
 * An index of the pooled connections that have room for another call, so that finding one does not
 * depend on the size of the pool. Each list is in order of arrival, newest first.
 */
export class ConnectionOffers {
  private readonly byHost = new Map<string, RealConnection[]>();
  private readonly pooledByHost = new Map<string, number>();
  /** HTTP/2 connections by IP address, whether or not they have room. */
  private readonly multiplexedByIp = new Map<string, RealConnection[]>();

  /** The connections to consider for `host`. The oldest, which upstream would choose, is last. */
  candidates(host: string, routes: readonly Route[] | null): readonly RealConnection[] {
    const sameHost = this.byHost.get(host) ?? NONE;
    if (routes === null || this.multiplexedByIp.size === 0) return sameHost;
    const sameIp = routes.flatMap((route) => this.multiplexedByIp.get(ipOf(route)) ?? NONE);
    return sameIp.length === 0
      ? sameHost
      : [...new Set([...sameHost, ...sameIp])].sort((a, b) => b.poolOrder - a.poolOrder);
  }

  added(connection: RealConnection): void {
    const host = hostOf(connection);
    if (!this.byHost.has(host)) this.byHost.set(host, []);
    this.pooledByHost.set(host, (this.pooledByHost.get(host) ?? 0) + 1);
    if (!connection.isMultiplexed) return;
    const ip = ipOf(connection.route());
    this.multiplexedByIp.set(ip, [connection, ...(this.multiplexedByIp.get(ip) ?? NONE)]);
  }

  /** `connection` must be off offer already. */
  removed(connection: RealConnection): void {
    const host = hostOf(connection);
    const left = this.pooledByHost.get(host)! - 1;
    if (left > 0) this.pooledByHost.set(host, left);
    else if (this.pooledByHost.delete(host)) this.byHost.delete(host);
    if (!connection.isMultiplexed) return;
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

    const list = this.byHost.get(hostOf(connection))!;
    let low = 0;
    for (let high = list.length; low < high;) {
      const middle = (low + high) >> 1;
      if (list[middle].poolOrder > connection.poolOrder) low = middle + 1;
      else high = middle;
    }
    if (offer && low === list.length) list.push(connection);
    else if (offer) list.splice(low, 0, connection);
    else if (low === list.length - 1) list.pop();
    else list.splice(low, 1);
  }
}

function hostOf(connection: RealConnection): string {
  return connection.route().address.url.host;
}

function ipOf(route: Route): string {
  return route.socketAddress.address?.hostAddress ?? '';
}
