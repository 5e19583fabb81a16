import { System } from '@okhttp-ts/okio';
import { yieldToEventLoop } from '@okhttp-ts/okio/internal';

const MAX_SIZE = 16 * 1024 * 1024;
/** Roughly what the objects of one value take, apart from its bytes. */
const OVERHEAD = 2048;
/** This bounds how long a change that another process made can go unnoticed. */
const TRUST_NANOS = 1e9;
const IDLE_NANOS = 10e9;
const HITS_PER_TURN = 128;

/** A copy in memory of an entry on disk. */
export interface HotEntry<T> {
  readonly value: T;
  readonly byteCount: number;
  /** How the entry's file looked before it was read, if that is known. */
  readonly stamp: string | null;
}

/** Copies of entries that are read again and again. Each is trusted for a second after it is offered. */
export class HotEntries<T> {
  /** In the order that they were offered. */
  private readonly slots = new Map<string, HotEntry<T> & { offeredAt: number }>();
  private size = 0;
  private hitCount = 0;
  private turn: Promise<void> | null = null;

  get(key: string): HotEntry<T> | null {
    return this.slots.get(key) ?? null;
  }

  isTrusted(key: string): boolean {
    return System.nanoTime() - (this.slots.get(key)?.offeredAt ?? -Infinity) < TRUST_NANOS;
  }

  /** When full, this evicts only what is idle. Otherwise a working set that is slightly too large would get no hits. */
  offer(key: string, entry: HotEntry<T>): void {
    const now = System.nanoTime();
    const fits = (): boolean => this.size + entry.byteCount + OVERHEAD <= MAX_SIZE;
    this.delete(key);
    for (const [oldest, slot] of fits() ? [] : this.slots) {
      if (fits() || now - slot.offeredAt < IDLE_NANOS) break;
      this.delete(oldest);
    }
    if (!fits()) return;
    this.slots.set(key, { ...entry, offeredAt: now });
    this.size += entry.byteCount + OVERHEAD;
  }

  /** A hit does no I/O, so a loop of them would starve timers and sockets unless it awaited this. */
  pace(): Promise<void> | null {
    if (this.turn === null && ++this.hitCount % HITS_PER_TURN === 0) {
      this.turn = yieldToEventLoop().then(() => void (this.turn = null));
    }
    return this.turn;
  }

  delete(key: string): void {
    const slot = this.slots.get(key);
    if (slot === undefined) return;
    this.size -= slot.byteCount + OVERHEAD;
    this.slots.delete(key);
  }

  clear(): void {
    this.slots.clear();
    this.size = 0;
  }
}
