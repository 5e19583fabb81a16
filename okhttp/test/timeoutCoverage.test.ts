// What docs/calls.md says the timeouts leave out, and what a signal adds.
import { InterruptedIOException, type OkHttpClient } from '@okhttp-ts/okhttp';
import { CountDownLatch } from '../src/java/CountDownLatch';
import { assertFails } from '../../parity-tests/support/assertions';
import { bodyOf } from '../../parity-tests/support/requestBodies';
import { eventually, sleep } from '../../parity-tests/support/waiting';
import { CallFixture, mock } from '../../parity-tests/upstream/okhttp3/CallTest/fixture';

const t = new CallFixture();

type Stall = (builder: OkHttpClient.Builder, wait: () => Promise<unknown>) => OkHttpClient.Builder;
const STALLS: Record<string, Stall> = {
  interceptor: (it, wait) => it.addInterceptor((chain) => wait().then(() => chain.proceed(chain.request()))),
  authenticator: (it, wait) => it.authenticator(() => wait().then(() => null)),
  'cookie jar': (it, wait) => it.cookieJar({ loadForRequest: () => wait().then(() => []), saveFromResponse() {} }),
  'request body': (it, wait) =>
    it.addInterceptor((chain) => chain.proceed(chain.request().newBuilder().post(bodyOf(wait)).build())),
};

describe.each(Object.keys(STALLS))('while the %s waits', (name) => {
  let entered: CountDownLatch;
  let gate: CountDownLatch;

  beforeEach(() => {
    [entered, gate] = [new CountDownLatch(1), new CountDownLatch(1)];
    t.serve({ code: 401 });
    t.configure((it) => STALLS[name](it, () => (entered.countDown(), gate.await())));
  });

  test('the call timeout cancels the call, which fails only afterwards', async () => {
    const call = t.newCall();
    call.timeout().timeout(400);
    const settled = jest.fn();
    const outcome = assertFails(InterruptedIOException, () => call.execute(), 'timeout').finally(settled);
    await eventually(() => call.isCanceled());
    await sleep(20);
    if (entered.count === 0) expect(settled).not.toHaveBeenCalled();
    gate.countDown();
    await outcome;
  });

  test('a signal fails the call without waiting', async () => {
    const controller = new AbortController();
    void entered.await().then(() => controller.abort());
    await expect(t.newCall().execute({ signal: controller.signal })).rejects.toMatchObject({ code: 'ABORT_ERR' });
    gate.countDown();
  });
});

test('the call timeout leaves out the queue', async () => {
  t.client.dispatcher.maxRequests = 1;
  t.serve(mock().headersDelay(300), 'second');
  const first = t.enqueue('/first');
  const queued = t.newCall('/second');
  queued.timeout().timeout(100);
  const canceledInQueue = jest.fn();
  queued.addEventListener({ dispatcherQueueEnd: (call) => canceledInQueue(call.isCanceled()) });
  queued.enqueue(t.callback);
  await first;
  await t.callback.await(t.server.url('/second'));
  expect(canceledInQueue.mock.calls).toEqual([[false]]);
});
