import { CacheControl } from '@okhttp-ts/okhttp';
import {
  DAY,
  enqueue,
  enqueueCode,
  expectBodies,
  expectBody,
  expectCounts,
  expired,
  expires,
  HOUR,
  httpDate,
  maxAge,
  MINUTE,
  mock,
  modified,
  request,
  SECOND,
  served,
  server,
  useFixture,
} from './fixture';

async function expectFullyCached(...headers: string[]) {
  for (const body of 'AB') enqueue(body, ...headers);
  await expectBodies('A', 'A');
}

async function expectNotCached(...headers: string[]) {
  enqueue('A', ...headers);
  enqueue('B');
  await expectBodies('A', 'B');
}

/** Tries a validation that succeeds and one that fails. Returns the headers of the first conditional request. */
async function expectConditionallyCached(...headers: string[]) {
  const response = (body: string, ...lines: string[]) =>
    mock(...lines)
      .status(`HTTP/1.1 200 ${body}-OK`)
      .body(body)
      .build();
  server.enqueue(response('A', ...headers));
  enqueueCode(304);
  server.enqueue(response('B', ...headers));
  server.enqueue(response('C'));

  for (const [path, body] of [
    ['/valid', 'A'],
    ['/valid', 'A'],
    ['/invalid', 'B'],
    ['/invalid', 'C'],
  ]) {
    const { code, message } = await expectBody(body, path);
    expect([code, message]).toEqual([200, `${body}-OK`]);
  }
  await server.takeRequest();
  return (await server.takeRequest()).headers;
}

async function expectValidatedByDate(modifiedFromNow: number, ...headers: string[]) {
  const date = httpDate(modifiedFromNow);
  const conditions = await expectConditionallyCached(`Last-Modified: ${date}`, ...headers);
  expect(conditions.get('If-Modified-Since')).toBe(date);
}

/** Stores `A` with `headers`, then expects `expected` for a request with `condition`. The network has `B`. */
async function expectSecondCall(expected: string, condition: string, ...headers: string[]) {
  enqueue('A', ...headers);
  enqueue('B');
  await expectBody('A');
  return expectBody(expected, request('/', condition));
}

