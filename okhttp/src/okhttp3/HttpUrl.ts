import {
  IllegalArgumentException,
  IllegalStateException,
  IndexOutOfBoundsException,
  RuntimeException,
} from '@okhttp-ts/okio';
import { INSPECT, requireNumber, requireString, wrongType } from '@okhttp-ts/okio/internal';
import { canParseAsIpAddress, containsInvalidLabelLengths, toCanonicalHost } from './internal/HostnamesCommon';
import { elementAt } from './internal/Lists';
import { PublicSuffixDatabase } from './internal/publicsuffix/PublicSuffixDatabase';
import { equalsIgnoreCase } from './internal/strings';
import {
  canonicalize,
  FRAGMENT_ENCODE_SET,
  FRAGMENT_ENCODE_SET_URI,
  PASSWORD_ENCODE_SET,
  PATH_SEGMENT_ENCODE_SET,
  PATH_SEGMENT_ENCODE_SET_URI,
  percentDecode,
  QUERY_COMPONENT_ENCODE_SET,
  QUERY_COMPONENT_ENCODE_SET_URI,
  QUERY_COMPONENT_REENCODE_SET,
  QUERY_ENCODE_SET,
  USERNAME_ENCODE_SET,
} from './internal/url/Url';
import { delimiterOffset, indexOfFirstNonAsciiWhitespace, indexOfLastNonAsciiWhitespace } from './internal/UtilCommon';

/** Names at even indexes, each followed by its value, which is null if there was no `=`. */
type QueryNamesAndValues = (string | null)[];

/**
 * An immutable, canonical `http` or `https` URL.
 *
 * Each part comes decoded (`pathSegments`) and as it is sent (`encodedPath`). Get one from
 * `HttpUrl.get`, `HttpUrl.Builder` or `resolve`.
 */
export class HttpUrl {
  // A call needs no decoded parts, so they are made when asked for.
  private lazyPathSegments: readonly string[] | null = null;
  private lazyQueryNamesAndValues: QueryNamesAndValues | null = null;

  /** @internal */
  constructor(
    /** `http` or `https`. */
    readonly scheme: string,
    /** A lower-case ASCII name, or an IP address without brackets. */
    readonly host: string,
    /** The explicit port, or else the scheme's. */
    readonly port: number,
    /** Never empty: it starts with `/`. */
    readonly encodedPath: string,
    /** What follows the `?`, or null if there is no `?`. */
    readonly encodedQuery: string | null,
    /** What follows the `#`, or null if there is no `#`. */
    readonly encodedFragment: string | null,
    private readonly _url: string,
  ) {}

  /** Empty if there is none. */
  get username(): string {
    return percentDecode(this.encodedUsername);
  }

  /** Empty if there is none. */
  get password(): string {
    return percentDecode(this.encodedPassword);
  }

  /** Never empty: the path `/` has one empty segment. */
  get pathSegments(): readonly string[] {
    return (this.lazyPathSegments ??= Object.freeze(this.encodedPathSegments.map((it) => percentDecode(it))));
  }

  private get queryNamesAndValues(): QueryNamesAndValues {
    if (this.encodedQuery === null) return [];
    return (this.lazyQueryNamesAndValues ??= toQueryNamesAndValues(this.encodedQuery).map(
      (it) => it && percentDecode(it, true),
    ));
  }

  get fragment(): string | null {
    return this.encodedFragment && percentDecode(this.encodedFragment);
  }

  get isHttps(): boolean {
    return this.scheme === 'https';
  }

  /** This as a WHATWG `URL`. That class refuses a few hosts, such as `1.2.3.4.5`: then this throws. */
  toUrl(): URL {
    return toWhatwgUrl(this._url, this.host);
  }

  /** Like `toUrl`, but first escapes or drops the characters that RFC 2396 forbids, such as `|` and a stray `%`. */
  toUri(): URL {
    return toWhatwgUrl(this.toUriString(), this.host);
  }

  /** @internal */
  toUriString(): string {
    // Only a fragment can still hold controls and spaces.
    return this.newBuilder()
      .reencodeForUri()
      .toString()
      .replace(/[\x7f-\x9f\p{Z}]/gu, '');
  }

