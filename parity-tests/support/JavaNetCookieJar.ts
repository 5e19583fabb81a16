// Stand-ins for java.net's cookie handling, and for upstream's bridge to it. They trade in header text.
import { Cookie, type CookieJar, type HttpUrl } from '@okhttp-ts/okhttp';

export interface CookieHandler {
  /** The request headers for `url`. */
  get(url: HttpUrl): Record<string, string[]>;
  put?(url: HttpUrl, setCookies: string[]): void;
}

export interface HttpCookie {
  name: string;
  value: string;
  domain: string;
  path: string;
  /** In seconds from when it was stored. */
  maxAge?: number;
  secure?: boolean;
  ports?: number[];
  /** The attributes that it was set with, by their lower-case names. */
  attributes?: Map<string, string>;
}

/** Keeps the cookies that a server sets for its own domain. */
export class CookieManager implements CookieHandler {
  readonly cookies: HttpCookie[] = [];

  get(url: HttpUrl): Record<string, string[]> {
    const applies = ({ domain, path, secure, ports }: HttpCookie) =>
      isWithin(url.host, domain) &&
      url.encodedPath.startsWith(path) &&
      (url.isHttps || !secure) &&
      (ports?.includes(url.port) ?? true);
    return { Cookie: this.cookies.filter(applies).map((it) => `${it.name}=${it.value}`) };
  }

  put(url: HttpUrl, setCookies: string[]): void {
    for (const line of setCookies) {
      const [[name, value], ...rest] = pairsOf(line);
      const attributes = new Map(rest.map(([key, text]) => [key.toLowerCase(), text]));
      const domain = attributes.get('domain') ?? url.host;
      if (!isWithin(url.host, domain)) continue;

      const expires = attributes.get('expires');
      const maxAge = expires === undefined ? undefined : Math.round((Date.parse(expires) - Date.now()) / 1000);
      const path = attributes.get('path') ?? '/';
      this.cookies.push({ name, value, domain, path, maxAge, secure: attributes.has('secure'), attributes });
    }
  }
}

export class JavaNetCookieJar implements CookieJar {
  constructor(private readonly handler: CookieHandler = new CookieManager()) {}

  saveFromResponse(url: HttpUrl, cookies: readonly Cookie[]): void {
    this.handler.put?.(url, cookies.map(String));
  }

  loadForRequest(url: HttpUrl): Cookie[] {
    return Object.entries(this.handler.get(url))
      .flatMap(([header, lines]) => (/^cookie2?$/i.test(header) ? lines.flatMap(pairsOf) : []))
      .filter(([name]) => !name.startsWith('$'))
      .map(([name, value]) => new Cookie.Builder().name(name).value(value.trim()).domain(url.host).build());
  }
}

/** Splits `a=1; b="2"; c` into names and unquoted values. */
function pairsOf(line: string): [string, string][] {
  return line.split(';').map((pair) => {
    const [, name, value] = /^([^=]*)=?(.*)$/.exec(pair)!;
    return [name.trim(), value.trim().replace(/^"(.*)"$/, '$1')];
  });
}

function isWithin(host: string, domain: string): boolean {
  return `.${host}`.endsWith(`.${domain}`);
}