describe('okhttp3.CacheTest', () => {
  useFixture();

  // By default, a response is fresh for a tenth of the time between its modification and its serving.
  test('defaultExpirationDateFullyCachedForLessThan24Hours', async () => {
    enqueue('A', modified(-105 * SECOND), served(-5 * SECOND));
    await expectBody('A');
    expect((await expectBody('A')).header('Warning')).toBeNull();
  });

  test('defaultExpirationDateConditionallyCached', () => expectValidatedByDate(-115 * SECOND, served(-15 * SECOND)));

  test('defaultExpirationDateFullyCachedForMoreThan24Hours', async () => {
    enqueue('A', modified(-105 * DAY), served(-5 * DAY));
    await expectBody('A');
    expect((await expectBody('A')).header('Warning')).toBe('113 HttpURLConnection "Heuristic expiration"');
  });

  test('noDefaultExpirationForUrlsWithQueryString', async () => {
    enqueue('A', modified(-105 * SECOND), served(-5 * SECOND));
    enqueue('B');
    for (const body of 'AB') await expectBody(body, '/?foo=bar');
  });

  test('expirationDateInThePastWithLastModifiedHeader', () => expectValidatedByDate(-2 * HOUR, expires(-HOUR)));
  test('expirationDateInThePastWithNoLastModifiedHeader', () => expectNotCached(expires(-HOUR)));
  test('expirationDateInTheFuture', () => expectFullyCached(expires(HOUR)));
  test('expiresDateBeforeModifiedDate', () => expectValidatedByDate(-HOUR, expires(-2 * HOUR)));

  test('maxAgePreferredWithMaxAgeAndExpires', () => expectFullyCached(served(0), expires(-HOUR), maxAge(60)));
  test('maxAgeInThePastWithDateAndLastModifiedHeaders', () =>
    expectValidatedByDate(-2 * HOUR, served(-2 * MINUTE), maxAge(60)));
  test('maxAgeInThePastWithDateHeaderButNoLastModifiedHeader', () => expectNotCached(served(-2 * MINUTE), maxAge(60)));
  test('maxAgeInTheFutureWithDateHeader', () => expectFullyCached(served(0), maxAge(60)));
  test('maxAgeInTheFutureWithNoDateHeader', () => expectFullyCached(maxAge(60)));
  test('maxAgeWithLastModifiedButNoServedDate', () => expectFullyCached(modified(-2 * MINUTE), maxAge(60)));
  test('maxAgeInTheFutureWithDateAndLastModifiedHeaders', () =>
    expectFullyCached(modified(-2 * MINUTE), served(0), maxAge(60)));
  test('maxAgePreferredOverLowerSharedMaxAge', () =>
    expectFullyCached(served(-2 * MINUTE), 'Cache-Control: s-maxage=60', maxAge(180)));
  test('maxAgePreferredOverHigherMaxAge', () =>
    expectNotCached(served(-2 * MINUTE), 'Cache-Control: s-maxage=180', maxAge(60)));

  test('etag', async () => {
    expect((await expectConditionallyCached('ETag: v1')).get('If-None-Match')).toBe('v1');
  });

  test('etagAndExpirationDateInThePast', async () => {
    const conditions = await expectConditionallyCached('ETag: v1', ...expired());
    expect(conditions.get('If-None-Match')).toBe('v1');
    expect(conditions.get('If-Modified-Since')).toBeNull();
  });

  test('etagAndExpirationDateInTheFuture', () => expectFullyCached('ETag: v1', modified(-2 * HOUR), expires(HOUR)));

  for (const [title, noCache] of [
    ['cacheControlNoCache', 'Cache-Control: no-cache'],
    ['pragmaNoCache', 'Pragma: no-cache'],
  ]) {
    test(title, () => expectNotCached(noCache));
    test(`${title}AndExpirationDateInTheFuture`, () => expectValidatedByDate(-2 * HOUR, expires(HOUR), noCache));
    test(`request${title[0].toUpperCase()}${title.slice(1)}`, () =>
      expectSecondCall('B', noCache, modified(-2 * MINUTE), served(0), maxAge(60)));
  }

  test('cacheControlNoStore', () => expectNotCached('Cache-Control: no-store'));
  test('cacheControlNoStoreAndExpirationDateInTheFuture', () =>
    expectNotCached(modified(-2 * HOUR), expires(HOUR), 'Cache-Control: no-store'));

  test('clientSideNoStore', async () => {
    for (const body of 'AB') enqueue(body, maxAge(60));
    await expectBody('A', request().cacheControl(new CacheControl.Builder().noStore().build()));
    await expectBody('B');
  });

  test('requestMaxAge', () => expectSecondCall('B', maxAge(30), modified(-2 * HOUR), served(-MINUTE), expires(HOUR)));
  test('requestMinFresh', () => expectSecondCall('B', 'Cache-Control: min-fresh=120', maxAge(60), served(0)));

  test.each([
    ['requestMaxStale', 'max-stale=180'],
    ['requestMaxStaleDirectiveWithNoValue', 'max-stale'],
  ])('%s', async (_, directive) => {
    const response = await expectSecondCall('A', `Cache-Control: ${directive}`, maxAge(120), served(-4 * MINUTE));
    expect(response.header('Warning')).toBe('110 HttpURLConnection "Response is stale"');
  });

  test('requestMaxStaleNotHonoredWithMustRevalidate', () =>
    expectSecondCall('B', 'Cache-Control: max-stale=180', `${maxAge(120)}, must-revalidate`, served(-4 * MINUTE)));

  const ONLY_IF_CACHED = 'Cache-Control: only-if-cached';

  test('requestOnlyIfCachedWithNoResponseCached', async () => {
    expect((await expectBody('', request('/', ONLY_IF_CACHED))).code).toBe(504);
    expectCounts(1, 0, 0);
  });

  test.each(['requestOnlyIfCachedWithFullResponseCached', 'responseSourceHeaderCached'])('%s', async () => {
    await expectSecondCall('A', ONLY_IF_CACHED, maxAge(30), served(0));
    expectCounts(2, 1, 1);
  });

  test.each([
    ['requestOnlyIfCachedWithConditionalResponseCached', [maxAge(30), served(-MINUTE)]],
    ['requestOnlyIfCachedWithUnhelpfulResponseCached', []],
  ])('%s', async (_, headers) => {
    expect((await expectSecondCall('', ONLY_IF_CACHED, ...headers)).code).toBe(504);
    expectCounts(2, 1, 0);
  });

  test('responseSourceHeaderConditionalCacheFetched', async () => {
    enqueue('A', maxAge(30), served(-31 * MINUTE));
    enqueue('B', maxAge(30), served(0));
    await expectBodies('A', 'B');
  });

  test('responseSourceHeaderConditionalCacheNotFetched', async () => {
    enqueue('A', maxAge(0), served(0));
    enqueueCode(304);
    await expectBodies('A', 'A');
  });

  test('responseSourceHeaderFetched', async () => {
    enqueue('A');
    await expectBody('A');
  });

  const IMMUTABLE = 'Cache-Control: immutable';

  test('immutableIsCached', () => expectFullyCached(`${IMMUTABLE}, max-age=10`));

  test('immutableIsCachedAfterMultipleCalls', async () => {
    enqueue('A');
    enqueue('B', `${IMMUTABLE}, max-age=10`);
    enqueue('C');
    await expectBodies('A', 'B', 'B');
  });

  test('immutableIsNotCachedBeyondFreshnessLifetime', () =>
    expectValidatedByDate(-115 * SECOND, IMMUTABLE, served(-15 * SECOND)));
});
