import { IllegalArgumentException } from '@okhttp-ts/okio';
import { INSPECT, requireNumber, requireString, wrongType } from '@okhttp-ts/okio/internal';
import { NullPointerException } from '../java/exceptions';
import type { Headers } from './Headers';
import type { HttpUrl } from './HttpUrl';
import { canParseAsIpAddress, toCanonicalHost } from './internal/HostnamesCommon';
import { MAX_DATE, toHttpDateString } from './internal/http/DateFormatting';
import { PublicSuffixDatabase } from './internal/publicsuffix/PublicSuffixDatabase';
import { equalsIgnoreCase, toLongOrNull, trim } from './internal/strings';
import { delimiterOffset, indexOfControlOrNonAscii, trimSubstring } from './internal/UtilCommon';

/** `Long.MIN_VALUE`, which a number holds exactly and which survives JSON. */
const EXPIRED = -(2 ** 63);

/** An immutable cookie, as RFC 6265 defines it. */
export class Cookie {
  /** @internal */
  constructor(
    readonly name: string,
    readonly value: string,
    /** Milliseconds since 1970. A session cookie has the end of 9999, and a deleted one has -2⁶³. */
    readonly expiresAt: number,
    readonly domain: string,
    /** The cookie is sent to this path and to those below it. */
    readonly path: string,
    /** The cookie is sent over HTTPS only. */
    readonly secure: boolean,
    readonly httpOnly: boolean,
    /** The cookie outlives the session. */
    readonly persistent: boolean,
    /** The cookie is not sent to subdomains of `domain`. */
    readonly hostOnly: boolean,
    /** The attribute as it was written, usually `Strict`, `Lax` or `None`. It has no effect on `matches`. */
    readonly sameSite: string | null,
  ) {}

  /** True if this cookie belongs in a request to `url`. Expiry is for the caller to check. */
  matches(url: HttpUrl): boolean {
    requireUrl(url);
    const hostMatches = this.hostOnly ? url.host === this.domain : domainMatch(url.host, this.domain);
    return hostMatches && pathMatch(url, this.path) && (url.isHttps || !this.secure);
  }

  equals(other: unknown): boolean {
    return other instanceof Cookie && FIELDS.every((field) => other[field] === this[field]);
  }

  /** The cookie as a `Set-Cookie` value. */
  toString(): string {
    return this.format(false);
  }

  /** @internal RFC 2965 wants a dot before a domain that includes its subdomains. */
  format(forObsoleteRfc2965: boolean): string {
    let result = `${this.name}=${this.value}`;
    if (this.persistent) {
      result += this.expiresAt === EXPIRED ? '; max-age=0' : `; expires=${toHttpDateString(new Date(this.expiresAt))}`;
    }
    if (!this.hostOnly) result += `; domain=${forObsoleteRfc2965 ? '.' : ''}${this.domain}`;
    result += `; path=${this.path}`;
    if (this.secure) result += '; secure';
    if (this.httpOnly) result += '; httponly';
    if (this.sameSite !== null) result += `; samesite=${this.sameSite}`;
    return result;
  }

  newBuilder(): Cookie.Builder {
    return new Cookie.Builder().copyOf(this);
  }

  /** @internal */
  [INSPECT](): string {
    return `Cookie(${this.newBuilder().value('██').build().toString()})`;
  }
}

export namespace Cookie {
  /** Builds a cookie. It needs a name, a value and a domain. */
  export class Builder {
    private _name: string | null = null;
    private _value: string | null = null;
    private _expiresAt = MAX_DATE;
    private _domain: string | null = null;
    private _path = '/';
    private _secure = false;
    private _httpOnly = false;
    private persistent = false;
    private hostOnly = false;
    private _sameSite: string | null = null;

    /** @internal */
    copyOf(cookie: Cookie): this {
      this._name = cookie.name;
      this._value = cookie.value;
      this._expiresAt = cookie.expiresAt;
      this._domain = cookie.domain;
      this._path = cookie.path;
      this._secure = cookie.secure;
      this._httpOnly = cookie.httpOnly;
      this.persistent = cookie.persistent;
      this.hostOnly = cookie.hostOnly;
      this._sameSite = cookie.sameSite;
      return this;
    }