  /** The Java name of `toUrl`. */
  url(): URL {
    return this.toUrl();
  }

  /** The Java name of `toUri`. */
  uri(): URL {
    return this.toUri();
  }

  get encodedUsername(): string {
    const userInfo = this.userInfo;
    return userInfo.slice(0, delimiterOffset(userInfo, ':'));
  }

  get encodedPassword(): string {
    const userInfo = this.userInfo;
    return userInfo.slice(delimiterOffset(userInfo, ':') + 1);
  }

  private get userInfo(): string {
    const start = this.scheme.length + '://'.length;
    const end = delimiterOffset(this._url, '@/', start);
    return this._url[end] === '@' ? this._url.slice(start, end) : '';
  }

  get pathSize(): number {
    return this.pathSegments.length;
  }

  get encodedPathSegments(): readonly string[] {
    return this.encodedPath.slice(1).split('/');
  }

  /** The decoded query. It is ambiguous if a name or value holds `&` or `=`, so prefer `queryParameter`. */
  get query(): string | null {
    return this.encodedQuery === null ? null : toQueryString(this.queryNamesAndValues);
  }

  get querySize(): number {
    return this.queryNamesAndValues.length / 2;
  }

  /** The first value for `name`. Null if there is no such parameter, or if it has no `=`. */
  queryParameter(name: string): string | null {
    return this.queryParameterValues(name)[0] ?? null;
  }

  /** The distinct names, in order. */
  get queryParameterNames(): ReadonlySet<string> {
    return new Set(this.queryNamesAndValues.filter((_, i) => i % 2 === 0) as string[]);
  }

  queryParameterValues(name: string): readonly (string | null)[] {
    requireString('name', name);
    return Object.freeze(this.queryNamesAndValues.filter((_, i, all) => i % 2 === 1 && all[i - 1] === name));
  }

  queryParameterName(index: number): string {
    return this.queryComponent(index, 0)!;
  }

  queryParameterValue(index: number): string | null {
    return this.queryComponent(index, 1);
  }

  private queryComponent(index: number, offset: number): string | null {
    if (!Number.isInteger(index)) throw wrongType('index', 'an integer', index);
    if (this.encodedQuery === null) throw new IndexOutOfBoundsException();
    return elementAt(this.queryNamesAndValues, index * 2 + offset);
  }

  /** Only the scheme, host and port, for logs: `https://example.com/...`. */
  redact(): string {
    return this.newBuilder('/...')!.username('').password('').build().toString();
  }

  /** The URL that `link` leads to from this one, or null if that is not a valid HTTP URL. */
  resolve(link: string): HttpUrl | null {
    return this.newBuilder(link)?.build() ?? null;
  }

  /** A builder that starts from this URL, or from where `link` leads. */
  newBuilder(): HttpUrl.Builder;
  newBuilder(link: string): HttpUrl.Builder | null;
  newBuilder(...args: [] | [string]): HttpUrl.Builder | null {
    const result = new HttpUrl.Builder();
    if (args.length === 1) {
      requireString('link', args[0]);
      return nullIfInvalid(() => result.parse(this, args[0]));
    }

    result._scheme = this.scheme;
    result._encodedUsername = this.encodedUsername;
    result._encodedPassword = this.encodedPassword;
    result._host = this.host;
    // A default port follows the scheme if that changes.
    result._port = this.port === HttpUrl.defaultPort(this.scheme) ? -1 : this.port;
    result.encodedPathSegments = [...this.encodedPathSegments];
    result.encodedQuery(this.encodedQuery);
    result._encodedFragment = this.encodedFragment;
    return result;
  }

  equals(other: unknown): boolean {
    return other instanceof HttpUrl && other._url === this._url;
  }

  toString(): string {
    return this._url;
  }

  /** The registrable domain: `google.co.uk` for `www.google.co.uk`. Null for an IP address or a public suffix. */
  topPrivateDomain(): string | null {
    return canParseAsIpAddress(this.host) ? null : PublicSuffixDatabase.get().getEffectiveTldPlusOne(this.host);
  }

