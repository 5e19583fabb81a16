import { IllegalArgumentException } from '@okhttp-ts/okio';

/** A monotonic clock, such as `System`. */
export interface TimeSource {
  nanoTime(): number;
}

/**
 * A map that keeps its most recently used entries. Evicting visits every entry, so it waits until
 * the map is twice its size and then removes half.
 */
export abstract class MemoryCache<K, V> {
  get size(): number {
    return this.entries.size;
  }

  private readonly entries = new Map<K, V>();

  constructor(
    readonly timeSource: TimeSource,
    readonly maxSize: number,
  ) {
    if (maxSize < 0) throw new IllegalArgumentException('Failed requirement.');
  }

  /** When `value` was last used, or null if it has expired. */
  protected abstract lastRequestedAt(now: number, value: V): number | null;

  computeIfAbsent(key: K, computeValue: () => V): V {
    if (this.maxSize === 0) return computeValue();
    const { entries } = this;
    if (entries.has(key)) return entries.get(key)!;

    const created = computeValue();
    // Computing may itself have stored a value.
    if (entries.has(key)) return entries.get(key)!;
    entries.set(key, created);
    if (entries.size >= 2 * this.maxSize) this.evict(entries.size - this.maxSize);
    return created;
  }

  evictAll(): void {
    this.entries.clear();
  }

  /** Removes every expired entry, and then the least recently used until `count` are gone. */
  evict(count: number): void {
    const now = this.timeSource.nanoTime();
    const targetSize = this.entries.size - count;
    const live: { key: K; usedAt: number }[] = [];
    for (const [key, value] of this.entries) {
      const usedAt = this.lastRequestedAt(now, value);
      if (usedAt === null) this.entries.delete(key);
      else live.push({ key, usedAt });
    }
    for (const { key } of live.sort((a, b) => a.usedAt - b.usedAt)) {
      if (this.entries.size <= targetSize) break;
      this.entries.delete(key);
    }
  }
}
