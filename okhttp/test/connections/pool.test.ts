import { MockResponse } from '@okhttp-ts/mockwebserver';
import { type Address, ConnectionPool, InetSocketAddress, Request, TimeUnit } from '@okhttp-ts/okhttp';
import { System } from '@okhttp-ts/okio';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { TestValueFactory } from '../../../parity-tests/support/TestValueFactory';
import { eventually } from '../../../parity-tests/support/waiting';
import { FastFallbackExchangeFinder } from '../../src/okhttp3/internal/connection/FastFallbackExchangeFinder';
import type { RealConnection } from '../../src/okhttp3/internal/connection/RealConnection';
import { RealRoutePlanner } from '../../src/okhttp3/internal/connection/RealRoutePlanner';
import { MAX_FAILED_ROUTES, RouteDatabase } from '../../src/okhttp3/internal/connection/RouteDatabase';
import { SequentialExchangeFinder } from '../../src/okhttp3/internal/connection/SequentialExchangeFinder';

const rule = new OkHttpClientTestRule();
const factory = new TestValueFactory();

describe('the cost of a call', () => {
  const target = factory.newAddress({ uriHost: 'target.test', uriPort: 80 });

  /**
   * Fills a pool with `count` other connections, and counts the connections whose state is looked at
   * while a call takes one to the target, gives it back, and the pool cleans up.
   */
  function connectionsVisited(count: number, addressOf: (i: number) => Address, busy: boolean): number {
    const pool = factory.newConnectionPool({ keepAliveNanos: 3600e9 });
    const holder = rule.newClient();
    const visited = new Set<RealConnection>();
    const add = (address: Address) => {
      const connection = factory.newConnection(pool, factory.newRoute(address), System.nanoTime());
      const watch = (key: keyof RealConnection, value: unknown = connection[key]) =>
        Object.defineProperty(connection, key, {
          get: () => (visited.add(connection), value),
          set: (it) => (value = it),
        });
      for (const key of ['calls', 'idleAtNs', 'poolOrder', 'route'] as const) watch(key);
      return connection;
    };

    const calls = Array.from({ length: count }, (_, i) => {
      const connection = add(addressOf(i));
      const call = busy ? factory.newCall(holder, target) : null;
      call?.acquireConnectionNoEvents(connection);
      return call;
    });
    add(target);
    // The search for leaks visits everything, but runs at most once a second.
    const now = System.nanoTime();
    pool.closeConnections(now);

    visited.clear();
    const call = factory.newCall(holder, target);
    expect(pool.callAcquirePooledConnection(false, target, call, null, false)).not.toBeNull();
    call.releaseConnectionNoEvents();
    pool.closeConnections(now);
    const result = visited.size;
    expect(pool.connectionCount()).toBe(calls.length + 1);
    return result;
  }

  test.each([
    ['1,000 pooled hosts', 1_000, (i: number) => factory.newAddress({ uriHost: `host${i}.test`, uriPort: 80 }), false],
    [
      '1,000 ports of its host',
      1_000,
      (i: number) => factory.newAddress({ uriHost: 'target.test', uriPort: 81 + i }),
      false,
    ],
    ['10,000 idle connections to its host', 10_000, () => target, false],
    ['10,000 busy connections to its host', 10_000, () => target, true],
  ])('does not grow with %s', (_what, count, addressOf, busy) => {
    expect(connectionsVisited(count, addressOf, busy)).toBe(connectionsVisited(10, addressOf, busy));
  });

  test.each([true, false])('has no wait in it if a connection is pooled (fastFallback %s)', (fastFallback) => {
    const connectionPool = factory.newConnectionPool();
    const pooled = factory.newConnection(connectionPool, factory.newRoute(target));
    const planner = new RealRoutePlanner({
      ...factory.newRoutePlanner(rule.newClient(), target).options,
      connectionPool,
    });
    const finder = fastFallback
      ? new FastFallbackExchangeFinder(planner, factory.taskFaker.taskRunner)
      : new SequentialExchangeFinder(planner);
    expect(finder.find()).toBe(pooled);
  });
});

