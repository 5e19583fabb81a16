import { type Call, EventListener, Protocol, Request, Response } from '@okhttp-ts/okhttp';
import { HttpLoggingInterceptor } from '@okhttp-ts/okhttp/logging';
import { EventRecorder } from '../../../support/EventRecorder';
import { CONNECT, EMPTY_EXCHANGE, END } from '../../../support/eventSequences';
import { assertCall, configure, enqueue, eventTest, newCall, recorder, succeed } from './fixture';

/** Fails whoever uses it. */
const failingCall = new Proxy({} as Call, {
  get() {
    throw new Error('unexpected');
  },
});

const recorders = (count: number) => Array.from({ length: count }, () => new EventRecorder(false));

async function assertEachHears(aggregate: EventListener, parts: EventRecorder[]): Promise<void> {
  aggregate.callStart(failingCall);
  for (const part of parts) {
    await part.takeEvent('CallStart');
    expect(part.recordedEventTypes()).toEqual([]);
  }
}

describe('okhttp3.EventListenerTest', () => {
  eventTest('successfulCallEventSequenceWithListener', async () => {
    enqueue({ body: 'abc' });
    configure((it) =>
      it.addNetworkInterceptor(new HttpLoggingInterceptor(() => {}).setLevel(HttpLoggingInterceptor.Level.BODY)),
    );
    await succeed(newCall(), 'abc');
    // The interceptor has read the body by the time that the follow-up is decided.
    assertCall(CONNECT, EMPTY_EXCHANGE, END);
  });

  // These four make no call, so where a call's listener is installed cannot matter.
  test('eventListenerPlusNoneAggregation', () => {
    const [a] = recorders(1);
    return assertEachHears(a.eventListener.plus(EventListener.NONE), [a]);
  });

  test('nonePlusEventListenerAggregation', () => {
    const [a] = recorders(1);
    return assertEachHears(EventListener.NONE.plus(a.eventListener), [a]);
  });

  test('moreThanTwoAggregation', () => {
    const all = recorders(4);
    const [a, b, c, d] = all.map((it) => it.eventListener);
    return assertEachHears(a.plus(b).plus(c.plus(d)), all);
  });

  test('aggregateEventListenerIsComplete', async () => {
    const [solo, left, right] = recorders(3);
    const composite = left.eventListener.plus(right.eventListener);
    const request = new Request({ url: 'https://example.com/' });
    const response = new Response.Builder()
      .request(request)
      .protocol(Protocol.HTTP_1_1)
      .code(200)
      .message('OK')
      .build();

    const events = Object.getOwnPropertyNames(EventListener.prototype).filter(
      (it) => it !== 'constructor' && it !== 'plus',
    );
    expect(events).toHaveLength(33);
    for (const event of events) {
      // The recorder looks inside only the messages of the two header events.
      const args = [failingCall, event === 'requestHeadersEnd' ? request : response, 'b', 'c', 'd'];
      for (const listener of [solo.eventListener, composite]) Reflect.get(listener, event).apply(listener, args);

      const { name } = await solo.takeEvent();
      expect(name.toLowerCase()).toBe(event.toLowerCase());
      for (const part of [left, right]) await part.takeEvent(name);
      for (const part of [solo, left, right]) expect(part.recordedEventTypes()).toEqual([]);
    }
  });

  async function eventsOfClone() {
    enqueue({ body: 'abc' });
    await succeed(newCall().clone(), 'abc');
    return recorder.recordedEventTypes();
  }

  eventTest('clonedCallDoesNotHaveAddedEventListeners', async () => expect(await eventsOfClone()).toEqual([]), [
    'Call',
    'Relay',
  ]);

  eventTest('clonedCallHasClientEventListeners', async () => expect(await eventsOfClone()).toContain('CallEnd'), [
    'Client',
  ]);
});