  toJSON(): string {
    return this._url;
  }

  /** @internal This URL without its user name and password. */
  toDisplayString(): string {
    const userInfo = this.userInfo;
    return userInfo === '' ? this._url : this._url.replace(`//${userInfo}@`, '//██@');
  }

  /** @internal */
  [INSPECT](): string {
    return `HttpUrl(${this.toDisplayString()})`;
  }
}

export namespace HttpUrl {
  /** Composes a URL. It needs a scheme and a host. Methods named `encoded…` leave escapes as they are. */
  export class Builder {
    /** @internal */
    _scheme: string | null = null;
    /** @internal */
    _encodedUsername = '';
    /** @internal */
    _encodedPassword = '';
    /** @internal */
    _host: string | null = null;
    /** @internal */
    _port = -1;
    /** @internal */
    encodedPathSegments = [''];
    private encodedQueryNamesAndValues: QueryNamesAndValues | null = null;
    /** @internal */
    _encodedFragment: string | null = null;

    scheme(scheme: string): this {
      requireString('scheme', scheme);
      if (equalsIgnoreCase(scheme, 'http')) this._scheme = 'http';
      else if (equalsIgnoreCase(scheme, 'https')) this._scheme = 'https';
      else throw new IllegalArgumentException(`unexpected scheme: ${scheme}`);
      return this;
    }

    username(username: string): this {
      requireString('username', username);
      this._encodedUsername = canonicalize(username, USERNAME_ENCODE_SET);
      return this;
    }

    encodedUsername(encodedUsername: string): this {
      requireString('encodedUsername', encodedUsername);
      this._encodedUsername = canonicalize(encodedUsername, USERNAME_ENCODE_SET, ENCODED);
      return this;
    }

    password(password: string): this {
      requireString('password', password);
      this._encodedPassword = canonicalize(password, PASSWORD_ENCODE_SET);
      return this;
    }

    encodedPassword(encodedPassword: string): this {
      requireString('encodedPassword', encodedPassword);
      this._encodedPassword = canonicalize(encodedPassword, PASSWORD_ENCODE_SET, ENCODED);
      return this;
    }

    /** Takes a name in any script, or an IPv4 or IPv6 address. */
    host(host: string): this {
      requireString('host', host);
      const canonical = toCanonicalHost(percentDecode(host));
      if (canonical === null) throw new IllegalArgumentException(`unexpected host: ${host}`);
      this._host = canonical;
      return this;
    }

    port(port: number): this {
      requireNumber('port', port);
      if (!isValidPort(port)) throw new IllegalArgumentException(`unexpected port: ${port}`);
      this._port = port;
      return this;
    }

    /** Adds one segment, in which a slash is escaped. `.` is skipped and `..` removes a segment. */
    addPathSegment(pathSegment: string): this {
      requireString('pathSegment', pathSegment);
      return this.push(pathSegment, false, false);
    }

    /** Adds segments that are separated by `/` or `\`. */
    addPathSegments(pathSegments: string): this {
      requireString('pathSegments', pathSegments);
      return this.pushAll(pathSegments, false);
    }

    addEncodedPathSegment(encodedPathSegment: string): this {
      requireString('encodedPathSegment', encodedPathSegment);
      return this.push(encodedPathSegment, false, true);
    }

    addEncodedPathSegments(encodedPathSegments: string): this {
      requireString('encodedPathSegments', encodedPathSegments);
      return this.pushAll(encodedPathSegments, true);
    }

    private pushAll(pathSegments: string, alreadyEncoded: boolean): this {
      const segments = pathSegments.split(SLASH);
      segments.forEach((segment, i) => this.push(segment, i < segments.length - 1, alreadyEncoded));
      return this;
    }

    setPathSegment(index: number, pathSegment: string): this {
      requireString('pathSegment', pathSegment);
      return this.replaceSegment(index, pathSegment, false);
    }

