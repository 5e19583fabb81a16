import { IllegalStateException } from '@okhttp-ts/okio';
import { INSPECT, wrongType } from '@okhttp-ts/okio/internal';
import { InetAddress } from '../../java/InetAddress';
import { NullPointerException } from '../../java/exceptions';
import { Dns } from '../Dns';
import { DnsCache } from '../DnsCache';
import { HttpUrl } from '../HttpUrl';
import { TaskRunner } from '../internal/concurrent/TaskRunner';
import { asDns } from '../internal/dns/asDns';
import type { DnsQuery } from '../internal/dns/DnsQuery';
import { execute } from '../internal/dns/ExecuteDns';
import { StateMachineDnsCall } from '../internal/dns/StateMachineDnsCall';
import { PublicSuffixDatabase } from '../internal/publicsuffix/PublicSuffixDatabase';
import { MediaType } from '../MediaType';
import { OkHttpClient } from '../OkHttpClient';
import { BootstrapDns } from './BootstrapDns';
import { DnsOverHttpsQuery } from './internal/DnsOverHttpsQuery';

/** Resolves names by asking an HTTPS server, as RFC 8484 describes. */
export class DnsOverHttps implements Dns {
  /** Makes the queries. It finds the DNS server by other means than this. */
  readonly client: OkHttpClient;
  readonly url: HttpUrl;
  readonly cache: DnsCache;
  readonly includeIPv6: boolean;
  readonly includeServiceMetadata: boolean;
  readonly post: boolean;
  readonly resolvePrivateAddresses: boolean;
  readonly resolvePublicAddresses: boolean;
  private readonly queryFactory: DnsQuery.Factory;

  /** @internal */
  constructor(builder: DnsOverHttps.Builder) {
    const { _client: client, _url: url, _bootstrapDnsHosts: hosts } = builder;
    if (client === null) throw new NullPointerException('client not set');
    if (url === null) throw new IllegalStateException('url not set');
    const bootstrapDns = hosts === null ? builder._systemDns : new BootstrapDns(url.host, hosts);
    this.client = client.newBuilder().dns(bootstrapDns).build();
    this.url = url;
    this.cache = builder._cache;
    this.includeIPv6 = builder._includeIPv6;
    this.includeServiceMetadata = builder._includeServiceMetadata;
    this.post = builder._post;
    this.resolvePrivateAddresses = builder._resolvePrivateAddresses;
    this.resolvePublicAddresses = builder._resolvePublicAddresses;
    this.queryFactory = this.cache.delegate.wrap(new DnsOverHttpsQuery.Factory(TaskRunner.INSTANCE, this));
  }

  newCall(request: Dns.Request): Dns.Call {
    if (!(request instanceof Dns.Request)) throw wrongType('request', 'a Dns.Request', request);
    return this.createCall(request, this.includeServiceMetadata);
  }

  async lookup(hostname: string): Promise<readonly InetAddress[]> {
    const records = await execute(this.createCall(new Dns.Request(hostname), false));
    return records.filter((it) => it instanceof Dns.Record.IpAddress).map((it) => it.address);
  }

  private createCall(request: Dns.Request, withMetadata: boolean): Dns.Call {
    return new StateMachineDnsCall(TaskRunner.INSTANCE, request, this.queryFactory, this.includeIPv6, withMetadata);
  }

  toString(): string {
    return `DnsOverHttps{${this.url.redact()}}`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}

export namespace DnsOverHttps {
  export class Builder {
    /** @internal */ _client: OkHttpClient | null = null;
    /** @internal */ _url: HttpUrl | null = null;
    /** @internal */ _cache = new DnsCache();
    /** @internal */ _includeIPv6 = true;
    /** @internal */ _includeServiceMetadata = true;
    /** @internal */ _post = false;
    /** @internal */ _systemDns = Dns.SYSTEM;
    /** @internal */ _bootstrapDnsHosts: readonly InetAddress[] | null = null;
    /** @internal */ _resolvePrivateAddresses = false;
    /** @internal */ _resolvePublicAddresses = true;

