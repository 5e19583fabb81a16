import { Headers, UnknownHostException } from '@okhttp-ts/okhttp';
import { FakeDns } from '../../../support/FakeDns';
import type { RecordedResponse } from '../../../support/RecordedResponse';
import { sleep } from '../../../support/waiting';
import { CallFixture, mock } from './fixture';

const t = new CallFixture();
const DONUT_A = { headers: { ETag: 'v1', Vary: 'Accept-Charset', Donut: 'a' }, body: 'A' };

/** A GET in `language`, and a check that a response was sent and received during it. */
async function timedGet(language: string) {
  const start = Date.now();
  const result = await t.execute('/', 'Accept-Language', language, 'Accept-Charset', 'UTF-8');
  const end = Date.now();
  const assertTiming = (it: RecordedResponse) =>
    it.assertSentRequestAtMillis(start, end).assertReceivedResponseAtMillis(start, end);
  return { result, assertTiming };
}

/** Stores `A`, and asks again in a language that the response does not vary by. */
async function storeThenAskAgain() {
  const first = await timedGet('fr-CA');
  first.result.assertCode(200).assertBody('A');
  await assertValidator(null);
  await sleep(10); // So that the two calls have different timestamps.
  return [first, await timedGet('en-US')];
}

function assertValidator(etag: string | null) {
  return t.assertReceived(/^GET /, null, { 'If-None-Match': etag });
}

describe('okhttp3.CallTest', () => {
  test('cacheHit', async () => {
    await using _ = t.useCache();
    const headers = { ETag: 'v1', 'Cache-Control': 'max-age=60', Vary: 'Accept-Charset' };
    t.serve({ headers, body: 'A' });
    const [first, { result }] = await storeThenAskAgain();

    for (const it of [result, result.cacheResponse()]) {
      first
        .assertTiming(it)
        .assertCode(200)
        .assertHeaders(Headers.of({ ...headers, 'Content-Length': '1' }))
        .assertRequestMethod('GET')
        .assertRequestUrl(t.server.url('/'))
        .assertRequestHeader('Accept-Charset', 'UTF-8');
    }
    result.assertBody('A').assertRequestHeader('Accept-Language', 'en-US').assertNoNetworkResponse();
    // A stored request has only the headers that the response varies by.
    result.cacheResponse().assertRequestHeader('Accept-Language');
  });

  test('conditionalCacheHit', async () => {
    await using _ = t.useCache();
    t.serve(DONUT_A, mock({ code: 304 }).headers({ Donut: 'b' }));
    const [first, { result, assertTiming }] = await storeThenAskAgain();
    first.result.assertHeader('Donut', 'a');
    await assertValidator('v1');

    assertTiming(result)
      .assertCode(200)
      .assertBody('A')
      .assertHeader('Donut', 'b')
      .assertRequestUrl(t.server.url('/'))
      .assertRequestHeader('Accept-Language', 'en-US')
      .assertRequestHeader('Accept-Charset', 'UTF-8')
      .assertRequestHeader('If-None-Match');
    first
      .assertTiming(result.cacheResponse())
      .assertCode(200)
      .assertHeader('Donut', 'a')
      .assertHeader('ETag', 'v1')
      .assertRequestUrl(t.server.url('/'))
      .assertRequestHeader('Accept-Language')
      .assertRequestHeader('Accept-Charset', 'UTF-8')
      .assertRequestHeader('If-None-Match');
    assertTiming(result.networkResponse())
      .assertCode(304)
      .assertHeader('Donut', 'b')
      .assertRequestHeader('Accept-Language', 'en-US')
      .assertRequestHeader('Accept-Charset', 'UTF-8')
      .assertRequestHeader('If-None-Match', 'v1');
  });

  test('conditionalCacheMiss', async () => {
    await using _ = t.useCache();
    t.serve(DONUT_A, { headers: { Donut: 'b' }, body: 'B' });
    const [first, { result, assertTiming }] = await storeThenAskAgain();
    await assertValidator('v1');

    const url = t.server.url('/');
    for (const it of [result.assertBody('B'), result.networkResponse().assertRequestHeader('If-None-Match', 'v1')]) {
      assertTiming(it).assertCode(200).assertHeader('Donut', 'b').assertRequestUrl(url);
    }
    first
      .assertTiming(result.cacheResponse())
      .assertCode(200)
      .assertHeader('Donut', 'a')
      .assertHeader('ETag', 'v1')
      .assertRequestUrl(url);
  });

  test.each([
    ['conditionalCacheHit_Async', mock({ code: 304 }).clearHeaders(), 'A'],
    ['conditionalCacheMiss_Async', mock({ body: 'B' }), 'B'],
  ])('%s', async (_name, revalidation, expected) => {
    await using _ = t.useCache();
    t.serve({ headers: { ETag: 'v1' }, body: 'A' }, revalidation);
    (await t.enqueue()).assertCode(200).assertBody('A');
    await assertValidator(null);
    (await t.enqueue()).assertCode(200).assertBody(expected);
    await assertValidator('v1');
  });

  test('onlyIfCachedReturns504WhenNotCached', async () => {
    (await t.execute('/', 'Cache-Control', 'only-if-cached'))
      .assertCode(504)
      .assertBody('')
      .assertNoNetworkResponse()
      .assertNoCacheResponse();
  });

  test('networkDropsOnConditionalGet', async () => {
    await using _ = t.useCache();
    t.serve({ headers: { ETag: 'v1' }, body: 'A' });
    (await t.execute()).assertCode(200).assertBody('A');
    t.configure((it) => it.dns(new FakeDns()));
    (await t.execute()).assertFailure(UnknownHostException);
  });
});