    name(name: string): this {
      this._name = requireTrimmed('name', name);
      return this;
    }

    value(value: string): this {
      this._value = requireTrimmed('value', value);
      return this;
    }

    /** Makes the cookie persistent until this many milliseconds after 1970. */
    expiresAt(expiresAt: number): this {
      requireNumber('expiresAt', expiresAt);
      this._expiresAt = expiresAt < 1 ? EXPIRED : Math.min(Math.trunc(expiresAt), MAX_DATE);
      this.persistent = true;
      return this;
    }

    /** Matches `domain` and its subdomains. */
    domain(domain: string): this {
      return this.setDomain(domain, false);
    }

    /** Matches `domain` alone. */
    hostOnlyDomain(domain: string): this {
      return this.setDomain(domain, true);
    }

    private setDomain(domain: string, hostOnly: boolean): this {
      requireString('domain', domain);
      const canonical = toCanonicalHost(domain);
      if (canonical === null) throw new IllegalArgumentException(`unexpected domain: ${domain}`);
      this._domain = canonical;
      this.hostOnly = hostOnly;
      return this;
    }

    path(path: string): this {
      requireString('path', path);
      if (!path.startsWith('/')) throw new IllegalArgumentException("path must start with '/'");
      this._path = path;
      return this;
    }

    secure(): this {
      this._secure = true;
      return this;
    }

    httpOnly(): this {
      this._httpOnly = true;
      return this;
    }

    sameSite(sameSite: string): this {
      this._sameSite = requireTrimmed('sameSite', sameSite);
      return this;
    }

    build(): Cookie {
      if (this._name === null) throw new NullPointerException('builder.name == null');
      if (this._value === null) throw new NullPointerException('builder.value == null');
      if (this._domain === null) throw new NullPointerException('builder.domain == null');
      return new Cookie(
        this._name,
        this._value,
        this._expiresAt,
        this._domain,
        this._path,
        this._secure,
        this._httpOnly,
        this.persistent,
        this.hostOnly,
        this._sameSite,
      );
    }

    /** @internal */
    [INSPECT](): string {
      return `Cookie.Builder(${this._name ?? ''})`;
    }
  }

  /** Parses a `Set-Cookie` value that came from `url`. Returns null if it is malformed, or is not `url`'s to set. */
  export function parse(url: HttpUrl, setCookie: string): Cookie | null {
    return parseAt(Date.now(), url, setCookie);
  }

  /** @internal */
  export function parseAt(currentTimeMillis: number, url: HttpUrl, setCookie: string): Cookie | null {
    requireUrl(url);
    requireString('setCookie', setCookie);
    const [pair, ...attributes] = setCookie.split(';');
    if (!pair.includes('=')) return null;
    const [name, value] = splitPair(pair);
    if (name === '' || indexOfControlOrNonAscii(name) !== -1 || indexOfControlOrNonAscii(value) !== -1) return null;

    let expires: number | null = null;
    let maxAge: number | null = null;
    let domain: string | null = null;
    let path = '';
    let secure = false;
    let httpOnly = false;
    let sameSite: string | null = null;

    // An attribute that does not parse is ignored.
    for (const attribute of attributes) {
      const [key, text] = splitPair(attribute);
      if (equalsIgnoreCase(key, 'expires')) expires = parseExpires(text) ?? expires;
      else if (equalsIgnoreCase(key, 'max-age')) maxAge = parseMaxAge(text) ?? maxAge;
      else if (equalsIgnoreCase(key, 'domain')) domain = parseDomain(text) ?? domain;
      else if (equalsIgnoreCase(key, 'path')) path = text;
      else if (equalsIgnoreCase(key, 'secure')) secure = true;
      else if (equalsIgnoreCase(key, 'httponly')) httpOnly = true;
      else if (equalsIgnoreCase(key, 'samesite')) sameSite = text;
    }

    // Max-Age beats Expires, wherever each stands.
    if (maxAge !== null) expires = maxAge <= 0 ? EXPIRED : Math.min(currentTimeMillis + maxAge * 1000, MAX_DATE);

    if (domain !== null && domain !== url.host) {
      if (!domainMatch(url.host, domain)) return null;
      if (PublicSuffixDatabase.get().getEffectiveTldPlusOne(domain) === null) return null;
    }

    if (!path.startsWith('/')) path = url.encodedPath.slice(0, url.encodedPath.lastIndexOf('/')) || '/';

    const persistent = expires !== null;
    const hostOnly = domain === null;
    expires ??= MAX_DATE;
    domain ??= url.host;
    return new Cookie(name, value, expires, domain, path, secure, httpOnly, persistent, hostOnly, sameSite);
  }

