import { type Awaitable, type IOException, IllegalArgumentException } from '@okhttp-ts/okio';
import { isPromise, wrongType } from '@okhttp-ts/okio/internal';
import { EnvironmentProxySelector } from '../../../java/EnvironmentProxySelector';
import { Proxy } from '../../../java/Proxy';
import { reportUncaught } from '../../../java/uncaught';
import type { Address } from '../../Address';
import type { HttpUrl } from '../../HttpUrl';
import type { Route } from '../../Route';

/** Asks the proxy selector of `address`. The result is never empty. */
export async function selectProxies(address: Address): Promise<readonly Proxy[]> {
  let selected: readonly Proxy[];
  try {
    selected = (await ask(address)) ?? [];
  } catch (e) {
    // This is how a JVM's selector reports a half-configured system proxy.
    if (!(e instanceof IllegalArgumentException)) throw e;
    selected = [];
  }
  // Anything else must not pass for "no proxy".
  if (!Array.isArray(selected) || !selected.every((it) => it instanceof Proxy)) {
    throw wrongType('the result of select()', 'null or an array of Proxy', selected);
  }
  return selected.length > 0 ? [...selected] : [Proxy.NO_PROXY];
}

function ask({ url, proxySelector }: Address): Awaitable<readonly Proxy[] | null> {
  // The environment's proxy must also get the hosts that a URL object cannot hold.
  if (proxySelector instanceof EnvironmentProxySelector) {
    return proxySelector.select({ protocol: `${url.scheme}:`, hostname: url.host, port: String(url.port) });
  }
  const uri = uriOrNull(url);
  return uri === null ? null : proxySelector.select(uri);
}

/** Tells the proxy selector that the proxy of `route`, if it has one, did not work. */
export function reportProxyFailure({ address, proxy }: Route, failure: IOException): void {
  const proxyAddress = proxy.address();
  const uri = proxyAddress && uriOrNull(address.url);
  if (uri === null) return;
  const result: unknown = address.proxySelector.connectFailed?.(uri, proxyAddress!, failure);
  if (isPromise(result)) result.then(undefined, reportUncaught);
}

function uriOrNull(url: HttpUrl): URL | null {
  try {
    const uri = url.toUri();
    return uri.hostname === '' ? null : uri;
  } catch {
    return null;
  }
}
