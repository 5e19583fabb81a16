import { IllegalArgumentException, Utf8 } from '@okhttp-ts/okio';
import { INSPECT, requireString, wrongType } from '@okhttp-ts/okio/internal';
import { InetSocketAddress } from './InetSocketAddress';
import { parseProxyUrl } from './parseProxyUrl';

/** How to reach a server: directly, or through an HTTP or SOCKS proxy. */
export class Proxy {
  // Truly private, so that no logger or serializer can come across them.
  readonly #credentials: Proxy.Credentials | null;

  /** @param credentials sent to the proxy alone: by Basic authentication, or as SOCKS5 asks. */
  constructor(
    private readonly proxyType: Proxy.Type,
    private readonly proxyAddress: InetSocketAddress | null,
    credentials: Proxy.Credentials | null = null,
  ) {
    if (!(proxyType instanceof Proxy.Type)) throw wrongType('type', 'a Proxy.Type', proxyType);
    if (proxyType === Proxy.Type.DIRECT ? proxyAddress !== null : !(proxyAddress instanceof InetSocketAddress)) {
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
    return new Proxy(socks ? Proxy.Type.SOCKS : Proxy.Type.HTTP, address, credentials);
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

  /** @internal */
  [INSPECT](): string {
    return `Proxy ${this.toString()}`;
  }
}

export namespace Proxy {
  /** The kind of proxy. `SOCKS` means SOCKS5. */
  export class Type {
    static readonly DIRECT = new Type('DIRECT');
    static readonly HTTP = new Type('HTTP');
    static readonly SOCKS = new Type('SOCKS');

    private constructor(readonly name: string) {}

    toString(): string {
      return this.name;
    }
  }

  /** A direct connection. */
  export const NO_PROXY: Proxy = new Proxy(Type.DIRECT, null);

  export interface Credentials {
    readonly username: string;
    readonly password: string;
  }
}

function checkCredentials(type: Proxy.Type, { username, password }: Proxy.Credentials): Proxy.Credentials {
  requireString('username', username);
  requireString('password', password);
  if (type === Proxy.Type.SOCKS && Math.max(Utf8.size(username), Utf8.size(password)) > 255) {
    throw new IllegalArgumentException('a SOCKS user name or password is limited to 255 bytes');
  }
  return { username, password };
}
