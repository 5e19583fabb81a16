import { SocketEffect } from '@okhttp-ts/mockwebserver';
import { IOException, SocketTimeoutException, System, TimeUnit } from '@okhttp-ts/okio';
import { sleepNanos } from '@okhttp-ts/okio/internal';
import { Stopwatch } from '../../../../../support/Stopwatch';
import {
  assertBody,
  assertExchangeIndexes,
  assertFails,
  configure,
  enqueue,
  get,
  Http2Connection,
  mock,
  protocol,
  StreamResetException,
  suite,
  testLogHandler,
} from './fixture';

const PING = '0x00000000     8 PING          ';
const count = (logs: string[], line: string) => logs.filter((it) => it === `FINE: ${line}`).length;
const readTimeout = (millis: number) => configure((it) => it.readTimeout(millis));

suite((test) => {
  test('readResponseHeaderTimeout', async () => {
    enqueue(mock().onResponseStart(SocketEffect.Stall), 'A');
    readTimeout(1000);
    await assertFails(SocketTimeoutException, () => get(), 'timeout');
    await assertBody('A');
    await assertExchangeIndexes(0, 1);
  });

  test('readTimeoutMoreGranularThanBodySize', async () => {
    const body = 'y'.repeat(4096);
    enqueue(mock().body(body).throttleBody(1024, 1, TimeUnit.SECONDS));
    readTimeout(2000);
    await assertBody(body);
  });

  test('readTimeoutOnSlowConnection', async () => {
    const body = 'y'.repeat(2048);
    enqueue(mock().body(body).throttleBody(1024, 1, TimeUnit.SECONDS), body);
    readTimeout(500);
    const response = await get();
    await assertFails(SocketTimeoutException, () => response.body.string(), 'timeout');
    await assertBody(body);
    await assertExchangeIndexes(0, 1);
  });

  test('connectionTimeout', async () => {
    enqueue(mock().body('A').bodyDelay(1, TimeUnit.SECONDS));
    readTimeout(2000);
    await assertBody('A');
    readTimeout(200);
    await assertFails(IOException, () => get());
    await assertExchangeIndexes(0, 1);
  });

  test('pingsTransmitted', async () => {
    configure((it) => it.pingInterval(500));
    enqueue(mock().bodyDelay(750).body('ABC'));
    const start = System.nanoTime();
    const response = await get();
    expect(await response.body.string()).toBe('ABC');
    expect(response.protocol).toBe(protocol);

    // One round trip, unless the machine is slow enough for more to fall due.
    const logs: string[] = [];
    while (count(logs, `<< ${PING}ACK`) === 0) logs.push(await testLogHandler.take());
    for (const line of [`>> ${PING}`, `<< ${PING}`, `>> ${PING}ACK`, `<< ${PING}ACK`])
      expect(count(logs, line)).toBe(1);
    logs.push(...testLogHandler.takeAll());
    expect(count(logs, `>> ${PING}`)).toBeLessThanOrEqual((System.nanoTime() - start) / 500e6);
  });

  test('missingPongsFailsConnection', async () => {
    configure((it) => it.readTimeout(10_000).pingInterval(500));
    enqueue(mock().onRequestStart(SocketEffect.Stall));

    const watch = new Stopwatch();
    await assertFails(StreamResetException, () => get(), 'stream was reset: PROTOCOL_ERROR');
    watch.expectElapsed(1000, 400);

    const logs = testLogHandler.takeAll();
    expect(count(logs, `>> ${PING}`)).toBe(1);
    expect(count(logs, `<< ${PING}ACK`)).toBe(0);
  });

  test('streamTimeoutDegradesConnectionAfterNoPong', async () => {
    readTimeout(500);
    enqueue(mock().onRequestStart(SocketEffect.Stall), 'fresh connection');
    // The second call still trusts the stalled connection. The third comes after the pong was due.
    await assertFails(SocketTimeoutException, () => get());
    await assertFails(SocketTimeoutException, () => get());
    await sleepNanos(Http2Connection.DEGRADED_PONG_TIMEOUT_NS);
    await assertBody('fresh connection');
  });

  test('oneStreamTimeoutDoesNotBreakConnection', async () => {
    readTimeout(500);
    enqueue(mock().bodyDelay(1000).body('a'), 'b', 'c');
    await assertFails(SocketTimeoutException, async () => (await get()).body.string());
    await assertBody('b');
    await sleepNanos(Http2Connection.DEGRADED_PONG_TIMEOUT_NS);
    await assertBody('c');
    await assertExchangeIndexes(0, 1, 2);
  });
});
