import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { Headers } from '@okhttp-ts/okhttp';
import { RecordingCookieJar } from '../../../support/RecordingCookieJar';
import {
  client,
  configure,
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
  mustValidate,
  request,
  served,
  server,
  useFixture,
  useHttps,
} from './fixture';

const TEXT = 'ABCABCABC';
const GZIP = 'Content-Encoding: gzip';
const PLAIN = 'Content-Type: text/plain';

async function expectSentHeader(name: string, ...values: (string | null)[]) {
  for (const value of values) expect((await server.takeRequest()).headers.get(name)).toBe(value);
}

describe('okhttp3.CacheTest', () => {
  useFixture();

  test('serverReturnsDocumentOlderThanCache', async () => {
    enqueue('A', ...expired());
    enqueue('B', modified(-4 * HOUR));
    enqueueCode(304);
    await expectBodies('A', 'B', 'B');
  });

  test.each([
    ['nonIdentityEncodingAndConditionalCache', -HOUR],
    ['nonIdentityEncodingAndFullCache', HOUR],
  ])('%s', async (_, expiry) => {
    enqueue(gzipSync(TEXT), modified(-2 * HOUR), expires(expiry), GZIP);
    enqueueCode(304);
    enqueueCode(304);
    // The third call sees whatever the second did to the entry.
    await expectBodies(TEXT, TEXT, TEXT);
  });

  test.each([
    ['previouslyNotGzippedContentIsNotModifiedAndSpecifiesGzipEncoding', [PLAIN], [PLAIN, GZIP]],
    ['changedGzippedContentIsNotModifiedAndSpecifiesNewEncoding', [PLAIN, GZIP], [PLAIN, 'Content-Encoding: identity']],
    ['notModifiedSpecifiesEncoding', [GZIP], [GZIP]],
  ])('%s', async (_, stored, notModified) => {
    enqueue(stored.includes(GZIP) ? gzipSync(TEXT) : TEXT, ...stored, ...expired());
    enqueueCode(304, ...notModified);
    enqueue('DEFDEFDEF');
    await expectBodies(TEXT, TEXT, 'DEFDEFDEF');
  });

  test('gzipAndVaryOnAcceptEncoding', async () => {
    enqueue(gzipSync(TEXT), GZIP, 'Vary: Accept-Encoding', maxAge(60));
    enqueue('FAIL');
    await expectBodies(TEXT, TEXT);
  });

  test('conditionalCacheHitIsNotDoublePooled', async () => {
    enqueue('A', 'ETag: v1');
    server.enqueue(mock().clearHeaders().code(304).build());
    await expectBodies('A', 'A');
    expect(client.connectionPool.idleConnectionCount()).toBe(1);
  });

  async function expectOwnConditionOnly(name: string, value: string, absentName: string, ...stored: string[]) {
    enqueue('A', ...stored, maxAge(0));
    enqueueCode(304);
    await expectBody('A');
    expect((await expectBody('', request('/', `${name}: ${value}`))).code).toBe(304);
    await server.takeRequest();
    const { headers } = await server.takeRequest();
    expect(headers.get(name)).toBe(value);
    expect(headers.get(absentName)).toBeNull();
  }

  test('clientSuppliedIfModifiedSinceWithCachedResult', () =>
    expectOwnConditionOnly('If-Modified-Since', httpDate(-DAY), 'If-None-Match', 'ETag: v3'));

  test('clientSuppliedIfNoneMatchSinceWithCachedResult', () =>
    expectOwnConditionOnly('If-None-Match', 'v1', 'If-Modified-Since', modified(-3 * MINUTE), served(-2 * MINUTE)));

  test('clientSuppliedConditionWithoutCachedResult', async () => {
    enqueueCode(304);
    expect((await expectBody('', request('/', `If-Modified-Since: ${httpDate(-DAY)}`))).code).toBe(304);
  });

  test('retainServedDateFormat', async () => {
    // Such as `Sun 06-Nov-1994 03:49:37 EST`.
    const inNewYork = (fromNow: number) =>
      httpDate(fromNow - 5 * HOUR).replace(/, (\d+) (\w+) (.*) GMT/, ' $1-$2-$3 EST');
    const lastModified = inNewYork(-HOUR);
    enqueue('A', `Last-Modified: ${lastModified}`, `Expires: ${inNewYork(-2 * HOUR)}`);
    enqueueCode(304);
    await expectBodies('A', 'A');
    await expectSentHeader('If-Modified-Since', null, lastModified);
  });

  test('connectionIsReturnedToPoolAfterConditionalSuccess', async () => {
    enqueue('A', ...mustValidate());
    enqueueCode(304);
    enqueue('B');
    for (const [index, name] of [...'aab'].entries()) {
      await expectBody(name.toUpperCase(), `/${name}`);
      const recorded = await server.takeRequest();
      expect(recorded.connectionIndex).toBe(0);
      expect(recorded.exchangeIndex).toBe(index);
    }
  });

  async function checkStatistics(laterBodies: string, networkCount: number, hitCount: number) {
    await expectBody('A');
    expectCounts(1, 1, 0);
    await expectBodies(...laterBodies);
    expectCounts(3, networkCount, hitCount);
  }

  test('statisticsConditionalCacheMiss', async () => {
    enqueue('A', ...mustValidate());
    for (const body of 'BC') enqueue(body);
    await checkStatistics('BC', 3, 0);
  });

  test('statisticsConditionalCacheHit', async () => {
    enqueue('A', ...mustValidate());
    enqueueCode(304);
    enqueueCode(304);
    await checkStatistics('AA', 3, 2);
  });

  test('statisticsFullCacheHit', async () => {
    enqueue('A', maxAge(60));
    await checkStatistics('AA', 1, 2);
  });

  /** Stores `A` for a request with `first`, and expects `expected` for one with `second`. The network has `B`. */
  async function checkVary(expected: string, vary: string[], first: string[], second = first) {
    enqueue('A', maxAge(60), ...vary.map((fields) => `Vary: ${fields}`));
    enqueue('B');
    await expectBody('A', request('/', ...first));
    await expectBody(expected, request('/', ...second));
  }

  const LANGUAGE = ['Accept-Language'];
  const SEVERAL = ['Accept-Language, Accept-Charset', 'Accept-Encoding'];
  const languages = (...values: string[]) => values.map((value) => `Accept-Language: ${value}`);
  const several = (language: string) => [...languages(language), 'Accept-Charset: UTF-8', 'Accept-Encoding: identity'];

  test('varyMatchesChangedRequestHeaderField', () => checkVary('B', LANGUAGE, languages('fr-CA'), languages('en-US')));
  test('varyMatchesUnchangedRequestHeaderField', () => checkVary('A', LANGUAGE, languages('fr-CA')));
  test('varyMatchesAbsentRequestHeaderField', () => checkVary('A', ['Foo'], []));
  test('varyMatchesAddedRequestHeaderField', () => checkVary('B', ['Foo'], [], ['Foo: bar']));
  test('varyMatchesRemovedRequestHeaderField', () => checkVary('B', ['Foo'], ['Foo: bar'], []));
  test('varyFieldsAreCaseInsensitive', () =>
    checkVary('A', ['ACCEPT-LANGUAGE'], languages('fr-CA'), ['accept-language: fr-CA']));
  test('varyMultipleFieldsWithMatch', () => checkVary('A', SEVERAL, several('fr-CA')));
  test('varyMultipleFieldsWithNoMatch', () => checkVary('B', SEVERAL, several('fr-CA'), several('en-CA')));
  test('varyMultipleFieldValuesWithMatch', () => checkVary('A', LANGUAGE, languages('fr-CA, fr-FR', 'en-US')));
  test('varyMultipleFieldValuesWithNoMatch', () =>
    checkVary('B', LANGUAGE, languages('fr-CA, fr-FR', 'en-US'), languages('fr-CA', 'en-US')));
  test('varyAsterisk', () => checkVary('B', ['*'], []));

  test('varyAndHttps', async () => {
    useHttps();
    await checkVary('A', LANGUAGE, languages('en-US'));
  });

  test('cachePlusCookies', async () => {
    const cookieJar = new RecordingCookieJar();
    configure((it) => it.cookieJar(cookieJar));
    enqueue('A', 'Set-Cookie: a=FIRST', ...mustValidate());
    enqueueCode(304, 'Set-Cookie: a=SECOND');
    for (const value of ['FIRST', 'SECOND']) {
      await expectBody('A');
      cookieJar.assertResponseCookies(`a=${value}; path=/`);
    }
  });

  test.each([
    ['getHeadersReturnsNetworkEndToEndHeaders', 'Allow', 'GET, HEAD', 'GET, HEAD, PUT', 'GET, HEAD, PUT'],
    ['getHeadersReturnsCachedHopByHopHeaders', 'Transfer-Encoding', 'identity', 'none', 'identity'],
    ['getHeadersDeletesCached100LevelWarnings', 'Warning', '199 test danger', null, null],
    ['getHeadersRetainsCached200LevelWarnings', 'Warning', '299 test danger', null, '299 test danger'],
  ])('%s', async (_, name, stored, notModified, combined) => {
    enqueue('A', `${name}: ${stored}`, ...mustValidate());
    enqueueCode(304, ...(notModified === null ? [] : [`${name}: ${notModified}`]));
    for (const expected of [stored, combined]) expect((await expectBody('A')).header(name)).toBe(expected);
  });

  test('conditionalHitUpdatesCache', async () => {
    enqueue('A', modified(0), maxAge(0));
    enqueueCode(304, maxAge(30), 'Allow: GET, HEAD');
    enqueue('B');

    async function receivedAt(allow: string | null) {
      await sleep(10);
      const start = Date.now();
      const response = await expectBody('A');
      expect(response.code).toBe(200);
      expect(response.header('Allow')).toBe(allow);
      expect(response.receivedResponseAtMillis).toBeLessThanOrEqual(Date.now());
      return { start, time: response.receivedResponseAtMillis };
    }
    const [miss, conditionalHit, hit] = [
      await receivedAt(null),
      await receivedAt('GET, HEAD'),
      await receivedAt('GET, HEAD'),
    ];
    expect(miss.time).toBeGreaterThanOrEqual(miss.start);
    expect(conditionalHit.time).toBeGreaterThanOrEqual(conditionalHit.start);
    expect(hit.time).toBe(conditionalHit.time);
    expect(server.requestCount).toBe(2);
  });

  test('networkInterceptorInvokedForConditionalGet', async () => {
    const seen: (string | null)[] = [];
    enqueue('A', 'ETag: v1');
    enqueueCode(304);
    await expectBody('A');
    configure((it) =>
      it.addNetworkInterceptor((chain) => {
        seen.push(chain.request().header('If-None-Match'));
        return chain.proceed(chain.request());
      }),
    );
    await expectBody('A');
    expect(seen).toEqual(['v1']);
  });

  test('networkInterceptorNotInvokedForFullyCached', async () => {
    enqueue('A', maxAge(60));
    await expectBody('A');
    configure((it) => it.addNetworkInterceptor(() => Promise.reject(new Error('went to the network'))));
    await expectBody('A');
  });

  test('conditionalMissUpdatesCache', async () => {
    enqueue('A', 'ETag: v1');
    enqueueCode(304);
    enqueue('B', 'ETag: v2');
    enqueueCode(304);
    await expectBodies(...'AABB');
    await expectSentHeader('If-None-Match', null, 'v1', 'v1', 'v2');
  });

  test('combinedCacheHeadersCanBeNonAscii', async () => {
    enqueue('abcd', ...mustValidate(), 'Alpha: α', 'β: Beta');
    enqueueCode(304, 'Transfer-Encoding: none', 'Gamma: Γ', 'Δ: Delta');
    const stored = { Alpha: 'α', β: 'Beta' };
    for (const expected of [stored, { ...stored, Gamma: 'Γ', Δ: 'Delta' }]) {
      const response = await expectBody('abcd');
      for (const [name, value] of Object.entries(expected)) expect(response.header(name)).toBe(value);
    }
  });

  test('etagConditionCanBeNonAscii', async () => {
    enqueue('abcd', 'Etag: α', maxAge(0));
    enqueueCode(304);
    await expectBodies('abcd', 'abcd');
    await expectSentHeader('If-None-Match', null, 'α');
  });

  test('conditionalHitHeadersCombined', async () => {
    enqueue('abcd', 'Etag: a', maxAge(0), 'A: a1', 'B: b2', 'B: b3');
    enqueueCode(304, 'B: b4', 'B: b5', 'C: c6');
    for (const rest of ['B b2 B b3 Content-Length 4', 'Content-Length 4 B b4 B b5 C c6']) {
      const expected = Headers.of(...`Etag a Cache-Control max-age=0 A a1 ${rest}`.split(' '));
      expect((await expectBody('abcd')).headers).toEqual(expected);
    }
  });
});
