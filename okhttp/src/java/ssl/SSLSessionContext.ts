import { IllegalArgumentException } from '@okhttp-ts/okio';
import { INSPECT, requireNumber } from '@okhttp-ts/okio/internal';
import type { SSLSession } from './SSLSession';

/** A resumed handshake carries no certificates, so they are kept here with the ticket. */
export interface ResumableSession {
  readonly ticket: Buffer;
  readonly session: SSLSession;
  /** When the full handshake happened. */
  readonly createdAt: number;
  /** When the first of the peer's certificates expires. */
  readonly notAfter: number;
}

/** The sessions that a client can resume. Only those whose peer the trust manager accepted get here. */
export class SSLSessionContext {
  /** Least recently stored first. */
  private readonly entries = new Map<string, ResumableSession>();
  private cacheSize = 1024;
  private timeoutSeconds = 24 * 60 * 60;

  get ids(): readonly Uint8Array[] {
    return [...this.entries.values()].map((it) => it.session.id);
  }

  /** How many sessions are kept. Zero is no limit. */
  get sessionCacheSize(): number {
    return this.cacheSize;
  }

  set sessionCacheSize(size: number) {
    this.cacheSize = nonNegative('size', size);
    this.trim();
  }

  /** For how many seconds after its full handshake a session may be resumed. Zero is no limit. */
  get sessionTimeout(): number {
    return this.timeoutSeconds;
  }

  set sessionTimeout(seconds: number) {
    this.timeoutSeconds = nonNegative('seconds', seconds);
  }

  /** @internal */
  get(key: string): ResumableSession | null {
    const entry = this.entries.get(key);
    if (entry === undefined) return null;
    const timesOutAt = entry.createdAt + (this.timeoutSeconds || Infinity) * 1000;
    if (Date.now() < Math.min(timesOutAt, entry.notAfter)) return entry;
    this.remove(key);
    return null;
  }

  /** @internal */
  put(key: string, entry: ResumableSession): void {
    this.remove(key);
    this.entries.set(key, entry);
    this.trim();
  }

  /** @internal */
  remove(key: string): void {
    this.entries.delete(key);
  }

  private trim(): void {
    for (const key of this.entries.keys()) {
      if (this.cacheSize === 0 || this.entries.size <= this.cacheSize) return;
      this.remove(key);
    }
  }

  /** Tickets hold secrets. @internal */
  [INSPECT](): string {
    return `SSLSessionContext(size=${this.entries.size})`;
  }
}

function nonNegative(name: string, value: number): number {
  requireNumber(name, value);
  if (value < 0) throw new IllegalArgumentException(`${name} < 0: ${value}`);
  return value;
}
