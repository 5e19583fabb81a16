import type { Awaitable } from '@okhttp-ts/okio';
import type { Cookie } from './Cookie';
import type { HttpUrl } from './HttpUrl';

/** Decides which cookies to keep, and keeps them. `MemoryCookieJar` is a ready-made one. */
export interface CookieJar {
  /** Called for a response that sets cookies, and again if its trailers do. */
  saveFromResponse(url: HttpUrl, cookies: readonly Cookie[]): Awaitable<void>;

  /** Returns the unexpired cookies that match `url`. */
  loadForRequest(url: HttpUrl): Awaitable<readonly Cookie[]>;
}

export const CookieJar: {
  /** Stores nothing and sends nothing. This is the default. */
  readonly NO_COOKIES: CookieJar;
} = {
  NO_COOKIES: { saveFromResponse: () => {}, loadForRequest: () => [] },
};
