import { type Interceptor, Protocol, RequestBody } from '@okhttp-ts/okhttp';
import { bodyOf } from '../../../support/requestBodies';
import { sleep } from '../../../support/waiting';
import { configure, enqueue, eventTest, mock, newCall, next, recorder, succeed, useTls } from './fixture';

const DELAY = 250;

async function timeToFirstByte(protocol: Protocol): Promise<void> {
  // The call that is timed finds a pooled connection.
  useTls(protocol);
  enqueue({});
  await succeed(newCall(), '');
  recorder.clearAllEvents();

  const slowly = (chain: Interceptor.Chain) => sleep(DELAY).then(() => chain.proceed(chain.request()));
  configure((it) => it.addInterceptor(slowly).addNetworkInterceptor(slowly));
  enqueue(mock().headersDelay(DELAY).bodyDelay(DELAY).throttleBody(5, DELAY).body('fghijk'));
  await succeed(newCall({ body: bodyOf((sink) => sleep(DELAY).then(() => sink.writeUtf8('abc'))) }), 'fghijk');

  for (const [name, gap] of [
    ['CallStart', 0],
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
  ] as const) {
    await recorder.takeEvent(name, gap);
  }
}

describe('okhttp3.EventListenerTest', () => {
  eventTest('timeToFirstByteHttp1OverHttps', () => timeToFirstByte(Protocol.HTTP_1_1));

  eventTest('timeToFirstByteHttp2OverHttps', () => timeToFirstByte(Protocol.HTTP_2));

  eventTest('timeToFirstByteGapBetweenResponseHeaderStartAndEnd', async () => {
    enqueue(mock().add100Continue().headersDelay(DELAY));
    await succeed(newCall({ headers: { Expect: '100-continue' }, body: RequestBody.create('abc', 'text/plain') }), '');

    await next('ResponseHeadersStart');
    await recorder.takeEvent('RequestBodyStart', 0);
    await recorder.takeEvent('RequestBodyEnd', 0);
    await recorder.takeEvent('ResponseHeadersEnd', DELAY);
  });
});
