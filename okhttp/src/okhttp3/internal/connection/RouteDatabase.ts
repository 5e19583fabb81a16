import type { Route } from '../../Route';

/** Remembers the routes that failed, so that new connections try them last. */
export class RouteDatabase {
  private readonly byHost = new Map<string, Route[]>();

  get failedRoutes(): readonly Route[] {
    return [...this.byHost.values()].flat();
  }

  failed(failedRoute: Route): void {
    const { host } = failedRoute.address.url;
    if (!this.shouldPostpone(failedRoute)) this.byHost.set(host, [...(this.byHost.get(host) ?? []), failedRoute]);
  }

  connected(route: Route): void {
    const { host } = route.address.url;
    const others = this.byHost.get(host)?.filter((it) => !it.equals(route)) ?? [];
    if (others.length > 0) this.byHost.set(host, others);
    else this.byHost.delete(host);
  }

  shouldPostpone(route: Route): boolean {
    return this.byHost.get(route.address.url.host)?.some((it) => it.equals(route)) ?? false;
  }
}
