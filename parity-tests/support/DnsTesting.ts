import type { IOException } from '@okhttp-ts/okio';
import { LinkedBlockingQueue } from '../../okhttp/src/java/BlockingQueue';
import { InetAddress } from '../../okhttp/src/java/InetAddress';
import type { Dns } from '../../okhttp/src/okhttp3/Dns';
import { asDns } from '../../okhttp/src/okhttp3/internal/dns/asDns';

/** A call to `onRecords`, or one to `onFailure`. */
export interface DnsEvent {
  last?: boolean;
  records?: readonly Dns.Record[];
  failure?: IOException;
}

/** The two ways to ask a `Dns`. */
export const ENTRY_POINTS = ['Lookup', 'NewCall'] as const;
export type EntryPoint = (typeof ENTRY_POINTS)[number];

export function ip(literal: string): InetAddress {
  return InetAddress.parse(literal)!;
}

/** Enqueues `call`, and records what its callback hears. */
export function toEventsQueue(call: Dns.Call): LinkedBlockingQueue<DnsEvent> {
  const events = new LinkedBlockingQueue<DnsEvent>();
  call.enqueue({
    onRecords: (_call, last, records) => events.add({ last, records }),
    onFailure: (_call, failure) => events.add({ failure }),
  });
  return events;
}

/** Makes route selection reach `dns` through `entryPoint`. */
export function forceEntryPoint(dns: Dns, entryPoint: EntryPoint): Dns {
  return entryPoint === 'Lookup' ? asDns((hostname) => dns.lookup(hostname)) : dns;
}