    build(): DnsOverHttps {
      return new DnsOverHttps(this);
    }

    /** Required. Queries are enqueued, so they count against the limits of its dispatcher. */
    client(client: OkHttpClient): this {
      if (!(client instanceof OkHttpClient)) throw wrongType('client', 'an OkHttpClient', client);
      this._client = client;
      return this;
    }

    /** Required: the server's endpoint. */
    url(url: HttpUrl | URL | string): this {
      this._url = url instanceof HttpUrl ? url : HttpUrl.get(typeof url === 'string' ? url : hrefOf(url));
      return this;
    }

    cache(cache: DnsCache): this {
      if (!(cache instanceof DnsCache)) throw wrongType('cache', 'a DnsCache', cache);
      this._cache = cache;
      return this;
    }

    /** Whether `newCall` also asks for `HTTPS` records. Default: true. */
    includeServiceMetadata(includeServiceMetadata: boolean): this {
      this._includeServiceMetadata = checkBoolean('includeServiceMetadata', includeServiceMetadata);
      return this;
    }

    /** Default: true. */
    includeIPv6(includeIPv6: boolean): this {
      this._includeIPv6 = checkBoolean('includeIPv6', includeIPv6);
      return this;
    }

    /** Sends queries by POST rather than GET. Default: false. */
    post(post: boolean): this {
      this._post = checkBoolean('post', post);
      return this;
    }

    /** Whether to ask about names with no registrable domain, such as `intranet`. Default: false. */
    resolvePrivateAddresses(resolvePrivateAddresses: boolean): this {
      this._resolvePrivateAddresses = checkBoolean('resolvePrivateAddresses', resolvePrivateAddresses);
      return this;
    }

    /** Whether to ask about all other names. Default: true. */
    resolvePublicAddresses(resolvePublicAddresses: boolean): this {
      this._resolvePublicAddresses = checkBoolean('resolvePublicAddresses', resolvePublicAddresses);
      return this;
    }

    /** The server's own IP addresses, so that its name needs no look-up. Null restores `systemDns`. */
    bootstrapDnsHosts(bootstrapDnsHosts: readonly (InetAddress | string)[] | null): this;
    bootstrapDnsHosts(...bootstrapDnsHosts: (InetAddress | string)[]): this;
    bootstrapDnsHosts(...hosts: unknown[]): this {
      this._bootstrapDnsHosts = hosts.length === 1 && hosts[0] === null ? null : hosts.flat().map(toBootstrapHost);
      return this;
    }

    /** Looks up the server's own name, unless there are `bootstrapDnsHosts`. */
    systemDns(systemDns: Dns.Like): this {
      this._systemDns = asDns(systemDns, 'systemDns');
      return this;
    }

    /** @internal */
    [INSPECT](): string {
      return 'DnsOverHttps.Builder';
    }
  }

  export const DNS_MESSAGE: MediaType = MediaType.get('application/dns-message');

  /** `DNS_MESSAGE`, under the name that Java code knows it by. */
  export function getDNS_MESSAGE(): MediaType {
    return DNS_MESSAGE;
  }

  /** In bytes. */
  export const MAX_RESPONSE_SIZE = 64 * 1024;

  /** @internal */
  export function isPrivateHost(host: string): boolean {
    return PublicSuffixDatabase.get().getEffectiveTldPlusOne(host) === null;
  }
}

function hrefOf(url: URL): string {
  if (typeof url?.href !== 'string') throw wrongType('url', 'a string, HttpUrl or URL', url);
  return url.href;
}

function checkBoolean(name: string, value: boolean): boolean {
  if (typeof value !== 'boolean') throw wrongType(name, 'a boolean', value);
  return value;
}

function toBootstrapHost(host: unknown): InetAddress {
  const address = typeof host === 'string' ? InetAddress.parse(host) : host;
  if (address instanceof InetAddress) return address;
  throw wrongType('each of bootstrapDnsHosts', 'an InetAddress or the text of an IP address', host);
}
