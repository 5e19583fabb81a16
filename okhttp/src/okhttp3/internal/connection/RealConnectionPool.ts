import { IllegalArgumentException, System, type TimeUnit } from '@okhttp-ts/okio';
import { yieldToEventLoop } from '@okhttp-ts/okio/internal';
import type { Address } from '../../Address';
import type { Route } from '../../Route';
import { Task } from '../concurrent/Task';
import type { TaskQueue } from '../concurrent/TaskQueue';
import type { TaskRunner } from '../concurrent/TaskRunner';
import { Platform } from '../platform/Platform';
import { okHttpName } from '../UtilJvm';
import type { ConnectionListener } from './ConnectionListener';
import { ConnectionOffers } from './ConnectionOffers';
import { IdleConnections } from './IdleConnections';
import type { RealCall } from './RealCall';
import type { RealConnection } from './RealConnection';

/** Long enough for a caller that is about to make its next call to take its connection back. */
const EXCESS_DELAY_NANOS = 1e6;
/** How often, at most, calls are checked for leaks. */
const LEAK_CHECK_NANOS = 1e9;

export class RealConnectionPool {
  readonly keepAliveDurationNs: number;
  private readonly cleanupQueue: TaskQueue;
  private readonly cleanupTask: Task = new CleanupTask(this);
  private readonly connections = new Set<RealConnection>();
  private readonly offers = new ConnectionOffers();
  private readonly idle = new IdleConnections();
  private nextOrder = 0;
  private weakenedAtNs = -Infinity;

  constructor(
    taskRunner: TaskRunner,
    private readonly maxIdleConnections: number,
    keepAliveDuration: number,
    timeUnit: TimeUnit,
    readonly connectionListener: ConnectionListener,
  ) {
    if (keepAliveDuration <= 0) throw new IllegalArgumentException(`keepAliveDuration <= 0: ${keepAliveDuration}`);
    this.keepAliveDurationNs = Math.max(1, timeUnit.toNanos(keepAliveDuration));
    this.cleanupQueue = taskRunner.newQueue();
  }

  idleConnectionCount(): number {
    return this.idle.size;
  }

  get hasExcess(): boolean {
    return this.idle.size > this.maxIdleConnections;
  }

  connectionCount(): number {
    return this.connections.size;
  }

  /** Gives `call` the oldest healthy connection that can carry it, and drops the unhealthy ones on the way. */
  callAcquirePooledConnection(
    doExtensiveHealthChecks: boolean,
    address: Address,
    call: RealCall,
    routes: readonly Route[] | null,
    requireMultiplexed: boolean,
  ): RealConnection | null {
    const candidates = this.offers.candidates(address.url, routes, requireMultiplexed);
    for (let i = candidates.length - 1; i >= 0; i = Math.min(i, candidates.length) - 1) {
      const connection = candidates[i];
      if ((requireMultiplexed && !connection.isMultiplexed) || !connection.isEligible(address, routes)) continue;
      if (connection.isHealthy(doExtensiveHealthChecks)) {
        call.acquireConnectionNoEvents(connection);
        return connection;
      }
      if (connection.calls.length === 0) this.evict(connection);
      else connection.noNewExchanges();
    }
    return null;
  }

  put(connection: RealConnection): void {
    connection.poolOrder = this.nextOrder++;
    this.connections.add(connection);
    if (connection.calls.length === 0) this.idle.add(connection);
    this.offers.added(connection);
    this.offers.update(connection);
    this.scheduleCloser(Math.min(LEAK_CHECK_NANOS, this.keepAliveDurationNs));
  }

  callAdded(connection: RealConnection): void {
    this.idle.delete(connection);
    this.offers.update(connection);
  }

  updateOffer(connection: RealConnection): void {
    this.offers.update(connection);
  }

  /** Returns true if the connection has left the pool, and the caller must close it. */
  connectionBecameIdle(connection: RealConnection): boolean {
    if (connection.acceptsNoExchanges || this.maxIdleConnections === 0) {
      this.remove(connection);
      return true;
    }
    if (connection.poolOrder !== -1) this.idle.add(connection);
    // In any other case, the closer is due before this connection can expire.
    if (this.hasExcess) this.scheduleCloser(EXCESS_DELAY_NANOS);
    if (this.keepAliveDurationNs < LEAK_CHECK_NANOS) this.scheduleCloser(this.keepAliveDurationNs);
    return false;
  }

  evictAll(): void {
    for (const connection of [...this.connections]) {
      if (connection.calls.length === 0) this.evict(connection);
    }
  }

  /**
   * Closes every connection that has been idle too long, and the longest idle beyond the limit.
   * Returns the nanoseconds until there may be more to do, zero if it closed any, or -1 if the pool is empty.
   */
  closeConnections(now: number): number {
    const sizeBefore = this.connections.size;
    if (now - this.weakenedAtNs >= LEAK_CHECK_NANOS) {
      this.weakenedAtNs = now;
      for (const connection of [...this.connections]) {
        if (connection.calls.length > 0 && this.pruneAndGetAllocationCount(connection) === 0) this.evict(connection);
      }
    }

    const { idle } = this;
    const nanosLeft = (connection: RealConnection): number => connection.idleAtNs + this.keepAliveDurationNs - now;
    while (idle.oldest !== null && (this.hasExcess || nanosLeft(idle.oldest) <= 0)) {
      this.evict(idle.oldest);
    }
    if (this.connections.size < sizeBefore) return 0;
    if (idle.oldest !== null) return nanosLeft(idle.oldest);
    return this.connections.size > 0 ? this.keepAliveDurationNs : -1;
  }

  /** Forgets calls that were collected with their response still open, and returns how many are left. */
  private pruneAndGetAllocationCount(connection: RealConnection): number {
    for (const reference of [...connection.calls]) {
      reference.weaken();
      if (reference.get() !== null) continue;

      const { url } = connection.route().address;
      const message = `A connection to ${url.toString()} was leaked. Did you forget to close a response body?`;
      Platform.get().logCloseableLeak(message, reference.callStackTrace);
      // Its unread bytes make an HTTP/1 connection useless.
      if (!connection.isMultiplexed) connection.retire();
      connection.dropReference(reference);
    }
    return connection.calls.length;
  }

  scheduleCloser(delayNanos = 0): void {
    this.cleanupQueue.schedule(this.cleanupTask, delayNanos);
  }

  private evict(connection: RealConnection): void {
    if (connection.poolOrder === -1) return;
    this.remove(connection);
    connection.socket().close();
    this.connectionListener.connectionClosed(connection);
  }

  /** `connection` must be idle. */
  private remove(connection: RealConnection): void {
    connection.retire();
    if (!this.connections.delete(connection)) return;
    this.offers.removed(connection);
    connection.poolOrder = -1;
    this.idle.delete(connection);
    if (this.connections.size === 0) this.cleanupQueue.cancelAll();
  }
}

class CleanupTask extends Task {
  constructor(private readonly pool: RealConnectionPool) {
    super(`${okHttpName} ConnectionPool connection closer`);
  }

  async runOnce(): Promise<number> {
    // A task can start between two microtasks, when callers that have just finished are yet to make their next calls.
    if (this.pool.hasExcess) await yieldToEventLoop();
    const delayNanos = this.pool.closeConnections(System.nanoTime());
    // With a keep-alive of nanoseconds, waiting for busy connections would never let the event loop turn.
    return delayNanos > 0 && this.pool.idleConnectionCount() === 0
      ? Math.max(delayNanos, LEAK_CHECK_NANOS)
      : delayNanos;
  }
}
