import type { ByteString } from '@okhttp-ts/okio';
import { INSPECT } from '@okhttp-ts/okio/internal';
import type { InetSocketAddress } from '../java/InetSocketAddress';
import { Proxy } from '../java/Proxy';
import type { Address } from './Address';
import { valueEquals } from './internal/equality';
import { toCanonicalHost } from './internal/HostnamesCommon';
import { Protocol } from './Protocol';

/** One way to reach an address: a proxy or none, and the IP address to connect to. */
export class Route {
  /** @param echConfigList what DNS advertised for Encrypted Client Hello, which Node's TLS cannot use. */
  constructor(
    readonly address: Address,
    readonly proxy: Proxy,
    /** The address of the HTTP proxy if there is one, and otherwise of the server. */
    readonly socketAddress: InetSocketAddress,
    /** Encrypted Client Hello keys from DNS. Node cannot use them. */
    readonly echConfigList: ByteString | null = null,
  ) {}

  /** True if an HTTP proxy has to pass bytes on blindly, because they are TLS or HTTP/2. */
  requiresTunnel(): boolean {
    if (this.proxy.type() !== Proxy.Type.HTTP) return false;
    return this.address.sslSocketFactory !== null || this.address.protocols.includes(Protocol.H2_PRIOR_KNOWLEDGE);
  }

  equals(other: unknown): boolean {
    return (
      other instanceof Route &&
      other.socketAddress.equals(this.socketAddress) &&
      other.address.equals(this.address) &&
      other.proxy.equals(this.proxy) &&
      valueEquals(other.echConfigList, this.echConfigList)
    );
  }

  /** For example `example.com at 1.2.3.4:443`, or `example.com:443 via proxy 1.2.3.4:8888`. */
  toString(): string {
    const { host, port } = this.address.url;
    const { address, port: socketPort } = this.socketAddress;
    const socketHost = address === null ? null : toCanonicalHost(address.hostAddress);
    const bracketed = (it: string): string => (it.includes(':') ? `[${it}]` : it);

    let result = bracketed(host);
    if (port !== socketPort || host === socketHost) result += `:${port}`;
    if (host !== socketHost) {
      const way = this.proxy.equals(Proxy.NO_PROXY) ? 'at' : 'via proxy';
      result += ` ${way} ${socketHost === null ? '<unresolved>' : bracketed(socketHost)}:${socketPort}`;
    }
    return this.echConfigList === null ? result : `${result} with ECH`;
  }

  /** @internal */
  [INSPECT](): string {
    return `Route ${this.toString()}`;
  }
}
