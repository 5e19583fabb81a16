import { ProtocolException } from '@okhttp-ts/okio';
import { HttpUrl } from '../../okhttp3/HttpUrl';

/** The ports of other protocols, which the Fetch standard forbids. */
const BAD_PORTS: ReadonlySet<number> = new Set([
  1, 7, 9, 11, 13, 15, 17, 19, 20, 21, 22, 23, 25, 37, 42, 43, 53, 69, 77, 79, 87, 95, 101, 102, 103, 104, 109, 110,
  111, 113, 115, 117, 119, 123, 135, 137, 139, 143, 161, 179, 389, 427, 465, 512, 513, 514, 515, 526, 530, 531, 532,
  540, 548, 554, 556, 563, 587, 601, 636, 989, 990, 993, 995, 1719, 1720, 1723, 2049, 3659, 4045, 4190, 5060, 5061,
  6000, 6566, 6665, 6666, 6667, 6668, 6669, 6679, 6697, 10080,
]);

/** Parses as fetch does. Unlike fetch's, these errors do not repeat a password. */
export function parseUrl(text: string, base?: string): URL {
  let url: URL;
  try {
    url = new URL(text, base);
  } catch {
    const cause = Object.assign(new TypeError('Invalid URL'), { code: 'ERR_INVALID_URL' });
    throw new TypeError(`Failed to parse URL from ${text.replace(/(^|\/\/).*@/s, '$1██@')}`, { cause });
  }
  if (url.username !== '' || url.password !== '') {
    throw new TypeError('Request cannot be constructed from a URL that includes credentials');
  }
  return url;
}

/** `url` without its fragment. The path and query stay as they are, where `HttpUrl` would escape more. */
export function toHttpUrl(url: URL): HttpUrl {
  const { href, protocol } = url;
  if (protocol !== 'http:' && protocol !== 'https:') throw new ProtocolException('URL scheme must be a HTTP(S) scheme');
  const hash = href.indexOf('#');
  const text = hash === -1 ? href : href.slice(0, hash);
  const parsed = HttpUrl.get(text);
  if (BAD_PORTS.has(parsed.port)) throw new ProtocolException('bad port');
  if (parsed.toString() === text) return parsed;

  const { scheme, host, port } = parsed;
  const query = text.includes('?') ? url.search.slice(1) : null;
  const origin = new HttpUrl.Builder().scheme(scheme).host(host).port(port).toString().replace(/\/$/, '');
  return new HttpUrl(scheme, host, port, url.pathname, query, null, origin + text.slice(url.origin.length));
}
