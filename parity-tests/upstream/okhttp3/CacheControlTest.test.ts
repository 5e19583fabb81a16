import { CacheControl, Headers } from '@okhttp-ts/okhttp';
import { IllegalArgumentException, TimeUnit } from '@okhttp-ts/okio';

const NONE = {
  noCache: false,
  noStore: false,
  maxAgeSeconds: -1,
  sMaxAgeSeconds: -1,
  isPrivate: false,
  isPublic: false,
  mustRevalidate: false,
  maxStaleSeconds: -1,
  minFreshSeconds: -1,
  onlyIfCached: false,
  noTransform: false,
  immutable: false,
};

const builder = () => new CacheControl.Builder();
const parse = (...namesAndValues: string[]) => CacheControl.parse(Headers.of(...namesAndValues));

/** Whatever `directives` leaves out must be absent. */
function expectDirectives(actual: CacheControl, text: string, directives: Partial<typeof NONE>) {
  expect(actual.toString()).toBe(text);
  for (const [name, value] of Object.entries({ ...NONE, ...directives })) {
    expect([name, actual[name as keyof typeof NONE]]).toEqual([name, value]);
  }
}

function expectComplete(withDurations: CacheControl.Builder) {
  expectDirectives(
    withDurations.noCache().noStore().onlyIfCached().noTransform().immutable().build(),
    'no-cache, no-store, max-age=1, max-stale=2, min-fresh=3, only-if-cached, no-transform, immutable',
    {
      ...{ noCache: true, noStore: true, onlyIfCached: true, noTransform: true, immutable: true },
      ...{ maxAgeSeconds: 1, maxStaleSeconds: 2, minFreshSeconds: 3 },
    },
  );
}

describe('okhttp3.CacheControlTest', () => {
  test('emptyBuilderIsEmpty', () => expectDirectives(builder().build(), '', {}));
  test('completeBuilder', () => expectComplete(builder().maxAge(1000).maxStale(2000).minFresh(3000)));
});

describe('okhttp3.CacheControlJvmTest', () => {
  const { SECONDS, DAYS, MILLISECONDS } = TimeUnit;
  const maxAge = ['Cache-Control', 'max-age=12'];
  const pragma = ['Pragma', 'must-revalidate'];

  test('completeBuilder', () => expectComplete(builder().maxAge(1, SECONDS).maxStale(2, SECONDS).minFresh(3, SECONDS)));
  test('parseEmpty', () => expectDirectives(parse('Cache-Control', ''), '', {}));

  test('parse', () => {
    const header =
      'no-cache, no-store, max-age=1, s-maxage=2, private, public, must-revalidate, max-stale=3, min-fresh=4, only-if-cached, no-transform';
    expectDirectives(parse('Cache-Control', header), header, {
      ...{ noCache: true, noStore: true, onlyIfCached: true, noTransform: true },
      ...{ isPrivate: true, isPublic: true, mustRevalidate: true },
      ...{ maxAgeSeconds: 1, sMaxAgeSeconds: 2, maxStaleSeconds: 3, minFreshSeconds: 4 },
    });
  });

  test('parseIgnoreCacheControlExtensions', () => {
    const header = 'private, community="UCI"';
    expectDirectives(parse('Cache-Control', header), header, { isPrivate: true });
  });

  test('parseCacheControlAndPragmaAreCombined', () => {
    expect(`${parse(...maxAge, ...pragma, 'Pragma', 'public')}`).toBe('max-age=12, public, must-revalidate');
  });

  test('parseCacheControlHeaderValueIsRetained', () => {
    // Strings have no identity, so an unusual spelling shows that the text was not rebuilt.
    for (const value of ['max-age=12', 'MAX-AGE = 12']) expect(`${parse('Cache-Control', value)}`).toBe(value);
  });

  test('parseCacheControlHeaderValueInvalidatedByPragma', () => {
    expect(`${parse(...maxAge, ...pragma)}`).toBe('max-age=12, must-revalidate');
  });

  test('parseCacheControlHeaderValueInvalidatedByTwoValues', () => {
    expect(`${parse(...maxAge, 'Cache-Control', 'must-revalidate')}`).toBe('max-age=12, must-revalidate');
  });

  test('parsePragmaHeaderValueIsNotRetained', () => {
    for (const value of ['must-revalidate', 'Must-Revalidate'])
      expect(`${parse('Pragma', value)}`).toBe('must-revalidate');
  });

  test('computedHeaderValueIsCached', () => {
    const cacheControl = builder().maxAge(2, DAYS).build();
    expect(cacheControl.toString()).toBe('max-age=172800');
    expect(cacheControl['headerValue']).toBe('max-age=172800');
  });

  test('timeDurationTruncatedToMaxValue', () =>
    expect(builder().maxAge(36_500, DAYS).build().maxAgeSeconds).toBe(2 ** 31 - 1));
  test('secondsMustBeNonNegative', () => expect(() => builder().maxAge(-1, SECONDS)).toThrow(IllegalArgumentException));
  test('timePrecisionIsTruncatedToSeconds', () =>
    expect(builder().maxAge(4999, MILLISECONDS).build().maxAgeSeconds).toBe(4));
});
