import { IllegalArgumentException } from '@okhttp-ts/okio';
import { InetSocketAddress } from './InetSocketAddress';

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

  constructor(
    private readonly proxyType: Proxy.Type,
    private readonly proxyAddress: InetSocketAddress | null,
  ) {
    if (proxyType === ProxyType.DIRECT ? proxyAddress !== null : !(proxyAddress instanceof InetSocketAddress)) {
      throw new IllegalArgumentException(
        `type ${proxyType.name} is not compatible with address ${String(proxyAddress)}`,
      );
    }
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
    return this.proxyAddress === null || this.proxyAddress.equals(other.proxyAddress);
  }

  toString(): string {
    return this.proxyAddress === null ? 'DIRECT' : `${this.proxyType.name} @ ${this.proxyAddress.toString()}`;
  }
}

export namespace Proxy {
  export type Type = ProxyType;
}
