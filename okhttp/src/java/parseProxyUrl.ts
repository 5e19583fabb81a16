import { domainToASCII } from 'node:url';
import { IllegalArgumentException } from '@okhttp-ts/okio';
import { InetAddress } from './InetAddress';
import { InetSocketAddress } from './InetSocketAddress';
import type { Proxy } from './Proxy';

export interface ProxyUrl {
  readonly socks: boolean;
  readonly address: InetSocketAddress;
  readonly credentials: Proxy.Credentials | null;
}

/**
 * Reads `[scheme://][user[:password]@]host[:port][/]`. Everything up to the last `@` is credentials,
 * so a password works even if it was not escaped. Errors quote nothing that could be part of one.
 */
export function parseProxyUrl(url: string): ProxyUrl {
  const [, scheme = 'http', userInfo, authority] = /^(?:([a-z][a-z\d+.-]*):\/\/)?(?:(.*)@)?(.*)$/is.exec(url.trim())!;
  const socks = /^socks(5h?)?$/i.test(scheme);
  if (!socks && scheme.toLowerCase() !== 'http') {
    throw new IllegalArgumentException(`unsupported proxy scheme '${scheme}': expected http or socks5`);
  }

  const [, hostText, portText] = /^(\[[^\]]*\]|[^:/]*)(?::([^/]*))?\/*$/.exec(authority) ?? [];
  if (hostText === undefined) throw new IllegalArgumentException('a proxy URL must end after its host and port');
  const host = InetAddress.parse(hostText) ?? (/[?#\\\s]/.test(hostText) ? '' : domainToASCII(hostText));
  if (typeof host === 'string' && (host.length > 253 || !/^([\w-]{1,63}\.)*[\w-]{1,63}\.?$/.test(host))) {
    throw new IllegalArgumentException('invalid proxy host');
  }
  const port = portText === undefined ? (socks ? 1080 : 80) : /^\d+$/.test(portText) ? Number(portText) : 0;
  if (port < 1 || port > 65535) throw new IllegalArgumentException('invalid proxy port');

  const [username, ...password] = (userInfo ?? '').split(':');
  const credentials = userInfo ? { username: decode(username), password: decode(password.join(':')) } : null;
  return { socks, address: new InetSocketAddress(host, port), credentials };
}

/** A `%` that starts no escape stands for itself. */
function decode(text: string): string {
  try {
    return text.replace(/(%[\da-f]{2})+/gi, decodeURIComponent);
  } catch {
    throw new IllegalArgumentException('the proxy credentials have escapes that are not UTF-8');
  }
}