    setEncodedPathSegment(index: number, encodedPathSegment: string): this {
      requireString('encodedPathSegment', encodedPathSegment);
      elementAt(this.encodedPathSegments, index);
      return this.replaceSegment(index, encodedPathSegment, true);
    }

    private replaceSegment(index: number, input: string, alreadyEncoded: boolean): this {
      const segment = canonicalize(input, PATH_SEGMENT_ENCODE_SET, { alreadyEncoded });
      if (isDot(segment) || isDotDot(segment)) throw new IllegalArgumentException(`unexpected path segment: ${input}`);
      elementAt(this.encodedPathSegments, index);
      this.encodedPathSegments[index] = segment;
      return this;
    }

    removePathSegment(index: number): this {
      elementAt(this.encodedPathSegments, index);
      this.encodedPathSegments.splice(index, 1);
      if (this.encodedPathSegments.length === 0) this.encodedPathSegments.push('');
      return this;
    }

    /** Replaces the whole path. It must start with `/`. */
    encodedPath(encodedPath: string): this {
      requireString('encodedPath', encodedPath);
      if (!encodedPath.startsWith('/')) throw new IllegalArgumentException(`unexpected encodedPath: ${encodedPath}`);
      return this.resolvePath(encodedPath);
    }

    /** Replaces the whole query, in which `&` and `=` separate parameters. Null removes it. */
    query(query: string | null): this {
      return this.replaceQuery('query', query, false);
    }

    encodedQuery(encodedQuery: string | null): this {
      return this.replaceQuery('encodedQuery', encodedQuery, true);
    }

    private replaceQuery(argument: string, query: string | null, alreadyEncoded: boolean): this {
      this.encodedQueryNamesAndValues = isPresent(argument, query)
        ? toQueryNamesAndValues(canonicalize(query, QUERY_ENCODE_SET, { alreadyEncoded, plusIsSpace: true }))
        : null;
      return this;
    }

    /** A null `value` adds the name alone, without `=`. */
    addQueryParameter(name: string, value: string | null): this {
      requireString('name', name);
      const canonicalValue = isPresent('value', value) ? encodeQueryComponent(value) : null;
      (this.encodedQueryNamesAndValues ??= []).push(encodeQueryComponent(name), canonicalValue);
      return this;
    }

    addEncodedQueryParameter(encodedName: string, encodedValue: string | null): this {
      requireString('encodedName', encodedName);
      const canonicalValue = isPresent('encodedValue', encodedValue) ? reencodeQueryComponent(encodedValue) : null;
      (this.encodedQueryNamesAndValues ??= []).push(reencodeQueryComponent(encodedName), canonicalValue);
      return this;
    }

    setQueryParameter(name: string, value: string | null): this {
      return this.removeAllQueryParameters(name).addQueryParameter(name, value);
    }

    setEncodedQueryParameter(encodedName: string, encodedValue: string | null): this {
      return this.removeAllEncodedQueryParameters(encodedName).addEncodedQueryParameter(encodedName, encodedValue);
    }

    removeAllQueryParameters(name: string): this {
      requireString('name', name);
      return this.removeAllCanonicalQueryParameters(encodeQueryComponent(name));
    }

    removeAllEncodedQueryParameters(encodedName: string): this {
      requireString('encodedName', encodedName);
      return this.removeAllCanonicalQueryParameters(reencodeQueryComponent(encodedName));
    }

    private removeAllCanonicalQueryParameters(canonicalName: string): this {
      const kept = this.encodedQueryNamesAndValues?.filter((_, i, all) => all[i - (i % 2)] !== canonicalName);
      this.encodedQueryNamesAndValues = kept?.length ? kept : null;
      return this;
    }

    fragment(fragment: string | null): this {
      this._encodedFragment = isPresent('fragment', fragment)
        ? canonicalize(fragment, FRAGMENT_ENCODE_SET, { unicodeAllowed: true })
        : null;
      return this;
    }

    encodedFragment(encodedFragment: string | null): this {
      this._encodedFragment = isPresent('encodedFragment', encodedFragment)
        ? canonicalize(encodedFragment, FRAGMENT_ENCODE_SET, { alreadyEncoded: true, unicodeAllowed: true })
        : null;
      return this;
    }

