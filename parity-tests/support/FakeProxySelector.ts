import type { Proxy, ProxySelector } from '@okhttp-ts/okhttp';

/** Selects the proxies that it was given. */
export class FakeProxySelector implements ProxySelector {
  readonly proxies: Proxy[] = [];

  addProxy(proxy: Proxy): this {
    this.proxies.push(proxy);
    return this;
  }

  select(_url: URL): readonly Proxy[] {
    return this.proxies;
  }
}
