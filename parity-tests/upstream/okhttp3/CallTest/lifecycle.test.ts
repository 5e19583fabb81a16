import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import {
  type Call,
  type Callback,
  ConnectionPool,
  IllegalStateException,
  IOException,
  OkHttpClient,
  Protocol,
  type Response,
} from '@okhttp-ts/okhttp';
import { assertFails, assertThrows } from '../../../support/assertions';
import { TestLogHandler } from '../../../support/TestLogHandler';
import { eventually, sleep } from '../../../support/waiting';
import { CallFixture } from './fixture';

const t = new CallFixture();
const ABC = { headers: { 'Content-Type': 'text/plain' }, body: 'abc' };

/** A failure is rethrown, which the client rule then reports. */
function onResponse(handle: (response: Response) => void | Promise<void>): Callback {
  return {
    onResponse: (_, response) => handle(response),
    onFailure(_, e) {
      throw e;
    },
  };
}

async function assertAlreadyExecuted(call: Call) {
  await assertFails(IllegalStateException, () => call.execute(), 'Already Executed');
  assertThrows(IllegalStateException, () => call.enqueue(t.callback), 'Already Executed');
  await t.assertReceived(/^GET /, null, { 'User-Agent': 'SyncApiTest' });
}

/** Makes three calls in turn, and expects them to share a connection. */
async function assertPooled(makeCall: typeof t.enqueue) {
  t.serve('abc', 'def', 'ghi');
  (await makeCall('/a')).assertBody('abc');
  (await makeCall('/b')).assertBody('def');
  (await makeCall('/c')).assertBody('ghi');
  await t.assertExchangeIndexes(0, 1, 2);
}