    /** @internal Escapes or drops what RFC 2396 forbids. */
    reencodeForUri(): this {
      const strict = { alreadyEncoded: true, strict: true };
      this._host &&= this._host.replace(/["<>^`{|}]/g, '');
      this.encodedPathSegments = this.encodedPathSegments.map((it) =>
        canonicalize(it, PATH_SEGMENT_ENCODE_SET_URI, strict),
      );
      this.encodedQueryNamesAndValues &&= this.encodedQueryNamesAndValues.map(
        (it) => it && canonicalize(it, QUERY_COMPONENT_ENCODE_SET_URI, strict),
      );
      this._encodedFragment &&= canonicalize(this._encodedFragment, FRAGMENT_ENCODE_SET_URI, {
        ...strict,
        unicodeAllowed: true,
      });
      return this;
    }

    build(): HttpUrl {
      if (this._scheme === null) throw new IllegalStateException('scheme == null');
      if (this._host === null) throw new IllegalStateException('host == null');
      const path = this.toPathString();
      const query = this.encodedQueryNamesAndValues && toQueryString(this.encodedQueryNamesAndValues);
      const text = this.format(path, query);
      return new HttpUrl(this._scheme, this._host, this.effectivePort(), path, query, this._encodedFragment, text);
    }

    private effectivePort(): number {
      return this._port !== -1 ? this._port : defaultPort(this._scheme ?? '');
    }

    toString(): string {
      const query = this.encodedQueryNamesAndValues;
      return this.format(this.toPathString(), query && toQueryString(query));
    }

    private format(path: string, query: string | null): string {
      let result = this._scheme === null ? '//' : `${this._scheme}://`;
      if (this._encodedPassword !== '') result += `${this._encodedUsername}:${this._encodedPassword}@`;
      else if (this._encodedUsername !== '') result += `${this._encodedUsername}@`;
      if (this._host !== null) result += this._host.includes(':') ? `[${this._host}]` : this._host;
      if (this.effectivePort() !== defaultPort(this._scheme ?? '')) result += `:${this._port}`;
      result += path;
      if (query !== null) result += `?${query}`;
      if (this._encodedFragment !== null) result += `#${this._encodedFragment}`;
      return result;
    }

    private toPathString(): string {
      return `/${this.encodedPathSegments.join('/')}`;
    }

    /** @internal */
    parse(base: HttpUrl | null, input: string): this {
      let pos = indexOfFirstNonAsciiWhitespace(input);
      const limit = indexOfLastNonAsciiWhitespace(input, pos);

      const schemeEnd = schemeDelimiterOffset(input, pos);
      if (schemeEnd !== -1) {
        this._scheme = input.slice(pos, schemeEnd).toLowerCase();
        if (defaultPort(this._scheme) === -1) {
          throw new IllegalArgumentException(`${EXPECTED_SCHEME} but was '${input.slice(0, schemeEnd)}'`);
        }
        pos = schemeEnd + 1;
      } else if (base !== null) {
        this._scheme = base.scheme;
      } else {
        const truncated = input.length > 6 ? `${input.slice(0, 6)}...` : input;
        throw new IllegalArgumentException(`${EXPECTED_SCHEME} but no scheme was found for ${truncated}`);
      }

      const slashes = slashCount(input, pos);
      if (slashes >= 2 || base === null || base.scheme !== this._scheme) {
        const start = pos + slashes;
        pos = delimiterOffset(input, '/\\?#', start, limit);
        this.parseAuthority(input.slice(start, pos));
      } else {
        this._encodedUsername = base.encodedUsername;
        this._encodedPassword = base.encodedPassword;
        this._host = base.host;
        this._port = base.port;
        this.encodedPathSegments = [...base.encodedPathSegments];
        if (pos === limit || input[pos] === '#') this.encodedQuery(base.encodedQuery);
      }

      const pathEnd = delimiterOffset(input, '?#', pos, limit);
      const queryEnd = delimiterOffset(input, '#', pathEnd, limit);
      this.resolvePath(input.slice(pos, pathEnd));
      if (pathEnd < queryEnd) this.encodedQuery(input.slice(pathEnd + 1, queryEnd));
      if (queryEnd < limit) this.encodedFragment(input.slice(queryEnd + 1, limit));
      return this;
    }

    /** Reads `[username[:password]@]host[:port]`. Only the last `@` and the first `:` are delimiters. */
    private parseAuthority(authority: string): void {
      const hostStart = authority.lastIndexOf('@') + 1;
      if (hostStart > 0) {
        const userInfo = authority.slice(0, hostStart - 1);
        const colon = delimiterOffset(userInfo, ':');
        this.encodedUsername(userInfo.slice(0, colon)).encodedPassword(userInfo.slice(colon + 1));
      }

      const colon = portColonOffset(authority, hostStart);
      const port = authority.slice(colon + 1);
      this._port = port === '' ? defaultPort(this._scheme!) : parsePort(port);
      if (this._port === -1) throw new IllegalArgumentException(`Invalid URL port: "${port}"`);

      const host = authority.slice(hostStart, colon);
      this._host = toCanonicalHost(percentDecode(host));
      if (this._host === null) throw new IllegalArgumentException(`Invalid URL host: "${host}"`);
    }

    private resolvePath(path: string): this {
      if (path === '') return this;
      if (slashCount(path, 0) > 0) {
        this.encodedPathSegments = [''];
        return this.pushAll(path.slice(1), true);
      }
      // A relative path replaces what follows the last slash.
      this.encodedPathSegments[this.encodedPathSegments.length - 1] = '';
      return this.pushAll(path, true);
    }

    private push(input: string, addTrailingSlash: boolean, alreadyEncoded: boolean): this {
      const segment = canonicalize(input, PATH_SEGMENT_ENCODE_SET, { alreadyEncoded });
      if (isDot(segment)) return this;
      if (isDotDot(segment)) return this.pop();

      const segments = this.encodedPathSegments;
      if (segments.at(-1) === '') segments.pop();
      segments.push(segment);
      if (addTrailingSlash) segments.push('');
      return this;
    }

    /** Removes the last segment and leaves a trailing slash: both `/a/b` and `/a/b/` become `/a/`. */
    private pop(): this {
      const segments = this.encodedPathSegments;
      if (segments.pop() === '') segments.pop();
      segments.push('');
      return this;
    }

    /** @internal */
    [INSPECT](): string {
      return `HttpUrl.Builder(${this.toString().replace(/\/\/[^/@]*@/, '//██@')})`;
    }
  }

  /** 80 for `http`, 443 for `https`, otherwise -1. */
  export function defaultPort(scheme: string): number {
    requireString('scheme', scheme);
    if (scheme === 'http') return 80;
    return scheme === 'https' ? 443 : -1;
  }

  /**
   * Parses a string, or throws `IllegalArgumentException`. Given a WHATWG `URL`, this returns null
   * instead if that is not a valid HTTP URL.
   */
  export function get(url: string): HttpUrl;
  export function get(url: string | URL): HttpUrl | null;
  export function get(url: string | URL): HttpUrl | null {
    if (typeof url !== 'string') return parse(url);
    return parseCanonical(url) ?? new Builder().parse(null, url).build();
  }

  /** Parses `url`, or returns null if it is not a valid HTTP URL. */
  export function parse(url: string | URL): HttpUrl | null {
    const text = typeof url === 'string' ? url : url?.href;
    if (typeof text !== 'string') throw wrongType('url', 'a string or a URL', url);
    return nullIfInvalid(() => get(text));
  }
}

const EXPECTED_SCHEME = "Expected URL scheme 'http' or 'https'";
const ENCODED = { alreadyEncoded: true };
const SLASH = /[/\\]/;
const SCHEME = /[a-zA-Z][a-zA-Z0-9+.-]*:/y;

/** A URL without credentials or fragment, in which nothing needs escaping. */
const PLAIN_URL = /^https?:\/\/([a-z0-9._-]+)(?::([1-9]\d{0,4}))?(\/[!$-;=@-[\]_a-z~]*)(?:\?([!$-&(-;=?-~]*))?$/;
const DOT_SEGMENT_START = /\/(?:\.|%2[eE])/;

/** The fast path for a URL that is canonical already, as most are. Returns null for any other. */
function parseCanonical(url: string): HttpUrl | null {
  const match = PLAIN_URL.exec(url);
  if (match === null) return null;
  const host = match[1];
  const path = match[3];
  if (host.includes('xn--') || containsInvalidLabelLengths(host) || DOT_SEGMENT_START.test(path)) return null;

  const scheme = url[4] === 's' ? 'https' : 'http';
  let port = HttpUrl.defaultPort(scheme);
  if (match[2] !== undefined) {
    const explicitPort = Number(match[2]);
    if (explicitPort === port || !isValidPort(explicitPort)) return null;
    port = explicitPort;
  }
  return new HttpUrl(scheme, host, port, path, match[4] ?? null, null, url);
}

function isDot(segment: string): boolean {
  return /^(?:\.|%2e)$/i.test(segment);
}

function isDotDot(segment: string): boolean {
  return /^(?:\.|%2e){2}$/i.test(segment);
}

function toQueryNamesAndValues(query: string): QueryNamesAndValues {
  const result: QueryNamesAndValues = [];
  for (const parameter of query.split('&')) {
    const equals = parameter.indexOf('=');
    if (equals === -1) result.push(parameter, null);
    else result.push(parameter.slice(0, equals), parameter.slice(equals + 1));
  }
  return result;
}

/** The index of the colon that ends a scheme starting at `pos`, or -1. */
function schemeDelimiterOffset(input: string, pos: number): number {
  SCHEME.lastIndex = pos;
  return SCHEME.test(input) ? SCHEME.lastIndex - 1 : -1;
}

function slashCount(input: string, pos: number): number {
  let end = pos;
  while (input[end] === '/' || input[end] === '\\') end++;
  return end - pos;
}

/** The index of the first colon outside brackets, or the length. */
function portColonOffset(authority: string, pos: number): number {
  for (; pos < authority.length; pos++) {
    if (authority[pos] === ':') return pos;
    if (authority[pos] === '[') pos = delimiterOffset(authority, ']', pos);
  }
  return authority.length;
}

function parsePort(input: string): number {
  return /^\+?\d+$/.test(input) && isValidPort(Number(input)) ? Number(input) : -1;
}

function toQueryString(namesAndValues: QueryNamesAndValues): string {
  let result = '';
  for (let i = 0; i < namesAndValues.length; i += 2) {
    result += i === 0 ? namesAndValues[i] : `&${namesAndValues[i]}`;
    if (namesAndValues[i + 1] !== null) result += `=${namesAndValues[i + 1]}`;
  }
  return result;
}

function isValidPort(port: number): boolean {
  return Number.isInteger(port) && port >= 1 && port <= 65535;
}

function encodeQueryComponent(component: string): string {
  return canonicalize(component, QUERY_COMPONENT_ENCODE_SET, { plusIsSpace: true });
}

function reencodeQueryComponent(component: string): string {
  return canonicalize(component, QUERY_COMPONENT_REENCODE_SET, ENCODED);
}

/** Checks an argument that may be a string or null. */
function isPresent(name: string, value: string | null): value is string {
  if (value === null) return false;
  if (typeof value !== 'string') throw wrongType(name, 'a string or null', value);
  return true;
}

function nullIfInvalid<T>(parse: () => T): T | null {
  try {
    return parse();
  } catch (e) {
    if (e instanceof IllegalArgumentException) return null;
    throw e;
  }
}

function toWhatwgUrl(url: string, host: string): URL {
  try {
    // Given no host, `URL` would take the first path segment for one.
    if (!/^https?:\/\/\//.test(url)) return new URL(url);
  } catch {
    // Node's error is not kept as the cause, because it quotes the password.
  }
  throw new RuntimeException(`URL does not accept the host: ${host}`);
}
