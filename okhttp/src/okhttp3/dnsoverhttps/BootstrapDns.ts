import { UnknownHostException } from '../../java/exceptions';
import type { InetAddress } from '../../java/InetAddress';

/** Knows the addresses of the DNS server itself, and of nothing else. */
export class BootstrapDns {
  constructor(
    private readonly dnsHostname: string,
    private readonly dnsServers: readonly InetAddress[],
  ) {}

  lookup(hostname: string): readonly InetAddress[] {
    if (hostname === this.dnsHostname) return this.dnsServers;
    throw new UnknownHostException(`BootstrapDns called for ${hostname} instead of ${this.dnsHostname}`);
  }

  toString(): string {
    return 'BootstrapDns';
  }
}
