import { System } from '@okhttp-ts/okio';
import { yieldToEventLoop } from '@okhttp-ts/okio/internal';

const MAX_SIZE = 8 * 1024 * 1024;
/** Roughly what the objects of one value take, apart from its bytes. */
const OVERHEAD = 2048;
/** This bounds how long a change that another process made can go unnoticed. */
const LIFETIME_NANOS = 1e9;
const HITS_PER_TURN = 128;

/** Copies in memory of entries that were just read from disk, each good for a second. */
export class HotEntries<T> {
  /** In order of expiry. */
  private readonly slots = new Map<string, { value: T; size: number; expiresAt: number }>();
  private size = 0;
  private hitCount = 0;
  private turn: Promise<void> | null = null;

  get(key: string): T | null {
    const slot = this.slots.get(key);
    return slot !== undefined && System.nanoTime() < slot.expiresAt ? slot.value : null;
  }

  /** When full, this keeps what it has: evicting would leave a working set that is slightly too large with no hits. */
  offer(key: string, value: T, byteCount: number): void {
    const now = System.nanoTime();
    this.delete(key);
    for (const [oldest, slot] of this.slots) {
      if (now < slot.expiresAt) break;
      this.delete(oldest);
    }

    const size = byteCount + OVERHEAD;
    if (this.size + size > MAX_SIZE) return;
    this.slots.set(key, { value, size, expiresAt: now + LIFETIME_NANOS });
    this.size += size;
  }

  /** A hit does no I/O, so a loop of them would starve timers and sockets unless it awaited this. */
  pace(): Promise<void> | null {
    if (this.turn === null && ++this.hitCount % HITS_PER_TURN === 0) {
      this.turn = yieldToEventLoop().then(() => void (this.turn = null));
    }
    return this.turn;
  }

  clear(): void {
    this.slots.clear();
    this.size = 0;
  }

  private delete(key: string): void {
    this.size -= this.slots.get(key)?.size ?? 0;
    this.slots.delete(key);
  }
}
