import { IOException } from '@okhttp-ts/okio';
import { wrongType } from '@okhttp-ts/okio/internal';
import { UnknownHostException } from '../../../java/exceptions';
import { InetAddress } from '../../../java/InetAddress';
import type { Dns } from '../../Dns';
import { TaskRunner } from '../concurrent/TaskRunner';
import { LookupDnsCall } from './LookupDnsCall';

// Addresses compare their Dns by identity, so equal input must give the very same adapter.
const adapters = new WeakMap<object, Dns>();

/** Returns `value` if it is a whole `Dns`, and otherwise its one adapter. */
export function asDns(value: Dns.Like, name = 'dns'): Dns {
  const { lookup, newCall } = (value ?? {}) as Partial<Dns>;
  if (typeof lookup === 'function' && typeof newCall === 'function') return value as Dns;
  if (typeof lookup !== 'function' && typeof value !== 'function') {
    throw wrongType(name, 'a function or an object with lookup()', value);
  }
  if (!adapters.has(value)) adapters.set(value, new LookupAdapter(value));
  return adapters.get(value)!;
}

class LookupAdapter implements Dns {
  constructor(private readonly delegate: Dns.Like) {}

  async lookup(hostname: string): Promise<readonly InetAddress[]> {
    const { delegate } = this;
    try {
      return toInetAddresses(hostname, await ('lookup' in delegate ? delegate.lookup(hostname) : delegate(hostname)));
    } catch (e) {
      throw isNodeDnsError(e) ? new UnknownHostException(`${hostname}: ${e.code}`, e) : e;
    }
  }

  newCall(request: Dns.Request): Dns.Call {
    return new LookupDnsCall(TaskRunner.INSTANCE, this, request);
  }

  toString(): string {
    // A function prints as its source, which has no place in an error message.
    const { delegate } = this;
    const described = typeof delegate === 'object' && (delegate as object).toString?.();
    return described && !described.startsWith('[object ') ? described : 'Dns';
  }
}

/** Checks what a `lookup` returned, and parses any addresses that it gave as text. */
function toInetAddresses(hostname: string, found: readonly (InetAddress | string)[]): readonly InetAddress[] {
  if (!Array.isArray(found)) throw wrongType('the result of lookup()', 'an array', found);
  return found.map((it: unknown) => {
    const address = typeof it === 'string' ? InetAddress.parse(it, hostname) : it;
    if (address instanceof InetAddress) return address;
    throw wrongType('each result of lookup()', 'an InetAddress or the text of an IP address', it);
  });
}

/** True for a failure of `node:dns`, on which most look-up functions are built. */
function isNodeDnsError(e: unknown): e is { code: string } {
  return !(e instanceof IOException) && /^(getaddrinfo|query)/.test((e as NodeJS.ErrnoException | null)?.syscall ?? '');
}
