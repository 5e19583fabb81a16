import { IllegalArgumentException } from '@okhttp-ts/okio';
import { Proxy } from '../../../java/Proxy';
import type { ProxySelector } from '../../../java/ProxySelector';

/** Always chooses a direct connection. */
export const NullProxySelector = {
  select(url: URL): readonly Proxy[] {
    if (!url) throw new IllegalArgumentException('uri must not be null');
    return [Proxy.NO_PROXY];
  },

  connectFailed(): void {},

  toString: (): string => 'NullProxySelector',
} satisfies ProxySelector & { toString(): string };
