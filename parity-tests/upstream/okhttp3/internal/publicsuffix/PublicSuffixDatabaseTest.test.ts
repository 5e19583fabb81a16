import { IllegalStateException } from '@okhttp-ts/okio';
import { toCanonicalHost } from '../../../../../okhttp/src/okhttp3/internal/HostnamesCommon';
import { BasePublicSuffixList } from '../../../../../okhttp/src/okhttp3/internal/publicsuffix/BasePublicSuffixList';
import { PublicSuffixDatabase } from '../../../../../okhttp/src/okhttp3/internal/publicsuffix/PublicSuffixDatabase';
import { assertThrows } from '../../../../support/assertions';
import { publicSuffixRules } from '../../../../support/publicSuffixRules';

const domainOf = (host: string) => PublicSuffixDatabase.get().getEffectiveTldPlusOne(host);

function expectDomain(host: string, expected: string | null) {
  expect([host, domainOf(toCanonicalHost(host)!)]).toEqual([host, expected && toCanonicalHost(expected)]);
}

describe('okhttp3.internal.publicsuffix.PublicSuffixDatabaseTest', () => {
  test('allPublicSuffixes', () => {
    const suffixes = publicSuffixRules().rules.map((rule) => rule.replace('*', 'square'));
    expect(suffixes.length).toBeGreaterThan(9000);
    expect(suffixes.filter((suffix) => domainOf(suffix) !== null)).toEqual([]);
    expect(suffixes.filter((suffix) => domainOf(`foobar.${suffix}`) !== `foobar.${suffix}`)).toEqual([]);
  });

  test('publicSuffixExceptions', () => {
    const { exceptions } = publicSuffixRules();
    expect(exceptions).toContain('www.ck');
    for (const exception of exceptions) {
      expect(domainOf(exception)).toBe(exception);
      expect(domainOf(`foobar.${exception}`)).toBe(exception);
    }
  });

  test('secondReadFailsSameAsFirst', () => {
    const missing = new (class extends BasePublicSuffixList {
      path = '/xxx.gz';
      listSource = () => require(this.path);
    })();
    const lookUp = () => new PublicSuffixDatabase(missing).getEffectiveTldPlusOne('squareup.com');
    const first = assertThrows(IllegalStateException, lookUp, 'Unable to load /xxx.gz resource.');
    expect(assertThrows(IllegalStateException, lookUp, first.message).cause).toBe(first.cause);
  });

  // The cases that publicsuffix.org publishes.
  test('publicSuffixDotOrgTestCases', () => {
    for (const host of ['.com', '.example', '.example.com', '.example.example'])
      expect(toCanonicalHost(host)).toBeNull();
    expectDomain('WwW.example.COM', 'example.com');

    const suffixesAndOwners = [
      'COM example, example example, biz domain, com example, uk.com example, ac test, c.mm b',
      'jp test, ac.jp test, kyoto.jp test, ide.kyoto.jp b, c.kobe.jp b, test.ck b, us test, ak.us test, k12.ak.us test',
      'com.cn 食狮, 公司.cn 食狮, 公司.cn shishi, 中国 食狮, 中国 shishi',
      'com.cn xn--85x722f, xn--55qx5d.cn xn--85x722f, xn--55qx5d.cn shishi, xn--fiqs8s xn--85x722f, xn--fiqs8s shishi',
    ];
    for (const [suffix, owner] of suffixesAndOwners.flatMap((it) => it.split(', ')).map((it) => it.split(' '))) {
      expectDomain(suffix, null);
      for (const prefix of ['', 'www.', 'a.', 'b.', 'a.b.'])
        expectDomain(`${prefix}${owner}.${suffix}`, `${owner}.${suffix}`);
    }

    for (const wildcardOnly of ['mm', 'ck']) expectDomain(wildcardOnly, null);
    for (const exception of ['city.kobe.jp', 'www.ck']) {
      for (const prefix of ['', 'www.']) expectDomain(prefix + exception, exception);
    }
  });
});
