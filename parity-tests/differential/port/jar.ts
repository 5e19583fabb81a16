import type { Cookie, CookieJar } from '@okhttp-ts/okhttp';

/** The simplest cookie jar that works. It notes what it is asked to save. */
export function cookieJar(notes: string[]): CookieJar {
  const cookies = new Map<string, Cookie>();
  return {
    saveFromResponse(url, received) {
      for (const cookie of received) {
        notes.push(`save ${url} ${cookie}`);
        cookies.set(`${cookie.name};${cookie.domain};${cookie.path}`, cookie);
      }
    },
    loadForRequest: (url) => [...cookies.values()].filter((it) => it.matches(url) && it.expiresAt > Date.now()),
  };
}
