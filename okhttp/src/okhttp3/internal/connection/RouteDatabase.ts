import type { Route } from '../../Route';

/** A crawler meets failing routes without end. Forgetting one only lets it be tried earlier again. */
export const MAX_FAILED_ROUTES = 1024;

/** Remembers the routes that failed, so that new connections try them last. */
export class RouteDatabase {
  /** By host, port and IP address, least recently failed first. Routes that share those differ in their settings. */
  private readonly byEndpoint = new Map<string, Route[]>();
  private size = 0;

  get failedRoutes(): readonly Route[] {
    return [...this.byEndpoint.values()].flat();
  }

  failed(failedRoute: Route): void {
    this.connected(failedRoute);
    const key = keyOf(failedRoute);
    const routes = this.byEndpoint.get(key) ?? [];
    this.byEndpoint.delete(key);
    this.byEndpoint.set(key, [...routes, failedRoute]);
    if (++this.size > MAX_FAILED_ROUTES) this.connected(this.byEndpoint.values().next().value![0]);
  }

  connected(route: Route): void {
    if (!this.shouldPostpone(route)) return;
    const key = keyOf(route);
    const others = this.byEndpoint.get(key)!.filter((it) => !it.equals(route));
    if (others.length > 0) this.byEndpoint.set(key, others);
    else this.byEndpoint.delete(key);
    this.size--;
  }

  shouldPostpone(route: Route): boolean {
    return this.size > 0 && (this.byEndpoint.get(keyOf(route))?.some((it) => it.equals(route)) ?? false);
  }
}

function keyOf({ address: { url }, socketAddress }: Route): string {
  return `${url.host} ${url.port} ${socketAddress.address?.hostAddress ?? ''}`;
}
