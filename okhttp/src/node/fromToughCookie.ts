import { type Awaitable, IOException } from '@okhttp-ts/okio';
import { wrongType } from '@okhttp-ts/okio/internal';
import { Cookie } from '../okhttp3/Cookie';
import type { CookieJar } from '../okhttp3/CookieJar';
import { canParseAsIpAddress } from '../okhttp3/internal/HostnamesCommon';

/** What is needed of a `CookieJar` of the tough-cookie package, version 4 or later. */
export interface ToughCookieJar {
  setCookie(cookie: string, url: string, options: { ignoreError: boolean }): Awaitable<unknown>;
  /** Each cookie's `toString` is its `Set-Cookie` form. */
  getCookies(url: string, options: { sort: boolean }): Awaitable<readonly { toString(): string }[]>;
}

/** Keeps a client's cookies in a tough-cookie jar, and so in any of its stores. A store's failure fails the call. */
export function fromToughCookie(jar: ToughCookieJar): CookieJar {
  if (typeof jar?.setCookie !== 'function' || typeof jar.getCookies !== 'function') {
    throw wrongType('jar', "tough-cookie's CookieJar", jar);
  }
  return {
    async saveFromResponse(url, cookies) {
      for (const cookie of cookies) {
        // tough-cookie refuses an IP address as a domain, where browsers take it to mean that host.
        const accepted = canParseAsIpAddress(cookie.domain)
          ? cookie.newBuilder().hostOnlyDomain(cookie.domain).build()
          : cookie;
        await inStore(() => jar.setCookie(accepted.toString(), url.toString(), { ignoreError: true }));
      }
    },

    async loadForRequest(url) {
      const cookies = await inStore(() => jar.getCookies(url.toString(), { sort: true }));
      return cookies.flatMap((cookie) => Cookie.parse(url, cookie.toString()) ?? []);
    },
  };
}

async function inStore<T>(operation: () => Awaitable<T>): Promise<T> {
  try {
    return await operation();
  } catch (e) {
    throw new IOException('the cookie store failed', e);
  }
}
