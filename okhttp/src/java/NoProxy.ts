import { domainToASCII } from 'node:url';
import { InetAddress } from './InetAddress';

/** The parts of a `URL` that decide on a proxy. */
export type Origin = Pick<URL, 'protocol' | 'hostname' | 'port'>;

/** A host in the forms that rules test: `address` is null unless it is an IP address. */
interface Host {
  readonly name: string;
  readonly address: InetAddress | null;
}

interface Rule {
  readonly port: number | null;
  readonly matches: (host: Host) => boolean;
}

/** The hosts that bypass a proxy: loopback, and those that a `no_proxy` list names. No name is looked up. */
export class NoProxy {
  private readonly rules: readonly Rule[];

  constructor(readonly list: string) {
    this.rules = list
      .toLowerCase()
      .split(/[\s,;"']+/)
      .flatMap((entry) => parseRule(entry) ?? []);
  }

  includes(url: Origin): boolean {
    const host = { name: url.hostname.replace(/\.$/, ''), address: InetAddress.parse(url.hostname) };
    if (host.name === 'localhost' || host.address?.isLoopbackAddress || host.address?.isAnyLocalAddress) return true;
    const port = Number(url.port || (url.protocol === 'https:' ? 443 : 80));
    return this.rules.some((rule) => (rule.port ?? port) === port && rule.matches(host));
  }
}

/** Returns null for an entry that can match nothing, which leaves the proxy in use. */
function parseRule(entry: string): Rule | null {
  entry = entry.replace(/^[a-z]+:\/\/|\/$/g, '');
  // The colons of an IPv6 address without brackets start no port.
  const [, pattern = entry, port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  const matches = pattern === '*' ? () => true : (parseNetwork(pattern) ?? parseDomain(pattern));
  return matches && { port: port === undefined ? null : Number(port), matches };
}

/** An IP address, a CIDR block, or leading octets such as `10.1.*`. */
function parseNetwork(pattern: string): Rule['matches'] | null {
  const octets = /^(\d+(?:\.\d+){0,2})(?:\.\*)+$/.exec(pattern)?.[1].split('.');
  if (octets) return parseNetwork(`${[...octets, 0, 0, 0].slice(0, 4).join('.')}/${8 * octets.length}`);

  const [, literal = '', prefix] = /^([^/]*)(?:\/(\d+))?$/.exec(pattern) ?? [];
  const network = InetAddress.parse(literal)?.address;
  if (network === undefined) return null;
  const bits = Number(prefix ?? 8 * network.length);
  if (bits > 8 * network.length) return null;
  const mask = network.map((_, i) => 0xff00 >> Math.min(Math.max(bits - 8 * i, 0), 8));
  return ({ address }) => {
    const bytes = address?.address;
    return bytes?.length === network.length && bytes.every((byte, i) => ((byte ^ network[i]) & mask[i]) === 0);
  };
}

/** A domain covers itself and its subdomains, with or without a leading `.` or `*.`. */
function parseDomain(pattern: string): Rule['matches'] | null {
  const domain = /[/?#\\]/.test(pattern) ? '' : domainToASCII(pattern.replace(/^\*?\.?|\.$/g, ''));
  if (domain === '') return null;
  return ({ name, address }) => address === null && (name === domain || name.endsWith(`.${domain}`));
}
