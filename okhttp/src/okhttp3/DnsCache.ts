import { System } from '@okhttp-ts/okio';
import { INSPECT, wrongType } from '@okhttp-ts/okio/internal';
import { TaskRunner } from './internal/concurrent/TaskRunner';
import { RealDnsCache } from './internal/dns/RealDnsCache';

/**
 * Keeps DNS answers in memory, merges identical queries in flight, and refreshes an answer that is
 * asked for shortly before it expires. All durations are in milliseconds.
 */
export class DnsCache {
  /** @internal */
  readonly delegate: RealDnsCache;

  get minimumTimeToLive(): number {
    return this.delegate.minimumTimeToLive;
  }

  get maximumTimeToLive(): number {
    return this.delegate.maximumTimeToLive;
  }

  get failureTimeToLive(): number {
    return this.delegate.failureTimeToLive;
  }

  get revalidateBeforeExpire(): number {
    return this.delegate.revalidateBeforeExpire;
  }

  get maxSize(): number {
    return this.delegate.maxSize;
  }

  /** The entries held: one for each name and record type. */
  get size(): number {
    return this.delegate.size;
  }

  /** Queries that went to the DNS server. */
  get networkCount(): number {
    return this.delegate.networkCount;
  }

  /** Queries answered from memory. One that also starts a refresh counts in `networkCount` too. */
  get hitCount(): number {
    return this.delegate.hitCount;
  }

  get requestCount(): number {
    return this.delegate.requestCount;
  }

  constructor(options: DnsCache.Options = {}) {
    if (typeof options !== 'object' || options === null) throw wrongType('options', 'an object', options);
    this.delegate = new RealDnsCache(TaskRunner.INSTANCE, System, {
      minimumTimeToLive: options.minimumTimeToLive ?? 10_000,
      maximumTimeToLive: options.maximumTimeToLive ?? 300_000,
      failureTimeToLive: options.failureTimeToLive ?? 10_000,
      revalidateBeforeExpire: options.revalidateBeforeExpire ?? 2_000,
      maxEntryCount: options.maxEntryCount ?? 1000,
    });
  }

  /** Forgets everything. Queries in flight still reach their callers, but are not stored. */
  evictAll(): void {
    this.delegate.evictAll();
  }

  /** @internal */
  [INSPECT](): string {
    return `DnsCache{size=${this.size}, hitCount=${this.hitCount}, networkCount=${this.networkCount}}`;
  }
}

export namespace DnsCache {
  export interface Options {
    /** A shorter time to live is raised to this. Default: 10 seconds. */
    minimumTimeToLive?: number;
    /** A longer time to live is cut to this. Default: 5 minutes. */
    maximumTimeToLive?: number;
    /** How long a failure or an empty answer is kept. Default: 10 seconds. */
    failureTimeToLive?: number;
    /** A hit this close to expiry also starts a refresh. Default: 2 seconds. */
    revalidateBeforeExpire?: number;
    /** The cache is cut back to this many entries when it reaches twice as many. Default: 1,000. */
    maxEntryCount?: number;
  }
}
