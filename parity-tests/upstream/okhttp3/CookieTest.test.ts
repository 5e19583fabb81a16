import { Cookie, Headers, HttpUrl } from '@okhttp-ts/okhttp';
import { IllegalArgumentException } from '@okhttp-ts/okio';
import { MAX_DATE } from '../../../okhttp/src/okhttp3/internal/http/DateFormatting';

const LONG_MIN = -(2 ** 63);
const URL = 'https://example.com/';

const parse = (setCookie: string, url = URL) => Cookie.parse(HttpUrl.get(url), setCookie)!;
const parseAt = (now: number, setCookie: string) => Cookie.parseAt(now, HttpUrl.get(URL), setCookie)!;
const expiresAt = (date: string) => parse(`a=b; Expires=${date}`).expiresAt;
const expiresIn = (seconds: number) => `Expires=Thu, 01 Jan 1970 00:00:0${seconds} GMT`;
const ab = () => new Cookie.Builder().name('a').value('b');
const hostOnly = () => ab().hostOnlyDomain('example.com');
const expectRefused = (change: (builder: Cookie.Builder) => unknown) => {
  expect(() => change(new Cookie.Builder())).toThrow(IllegalArgumentException);
};

function expectEach(field: keyof Cookie, expected: unknown, ...setCookies: string[]) {
  for (const setCookie of setCookies) expect(parse(setCookie)[field]).toBe(expected);
}

function expectFields(cookie: Cookie, fields: Partial<Cookie>) {
  for (const [name, value] of Object.entries(fields))
    expect([name, cookie[name as keyof Cookie]]).toEqual([name, value]);
}

function expectRejected(...setCookies: string[]) {
  for (const setCookie of setCookies) expect(parse(setCookie)).toBeNull();
}

function expectIgnoredDates(...dates: string[]) {
  for (const date of dates) expect(expiresAt(`Thu, ${date} GMT`)).toBe(MAX_DATE);
}

function expectMatches(cookie: Cookie, hosts: Record<string, boolean>) {
  for (const [host, matches] of Object.entries(hosts))
    expect(cookie.matches(HttpUrl.get(`http://${host}`))).toBe(matches);
}

function expectIpv6Domain(host: string, attribute: string, domain: string) {
  const cookie = parse(`a=b; domain=${attribute}`, `http://[${host}]/`);
  expect(cookie.domain).toBe(domain);
  expectMatches(cookie, { [`[${domain}]`]: true });
}

const pathOf = (attributes: string, path: string) => parse(`a=b${attributes}`, `http://example.com${path}`).path;
const WITH_SUBDOMAINS = { 'example.com': true, 'www.example.com': true, 'square.com': false };
const WITHOUT_SUBDOMAINS = { ...WITH_SUBDOMAINS, 'www.example.com': false };
const SNOWMEN = { '☃.net': true, 'xn--n3h.net': true, 'www.☃.net': true, 'www.xn--n3h.net': true };
const BUILT = {
  name: 'a',
  value: 'b',
  expiresAt: MAX_DATE,
  domain: 'example.com',
  path: '/',
  secure: false,
  httpOnly: false,
  hostOnly: false,
  sameSite: null,
};

