import { type Interceptor, Protocol, RequestBody } from '@okhttp-ts/okhttp';
import type { CallEvent, CallEventName } from '../../../support/CallEvent';
import { bodyOf } from '../../../support/requestBodies';
import { Stopwatch } from '../../../support/Stopwatch';
import { sleep } from '../../../support/waiting';
import { configure, enqueue, eventTest, mock, newCall, next, recorder, succeed, useTls } from './fixture';

const DELAY = 250;

/**
 * Takes the events that follow `first`, each a gap after the one before. The lower bounds add up from `first`,
 * because an event that a stall makes late shortens the next gap.
 */
async function expectGaps(watch: Stopwatch, first: CallEvent, gaps: [CallEventName, number][]): Promise<void> {
  let [previous, total] = [first, 0];
  for (const [name, gap] of gaps) {
    const event = await recorder.takeEvent(name);
    total += gap;
    expect((event.timestampNs - first.timestampNs) / 1e6).toBeGreaterThanOrEqual(total);
    expect(watch.awakeMillis(previous.timestampNs, event.timestampNs)).toBeLessThanOrEqual(gap + 100);
    previous = event;
  }
}

async function timeToFirstByte(protocol: Protocol): Promise<void> {
  // The call that is timed finds a pooled connection.
  useTls(protocol);
  enqueue({});
  await succeed(newCall(), '');
  recorder.clearAllEvents();

  const slowly = (chain: Interceptor.Chain) => sleep(DELAY).then(() => chain.proceed(chain.request()));
  configure((it) => it.addInterceptor(slowly).addNetworkInterceptor(slowly));
  enqueue(mock().headersDelay(DELAY).bodyDelay(DELAY).throttleBody(5, DELAY).body('fghijk'));
  const watch = new Stopwatch();
  await succeed(newCall({ body: bodyOf((sink) => sleep(DELAY).then(() => sink.writeUtf8('abc'))) }), 'fghijk');

  await expectGaps(watch, await recorder.takeEvent('CallStart'), [
    ['ConnectionAcquired', DELAY],
    ['RequestHeadersStart', DELAY],
    ['RequestHeadersEnd', 0],
    ['RequestBodyStart', 0],
    ['RequestBodyEnd', DELAY],
    ['ResponseHeadersStart', DELAY],
    ['ResponseHeadersEnd', 0],
    ['FollowUpDecision', 0],
    ['ResponseBodyStart', DELAY],
    ['ResponseBodyEnd', DELAY],
    ['ConnectionReleased', 0],
    ['CallEnd', 0],
  ]);
}

describe('okhttp3.EventListenerTest', () => {
  eventTest('timeToFirstByteHttp1OverHttps', () => timeToFirstByte(Protocol.HTTP_1_1));

  eventTest('timeToFirstByteHttp2OverHttps', () => timeToFirstByte(Protocol.HTTP_2));

  eventTest('timeToFirstByteGapBetweenResponseHeaderStartAndEnd', async () => {
    enqueue(mock().add100Continue().headersDelay(DELAY));
    const watch = new Stopwatch();
    await succeed(newCall({ headers: { Expect: '100-continue' }, body: RequestBody.create('abc', 'text/plain') }), '');

    await expectGaps(watch, await next('ResponseHeadersStart'), [
      ['RequestBodyStart', 0],
      ['RequestBodyEnd', 0],
      ['ResponseHeadersEnd', DELAY],
    ]);
  });
});
