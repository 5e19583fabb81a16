import { IllegalArgumentException, IllegalStateException, IOException, TimeUnit } from '@okhttp-ts/okio';
import { requireNumber } from '@okhttp-ts/okio/internal';
import type { DnsCache } from '../../DnsCache';
import type { TaskRunner } from '../concurrent/TaskRunner';
import type { DnsMessage, Question } from './DnsMessage';
import type { DnsQuery } from './DnsQuery';
import { MemoryCache, type TimeSource } from './MemoryCache';

export class RealDnsCache {
  readonly minimumTimeToLive: number;
  readonly maximumTimeToLive: number;
  readonly failureTimeToLive: number;
  readonly revalidateBeforeExpire: number;
  private readonly cache: EntryCache;

  get size(): number {
    return this.cache.size;
  }

  get maxSize(): number {
    return this.cache.maxSize;
  }

  networkCount = 0;
  hitCount = 0;
  requestCount = 0;

  constructor(
    readonly taskRunner: TaskRunner,
    readonly timeSource: TimeSource,
    options: Required<DnsCache.Options>,
  ) {
    for (const [name, value] of Object.entries(options)) requireNumber(name, value);
    this.minimumTimeToLive = options.minimumTimeToLive;
    this.maximumTimeToLive = options.maximumTimeToLive;
    this.failureTimeToLive = options.failureTimeToLive;
    this.revalidateBeforeExpire = options.revalidateBeforeExpire;
    this.cache = new EntryCache(timeSource, options.maxEntryCount);
    if (Object.values(options).some((it) => it < 0) || this.maximumTimeToLive < this.minimumTimeToLive) {
      throw new IllegalArgumentException('Failed requirement.');
    }
  }

  evictAll(): void {
    this.cache.evictAll();
  }

  /** Puts this cache in front of `delegate`. */
  wrap(delegate: DnsQuery.Factory): DnsQuery.Factory {
    return {
      newQuery: (question) => {
        const entry = this.cache.computeIfAbsent(question.key, () => new Entry());
        return new CacheQuery(this, question, delegate, entry);
      },
    };
  }
}

class EntryCache extends MemoryCache<string, Entry> {
  protected lastRequestedAt(now: number, { inFlightCall, result, lastRequestedAt }: Entry): number | null {
    return inFlightCall !== null || (result !== null && now < result.expireAt) ? lastRequestedAt : null;
  }
}

/** Answers from its entry, or waits for the entry's one query in flight, which it starts if need be. */
class CacheQuery implements DnsQuery, DnsQuery.Callback {
  private callback: DnsQuery.Callback | null = null;

  constructor(
    private readonly owner: RealDnsCache,
    private readonly question: Question,
    private readonly delegate: DnsQuery.Factory,
    private readonly entry: Entry,
  ) {}

  enqueue(callback: DnsQuery.Callback): void {
    if (this.callback !== null) throw new IllegalStateException('already enqueued');
    this.callback = callback;

    const { owner, entry } = this;
    const { result } = entry;
    const now = owner.timeSource.nanoTime();
    const useCached = result !== null && now < result.expireAt;
    const needsQuery = entry.inFlightCall === null && (result === null || now >= result.revalidateAt);
    const query = needsQuery ? this.delegate.newQuery(this.question) : null;

    entry.lastRequestedAt = now;
    if (query !== null) entry.inFlightCall = { sentAt: now, queries: new Set() };
    if (!useCached) entry.inFlightCall!.queries.add(this);

    owner.requestCount++;
    if (query !== null) {
      owner.networkCount++;
      query.enqueue(this);
    }
    if (useCached) {
      owner.hitCount++;
      this.deliverLater(result.outcome);
    }
  }

  /** Leaves the transport's query running, since its answer is still worth keeping. */
  cancel(): void {
    if (this.entry.inFlightCall?.queries.delete(this)) this.deliverLater(new IOException('canceled'));
  }

  onResponse(dnsResponse: DnsMessage): void {
    const { minimumTimeToLive, maximumTimeToLive, failureTimeToLive } = this.owner;
    if (dnsResponse.answers.length === 0) return this.complete(dnsResponse, failureTimeToLive);
    const shortest = dnsResponse.answers.reduce((min, it) => Math.min(min, it.timeToLive * 1000), maximumTimeToLive);
    this.complete(dnsResponse, Math.max(shortest, minimumTimeToLive));
  }

  onFailure(e: IOException): void {
    this.complete(e, this.owner.failureTimeToLive);
  }

  private complete(outcome: Outcome, timeToLive: number): void {
    const { sentAt, queries } = this.entry.inFlightCall!;
    const after = (millis: number): number => sentAt + TimeUnit.MILLISECONDS.toNanos(millis > 0 ? millis : 0);
    this.entry.inFlightCall = null;
    this.entry.result = {
      outcome,
      revalidateAt: after(timeToLive - this.owner.revalidateBeforeExpire),
      expireAt: after(timeToLive),
    };
    for (const query of queries) query.deliver(outcome);
  }

  private deliverLater(outcome: Outcome): void {
    this.owner.taskRunner.newQueue().execute(`${this.question.name} dns`, () => this.deliver(outcome));
  }

  private deliver(outcome: Outcome): void {
    if (outcome instanceof IOException) this.callback!.onFailure(outcome);
    else this.callback!.onResponse(outcome);
  }
}

class Entry {
  lastRequestedAt: number | null = null;
  inFlightCall: InFlightCall | null = null;
  result: Result | null = null;
}

interface InFlightCall {
  readonly sentAt: number;
  /** Who is waiting for the answer. A refresh may have nobody. */
  readonly queries: Set<CacheQuery>;
}

interface Result {
  readonly revalidateAt: number;
  readonly expireAt: number;
  readonly outcome: Outcome;
}

type Outcome = DnsMessage | IOException;
