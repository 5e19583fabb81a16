import { MockResponse } from '@okhttp-ts/mockwebserver';
import { Cookie, type CookieJar, HttpUrl, Request } from '@okhttp-ts/okhttp';
import { fromToughCookie, MemoryCookieJar } from '@okhttp-ts/okhttp/node';
import { IllegalArgumentException, IOException } from '@okhttp-ts/okio';
import * as tough from 'tough-cookie';
import { assertFails, assertThrows } from '../../../parity-tests/support/assertions';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';

const rule = new OkHttpClientTestRule();
const HOME = 'https://www.example.com/';
let jar: CookieJar;

async function save(url: string, ...headers: string[]): Promise<void> {
  await jar.saveFromResponse(
    HttpUrl.get(url),
    headers.map((it) => Cookie.parse(HttpUrl.get(url), it)!),
  );
}

async function load(url = HOME): Promise<string> {
  return (await jar.loadForRequest(HttpUrl.get(url))).map((it) => `${it.name}=${it.value}`).join(' ');
}

function advanceClock(millis: number): void {
  jest.spyOn(Date, 'now').mockReturnValue(Date.now() + millis);
}
afterEach(() => jest.restoreAllMocks());

describe.each([
  ['MemoryCookieJar', () => new MemoryCookieJar()],
  ['fromToughCookie', () => fromToughCookie(new tough.CookieJar())],
])('%s', (_, newJar) => {
  beforeEach(() => void (jar = newJar()));

  test('matches by host, domain, path and scheme', async () => {
    await save(HOME, 'host=1', 'domain=1; Domain=example.com', 'path=1; Path=/a', 'secure=1; Secure; HttpOnly');
    expect(await load(`${HOME}a/b`)).toBe('path=1 host=1 domain=1 secure=1');
    expect(await load('http://www.example.com/ab')).toBe('host=1 domain=1');
    expect(await load('https://deep.www.example.com/')).toBe('domain=1');
    expect(await load('https://notexample.com/')).toBe('');
  });

  test('replaces by name, domain and path, and keeps the place in the order', async () => {
    await save(HOME, 'a=1', 'b=1', 'a=2', 'a=3; Domain=example.com');
    expect(await load()).toBe('a=2 b=1 a=3');
  });

  test('deletes and expires', async () => {
    await save(
      HOME,
      'a=1',
      'b=1; Max-Age=60',
      'c=1',
      'd=1',
      'a=; Max-Age=0',
      'd=; Expires=Thu, 01 Jan 1970 00:00:01 GMT',
    );
    expect(await load()).toBe('b=1 c=1');
    advanceClock(61_000);
    expect(await load()).toBe('c=1');
  });

  test.each(['http://127.0.0.1/', 'http://[::1]/', 'http://localhost/'])('works for %s', async (url) => {
    await save(url, 'a=1', `b=1; Domain=${HttpUrl.get(url).host}`);
    expect(await load(url)).toBe('a=1 b=1');
  });

  test('carries a session through a client', async () => {
    const server = await rule.newServer();
    server.enqueue(new MockResponse({ code: 302, headers: { Location: '/b', 'Set-Cookie': 'id="7"' } }));
    server.enqueue(new MockResponse());
    await rule
      .newClientBuilder()
      .cookieJar(jar)
      .build()
      .newCall(new Request({ url: server.url('/') }))
      .execute();
    await server.takeRequest();
    expect((await server.takeRequest()).headers.get('Cookie')).toBe('id="7"');
  });
});

describe('MemoryCookieJar', () => {
  test('keeps 180 cookies for a domain, 3,000 in all, and none over 4,096 bytes', async () => {
    const memory = (jar = new MemoryCookieJar());
    await save(HOME, `a=${'x'.repeat(4095)}`, `b=${'x'.repeat(4096)}`);
    expect(memory.cookies().map((it) => it.name)).toEqual(['a']);
    const many = Array.from({ length: 181 }, (_, i) => `c${i}=1`);
    await save(HOME, ...many);
    expect(await load()).toBe(many.slice(1).join(' '));
    for (let i = 0; i < 16; i++) await save(`https://h${i}.example.com/`, ...many);
    expect(memory.cookies()).toHaveLength(3000);
    memory.clear();
    expect([memory.cookies(), await load('https://h15.example.com/')]).toEqual([[], '']);
  });

  test('evicts the expired, and then the least recently used', async () => {
    const memory = (jar = new MemoryCookieJar({ maxCookies: 3 }));
    await save('https://a.test/', 'used=1');
    await save('https://b.test/', 'idle=1', 'brief=1; Max-Age=1');
    advanceClock(2_000);
    await save('https://c.test/', 'third=1');
    expect(memory.cookies().map((it) => it.name)).toEqual(['used', 'idle', 'third']);
    await load('https://a.test/');
    await save('https://c.test/', 'fourth=1');
    expect(memory.cookies().map((it) => it.name)).toEqual(['used', 'third', 'fourth']);
  });

  test('refuses a limit below one', () => {
    assertThrows(IllegalArgumentException, () => new MemoryCookieJar({ maxCookies: 0 }), 'maxCookies < 1: 0');
  });
});

describe('fromToughCookie', () => {
  test('survives serialization, and shares cookies with other users of the jar', async () => {
    const original = new tough.CookieJar();
    jar = fromToughCookie(original);
    await save(HOME, 'a=1; Max-Age=600');
    await original.setCookie('b=2', HOME);
    jar = fromToughCookie(await tough.CookieJar.deserialize(JSON.stringify(await original.serialize())));
    expect(await load()).toBe('a=1 b=2');
  });

  test("reports a store's failure", async () => {
    const store = new tough.MemoryCookieStore();
    const cause = new Error('disk full');
    store.putCookie = ((_: unknown, callback: (e: Error) => void) => callback(cause)) as never;
    jar = fromToughCookie(new tough.CookieJar(store));
    expect((await assertFails(IOException, () => save(HOME, 'a=1'), 'the cookie store failed')).cause).toBe(cause);
  });
});
