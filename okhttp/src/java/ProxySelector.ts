import type { Awaitable, IOException } from '@okhttp-ts/okio';
import { wrongType } from '@okhttp-ts/okio/internal';
import { EnvironmentProxySelector } from './EnvironmentProxySelector';
import type { InetSocketAddress } from './InetSocketAddress';
import { Proxy } from './Proxy';

/** Chooses the proxies for each new connection. */
export interface ProxySelector {
  /** The proxies to try, in order. Null or an empty list means a direct connection. */
  select(url: URL): Awaitable<readonly Proxy[] | null>;

  /** Hears that the proxy at `address`, which `select` chose for `url`, did not work. */
  connectFailed?(url: URL, address: InetSocketAddress, error: IOException): void;
}

let defaultSelector: ProxySelector = new EnvironmentProxySelector();

export const ProxySelector = {
  /** Until it is replaced, this follows `http_proxy`, `https_proxy`, `all_proxy` and `no_proxy`. */
  getDefault: (): ProxySelector => defaultSelector,

  /** Applies to clients built from now on. Null means no proxies. */
  setDefault(selector: ProxySelector | null): void {
    if (selector !== null && typeof selector?.select !== 'function') {
      throw wrongType('selector', 'an object with select()', selector);
    }
    defaultSelector = selector ?? ProxySelector.of(null);
  },

  /** Sends everything through the HTTP proxy at `address`, or directly if that is null. */
  of(address: InetSocketAddress | null): ProxySelector {
    const proxy = address === null ? Proxy.NO_PROXY : new Proxy(Proxy.Type.HTTP, address);
    return { select: () => [proxy] };
  },
};
