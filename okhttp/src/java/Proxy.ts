import { IllegalArgumentException, Utf8 } from '@okhttp-ts/okio';
import { INSPECT, requireString, wrongType } from '@okhttp-ts/okio/internal';
import { InetSocketAddress } from './InetSocketAddress';
import { parseProxyUrl } from './parseProxyUrl';

class ProxyType {
  static readonly DIRECT = new ProxyType('DIRECT');
  static readonly HTTP = new ProxyType('HTTP');
  static readonly SOCKS = new ProxyType('SOCKS');

  private constructor(readonly name: string) {}

  toString(): string {
    return this.name;
  }
}

/** How to reach a server: directly, or through an HTTP or SOCKS proxy. */
export class Proxy {
  static readonly Type = ProxyType;
  static readonly NO_PROXY: Proxy = new Proxy(ProxyType.DIRECT, null);

  // Truly private, so that no logger or serializer can come across them.
  readonly #credentials: Proxy.Credentials | null;

  /** @param credentials sent to the proxy alone: by Basic authentication, or as SOCKS5 asks. */
  constructor(
    private readonly proxyType: Proxy.Type,
    private readonly proxyAddress: InetSocketAddress | null,
    credentials: Proxy.Credentials | null = null,
  ) {
    if (!(proxyType instanceof ProxyType)) throw wrongType('type', 'a Proxy.Type', proxyType);
    if (proxyType === ProxyType.DIRECT ? proxyAddress !== null : !(proxyAddress instanceof InetSocketAddress)) {
      throw new IllegalArgumentException(
        `type ${proxyType.name} is not compatible with address ${String(proxyAddress)}`,
      );
    }
    this.#credentials = credentials === null ? null : checkCredentials(proxyType, credentials);
  }

  /**
   * Reads a proxy in the form that `http_proxy` takes, such as `proxy:3128` or
   * `socks5://user:password@proxy`.
   */
  static get(url: string): Proxy {
    requireString('url', url);
    const { socks, address, credentials } = parseProxyUrl(url);
    return new Proxy(socks ? ProxyType.SOCKS : ProxyType.HTTP, address, credentials);
  }

  /** @internal */
  credentials(): Proxy.Credentials | null {
    return this.#credentials;
  }

  type(): Proxy.Type {
    return this.proxyType;
  }

  /** Null for a direct connection. */
  address(): InetSocketAddress | null {
    return this.proxyAddress;
  }

  equals(other: unknown): boolean {
    if (!(other instanceof Proxy) || other.proxyType !== this.proxyType) return false;
    // A connection that one user opened must not be pooled for another.
    const [mine, theirs] = [this.#credentials, other.#credentials];
    if (mine?.username !== theirs?.username || mine?.password !== theirs?.password) return false;
    return this.proxyAddress === null || this.proxyAddress.equals(other.proxyAddress);
  }

  toString(): string {
    return this.proxyAddress === null ? 'DIRECT' : `${this.proxyType.name} @ ${this.proxyAddress.toString()}`;
  }

  [INSPECT](): string {
    return `Proxy ${this.toString()}`;
  }
}

export namespace Proxy {
  export type Type = ProxyType;

  export interface Credentials {
    readonly username: string;
    readonly password: string;
  }
}

function checkCredentials(type: ProxyType, { username, password }: Proxy.Credentials): Proxy.Credentials {
  requireString('username', username);
  requireString('password', password);
  if (type === ProxyType.SOCKS && Math.max(Utf8.size(username), Utf8.size(password)) > 255) {
    throw new IllegalArgumentException('a SOCKS user name or password is limited to 255 bytes');
  }
  return { username, password };
}
