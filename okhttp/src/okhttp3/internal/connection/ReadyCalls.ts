import { LinkedBlockingQueue } from '../../../java/BlockingQueue';
import type { AsyncCall } from './RealCall';
import { Roster } from './Roster';

interface Host {
  readonly key: unknown;
  running: number;
  /** Running and waiting calls together. */
  calls: number;
  /** Calls whose turn came while the host was full. They are older than any that are still in line. */
  readonly passedOver: LinkedBlockingQueue<Entry>;
}

interface Entry {
  readonly call: AsyncCall;
  readonly host: Host;
  readonly order: number;
}

/**
 * The dispatcher's waiting calls. It hands out the oldest one whose host has room, as a scan of
 * upstream's single queue does, but without looking at the blocked ones again each time.
 */
export class ReadyCalls implements Iterable<AsyncCall> {
  private readonly waiting = new Roster<AsyncCall>();
  private readonly line = new LinkedBlockingQueue<Entry>();
  private readonly hosts = new Map<unknown, Host>();
  /** Hosts with passed-over calls that may have room by now. */
  private readonly freed = new Set<Host>();
  private nextOrder = 0;
  private withdrawnSinceRequeue = 0;

  get size(): number {
    return this.waiting.size;
  }

  [Symbol.iterator](): Iterator<AsyncCall> {
    return this.waiting[Symbol.iterator]();
  }

  add(call: AsyncCall): void {
    const key = hostKey(call);
    let host = this.hosts.get(key);
    if (host === undefined)
      this.hosts.set(key, (host = { key, running: 0, calls: 0, passedOver: new LinkedBlockingQueue() }));
    host.calls++;
    this.waiting.add(call);
    this.joinLine(call, host);
  }

  /** Withdraws a waiting call. Its entry is skipped when its turn comes. */
  remove(call: AsyncCall): boolean {
    if (!this.waiting.delete(call)) return false;
    this.leave(this.hostOf(call));
    if (++this.withdrawnSinceRequeue > this.waiting.size + this.hosts.size) this.requeue();
    return true;
  }

  /** Takes the next call that may run, and counts it against its host until `finished`. */
  take(maxRequestsPerHost: number): AsyncCall | null {
    for (let entry; (entry = this.nextPassedOver(maxRequestsPerHost) ?? this.nextInLine());) {
      if (!this.waiting.has(entry.call)) continue;
      if (entry.host.running < maxRequestsPerHost) {
        entry.host.running++;
        this.waiting.delete(entry.call);
        return entry.call;
      }
      entry.host.passedOver.add(entry);
    }
    return null;
  }

  finished(call: AsyncCall): void {
    const host = this.hostOf(call);
    host.running--;
    if (host.passedOver.size > 0) this.freed.add(host);
    this.leave(host);
  }

  hostLimitChanged(): void {
    for (const host of this.hosts.values()) this.freed.add(host);
  }

  /** Drops the entries of withdrawn calls, whose turn may never come while long calls run. */
  private requeue(): void {
    this.withdrawnSinceRequeue = 0;
    this.freed.clear();
    this.line.clear();
    for (const host of this.hosts.values()) host.passedOver.clear();
    for (const call of this.waiting) this.joinLine(call, this.hostOf(call));
  }

  private joinLine(call: AsyncCall, host: Host): void {
    this.line.add({ call, host, order: this.nextOrder++ });
  }

  private hostOf(call: AsyncCall): Host {
    return this.hosts.get(hostKey(call))!;
  }

  private nextPassedOver(maxRequestsPerHost: number): Entry | null {
    let oldest: Host | null = null;
    for (const host of this.freed) {
      if (host.passedOver.size === 0 || host.running >= maxRequestsPerHost) this.freed.delete(host);
      else if (oldest === null || host.passedOver.peek()!.order < oldest.passedOver.peek()!.order) oldest = host;
    }
    return oldest?.passedOver.remove() ?? null;
  }

  private nextInLine(): Entry | null {
    return this.line.size === 0 ? null : this.line.remove();
  }

  private leave(host: Host): void {
    if (--host.calls === 0) this.hosts.delete(host.key);
  }
}

/** A web socket does not count against its host. */
function hostKey(call: AsyncCall): unknown {
  return call.call.forWebSocket ? call : call.host;
}