  /** The valid cookies among a response's `Set-Cookie` headers. */
  export function parseAll(url: HttpUrl, headers: Headers): readonly Cookie[] {
    if (typeof headers?.size !== 'number') throw wrongType('headers', 'Headers', headers);
    return Object.freeze(headers.values('Set-Cookie').flatMap((setCookie) => parse(url, setCookie) ?? []));
  }
}

const FIELDS = [
  'name',
  'value',
  'expiresAt',
  'domain',
  'path',
  'secure',
  'httpOnly',
  'persistent',
  'hostOnly',
  'sameSite',
] as const;

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const YEAR_PATTERN = /^(\d{2,4})\D*$/;
const MONTH_PATTERN = new RegExp(`^(${MONTHS.join('|')})[^\\n\\r\\x85\\u2028\\u2029]*$`, 'i');
const DAY_OF_MONTH_PATTERN = /^(\d{1,2})\D*$/;
const TIME_PATTERN = /^(\d{1,2}):(\d{1,2}):(\d{1,2})\D*$/;
const DATE_DELIMITER = /[\t -/;-@[-`{-~]/;

function domainMatch(urlHost: string, domain: string): boolean {
  return urlHost === domain || (urlHost.endsWith(`.${domain}`) && !canParseAsIpAddress(urlHost));
}

function pathMatch(url: HttpUrl, path: string): boolean {
  return url.encodedPath === path || url.encodedPath.startsWith(path.endsWith('/') ? path : `${path}/`);
}

/** RFC 6265, section 5.1.1: each token is the first missing field that it can be. */
function parseExpires(text: string): number | null {
  let time: RegExpExecArray | null = null;
  let dayOfMonth: RegExpExecArray | null = null;
  let month: RegExpExecArray | null = null;
  let year: RegExpExecArray | null = null;
  for (const token of text.split(DATE_DELIMITER)) {
    if (time === null && (time = TIME_PATTERN.exec(token))) continue;
    if (dayOfMonth === null && (dayOfMonth = DAY_OF_MONTH_PATTERN.exec(token))) continue;
    if (month === null && (month = MONTH_PATTERN.exec(token))) continue;
    year ??= YEAR_PATTERN.exec(token);
  }
  if (time === null || dayOfMonth === null || month === null || year === null) return null;

  let fullYear = Number(year[1]);
  if (fullYear < 100) fullYear += fullYear < 70 ? 2000 : 1900;
  const day = Number(dayOfMonth[1]);
  const [hour, minute, second] = time.slice(1).map(Number);
  if (fullYear < 1601 || hour > 23 || minute > 59 || second > 59) return null;

  const result = Date.UTC(fullYear, MONTHS.indexOf(month[1].toLowerCase()), day, hour, minute, second);
  // A day that the month lacks has rolled over.
  return new Date(result).getUTCDate() === day ? result : null;
}

/** An integer too big for 64 bits still counts. */
function parseMaxAge(text: string): number | null {
  return toLongOrNull(text) ?? (/^-?\d+$/.test(text) ? Number(text) : null);
}

function parseDomain(text: string): string | null {
  return text.endsWith('.') ? null : toCanonicalHost(text.startsWith('.') ? text.slice(1) : text);
}

function splitPair(pair: string): [name: string, value: string] {
  const equals = delimiterOffset(pair, '=');
  return [trimSubstring(pair, 0, equals), trimSubstring(pair.slice(equals + 1))];
}

function requireTrimmed(name: string, value: string): string {
  requireString(name, value);
  if (trim(value) !== value) throw new IllegalArgumentException(`${name} is not trimmed`);
  return value;
}

function requireUrl(url: HttpUrl): void {
  if (typeof url?.encodedPath !== 'string') throw wrongType('url', 'an HttpUrl', url);
}
