import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { yieldToEventLoop } from '@okhttp-ts/okio/internal';
import type { RealConnection } from '../../../../../okhttp/src/okhttp3/internal/connection/RealConnection';
import type { RealConnectionPool } from '../../../../../okhttp/src/okhttp3/internal/connection/RealConnectionPool';
import { OkHttpClientTestRule } from '../../../../support/OkHttpClientTestRule';
import { TestValueFactory } from '../../../../support/TestValueFactory';

const rule = new OkHttpClientTestRule();

// The pool keeps idle connections for 100 ns.
describe('okhttp3.internal.connection.ConnectionPoolTest', () => {
  let factory: TestValueFactory;
  let pool: RealConnectionPool;
  let all: RealConnection[];

  beforeEach(() => {
    factory = new TestValueFactory();
    pool = factory.newConnectionPool();
    all = [];
  });
  afterEach(() => factory.close());

  function idleSince(time: number, uriHost: string) {
    all.push(factory.newConnection(pool, factory.newRoute(factory.newAddress({ uriHost })), time));
    return all.at(-1)!;
  }

  function acquire(connection: RealConnection) {
    const call = factory.newCall(rule.newClient(), connection.route().address);
    call.acquireConnectionNoEvents(connection);
    return call;
  }

  /** Cleans up at `now`, and checks when the pool wants its next run and which connections it kept. */
  function cleanUp(now: number, nextRunIn: number, kept: RealConnection[]) {
    expect(pool.closeConnections(now)).toBe(nextRunIn);
    expect(pool.connectionCount()).toBe(kept.length);
    for (const connection of all) expect(connection.socket().isClosed).toBe(!kept.includes(connection));
  }

  test('connectionsEvictedWhenIdleLongEnough', () => {
    const c1 = idleSince(50, 'a');
    cleanUp(50, 100, [c1]);
    cleanUp(60, 90, [c1]);
    cleanUp(149, 1, [c1]);
    cleanUp(150, 0, []);
    cleanUp(150, -1, []);
  });

  test('inUseConnectionsNotEvicted', () => {
    const c1 = idleSince(50, 'a');
    const call = acquire(c1);
    for (const now of [50, 60, 160]) cleanUp(now, 100, [c1]);
    expect(call.connection).toBe(c1);
  });

  test('cleanupPrioritizesEarliestEviction', () => {
    const [c1, c2] = [idleSince(75, 'a'), idleSince(50, 'b')];
    cleanUp(75, 75, [c1, c2]);
    cleanUp(149, 1, [c1, c2]);
    cleanUp(150, 0, [c1]);
    cleanUp(150, 25, [c1]);
    cleanUp(175, 0, []);
  });

  test('oldestConnectionsEvictedIfIdleLimitExceeded', () => {
    pool = factory.newConnectionPool({ maxIdleConnections: 2 });
    const [c1, c2] = [idleSince(50, 'a'), idleSince(75, 'b')];
    cleanUp(100, 50, [c1, c2]);
    const c3 = idleSince(75, 'c');
    cleanUp(100, 0, [c2, c3]);
  });

  test('leakedAllocation', async () => {
    const c1 = idleSince(0, 'a');
    acquire(c1);
    // The pool would do this on an earlier run.
    c1.calls[0].weaken();
    await yieldToEventLoop();
    setFlagsFromString('--expose-gc');
    runInNewContext('gc')();

    cleanUp(100, 0, []);
    expect(c1.calls).toEqual([]);
    expect(c1.acceptsNoExchanges).toBe(true);
    expect(rule.logs.map((it) => it.message)).toEqual([
      expect.stringContaining('A connection to http://a:1/ was leaked.'),
    ]);
  });
});
