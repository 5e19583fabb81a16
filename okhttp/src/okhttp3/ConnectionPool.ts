import { TimeUnit } from '@okhttp-ts/okio';
import { INSPECT, requireNumber, wrongType } from '@okhttp-ts/okio/internal';
import { TaskRunner } from './internal/concurrent/TaskRunner';
import { ConnectionListener } from './internal/connection/ConnectionListener';
import { RealConnectionPool } from './internal/connection/RealConnectionPool';

/** Keeps connections for reuse. It limits the idle ones only: calls open as many as they need. */
export class ConnectionPool {
  /** @internal */
  readonly delegate: RealConnectionPool;

  /** By default up to 5 idle connections are kept, for up to 5 minutes. A given duration is in milliseconds. */
  constructor(maxIdleConnections?: number, keepAliveDuration?: number, timeUnit?: TimeUnit);
  /** @internal */
  constructor(
    maxIdleConnections: number,
    keepAliveDuration: number,
    timeUnit: TimeUnit,
    taskRunner?: TaskRunner,
    connectionListener?: ConnectionListener,
  );
  constructor(
    maxIdleConnections = 5,
    keepAliveDuration?: number,
    timeUnit: TimeUnit = TimeUnit.MILLISECONDS,
    taskRunner: TaskRunner = TaskRunner.INSTANCE,
    connectionListener: ConnectionListener = ConnectionListener.NONE,
  ) {
    if (!(timeUnit instanceof TimeUnit)) throw wrongType('timeUnit', 'a TimeUnit', timeUnit);
    keepAliveDuration ??= timeUnit.convert(5, TimeUnit.MINUTES);
    requireNumber('maxIdleConnections', maxIdleConnections);
    requireNumber('keepAliveDuration', keepAliveDuration);
    this.delegate = new RealConnectionPool(
      taskRunner,
      maxIdleConnections,
      keepAliveDuration,
      timeUnit,
      connectionListener,
    );
  }

  idleConnectionCount(): number {
    return this.delegate.idleConnectionCount();
  }

  connectionCount(): number {
    return this.delegate.connectionCount();
  }

  /** @internal */
  get connectionListener(): ConnectionListener {
    return this.delegate.connectionListener;
  }

  /** Closes the idle connections. */
  evictAll(): void {
    this.delegate.evictAll();
  }

  /** @internal */
  [INSPECT](): string {
    return `ConnectionPool{connections=${this.connectionCount()}, idle=${this.idleConnectionCount()}}`;
  }
}
