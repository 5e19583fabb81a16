import { QueueDispatcher, type RecordedRequest } from '@okhttp-ts/mockwebserver';
import { type Callback, Request } from '@okhttp-ts/okhttp';
import { IOException, TimeUnit } from '@okhttp-ts/okio';
import { LinkedBlockingQueue } from '../../../../../../okhttp/src/java/BlockingQueue';
import { CountDownLatch } from '../../../../../../okhttp/src/java/CountDownLatch';
import { DoubleInetAddressDns } from '../../../../../support/DoubleInetAddressDns';
import {
  assertBody,
  assertExchangeIndexes,
  assertFails,
  client,
  configure,
  enqueue,
  ErrorCode,
  get,
  mock,
  newCall,
  reset,
  server,
  StreamResetException,
  suite,
  testLogHandler,
} from './fixture';

const refused = () => reset(ErrorCode.REFUSED_STREAM);
const useTwoRoutes = () => configure((it) => it.dns(new DoubleInetAddressDns()));

async function assertReset(errorCode = ErrorCode.REFUSED_STREAM) {
  expect((await assertFails(StreamResetException, () => get())).errorCode).toBe(errorCode);
}

suite((test) => {
  test('noRecoveryFromOneRefusedStream', async () => {
    enqueue(refused(), 'abc');
    await assertReset();
  });

  test('recoverFromRefusedStreamWhenAnotherRouteExists', async () => {
    useTwoRoutes();
    enqueue(refused(), 'abc');
    await assertBody('abc');
    // The spare route permits the retry, which then prefers the connection that it has.
    await assertExchangeIndexes(0, 1);
  });

  test('noRecoveryWhenRoutesExhausted', async () => {
    useTwoRoutes();
    enqueue(refused(), refused(), refused());
    await assertReset();
    await assertExchangeIndexes(0, 1, 0);
  });

  test('connectionWithOneRefusedStreamIsPooled', async () => {
    enqueue(refused(), 'abc');
    await assertReset();
    await assertBody('abc');
    await assertExchangeIndexes(0, 1);
  });

  test('connectionWithTwoRefusedStreamsIsNotPooled', async () => {
    enqueue(refused(), refused(), 'abc', 'def');
    await assertReset();
    await assertExchangeIndexes(0);
    await assertBody('abc');
    await assertExchangeIndexes(1, 0);
    await assertBody('def');
    await assertExchangeIndexes(1);
  });

  test('noRecoveryFromTwoRefusedStreams', async () => {
    enqueue(refused(), refused(), 'abc');
    await assertReset();
  });

  for (const [name, errorCode] of [
    ['InternalError', ErrorCode.INTERNAL_ERROR],
    ['Cancel', ErrorCode.CANCEL],
  ] as const) {
    test(`recoverFromOne${name}RequiresNewConnection`, async () => {
      useTwoRoutes();
      enqueue(reset(errorCode), 'abc');
      await assertBody('abc');
      expect(await server.takeRequest()).toMatchObject({ connectionIndex: 0, exchangeIndex: 0 });
      expect(await server.takeRequest()).toMatchObject({ connectionIndex: 1, exchangeIndex: 0 });
    });
  }

  test('recoverFromMultipleRefusedStreamsRequiresNewConnection', async () => {
    useTwoRoutes();
    enqueue(refused(), refused(), 'abc');
    await assertBody('abc');
    await assertExchangeIndexes(0, 1, 0);
  });

  /** Cancels a call for each body but the last, between the server's choosing a response and its sending it. */
  async function recoverFromCancels(...bodies: string[]) {
    const last = bodies.pop()!;
    const dequeued = bodies.map(() => new CountDownLatch(1));
    const canceled = bodies.map(() => new CountDownLatch(1));
    server.dispatcher = new (class extends QueueDispatcher {
      override async dispatch(request: RecordedRequest) {
        const response = await super.dispatch(request);
        dequeued[request.exchangeIndex]?.countDown();
        await canceled[request.exchangeIndex]?.await();
        return response;
      }
    })();
    enqueue(...bodies.map((body) => mock().bodyDelay(10, TimeUnit.SECONDS).body(body)), last);
    useTwoRoutes();

    for (let i = 0; i < bodies.length; i++) {
      const call = newCall();
      const outcome = new Promise((resolve) => {
        call.enqueue({ onFailure: (_, e) => resolve(e), onResponse: (_, response) => resolve(response) });
      });
      await assertExchangeIndexes(i);
      await dequeued[i].await();
      call.cancel();
      while (!/<<.*RST_STREAM/.test(await testLogHandler.take()));
      canceled[i].countDown();
      expect(await outcome).toBeInstanceOf(IOException);
    }
    await assertBody(last);
    await assertExchangeIndexes(bodies.length);
  }

  test('recoverFromCancelReusesConnection', () => recoverFromCancels('abc', 'def'));

  test('recoverFromMultipleCancelReusesConnection', () => recoverFromCancels('abc', 'def', 'ghi'));

  for (const [name, errorCode] of [
    ['RefusedStream', ErrorCode.REFUSED_STREAM],
    ['InternalError', ErrorCode.INTERNAL_ERROR],
    ['Cancel', ErrorCode.CANCEL],
  ] as const) {
    test(`noRecoveryFrom${name}WithRetryDisabled`, async () => {
      configure((it) => it.retryOnConnectionFailure(false));
      enqueue(reset(errorCode), 'abc');
      await assertReset(errorCode);
    });
  }

  test('recoverFromConnectionNoNewStreamsOnFollowUp', async () => {
    enqueue(
      mock().code(401),
      reset(ErrorCode.INTERNAL_ERROR),
      'DEF',
      mock().code(301).addHeader('Location: /foo'),
      'ABC',
    );
    const latch = new CountDownLatch(1);
    const responses = new LinkedBlockingQueue<string | IOException>();
    const callback: Callback = {
      onFailure: (_call, e) => responses.add(e),
      onResponse: async (_call, response) => responses.add(await response.body.string()),
    };
    const blockingAuthClient = client
      .newBuilder()
      .authenticator(async (_route, response) => {
        responses.add(await response.body.string());
        await latch.await();
        return response.request;
      })
      .build();

    const request = new Request({ url: server.url('/') });
    blockingAuthClient.newCall(request).enqueue(callback);
    expect(await responses.take()).toBe('');
    await assertExchangeIndexes(0);

    // This call's failure retires the connection that the first still holds.
    client.newCall(request).enqueue(callback);
    expect(await responses.take()).toBe('DEF');
    await assertExchangeIndexes(1, 0);

    latch.countDown();
    expect(await responses.take()).toBe('ABC');
    await assertExchangeIndexes(1, 2);
  });
});
