import { IllegalArgumentException } from '@okhttp-ts/okio';
import { INSPECT, requireNumber, requireString } from '@okhttp-ts/okio/internal';
import { InetAddress } from './InetAddress';

/** A host and a port. A host given by name stays unresolved until something connects to it. */
export class InetSocketAddress {
  /** Null if unresolved. */
  readonly address: InetAddress | null;
  /** The name, or else the address as text. */
  readonly hostName: string;

  constructor(
    host: InetAddress | string,
    readonly port: number,
  ) {
    if (!(host instanceof InetAddress)) requireString('host', host);
    requireNumber('port', port);
    if (!Number.isInteger(port) || port < 0 || port > 0xffff)
      throw new IllegalArgumentException(`port out of range:${port}`);
    this.address = typeof host === 'string' ? InetAddress.parse(host) : host;
    this.hostName = this.address?.hostName ?? (host as string);
  }

  /** Leaves even an IP address unresolved. */
  static createUnresolved(host: string, port: number): InetSocketAddress {
    return Object.assign(new InetSocketAddress(host, port), { address: null, hostName: host });
  }

  get hostString(): string {
    return this.hostName;
  }

  get isUnresolved(): boolean {
    return this.address === null;
  }

  equals(other: unknown): boolean {
    if (!(other instanceof InetSocketAddress) || other.port !== this.port) return false;
    if (this.address !== null) return this.address.equals(other.address);
    return other.address === null && other.hostName.toLowerCase() === this.hostName.toLowerCase();
  }

  toString(): string {
    if (this.address === null) return `${this.hostName}/<unresolved>:${this.port}`;
    const address = this.address.toString();
    return `${this.address.family === 6 ? address.replace(/\/([^/]*)$/, '/[$1]') : address}:${this.port}`;
  }

  /** @internal */
  [INSPECT](): string {
    return `InetSocketAddress ${this.toString()}`;
  }
}
