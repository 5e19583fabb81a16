import type { Awaitable, Sink } from '@okhttp-ts/okio';

/** A response on its way into the cache. Closing `body` commits it. */
export interface CacheRequest {
  body(): Sink;
  abort(): Awaitable<void>;
}
