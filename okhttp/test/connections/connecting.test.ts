import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import {
  type Call,
  type Dns,
  InterruptedIOException,
  IOException,
  type OkHttpClient,
  Proxy,
  Request,
  SocketTimeoutException,
} from '@okhttp-ts/okhttp';
import { assertFails } from '../../../parity-tests/support/assertions';
import { enableTls } from '../../../parity-tests/support/enableTls';
import { EventRecorder } from '../../../parity-tests/support/EventRecorder';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { StallingSocketFactory } from '../../../parity-tests/support/StallingSocketFactory';
import { eventually } from '../../../parity-tests/support/waiting';

const rule = new OkHttpClientTestRule();

let server: MockWebServer;
let recorder: EventRecorder;
let builder: OkHttpClient.Builder;

beforeEach(async () => {
  server = await rule.newServer();
  recorder = new EventRecorder();
  builder = rule
    .newClientBuilder()
    .eventListener(recorder.eventListener)
    .dns(() => ['127.0.0.1']);
});

const newCall = (scheme = 'http') =>
  builder.build().newCall(new Request({ url: `${scheme}://origin.test:${server.port}/` }));

describe.each([true, false])('with fastFallback %s', (fastFallback) => {
  /** Resolves once the call waits for `stall`, which never answers by itself. */
  let stalled: Promise<void>;
  let stall: () => Promise<never>;
  let failLate: (error: Error) => void;

  beforeEach(() => {
    builder.fastFallback(fastFallback);
    stalled = new Promise((reached) => {
      stall = () => new Promise((_resolve, reject) => reached(void (failLate = reject)));
    });
  });

  async function expectCancelEnds(call: Call) {
    const failure = assertFails(IOException, () => call.execute(), 'Canceled');
    await stalled;
    call.cancel();
    await failure;
    // The abandoned promise may still fail, and that must go nowhere.
    failLate(new Error('too late'));
  }

  test('canceling ends a look-up', async () => {
    builder.dns(stall);
    await expectCancelEnds(newCall());
    const events = recorder.recordedEventTypes();
    expect(events.slice(events.indexOf('DnsStart'))).toEqual(['DnsStart', 'Canceled', 'RetryDecision', 'CallFailed']);
  });

  test('canceling cancels a Dns.Call', async () => {
    const cancel = jest.fn();
    const enqueue = () => void stall().catch(() => {});
    builder.dns({
      lookup: stall,
      newCall: (request: Dns.Request) => ({ request, enqueue, cancel, isCanceled: () => false }),
    });
    await expectCancelEnds(newCall());
    expect(cancel).toHaveBeenCalledTimes(1);
  });

  test('the call timeout and a signal end a look-up', async () => {
    builder.dns(stall);
    const controller = new AbortController();
    const aborted = assertFails(IOException, () => newCall().execute({ signal: controller.signal }));
    await stalled;
    controller.abort();
    expect((await aborted).cause).toBe(controller.signal.reason);

    builder.callTimeout(50);
    await assertFails(InterruptedIOException, () => newCall().execute(), 'timeout');
  });

  test('canceling ends the wait for a proxy selector', async () => {
    builder.proxySelector({ select: stall });
    await expectCancelEnds(newCall());
  });

  test('canceling ends the wait for a proxy authenticator', async () => {
    builder.proxy(server.proxyAddress).proxyAuthenticator(stall);
    await expectCancelEnds(newCall('https'));
  });

  test('canceling ends the wait for a host name verifier', async () => {
    builder = enableTls(builder.build(), [server]).newBuilder().hostnameVerifier(stall);
    await expectCancelEnds(newCall('https'));
  });

  test('a result of select() that is no list of proxies is a TypeError, not a direct connection', async () => {
    for (const result of [server.proxyAddress, ['proxy.test:80']]) {
      builder.proxySelector({ select: () => result as never });
      await assertFails(
        TypeError,
        () => newCall().execute(),
        /^the result of select\(\) must be null or an array of Proxy/,
      );
    }
  });

  test('the next proxy is tried even if connectFailed rejects', async () => {
    const down = await rule.newServer();
    await down.close();
    const thrown = new Error('boom');
    const connectFailed = jest.fn().mockRejectedValue(thrown);
    builder.proxySelector({ select: async () => [down.proxyAddress, Proxy.NO_PROXY], connectFailed });
    server.enqueue(new MockResponse({ body: 'direct' }));

    expect(await (await newCall().execute()).body.string()).toBe('direct');
    expect(connectFailed.mock.calls).toEqual([[expect.any(URL), down.socketAddress, expect.any(IOException)]]);
    expect(await rule.takeUncaughtException()).toBe(thrown);
  });

  test('each address gets its own connect timeout', async () => {
    const sockets = new StallingSocketFactory(() => true);
    builder
      .socketFactory(sockets)
      .dns(() => ['127.0.0.1', '127.0.0.2'])
      .connectTimeout(30);
    const e = await assertFails(SocketTimeoutException, () => newCall().execute(), 'Connect timed out');
    expect(e.suppressed).toEqual([expect.any(SocketTimeoutException)]);
    expect(sockets.stalled.map((it) => it.socket.isClosed)).toEqual([true, true]);
  });
});

describe('racing attempts', () => {
  async function raceThree() {
    const sockets = new StallingSocketFactory(() => true);
    builder.socketFactory(sockets).dns(() => ['127.0.0.1', '127.0.0.2', '127.0.0.3']);
    const call = newCall();
    const response = call.execute();
    await eventually(() => sockets.stalled.length === 3);
    return { call, response, attempts: sockets.stalled };
  }

  test('a slow first attempt still wins, and the others are closed', async () => {
    server.enqueue(new MockResponse({ body: 'first' }));
    const { response, attempts } = await raceThree();
    attempts[0].resume();
    expect(await (await response).body.string()).toBe('first');
    expect(attempts.map((it) => it.socket.isClosed)).toEqual([false, true, true]);

    const thirdStart = recorder.eventSequence.findLast((it) => it.name === 'ConnectStart')!;
    expect(thirdStart.timestampNs - recorder.findEvent('CallStart').timestampNs).toBeGreaterThanOrEqual(500e6);
  });

  test('canceling closes them all', async () => {
    const { call, response, attempts } = await raceThree();
    call.cancel();
    await assertFails(IOException, () => response, 'Canceled');
    expect(attempts.map((it) => it.socket.isClosed)).toEqual([true, true, true]);
  });
});
