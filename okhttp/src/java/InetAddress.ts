import { isIPv4, isIPv6 } from 'node:net';
import { INSPECT, lazy, requireString } from '@okhttp-ts/okio/internal';
import { UnknownHostException } from './exceptions';

const nodeDns = lazy(() => require('node:dns') as typeof import('node:dns'));

const loopback = lazy(() => InetAddress.getByAddress('localhost', [127, 0, 0, 1]));

/** An IPv4 or IPv6 address, and the name that it was looked up by. */
export class InetAddress {
  /** The address as text. IPv6 is written in full, as on the JVM: `0:0:0:0:0:0:0:1`. */
  readonly hostAddress: string;

  private constructor(
    private readonly name: string | null,
    private readonly bytes: Uint8Array,
    zone: string | null = null,
  ) {
    const groups = (): string[] =>
      Array.from({ length: 8 }, (_, i) => ((bytes[2 * i] << 8) | bytes[2 * i + 1]).toString(16));
    this.hostAddress = bytes.length === 4 ? bytes.join('.') : groups().join(':') + (zone === null ? '' : `%${zone}`);
  }

  /** The name, or else the address. There is no reverse look-up. */
  get hostName(): string {
    return this.name ?? this.hostAddress;
  }

  /** A copy of the 4 or 16 bytes. */
  get address(): Uint8Array {
    return this.bytes.slice();
  }

  /** 6 where Java has an `Inet6Address`. */
  get family(): 4 | 6 {
    return this.bytes.length === 4 ? 4 : 6;
  }

  get isLoopbackAddress(): boolean {
    return this.family === 4 ? this.bytes[0] === 127 : this.hostAddress === '0:0:0:0:0:0:0:1';
  }

  get isAnyLocalAddress(): boolean {
    return this.bytes.every((byte) => byte === 0);
  }

  equals(other: unknown): boolean {
    return other instanceof InetAddress && other.hostAddress === this.hostAddress;
  }

  toString(): string {
    return `${this.name ?? ''}/${this.hostAddress}`;
  }

  /** @internal */
  [INSPECT](): string {
    return `InetAddress ${this.toString()}`;
  }

  static getByAddress(address: ArrayLike<number>): InetAddress;
  static getByAddress(host: string | null, address: ArrayLike<number>): InetAddress;
  static getByAddress(first: string | null | ArrayLike<number>, second?: ArrayLike<number>): InetAddress {
    const bytes = Uint8Array.from(second ?? (first as ArrayLike<number>));
    if (bytes.length !== 4 && bytes.length !== 16) throw new UnknownHostException('addr is of illegal length');
    return new InetAddress(second === undefined ? null : (first as string | null), unmapped(bytes));
  }

  /** Parses an IP address, with or without brackets. Returns null for anything else. */
  static parse(literal: string, name: string | null = null): InetAddress | null {
    requireString('literal', literal);
    if (isIPv4(literal)) return new InetAddress(name, Uint8Array.from(literal.split('.'), Number));
    const bare = literal.replace(/^\[(.*)\]$/, '$1');
    if (!bare.includes(':') || !isIPv6(bare)) return null;

    const [text, zone = null] = bare.split('%');
    const [before, after = []] = text
      .split('::')
      .map((half) => (half === '' ? [] : half.split(':').flatMap(groupBytes)));
    const bytes = new Uint8Array(16);
    bytes.set(before);
    bytes.set(after, 16 - after.length);
    return new InetAddress(name, unmapped(bytes), zone);
  }

  static getLoopbackAddress(): InetAddress {
    return loopback();
  }

  static async getByName(host: string): Promise<InetAddress> {
    return (await InetAddress.getAllByName(host))[0];
  }

  /** Asks the operating system. IPv4 addresses come first, as on the JVM. */
  static async getAllByName(host: string): Promise<InetAddress[]> {
    requireString('host', host);
    const literal = host === '' ? InetAddress.getLoopbackAddress() : InetAddress.parse(host);
    if (literal !== null) return [literal];

    const found = await new Promise<{ address: string }[]>((resolve, reject) => {
      nodeDns().lookup(host, { all: true, verbatim: false }, (error, addresses) => {
        if (error === null) return resolve(addresses);
        const reason =
          error.code === 'EAI_AGAIN' ? 'Temporary failure in name resolution' : 'Name or service not known';
        reject(new UnknownHostException(`${host}: ${reason}`, error));
      });
    });
    return [...new Set(found.map((it) => it.address))].map((address) => InetAddress.parse(address, host)!);
  }
}

function groupBytes(group: string): number[] {
  if (group.includes('.')) return group.split('.').map(Number);
  const value = parseInt(group, 16);
  return [value >> 8, value & 0xff];
}

/** `::ffff:a.b.c.d` is the IPv4 address itself. */
function unmapped(bytes: Uint8Array): Uint8Array {
  const mapped = bytes.length === 16 && bytes.subarray(0, 12).every((byte, i) => byte === (i < 10 ? 0 : 0xff));
  return mapped ? bytes.slice(12) : bytes;
}
