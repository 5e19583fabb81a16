import { type Awaitable, ByteString, IllegalArgumentException, type IOException } from '@okhttp-ts/okio';
import { INSPECT, requireNumber, requireString, wrongType } from '@okhttp-ts/okio/internal';
import { InetAddress } from '../java/InetAddress';
import { toCanonicalHost } from './internal/HostnamesCommon';
import { Platform } from './internal/platform/Platform';
import type { Protocol } from './Protocol';

/**
 * Finds out where a host name can be reached. Anything that takes a `Dns` also takes the simpler
 * forms in {@link Dns.Like}.
 */
export interface Dns {
  /** The addresses to try, in order. Fails with `UnknownHostException` if there are none. */
  lookup(hostname: string): Awaitable<readonly InetAddress[]>;

  /** A cancelable look-up that streams addresses and service metadata as they arrive. */
  newCall(request: Dns.Request): Dns.Call;
}

export namespace Dns {
  /** Gives a host's addresses, each as an `InetAddress` or as the text of an IP address. */
  export type Lookup = (hostname: string) => Awaitable<readonly (InetAddress | string)[]>;

  /** A `Dns`, an object that has only its `lookup`, or a plain function. */
  export type Like = Dns | { lookup: Lookup } | Lookup;

  /** One look-up, which reports its records as they arrive. */
  export interface Call {
    readonly request: Request;
    enqueue(callback: Callback): void;
    /** Has no effect once the call is complete. */
    cancel(): void;
    isCanceled(): boolean;
  }

  /** Hears a call's results. Its methods never overlap: a returned promise holds back the next. */
  export interface Callback {
    /** `records` may be empty. Nothing follows once `last` is true. */
    onRecords(call: Call, last: boolean, records: readonly Record[]): Awaitable<void>;
    /** Nothing follows this. Records may have come before it. */
    onFailure(call: Call, e: IOException): Awaitable<void>;
  }

  export class Request {
    /** In canonical form: lower case, and Punycode where needed. */
    readonly hostname: string;
    /** Selects the service metadata. Addresses do not depend on it. */
    readonly port: number;

    constructor(hostname: string, port?: number);
    constructor(options: { hostname: string; port?: number });
    constructor(first: string | { hostname: string; port?: number }, second?: number) {
      const { hostname, port } = isOptions(first) ? first : { hostname: first, port: second };
      this.hostname = checkHostname(hostname);
      this.port = checkPort(port);
    }

    equals(other: unknown): boolean {
      return other instanceof Request && other.hostname === this.hostname && other.port === this.port;
    }

    toString(): string {
      return this.port === 443 ? this.hostname : `${this.hostname}:${this.port}`;
    }
  }

  /** Either a `Record.IpAddress` or a `Record.ServiceMetadata`. */
  export abstract class Record {
    /** The server that the record describes, which may go by another name than the one requested. */
    abstract readonly hostname: string;

    abstract equals(other: unknown): boolean;

    abstract toString(): string;

    /** @internal */
    [INSPECT](): string {
      return `Dns.Record ${this.toString()}`;
    }
  }

  export namespace Record {
    export class IpAddress extends Record {
      readonly address: InetAddress;
      readonly hostname: string;

      constructor(hostname: string, address: InetAddress);
      constructor(options: { hostname: string; address: InetAddress });
      constructor(first: string | { hostname: string; address: InetAddress }, second?: InetAddress) {
        super();
        const { hostname, address } = isOptions(first) ? first : { hostname: first, address: second };
        if (!(address instanceof InetAddress)) throw wrongType('address', 'an InetAddress', address);
        this.address = address;
        this.hostname = checkHostname(hostname);
      }

      equals(other: unknown): boolean {
        return other instanceof IpAddress && other.hostname === this.hostname && other.address.equals(this.address);
      }

      toString(): string {
        return `${this.hostname}/${this.address.hostAddress}`;
      }
    }

    export interface ServiceMetadataOptions {
      hostname: string;
      alpnIds?: readonly Protocol[] | null;
      port?: number;
      ipAddressHints?: readonly InetAddress[];
      echConfigList?: ByteString | null;
    }

    /** How a host's owner would like it to be reached: an `HTTPS` record of RFC 9460. */
    export class ServiceMetadata extends Record {
      /** The server's Encrypted Client Hello keys, as published. */
      readonly echConfigList: ByteString | null;
      readonly hostname: string;
      readonly port: number;
      /** The server's protocols, less any that OkHttp does not know. Null if the record names none. */
      readonly alpnIds: readonly Protocol[] | null;
      /** Addresses at which this record is known to hold. */
      readonly ipAddressHints: readonly InetAddress[];

      constructor(options: ServiceMetadataOptions) {
        super();
        if (!isOptions(options)) throw wrongType('options', 'an object', options);
        const { hostname, alpnIds = null, port, ipAddressHints = [], echConfigList = null } = options;
        if (echConfigList !== null && !(echConfigList instanceof ByteString)) {
          throw wrongType('echConfigList', 'a ByteString', echConfigList);
        }
        this.echConfigList = echConfigList;
        this.hostname = checkHostname(hostname);
        this.port = checkPort(port);
        this.alpnIds = alpnIds === null ? null : frozenCopy('alpnIds', alpnIds);
        this.ipAddressHints = frozenCopy('ipAddressHints', ipAddressHints);
      }

      equals(other: unknown): boolean {
        // The text shows every field in full.
        return other instanceof ServiceMetadata && other.toString() === this.toString();
      }

      toString(): string {
        const parts = [this.hostname];
        if (this.alpnIds !== null) parts.push(`alpnIds=[${this.alpnIds.join(', ')}]`);
        if (this.port !== 443) parts.push(`port=${this.port}`);
        if (this.ipAddressHints.length > 0) {
          parts.push(`ipAddressHints=[${this.ipAddressHints.map((it) => it.hostAddress).join(', ')}]`);
        }
        if (this.echConfigList !== null) parts.push(`echConfigList=${this.echConfigList.hex()}`);
        return `ServiceMetadata{${parts.join(', ')}}`;
      }
    }
  }

  /** Asks the operating system. */
  export const SYSTEM: Dns = {
    lookup: (hostname: string) => Platform.get().systemDns.lookup(hostname),
    newCall: (request: Request) => Platform.get().systemDns.newCall(request),
    toString: () => 'Dns.SYSTEM',
  } as Dns;
}

function isOptions<T extends object>(value: string | T): value is T {
  return typeof value === 'object' && value !== null;
}

function checkHostname(hostname: string): string {
  requireString('hostname', hostname);
  const canonical = toCanonicalHost(hostname);
  if (canonical === null) throw new IllegalArgumentException(`unexpected hostname: ${hostname}`);
  return canonical;
}

function checkPort(port = -1): number {
  requireNumber('port', port);
  if (port === -1) return 443;
  if (!Number.isInteger(port) || port < 1 || port > 65535)
    throw new IllegalArgumentException(`unexpected port: ${port}`);
  return port;
}

function frozenCopy<T>(name: string, list: readonly T[]): readonly T[] {
  if (!Array.isArray(list)) throw wrongType(name, 'an array', list);
  return Object.freeze([...list]);
}
