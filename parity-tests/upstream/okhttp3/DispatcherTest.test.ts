import {
  type Call,
  Dispatcher,
  IllegalArgumentException,
  InterruptedIOException,
  IOException,
  type OkHttpClient,
  Request,
  UnknownHostException,
} from '@okhttp-ts/okhttp';
import { CountDownLatch } from '../../../okhttp/src/java/CountDownLatch';
import { assertFails, assertThrows } from '../../support/assertions';
import { EventRecorder } from '../../support/EventRecorder';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';
import { RecordingCallback } from '../../support/RecordingCallback';
import { RecordingExecutor } from '../../support/RecordingExecutor';

const rule = new OkHttpClientTestRule();

describe('okhttp3.DispatcherTest', () => {
  let executor: RecordingExecutor;
  let dispatcher: Dispatcher;
  let events: EventRecorder;
  let callback: RecordingCallback;
  let client: OkHttpClient;

  beforeEach(() => {
    executor = new RecordingExecutor();
    dispatcher = new Dispatcher(executor);
    dispatcher.maxRequests = 20;
    dispatcher.maxRequestsPerHost = 10;
    events = new EventRecorder();
    callback = new RecordingCallback();
    client = rule
      .newClientBuilder()
      .dns(() => Promise.reject(new UnknownHostException()))
      .dispatcher(dispatcher)
      .eventListener(events.eventListener)
      .build();
  });

  // A call is named by its host and path: `a1` is http://a/1.
  const url = (name: string) => `http://${name[0]}/${name[1]}`;
  const newCall = (name: string) => client.newCall(new Request({ url: url(name) }));
  const assertJobs = (...names: string[]) => executor.assertJobs(...names.map(url));
  const finish = (name: string) => executor.finishJob(url(name));
  const executeInVain = (call: Call) => assertFails(IOException, () => call.execute());

  function enqueue(...names: string[]): Call[] {
    const calls = names.map(newCall);
    for (const call of calls) call.enqueue(callback);
    return calls;
  }

  /** Checks which calls have entered the queue so far, and which have left it. */
  function assertQueueEvents(entered: string[], left: string[]) {
    const urlsOf = (name: string) =>
      events.eventSequence.filter((it) => it.name === name).map((it) => it.call.request().url.toString());
    expect(urlsOf('DispatcherQueueStart')).toEqual(entered.map(url));
    expect(urlsOf('DispatcherQueueEnd')).toEqual(left.map(url));
  }

  function assertCalls(running: Call[], queued: Call[]) {
    const positions = (actual: readonly Call[], expected: Call[]) => actual.map((it) => expected.indexOf(it)).sort();
    expect(dispatcher.runningCallsCount()).toBe(running.length);
    expect(dispatcher.queuedCallsCount()).toBe(queued.length);
    expect(positions(dispatcher.runningCalls(), running)).toEqual([...running.keys()]);
    expect(positions(dispatcher.queuedCalls(), queued)).toEqual([...queued.keys()]);
  }

  /** Later calls wait in an interceptor until the result is counted down. */
  function holdCalls(): CountDownLatch {
    const gate = new CountDownLatch(1);
    client = client
      .newBuilder()
      .addInterceptor((chain) => gate.await().then(() => chain.proceed(chain.request())))
      .build();
    return gate;
  }

  test('maxRequestsZero', () => {
    assertThrows(IllegalArgumentException, () => (dispatcher.maxRequests = 0), 'max < 1: 0');
  });

  test('maxPerHostZero', () => {
    assertThrows(IllegalArgumentException, () => (dispatcher.maxRequestsPerHost = 0), 'max < 1: 0');
  });

  test('enqueuedJobsRunImmediately', () => {
    enqueue('a1');
    assertJobs('a1');
    assertQueueEvents([], []);
  });

  test('maxRequestsEnforced', () => {
    dispatcher.maxRequests = 3;
    enqueue('a1', 'a2', 'b1', 'b2');
    assertJobs('a1', 'a2', 'b1');
    assertQueueEvents(['b2'], []);
  });

  test('maxPerHostEnforced', () => {
    dispatcher.maxRequestsPerHost = 2;
    enqueue('a1', 'a2', 'a3');
    assertJobs('a1', 'a2');
    assertQueueEvents(['a3'], []);
  });

  test('maxPerHostNotEnforcedForWebSockets', () => {
    dispatcher.maxRequestsPerHost = 2;
    for (const name of ['a1', 'a2', 'a3']) client.newWebSocket(new Request({ url: url(name) }), {});
    assertJobs('a1', 'a2', 'a3');
  });

  test.each([
    ['increasingMaxRequestsPromotesJobsImmediately', 'maxRequests', ['a1', 'b1', 'c1', 'a2', 'b2']],
    ['increasingMaxPerHostPromotesJobsImmediately', 'maxRequestsPerHost', ['a1', 'a2', 'a3', 'a4', 'a5']],
  ] as const)('%s', (_, limit, names) => {
    dispatcher[limit] = 2;
    enqueue(...names);
    assertQueueEvents(names.slice(2), []);

    dispatcher[limit] = 4;
    assertJobs(...names.slice(0, 4));
    assertQueueEvents(names.slice(2), names.slice(2, 4));
  });

  test('oldJobFinishesNewJobCanRunDifferentHost', () => {
    dispatcher.maxRequests = 1;
    enqueue('a1', 'b1');
    finish('a1');
    assertJobs('b1');
  });

  test('oldJobFinishesNewJobWithSameHostStarts', () => {
    dispatcher.maxRequests = 2;
    dispatcher.maxRequestsPerHost = 1;
    enqueue('a1', 'b1', 'b2', 'a2');
    finish('a1');
    assertJobs('b1', 'a2');
  });

  test('oldJobFinishesNewJobCantRunDueToHostLimit', () => {
    dispatcher.maxRequestsPerHost = 1;
    enqueue('a1', 'b1', 'a2');
    finish('b1');
    assertJobs('a1');
  });

  test('enqueuedCallsStillRespectMaxCallsPerHost', () => {
    dispatcher.maxRequests = 1;
    dispatcher.maxRequestsPerHost = 1;
    enqueue('a1', 'b1', 'b2', 'b3');
    dispatcher.maxRequests = 3;
    finish('a1');
    assertJobs('b1');
  });

  test('cancelingRunningJobTakesNoEffectUntilJobFinishes', () => {
    dispatcher.maxRequests = 1;
    enqueue('a1', 'a2')[0].cancel();
    assertJobs('a1');
    finish('a1');
    assertJobs('a2');
  });

  test('asyncCallAccessors', () => {
    dispatcher.maxRequests = 3;
    const calls = enqueue('a1', 'a2', 'a3', 'a4', 'a5');
    assertCalls(calls.slice(0, 3), calls.slice(3));
  });

  test('synchronousCallAccessors', async () => {
    const gate = holdCalls();
    const calls = ['a1', 'a2', 'a3', 'a4'].map(newCall);
    const started = calls.slice(0, 2);
    const finished = Promise.all(started.map(executeInVain));
    assertCalls(started, []);

    calls[1].cancel();
    calls[2].cancel();
    assertCalls(started, []);

    gate.countDown();
    await finished;
    assertCalls([], []);
    expect(calls.map((it) => it.isExecuted())).toEqual([true, true, false, false]);
    expect(calls.map((it) => it.isCanceled())).toEqual([false, true, true, false]);
  });

  test('idleCallbackInvokedWhenIdle', async () => {
    const idle = (dispatcher.idleCallback = jest.fn());
    enqueue('a1', 'a2');
    finish('a1');
    expect(idle).not.toHaveBeenCalled();

    const gate = holdCalls();
    const executed = executeInVain(newCall('a3'));
    finish('a2');
    expect(idle).not.toHaveBeenCalled();

    gate.countDown();
    await executed;
    expect(idle).toHaveBeenCalledTimes(1);
  });

  test('executionRejectedImmediately', async () => {
    executor.shutdown();
    const [call] = enqueue('a1');
    (await callback.await(call.request().url)).assertFailure(InterruptedIOException);
    expect(events.recordedEventTypes()).toEqual(['CallStart', 'CallFailed']);
  });

  test.each([
    ['executionRejectedAfterMaxRequestsChange', 'maxRequests', (): unknown => (dispatcher.maxRequests = 2)],
    [
      'executionRejectedAfterMaxRequestsPerHostChange',
      'maxRequestsPerHost',
      (): unknown => (dispatcher.maxRequestsPerHost = 2),
    ],
    ['executionRejectedAfterPrecedingCallFinishes', 'maxRequests', () => finish('a1')],
  ] as const)('%s', async (_, limit, promote) => {
    dispatcher[limit] = 1;
    enqueue('a1');
    executor.shutdown();
    const [second] = enqueue('a2');
    promote();
    (await callback.await(second.request().url)).assertFailure(InterruptedIOException);
    expect(events.recordedEventTypes()).toEqual(['CallStart', 'CallStart', 'CallFailed']);
  });
});
