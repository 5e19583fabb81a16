import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import { Cookie, HttpUrl, Request } from '@okhttp-ts/okhttp';
import { type CookieHandler, CookieManager, JavaNetCookieJar } from '../../support/JavaNetCookieJar';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';

const clientTestRule = new OkHttpClientTestRule();
const HOST = '127.0.0.1';

describe('okhttp3.CookiesTest', () => {
  let server: MockWebServer;
  let manager: CookieManager;

  beforeEach(async () => {
    server = await clientTestRule.newServer();
    manager = new CookieManager();
  });

  const urlOf = (target: MockWebServer, path = '/') => target.url(path).newBuilder().host(HOST).build();

  /** Makes a call that is answered with `response`, and returns the headers that it sent. */
  async function get(handler: CookieHandler, response = new MockResponse.Builder(), path = '/') {
    server.enqueue(response.build());
    const client = clientTestRule.newClientBuilder().cookieJar(new JavaNetCookieJar(handler)).build();
    await (await client.newCall(new Request({ url: urlOf(server, path) })).execute()).close();
    return (await server.takeRequest()).headers;
  }

  const setting = (...cookies: string[]) =>
    cookies.reduce((builder, it) => builder.addHeader('Set-Cookie', it), new MockResponse.Builder());

  /** Receives the secure cookie `a=android` for `/path`, spelled as `parts`. */
  async function receive(...parts: string[]) {
    await get(manager, setting(parts.join('; ')), '/path/foo');
    expect(manager.cookies).toHaveLength(1);
    const [cookie] = manager.cookies;
    expect(cookie.name).toBe('a');
    expect(cookie.value).toBe('android');
    expect(cookie.path).toBe('/path');
    expect(cookie.secure).toBe(true);
    // The jar gets it in Netscape's form, without what RFC 2109 and RFC 2965 added.
    for (const name of ['comment', 'commenturl', 'discard', 'version'])
      expect(cookie.attributes!.has(name)).toBe(false);
    return cookie;
  }

  async function assertLastsAMinute(...parts: string[]) {
    const start = Date.now();
    const { maxAge } = await receive(...parts);
    // An expiry date has whole seconds.
    expect(maxAge).toBeGreaterThanOrEqual(59 - Math.ceil((Date.now() - start) / 1000));
    expect(maxAge).toBeLessThanOrEqual(60);
  }

  test('testNetscapeResponse', async () => {
    const cookie = await receive(
      'a=android',
      'expires=Fri, 31-Dec-9999 23:59:59 GMT',
      'path=/path',
      `domain=${HOST}`,
      'secure',
    );
    expect(cookie.maxAge).toBeGreaterThan(100_000_000_000);
  });

  test('testRfc2109Response', () =>
    assertLastsAMinute(
      'a=android',
      'Comment=this cookie is delicious',
      `Domain=${HOST}`,
      'Max-Age=60',
      'Path=/path',
      'Secure',
      'Version=1',
    ));

  test('testQuotedAttributeValues', () =>
    assertLastsAMinute(
      'a="android"',
      'Comment="this cookie is delicious"',
      'CommentURL="http://google.com/"',
      'Discard',
      `Domain=${HOST}`,
      'Max-Age=60',
      'Path="/path"',
      `Port="80,443,${server.port}"`,
      'Secure',
      'Version="1"',
    ));

  test('testSendingCookiesFromStore', async () => {
    manager.cookies.push({ name: 'a', value: 'android', domain: HOST, path: '/' });
    manager.cookies.push({ name: 'b', value: 'banana', domain: HOST, path: '/' });
    expect((await get(manager)).get('Cookie')).toBe('a=android; b=banana');
  });

  const scope = `$Path="/";$Domain="${HOST}"`;

  test.each<[string, Record<string, string[]>, string]>([
    [
      'cookieHandlerLikeAndroid',
      { Cookie: [`$Version="1"; a="android";${scope}; b="banana";${scope}`] },
      'a=android; b=banana',
    ],
    ['testCookiesSentIgnoresCase', { COOKIE: ['Bar=bar'], cooKIE2: ['Baz=baz'] }, 'Bar=bar; Baz=baz'],
    ['testQuoteStripping', { COOKIE: ['Bar="'], cooKIE2: ['Baz="baz"'] }, 'Bar="; Baz=baz'],
    ['cookieHandlerWithQuotedValueAndTrailingSpace', { Cookie: ['a="android "'] }, 'a=android'],
  ])('%s', async (_, offered, expected) => {
    const headers = await get({ get: () => offered });
    expect(headers.get('Cookie')).toBe(expected);
    expect(headers.get('Cookie2')).toBeNull();
    expect(headers.get('Quux')).toBeNull();
  });

  test.each([
    ['receiveAndSendMultipleCookies', ['a=android', 'b=banana'], 'a=android; b=banana'],
    ['receiveAndSendUntrimmedCookie', ['a="android "'], 'a=android'],
  ])('%s', async (_, received, expected) => {
    expect((await get(manager, setting(...received))).get('Cookie')).toBeNull();
    expect((await get(manager)).get('Cookie')).toBe(expected);
  });

  test('testRedirectsDoNotIncludeTooManyCookies', async () => {
    const target = await clientTestRule.newServer();
    target.enqueue(new MockResponse({ body: 'A' }));
    manager.cookies.push({ name: 'c', value: 'cookie', domain: HOST, path: '/', ports: [server.port] });

    const headers = await get(manager, new MockResponse.Builder().code(302).addHeader('Location', urlOf(target)));
    expect(headers.get('Cookie')).toBe('c=cookie');
    expect([...(await target.takeRequest()).headers.names()].filter((it) => it.startsWith('Cookie'))).toEqual([]);
  });

  function saveAndLoad(from: string, domain: string, to = from): Cookie[] {
    const jar = new JavaNetCookieJar(manager);
    const url = HttpUrl.get(from);
    jar.saveFromResponse(url, [Cookie.parse(url, `a=android; Domain=${domain}`)!]);
    return jar.loadForRequest(HttpUrl.get(to));
  }

  test.each([
    ['acceptOriginalServerMatchesSubdomain', 'https://www.squareup.com/', 'squareup.com'],
    ['acceptOriginalServerMatchesRfc2965Dot', 'https://www.squareup.com/', '.squareup.com'],
    ['acceptOriginalServerMatchesExactly', 'https://squareup.com/', 'squareup.com'],
  ])('%s', (_, url, domain) => {
    const cookies = saveAndLoad(url, domain);
    expect(cookies).toHaveLength(1);
    expect(cookies[0].name).toBe('a');
    expect(cookies[0].value).toBe('android');
  });

  test('acceptOriginalServerDoesNotMatchDifferentServer', () => {
    expect(saveAndLoad('https://api.squareup.com/', 'api.squareup.com', 'https://www.squareup.com/')).toEqual([]);
  });
});