describe('okhttp3.CallTest', () => {
  const log = new TestLogHandler('okhttp3.OkHttpClient');
  const syncApiCall = () => t.newCall(t.request('/', { headers: { 'User-Agent': 'SyncApiTest' } }));

  test('illegalToExecuteTwice', async () => {
    t.serve(ABC);
    const call = syncApiCall();
    await (await call.execute()).body.close();
    await assertAlreadyExecuted(call);
  });

  test('illegalToExecuteTwice_Async', async () => {
    t.serve(ABC);
    const call = syncApiCall();
    call.enqueue(t.callback);
    await assertAlreadyExecuted(call);
    (await t.callback.await(t.server.url('/'))).assertSuccessful();
  });

  test('legalToExecuteTwiceCloning', async () => {
    t.serve('abc', 'def');
    const call = t.newCall();
    const first = await call.execute();
    const second = await call.clone().execute();
    expect(await first.body.string()).toBe('abc');
    expect(await second.body.string()).toBe('def');
  });

  test('legalToExecuteTwiceCloning_Async', async () => {
    t.serve('abc', 'def');
    const call = t.newCall();
    call.enqueue(t.callback);
    call.clone().enqueue(t.callback);
    const next = async () => (await t.callback.await(t.server.url('/'))).assertSuccessful().body;
    expect([await next(), await next()].sort()).toEqual(['abc', 'def']);
  });

  test('get_Async', async () => {
    t.serve(ABC);
    (await t.enqueue(t.request('/', { headers: { 'User-Agent': 'AsyncApiTest' } })))
      .assertCode(200)
      .assertHeader('Content-Type', 'text/plain')
      .assertBody('abc');
    await t.assertReceived(/^GET /, null, { 'User-Agent': 'AsyncApiTest' });
  });

  test('exceptionThrownByOnResponseIsRedactedAndLogged', async () => {
    t.serve({});
    t.newCall('/secret').enqueue(onResponse(() => Promise.reject(new IOException('a'))));
    expect(await log.take()).toBe(`INFO: Callback failure for call to ${t.server.url('/')}...`);
  });

  test('asyncCallEngineInitialized', async () => {
    t.configure((it) => it.addInterceptor(() => Promise.reject(new IOException())));
    const request = t.request();
    expect((await t.enqueue(request)).assertFailure(IOException).request).toBe(request);
  });

  test('connectionPooling', () => assertPooled((path) => t.execute(path)));

  test('connectionPooling_Async', () => assertPooled((path) => t.enqueue(path)));

  test('connectionPoolingWithFreshClientSamePool', () =>
    assertPooled((path) => {
      t.client = new OkHttpClient.Builder()
        .connectionPool(t.client.connectionPool)
        .proxy(t.server.proxyAddress)
        .build();
      return t.execute(path);
    }));

  test('connectionPoolingWithClientBuiltOffProxy', async () => {
    t.client = new OkHttpClient.Builder().proxy(t.server.proxyAddress).build();
    await assertPooled((path) => {
      t.configure((it) => it);
      return t.execute(path);
    });
    t.client.connectionPool.evictAll();
  });

  test('connectionReuseWhenResponseBodyConsumed_Async', async () => {
    t.serve('abc', 'def');
    t.newCall('/a').enqueue(
      onResponse(async (response) => {
        // The last byte frees the connection: nothing reads the end of the stream, or closes it.
        const source = response.body.source();
        for (const char of 'abc') expect(await source.readByte()).toBe(char.charCodeAt(0));
        t.newCall('/b').enqueue(t.callback);
      }),
    );
    (await t.callback.await(t.server.url('/b'))).assertCode(200).assertBody('def');
    await t.assertExchangeIndexes(0, 1);
  });

  test('asyncResponseCanBeConsumedLater', async () => {
    t.serve('abc', 'def');
    const response = await new Promise<Response>((resolve) => syncApiCall().enqueue(onResponse(resolve)));
    await eventually(() => t.client.dispatcher.runningCallsCount() === 0);
    expect(response.code).toBe(200);
    expect(await response.body.string()).toBe('abc');

    (await t.execute()).assertBody('def');
    await t.assertExchangeIndexes(0, 1);
    await response.body.close();
  });

  test('interceptorCallsProceedWithoutClosingPriorResponse', async () => {
    t.serve('abc');
    t.configure((it) =>
      it.addInterceptor(async (chain) => {
        const response = await chain.proceed(chain.request());
        await assertFails(
          IllegalStateException,
          () => chain.proceed(chain.request()),
          /please call response\.close\(\)/,
        );
        return response;
      }),
    );
    (await t.execute()).assertBody('abc');
  });

  t.testHttp2('interceptorGetsHttp2', async () => {
    const seen: Protocol[] = [];
    t.configure((it) =>
      it.addNetworkInterceptor((chain) => {
        seen.push(chain.connection()!.protocol());
        return chain.proceed(chain.request());
      }),
    );
    t.serve({});
    await t.execute();
    expect(seen).toEqual([Protocol.HTTP_2]);
  });

  test.each<[string, (call: Call) => Promise<unknown>]>([
    ['leakedResponseBodyLogsStackTrace', (call) => call.execute().then(() => null)],
    [
      'asyncLeakedResponseBodyLogsStackTrace',
      (call) => new Promise((done) => call.enqueue(onResponse(() => done(null)))),
    ],
  ])('%s', async (_, leak) => {
    t.serve('This gets leaked.');
    // Without the event recorder, which would keep the call reachable.
    t.client = t.rule.newClientBuilder().connectionPool(new ConnectionPool(0, 10)).build();
    await leak(t.newCall());

    setFlagsFromString('--expose-gc');
    const collectGarbage = runInNewContext('gc');
    await eventually(async () => {
      await sleep(500);
      collectGarbage();
      return t.rule.logs.length > 0;
    }, 'the leak to be noticed');
    expect(await log.take()).toContain(
      `A connection to ${t.server.url('/')} was leaked. Did you forget to close a response body?`,
    );
    expect((t.rule.logs[0].thrown as Error).stack).toContain('response.body().close()');
  });
});
