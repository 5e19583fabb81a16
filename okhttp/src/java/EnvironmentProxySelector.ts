import { IOException } from '@okhttp-ts/okio';
import { NoProxy, type Origin } from './NoProxy';
import { Proxy } from './Proxy';
import type { ProxySelector } from './ProxySelector';

/** Follows the proxy variables, which it reads afresh for each new connection. */
export class EnvironmentProxySelector implements ProxySelector {
  private noProxy: NoProxy | null = null;

  select(url: Origin): readonly Proxy[] {
    const setting = variable(url.protocol === 'https:' ? 'https_proxy' : 'http_proxy') ?? variable('all_proxy');
    if (setting === null) return [Proxy.NO_PROXY];

    const list = variable('no_proxy')?.value ?? '';
    if (this.noProxy?.list !== list) this.noProxy = new NoProxy(list);
    if (this.noProxy.includes(url)) return [Proxy.NO_PROXY];

    try {
      return [Proxy.get(setting.value)];
    } catch (e) {
      // Route selection would answer an IllegalArgumentException by connecting directly.
      throw new IOException(`The environment variable ${setting.name} is unusable: ${(e as Error).message}`);
    }
  }

  toString(): string {
    return 'EnvironmentProxySelector';
  }
}

/** The lower-case name wins, and a blank value counts as none. */
function variable(lowerCaseName: string): { name: string; value: string } | null {
  for (const name of [lowerCaseName, lowerCaseName.toUpperCase()]) {
    const value = process.env[name]?.trim();
    if (value) return { name, value };
  }
  return null;
}