describe('okhttp3.CookieTest', () => {
  const sid = 'SID=31d4d96e407aad42';

  test('simpleCookie', () => expect(parse(sid).toString()).toBe(`${sid}; path=/`));
  test('noEqualsSign', () => expectRejected('foo', 'foo; Path=/'));
  test('emptyName', () => expectRejected('=b', ' =b', '\r\t \n=b'));
  test('spaceInName', () => expectEach('name', 'a b', 'a b=cd'));
  test('spaceInValue', () => expectEach('value', 'c d', 'ab=c d'));
  test('trimLeadingAndTrailingWhitespaceFromName', () => expectEach('name', 'a', ' a=b', 'a =b', '\r\t \na\n\t \n=b'));
  test('emptyValue', () => expectEach('value', '', 'a=', 'a= ', 'a=\r\t \n'));

  test('trimLeadingAndTrailingWhitespaceFromValue', () => {
    expectEach('value', '', 'a= ');
    expectEach('value', 'b', 'a= b', 'a=b ', 'a=\r\t \nb\n\t \n');
  });

  test('invalidCharacters', () => {
    for (const char of '\0\x01\t\x1f\x7f\x80\xff') expectRejected(`a${char}b=cd`, `ab=c${char}d`);
  });

  test('maxAge', () => {
    expect(parseAt(50_000, 'a=b; Max-Age=1').expiresAt).toBe(51_000);
    for (const maxAge of ['9223372036854724', '9223372036854725', '9223372036854726', '10000000000000000000']) {
      expect(parseAt(50_000, `a=b; Max-Age=${maxAge}`).expiresAt).toBe(MAX_DATE);
    }
    for (const maxAge of [1, 2, 3]) expect(parseAt(2 ** 63 - 2048, `a=b; Max-Age=${maxAge}`).expiresAt).toBe(MAX_DATE);
  });

  test('maxAgeNonPositive', () => {
    for (const maxAge of ['-1', '0', '-9223372036854775808', '-9223372036854775809', '-10000000000000000000']) {
      expect(parseAt(50_000, `a=b; Max-Age=${maxAge}`).expiresAt).toBe(LONG_MIN);
    }
  });

  test('domainAndPath', () => {
    const cookie = parse(`${sid}; Path=/; Domain=example.com`);
    expectFields(cookie, { domain: 'example.com', path: '/', hostOnly: false });
    expect(cookie.toString()).toBe(`${sid}; domain=example.com; path=/`);
  });

  test('secureAndHttpOnly', () => {
    const cookie = parse(`${sid}; Path=/; Secure; HttpOnly`);
    expectFields(cookie, { secure: true, httpOnly: true });
    expect(cookie.toString()).toBe(`${sid}; path=/; secure; httponly`);
  });

  test('expiresDate', () => {
    expect(expiresAt('Thu, 01 Jan 1970 00:00:00 GMT')).toBe(0);
    expect(expiresAt('Wed, 09 Jun 2021 10:18:14 GMT')).toBe(Date.parse('2021-06-09T10:18:14Z'));
    expect(expiresAt('Sun, 06 Nov 1994 08:49:37 GMT')).toBe(Date.parse('1994-11-06T08:49:37Z'));
  });

  test('awkwardDates', () => {
    for (const day of ['01 Jan 70', '01 January 1970', '01 Janucember 1970', '1 Jan 1970']) {
      expect(expiresAt(`Thu, ${day} 00:00:00 GMT`)).toBe(0);
    }
    for (const time of ['0:00:00', '00:0:00', '00:00:0']) expect(expiresAt(`Thu, 01 Jan 1970 ${time} GMT`)).toBe(0);
    for (const day of ['Thu, 01 Jan 1970 GMT', '1970 Jan 01', '1970 Jan 1'])
      expect(expiresAt(`00:00:00 ${day}`)).toBe(0);
  });

  test('invalidYear', () => expectIgnoredDates('01 Jan 1600 00:00:00', '01 Jan 19999 00:00:00', '01 Jan 00:00:00'));
  test('invalidMonth', () =>
    expectIgnoredDates('01 Foo 1970 00:00:00', '01 Foocember 1970 00:00:00', '01 1970 00:00:00'));
  test('invalidDayOfMonth', () => expectIgnoredDates('32 Jan 1970 00:00:00', 'Jan 1970 00:00:00'));
  test('invalidHour', () => expectIgnoredDates('01 Jan 1970 24:00:00'));
  test('invalidMinute', () => expectIgnoredDates('01 Jan 1970 00:60:00'));
  test('invalidSecond', () => expectIgnoredDates('01 Jan 1970 00:00:60'));

  test('domainMatches', () => expectMatches(parse('a=b; domain=example.com'), WITH_SUBDOMAINS));
  test('domainMatchesNoDomain', () => expectMatches(parse('a=b'), WITHOUT_SUBDOMAINS));
  test('domainMatchesIgnoresLeadingDot', () => expectMatches(parse('a=b; domain=.example.com'), WITH_SUBDOMAINS));
  test('domainIgnoredWithTrailingDot', () => expectMatches(parse('a=b; domain=example.com.'), WITHOUT_SUBDOMAINS));
  test('idnDomainMatches', () => expectMatches(parse('a=b; domain=☃.net', 'http://☃.net/'), SNOWMEN));
  test('punycodeDomainMatches', () => expectMatches(parse('a=b; domain=xn--n3h.net', 'http://xn--n3h.net/'), SNOWMEN));

  test('domainMatchesIpAddress', () => {
    expect(parse('a=b; domain=234.56', 'http://123.45.234.56/')).toBeNull();
    expect(parse('a=b; domain=123.45.234.56', 'http://123.45.234.56/').domain).toBe('123.45.234.56');
  });

  test('domainMatchesIpv6Address', () => expectIpv6Domain('::1', '::1', '::1'));
  test('domainMatchesIpv6AddressWithCompression', () => expectIpv6Domain('0001:0000::', '0001:0000::', '1::'));
  test('domainMatchesIpv6AddressWithIpv4Suffix', () => {
    expectIpv6Domain('::1:ffff:ffff', '::1:255.255.255.255', '::1:ffff:ffff');
  });
  test('ipv6AddressDoesntMatch', () => expect(parse('a=b; domain=::2', 'http://[::1]/')).toBeNull());
  test('ipv6AddressMalformed', () => expectIpv6Domain('::1', '::2::2', '::1'));

  test('domainIsPublicSuffix', () => {
    for (const [label, suffix] of [
      ['foo', 'bar.elb.amazonaws.com'],
      ['長', '長崎.jp'],
      ['xn--ue5a', 'xn--8ltr62k.jp'],
    ]) {
      const url = `https://${label}.${label}.${suffix}`;
      expect(parse(`a=b; domain=${label}.${suffix}`, url)).not.toBeNull();
      expect(parse(`a=b; domain=${suffix}`, url)).toBeNull();
      expect(parse(`a=b; domain=${suffix.split('.').at(-1)}`, url)).toBeNull();
    }
  });

  test('hostOnly', () => {
    expectEach('hostOnly', true, 'a=b');
    expectEach('hostOnly', false, 'a=b; domain=example.com');
  });

  test('defaultPath', () => {
    for (const path of ['/foo/bar', '/foo/']) expect(pathOf('', path)).toBe('/foo');
    for (const path of ['/foo', '/']) expect(pathOf('', path)).toBe('/');
  });

  test('defaultPathIsUsedIfPathDoesntHaveLeadingSlash', () => {
    for (const attribute of ['; path=quux', '; path=']) expect(pathOf(attribute, '/foo/bar')).toBe('/foo');
  });

  test('pathAttributeDoesntNeedToMatch', () => {
    for (const path of ['/', '/foo/bar']) expect(pathOf('; path=/quux', path)).toBe('/quux');
  });

  test('httpOnly', () => {
    expectEach('httpOnly', false, 'a=b');
    expectEach('httpOnly', true, 'a=b; HttpOnly');
  });

  test('secure', () => {
    expectEach('secure', false, 'a=b');
    expectEach('secure', true, 'a=b; Secure');
  });

  test('maxAgeTakesPrecedenceOverExpires', () => {
    for (const maxAge of [1, 2]) {
      const attributes = [`Max-Age=${maxAge}`, expiresIn(3 - maxAge)];
      for (const [first, second] of [attributes, attributes.toReversed()]) {
        expect(parseAt(0, `a=b; ${first}; ${second}`).expiresAt).toBe(maxAge * 1000);
      }
    }
  });

  test('lastMaxAgeWins', () =>
    expect(parseAt(0, 'a=b; Max-Age=2; Max-Age=4; Max-Age=1; Max-Age=3').expiresAt).toBe(3000));
  test('lastExpiresAtWins', () =>
    expect(parseAt(0, `a=b; ${[2, 4, 1, 3].map(expiresIn).join('; ')}`).expiresAt).toBe(3000));

  test('maxAgeOrExpiresMakesCookiePersistent', () => {
    expectEach('persistent', false, 'a=b');
    expectEach('persistent', true, 'a=b; Max-Age=1', `a=b; ${expiresIn(1)}`);
  });

  test('parseAll', () => {
    const cookies = Cookie.parseAll(HttpUrl.get(URL), Headers.of('Set-Cookie', 'a=b', 'Set-Cookie', 'c=d'));
    expect(cookies).toHaveLength(2);
    expect(cookies.map(String)).toEqual(['a=b; path=/', 'c=d; path=/']);
  });

  test('builder', () => expectFields(ab().domain('example.com').build(), { ...BUILT, persistent: false }));

  test('newBuilder', () => {
    const builder = parseAt(0, 'c=d; Max-Age=1').newBuilder().name('a').value('b');
    expectFields(builder.domain('example.com').expiresAt(MAX_DATE).build(), { ...BUILT, persistent: true });
  });

  test('builderNameValidation', () => expectRefused((builder) => builder.name(' a ')));
  test('builderValueValidation', () => expectRefused((builder) => builder.value(' b ')));

  test('builderClampsMaxDate', () => {
    expect(`${hostOnly().expiresAt(Infinity).build()}`).toBe('a=b; expires=Fri, 31 Dec 9999 23:59:59 GMT; path=/');
  });

  test('builderExpiresAt', () => {
    expect(`${hostOnly().expiresAt(1000).build()}`).toBe('a=b; expires=Thu, 01 Jan 1970 00:00:01 GMT; path=/');
  });

  test('builderClampsMinDate', () => expect(`${hostOnly().expiresAt(0).build()}`).toBe('a=b; max-age=0; path=/'));
  test('builderDomainValidation', () => expectRefused((builder) => builder.hostOnlyDomain('a/b')));
  test('builderDomain', () =>
    expectFields(ab().hostOnlyDomain('squareup.com').build(), { domain: 'squareup.com', hostOnly: true }));
  test('builderPath', () => expectFields(hostOnly().path('/foo').build(), { path: '/foo' }));
  test('builderPathValidation', () => expectRefused((builder) => builder.path('foo')));
  test('builderSecure', () => expectFields(hostOnly().secure().build(), { secure: true }));
  test('builderHttpOnly', () => expectFields(hostOnly().httpOnly().build(), { httpOnly: true }));
  test('builderIpv6', () => expectFields(ab().domain('0:0:0:0:0:0:0:1').build(), { domain: '::1' }));

  test('emptySameSite', () => expectEach('sameSite', '', 'a=b; SameSite=', 'a=b; SameSite= ', 'a=b; SameSite=\r\t \n'));
  test('spaceInSameSite', () => expectEach('sameSite', 'a b', 'a=b; SameSite=a b'));

  test('trimLeadingAndTrailingWhitespaceFromSameSite', () => {
    expectEach('sameSite', '', 'a=b; SameSite= ');
    expectEach('sameSite', 'Lax', 'a= b; SameSite= Lax', 'a=b ; SameSite=Lax ;', 'a=\r\t \nb\n; \rSameSite=\n \tLax');
  });

  test('builderSameSiteTrimmed', () => {
    for (const sameSite of [' a', 'a ', ' a ']) expectRefused((builder) => builder.sameSite(sameSite));
    expectFields(ab().domain('example.com').sameSite('a').build(), { sameSite: 'a' });
  });

  test.each(['Lax', 'Strict', 'UnrecognizedButValid'])('builderSameSite [%s]', (sameSite) => {
    expectFields(ab().domain('example.com').sameSite(sameSite).build(), { sameSite });
  });

  test('builderSameSiteNoneDoesNotRequireSecure', () => {
    expectFields(ab().domain('example.com').sameSite('None').build(), { sameSite: 'None', secure: false });
  });

  test('equalsAndHashCode', () => {
    const full = 'a=b; Path=/c; Domain=example.com; Max-Age=5; Secure; HttpOnly';
    const omissions = ['', 'b', 'Path=/c', 'Domain=example.com', 'Max-Age=5', 'Secure', 'HttpOnly'];
    const variants = omissions.map((part) => full.replace(part, '')).flatMap((it) => [it, `${it}; SameSite=Lax`]);
    for (const a of variants) {
      for (const b of variants) expect(parseAt(0, a).equals(parseAt(0, b))).toBe(a === b);
      expect(parseAt(0, a).equals(null)).toBe(false);
    }
  });
});