describe('ConnectionPool', () => {
  async function usePool(pool: ConnectionPool, callCount: number) {
    const server = await rule.newServer();
    server.dispatcher = () => new MockResponse.Builder().body('a').bodyDelay(20).build();
    const client = rule.newClientBuilder().connectionPool(pool).build();
    const calls = Array.from({ length: callCount }, () => client.newCall(new Request({ url: server.url('/') })));
    const responses = await Promise.all(calls.map((it) => it.execute()));
    expect([pool.connectionCount(), pool.idleConnectionCount()]).toEqual([callCount, 0]);
    await Promise.all(responses.map((it) => it.body.string()));
  }

  test('cuts a burst back to its idle limit', async () => {
    const pool = new ConnectionPool(3);
    await usePool(pool, 12);
    await eventually(() => pool.connectionCount() <= 3);
    expect([pool.connectionCount(), pool.idleConnectionCount()]).toEqual([3, 3]);
    pool.evictAll();
    expect([pool.connectionCount(), pool.idleConnectionCount()]).toEqual([0, 0]);
  });

  test('keeps the connections of callers who call again in the same turn, however long it takes', async () => {
    const pool = new ConnectionPool(1).delegate;
    const address = factory.newAddress();
    const calls = Array.from({ length: 4 }, () => {
      const call = factory.newCall(rule.newClient(), address);
      call.acquireConnectionNoEvents(factory.newConnection(pool, factory.newRoute(address), System.nanoTime()));
      return call;
    });

    for (const call of calls) call.releaseConnectionNoEvents();
    for (const end = performance.now() + 5; performance.now() < end;);
    for (let i = 0; i < 100; i++) await Promise.resolve();
    expect(calls.map((call) => pool.callAcquirePooledConnection(false, address, call, null, false))).not.toContain(
      null,
    );

    for (const call of calls) call.releaseConnectionNoEvents();
    await eventually(() => pool.connectionCount() === 1);
    pool.evictAll();
  });

  test.each([0, 5])('with a keep-alive of one nanosecond and %d idle, lets the event loop turn', async (maxIdle) => {
    const pool = new ConnectionPool(maxIdle, 1, TimeUnit.NANOSECONDS);
    await usePool(pool, 2);
    await eventually(() => pool.connectionCount() === 0);
    expect(pool.idleConnectionCount()).toBe(0);
  });

  test('checks its arguments', () => {
    expect(() => new ConnectionPool(5, 0)).toThrow('keepAliveDuration <= 0: 0');
    expect(() => new ConnectionPool('5' as never)).toThrow('maxIdleConnections must be a number');
    expect(() => new ConnectionPool(5, 5, 'minutes' as never)).toThrow('timeUnit must be a TimeUnit');
  });
});

describe('RouteDatabase', () => {
  const address = factory.newAddress();
  const route = (i: number) => factory.newRoute(address, new InetSocketAddress(`10.0.${i >> 8}.${i & 255}`, 1));

  test('forgets the route that failed longest ago', () => {
    const database = new RouteDatabase();
    for (let i = 0; i < MAX_FAILED_ROUTES; i++) database.failed(route(i));
    database.failed(route(0));
    database.failed(route(MAX_FAILED_ROUTES));
    expect(database.failedRoutes).toHaveLength(MAX_FAILED_ROUTES);
    expect([0, 1, 2, MAX_FAILED_ROUTES].map((i) => database.shouldPostpone(route(i)))).toEqual([
      true,
      false,
      true,
      true,
    ]);
  });

  test('forgets a route that connects', () => {
    const database = new RouteDatabase();
    for (const i of [0, 1]) database.failed(route(i));
    for (const i of [0, 0, 2]) database.connected(route(i));
    expect(database.failedRoutes).toEqual([route(1)]);
  });
});
