import { PublicSuffixDatabase } from '../../../../../okhttp/src/okhttp3/internal/publicsuffix/PublicSuffixDatabase';

/** `rules` is in the list's own syntax, where `!` marks an exception. */
function expectDomains(rules: string[], domains: Record<string, string | null>) {
  const database = new PublicSuffixDatabase({
    ensureLoaded() {},
    hasRule: (rule) => rules.includes(rule),
    hasException: (domain) => rules.includes(`!${domain}`),
  });
  for (const [domain, expected] of Object.entries(domains))
    expect(database.getEffectiveTldPlusOne(domain)).toBe(expected);
}

const WITH_EXCEPTION = ['*.jp', '*.square.jp', 'example.com', 'square.com', '!my.square.jp'];

describe('okhttp3.internal.publicsuffix.ConfiguredPublicSuffixDatabaseTest', () => {
  test('longestMatchWins', () => {
    expectDomains(['com', 'my.square.com', 'square.com'], {
      'example.com': 'example.com',
      'foo.example.com': 'example.com',
      'foo.bar.square.com': 'bar.square.com',
      'foo.my.square.com': 'foo.my.square.com',
    });
  });

  test('wildcardMatch', () => {
    expectDomains(['*.square.com', 'com', 'example.com'], {
      'my.square.com': null,
      'foo.my.square.com': 'foo.my.square.com',
      'bar.foo.my.square.com': 'foo.my.square.com',
    });
  });

  test('boundarySearches', () => expectDomains(['bbb', 'ddd', 'fff'], { aaa: null, ggg: null, ccc: null, eee: null }));

  test('exceptionRule', () => {
    expectDomains(WITH_EXCEPTION, {
      'my.square.jp': 'my.square.jp',
      'foo.my.square.jp': 'my.square.jp',
      'my1.square.jp': null,
    });
  });

  test('noEffectiveTldPlusOne', () => expectDomains(WITH_EXCEPTION, { 'example.com': null, 'foo.square.jp': null }));
});
