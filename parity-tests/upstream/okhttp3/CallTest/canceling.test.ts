import { MockResponse, SocketEffect } from '@okhttp-ts/mockwebserver';
import { type Call, Dispatcher, IOException, Protocol, Request, ResponseBody } from '@okhttp-ts/okhttp';
import { ForwardingSource, Okio } from '@okhttp-ts/okio';
import { CountDownLatch } from '../../../../okhttp/src/java/CountDownLatch';
import { assertFails } from '../../../support/assertions';
import { Stopwatch } from '../../../support/Stopwatch';
import { eventually, sleep } from '../../../support/waiting';
import { CallFixture, CANCELED, mock } from './fixture';

const t = new CallFixture();

function cancelWhenServerIsAsked(call: Call) {
  t.server.dispatcher = () => {
    call.cancel();
    return new MockResponse({ body: 'A' });
  };
}

async function assertServerSawA() {
  expect((await t.server.takeRequest()).url.encodedPath).toBe('/a');
}

async function assertNeverSent() {
  const call = t.newCall('/a');
  call.cancel();
  await assertFails(IOException, () => call.execute());
  expect(t.server.requestCount).toBe(0);
}

describe('okhttp3.CallTest', () => {
  test('canceledBeforeExecute', assertNeverSent);

  test('cancelWithInterceptor', async () => {
    t.configure((it) =>
      it.addInterceptor(async (chain) => {
        await chain.proceed(chain.request());
        throw new Error('proceed() should have failed');
      }),
    );
    await assertNeverSent();
  });

  test.each([
    ['cancelDuringHttpConnect', 'http'],
    ['cancelDuringHttpsConnect', 'https'],
  ])('%s', async (_, scheme) => {
    t.serve(mock().onRequestStart(SocketEffect.Stall));
    t.configure((it) => it.readTimeout(0));
    const call = t.newCall(new Request({ url: t.server.url('/').newBuilder().scheme(scheme).build() }));
    const watch = new Stopwatch();
    void sleep(300).then(() => call.cancel());
    await assertFails(IOException, () => call.execute());
    watch.expectElapsed(300, 100);
  });

  test('cancelImmediatelyAfterEnqueue', async () => {
    t.serve({});
    const canceled = new CountDownLatch(1);
    t.configure((it) =>
      it.addNetworkInterceptor((chain) => canceled.await().then(() => chain.proceed(chain.request()))),
    );
    const call = t.newCall('/a');
    call.enqueue(t.callback);
    call.cancel();
    canceled.countDown();
    (await t.callback.await(t.server.url('/a'))).assertFailure(...CANCELED);
  });

  test('cancelAll', async () => {
    const outcome = t.enqueue();
    t.client.dispatcher.cancelAll();
    (await outcome).assertFailure(...CANCELED);
  });

  t.testBoth('cancelWhileRequestHeadersAreSent', 'cancelWhileRequestHeadersAreSent_HTTP_2', async () => {
    t.serve('A');
    t.configure((it) => it.eventListener({ requestHeadersStart: (call) => call.cancel() }));
    await assertFails(IOException, () => t.newCall('/a').execute());
  });

  test('cancelBeforeBodyIsRead', async () => {
    t.serve(mock({ body: 'def' }).throttleBody(1, 750));
    const call = t.newCall('/a');
    const response = await call.execute();
    call.cancel();
    await assertFails(IOException, () => response.body.bytes());
    expect(t.server.requestCount).toBe(1);
  });

  t.testEverywhere('cancelInFlightBeforeResponseReadThrowsIOE', async () => {
    const call = t.newCall('/a');
    cancelWhenServerIsAsked(call);
    await assertFails(IOException, () => call.execute());
    await assertServerSawA();
  });

  t.testEverywhere('canceledBeforeIOSignalsOnFailure', async () => {
    const oneAtATime = new Dispatcher();
    oneAtATime.maxRequests = 1;
    t.configure((it) => it.dispatcher(oneAtATime));
    const queued = t.newCall('/b');
    cancelWhenServerIsAsked(queued);

    const first = t.enqueue('/a');
    queued.enqueue(t.callback);
    await assertServerSawA();
    (await first).assertBody('A');
    (await t.callback.await(t.server.url('/b'))).assertFailure(...CANCELED);
    expect(t.server.requestCount).toBe(1);
  });

  t.testEverywhere('canceledBeforeResponseReadSignalsOnFailure', async () => {
    const call = t.newCall('/a');
    cancelWhenServerIsAsked(call);
    call.enqueue(t.callback);
    await assertServerSawA();
    (await t.callback.await(t.server.url('/a'))).assertFailure(
      'Canceled',
      'stream was reset: CANCEL',
      'Socket closed',
      'Socket is closed',
    );
  });

  t.testEverywhere('canceledAfterResponseIsDeliveredBreaksStreamButSignalsOnce', async () => {
    t.serve('A');
    const onFailure = jest.fn();
    let reading: Promise<string> | undefined;
    t.newCall('/a').enqueue({
      onFailure,
      async onResponse(call, response) {
        call.cancel();
        await (reading = response.body.string());
      },
    });
    await eventually(() => t.client.dispatcher.runningCallsCount() === 0);

    // The body may or may not have arrived in time.
    expect(await reading!.catch((e) => (e instanceof IOException ? 'A' : e))).toBe('A');
    expect(onFailure).not.toHaveBeenCalled();
  });

  test('cancelAfterResponseBodyEnd', async () => {
    t.enableTls([Protocol.HTTP_1_1]);
    t.serve('abc', 'def');
    const canceling = t.client
      .newBuilder()
      .eventListener({ responseBodyEnd: (call) => call.cancel() })
      .build();
    const response = await canceling.newCall(t.request()).execute();
    expect(await response.body.string()).toBe('abc');
    (await t.execute()).assertCode(200);
  });

  test('lateCancelCallsOnFailure', async () => {
    t.serve('abc');
    let close: jest.SpyInstance | undefined;
    t.configure((it) =>
      it.addInterceptor(async (chain) => {
        const response = await chain.proceed(chain.request());
        chain.call().cancel();
        const source = new (class extends ForwardingSource {})(response.body.source());
        close = jest.spyOn(source, 'close');
        return response
          .newBuilder()
          .body(ResponseBody.create(Okio.buffer(source), null, -1))
          .build();
      }),
    );
    (await t.execute()).assertFailure(...CANCELED);
    expect(close).toHaveBeenCalled();
  });
});
