import { IllegalArgumentException, System } from '@okhttp-ts/okio';
import { INSPECT, requireNumber, wrongType } from '@okhttp-ts/okio/internal';
import { Cookie } from '../okhttp3/Cookie';
import type { CookieJar } from '../okhttp3/CookieJar';
import { HttpUrl } from '../okhttp3/HttpUrl';

interface Entry {
  readonly cookie: Cookie;
  /** When a cookie of this name, domain and path was first stored, as a sequence number. */
  readonly created: number;
}

/** Keeps cookies in memory, by the storage rules of RFC 6265. */
export class MemoryCookieJar implements CookieJar {
  private readonly maxCookies: number;
  private readonly maxCookiesPerDomain: number;
  private readonly maxCookieSize: number;
  // In both of these, the least recently used entry comes first.
  private readonly entries = new Set<Entry>();
  private readonly byDomain = new Map<string, Set<Entry>>();
  private nextCreated = 0;

  constructor(options: MemoryCookieJar.Options = {}) {
    if (typeof options !== 'object' || options === null) throw wrongType('options', 'an object', options);
    this.maxCookies = checkLimit('maxCookies', options.maxCookies ?? 3000);
    this.maxCookiesPerDomain = checkLimit('maxCookiesPerDomain', options.maxCookiesPerDomain ?? 180);
    this.maxCookieSize = checkLimit('maxCookieSize', options.maxCookieSize ?? 4096);
  }

  /** A cookie replaces the one with its name, domain and path. An expired one only removes it. */
  saveFromResponse(url: HttpUrl, cookies: readonly Cookie[]): void {
    checkUrl(url);
    if (!Array.isArray(cookies) || !cookies.every((it) => it instanceof Cookie)) {
      throw wrongType('cookies', 'an array of Cookie', cookies);
    }
    const now = System.currentTimeMillis();
    for (const cookie of cookies as readonly Cookie[]) {
      const { name, value, domain, path } = cookie;
      if (name.length + value.length > this.maxCookieSize || path.length > this.maxCookieSize) continue;
      const old = this.unexpired(this.byDomain.get(domain), now).find(
        (it) => it.cookie.name === name && it.cookie.path === path,
      );
      if (old !== undefined) this.remove(old);
      if (cookie.expiresAt <= now) continue;

      this.use({ cookie, created: old?.created ?? this.nextCreated++ });
      this.trim(this.byDomain.get(domain)!, this.maxCookiesPerDomain, now);
      this.trim(this.entries, this.maxCookies, now);
    }
  }

  /** Longer paths come first, and then older cookies. */
  loadForRequest(url: HttpUrl): readonly Cookie[] {
    checkUrl(url);
    const now = System.currentTimeMillis();
    const matches: Entry[] = [];
    for (let domain = url.host; ; domain = domain.slice(domain.indexOf('.') + 1)) {
      for (const entry of this.unexpired(this.byDomain.get(domain), now)) {
        if (entry.cookie.matches(url)) matches.push(entry);
      }
      if (!domain.includes('.')) break;
    }
    for (const entry of matches) this.use(entry);
    matches.sort((a, b) => b.cookie.path.length - a.cookie.path.length || a.created - b.created);
    return matches.map((it) => it.cookie);
  }

  /** Every unexpired cookie, oldest first. */
  cookies(): readonly Cookie[] {
    const all = this.unexpired(this.entries, System.currentTimeMillis());
    return all.sort((a, b) => a.created - b.created).map((it) => it.cookie);
  }

  /** Forgets every cookie. */
  clear(): void {
    this.entries.clear();
    this.byDomain.clear();
  }

  /** @internal */
  [INSPECT](): string {
    return `MemoryCookieJar{cookies=${this.cookies().length}}`;
  }

  /** Stores `entry` as the most recently used. */
  private use(entry: Entry): void {
    const { domain } = entry.cookie;
    if (!this.byDomain.has(domain)) this.byDomain.set(domain, new Set());
    for (const entries of [this.entries, this.byDomain.get(domain)!]) {
      entries.delete(entry);
      entries.add(entry);
    }
  }

  private remove(entry: Entry): void {
    const { domain } = entry.cookie;
    const siblings = this.byDomain.get(domain)!;
    this.entries.delete(entry);
    siblings.delete(entry);
    if (siblings.size === 0) this.byDomain.delete(domain);
  }

  /** Removes those of `entries` that have expired, and returns the rest. */
  private unexpired(entries: ReadonlySet<Entry> | undefined, now: number): Entry[] {
    const result: Entry[] = [];
    for (const entry of entries ?? []) {
      if (entry.cookie.expiresAt <= now) this.remove(entry);
      else result.push(entry);
    }
    return result;
  }

  /** Makes room for the entry that was just added. Expired cookies go before live ones. */
  private trim(entries: ReadonlySet<Entry>, limit: number, now: number): void {
    if (entries.size <= limit) return;
    const live = this.unexpired(entries, now);
    if (live.length > limit) this.remove(live[0]);
  }
}

export namespace MemoryCookieJar {
  export interface Options {
    /** Past this, the least recently used cookie is dropped. 3,000 by default. */
    maxCookies?: number;
    /** The same, among the cookies of one domain. 180 by default. */
    maxCookiesPerDomain?: number;
    /** A cookie is ignored if its name and value together, or its path, are longer. 4,096 by default. */
    maxCookieSize?: number;
  }
}

function checkLimit(name: string, limit: number): number {
  requireNumber(name, limit);
  if (limit < 1) throw new IllegalArgumentException(`${name} < 1: ${limit}`);
  return limit;
}

function checkUrl(url: HttpUrl): void {
  if (!(url instanceof HttpUrl)) throw wrongType('url', 'an HttpUrl', url);
}
