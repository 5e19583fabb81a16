import { getEventListeners } from 'node:events';
import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import { Cache, CompressionInterceptor, Gzip, type OkHttpClient } from '@okhttp-ts/okhttp';
import {
  BodyTooLargeException,
  createFetch,
  type FetchInit,
  limitBodySize,
  MemoryCookieJar,
} from '@okhttp-ts/okhttp/node';
import { IOException, SocketTimeoutException } from '@okhttp-ts/okio';
import { assertFails, assertThrows } from '../../../parity-tests/support/assertions';
import { enableTls } from '../../../parity-tests/support/enableTls';
import { EventRecorder } from '../../../parity-tests/support/EventRecorder';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { temporaryDirectories } from '../../../parity-tests/support/temporaryDirectory';
import { eventually } from '../../../parity-tests/support/waiting';
import { deferred, endBodiesAfterEach, failureOf, inTwoParts, STALL } from './fixture';

const rule = new OkHttpClientTestRule();

describe('createFetch', () => {
  const newDirectory = temporaryDirectories();
  let server: MockWebServer;
  let builder: OkHttpClient.Builder;
  const fetch = (init?: FetchInit, url = String(server.url('/'))) => createFetch(builder.build())(url, init);
  const reply = (options: MockResponse.Options) => server.enqueue(new MockResponse(options));

  endBodiesAfterEach();
  beforeEach(async () => {
    server = await rule.newServer();
    builder = rule.newClientBuilder();
  });

  test('uses HTTP/2, and offers br over TLS', async () => {
    builder = enableTls(builder.build(), [server]).newBuilder();
    reply({ body: 'ok' });
    expect(await (await fetch()).text()).toBe('ok');
    const request = await server.takeRequest();
    expect([request.version, request.headers.get('Accept-Encoding')]).toEqual(['HTTP/2', 'br, gzip, deflate']);
  });

  test('is one call, whose interceptors see the final, decoded response', async () => {
    const events = new EventRecorder();
    const seen: unknown[] = [];
    builder
      .eventListener(events.eventListener)
      .followRedirects(false)
      .addInterceptor(new CompressionInterceptor(Gzip))
      .addInterceptor(async (chain) => {
        const response = await chain.proceed(chain.request());
        seen.push([response.priorResponse?.code, await (await response.peekBody(9)).string()]);
        return response.newBuilder().header('Added', 'yes').build();
      });
    reply({ code: 302, headers: { Location: '/b' }, body: 'moved' });
    reply({ headers: { 'Content-Encoding': 'gzip' }, body: gzipSync('abc') });
    const response = await fetch();
    expect([response.headers.get('added'), await response.text()]).toEqual(['yes', 'abc']);
    expect(seen).toEqual([[302, 'abc']]);
    expect(events.recordedEventTypes().filter((it) => /^Call|ConnectStart/.test(it))).toEqual([
      'CallStart',
      'ConnectStart',
      'CallEnd',
    ]);
  });

  test('respects followSslRedirects', async () => {
    builder.followSslRedirects(false);
    reply({ code: 302, headers: { Location: `https://localhost:${server.port}/` } });
    expect((await fetch()).status).toBe(302);
  });

  test('keeps cookies across redirects, unless credentials are omitted', async () => {
    builder.cookieJar(new MemoryCookieJar());
    reply({ code: 302, headers: { Location: '/b', 'Set-Cookie': 'a=1' } });
    reply({});
    reply({});
    await fetch();
    await fetch({ credentials: 'omit' });
    const cookies = [];
    for (let i = 0; i < 3; i++) cookies.push((await server.takeRequest()).headers.get('Cookie'));
    expect(cookies).toEqual([null, 'a=1', null]);
  });

  test.each<[FetchInit['cache'], maxAge: number, body: string, conditional: boolean, stored: string]>([
    ['default', 60, 'old', false, 'old'],
    ['default', 0, 'new', true, 'new'],
    ['no-store', 60, 'new', false, 'old'],
    ['reload', 60, 'new', false, 'new'],
    ['no-cache', 60, 'new', true, 'new'],
    ['force-cache', 0, 'old', false, 'old'],
    ['only-if-cached', 0, 'old', false, 'old'],
  ])('cache: %s, with max-age=%i', async (mode, maxAge, expected, conditional, stored) => {
    await using cache = new Cache(newDirectory(), 1 << 20);
    builder.cache(cache);
    let sawCondition = false;
    server.dispatcher = (request) => {
      sawCondition = request.headers.get('If-None-Match') !== null;
      const headers = { 'Cache-Control': `max-age=${maxAge}`, ETag: '"1"', 'Content-Encoding': 'gzip' };
      return new MockResponse({ headers, body: gzipSync(server.requestCount === 1 ? 'old' : 'new') });
    };
    const text = async (cache: FetchInit['cache']) => (await fetch({ cache, mode: 'same-origin' })).text();
    expect((await assertFails(TypeError, () => text('only-if-cached'), 'fetch failed')).cause).toBeInstanceOf(
      IOException,
    );
    await text('force-cache');
    expect([await text(mode), sawCondition, await text('only-if-cached')]).toEqual([expected, conditional, stored]);
  });

  test('frees the connection of a small body that nobody reads', async () => {
    const rest = deferred<string>();
    server.enqueue(inTwoParts('abc', rest.promise));
    const response = await fetch();
    rest.resolve('def');
    await eventually(() => rule.newClient().connectionPool.idleConnectionCount() === 1);
    expect([response.bodyUsed, await response.text()]).toEqual([false, 'abcdef']);
  });

  test("fails a body with the signal's reason even if it has all arrived, and leaves no listener", async () => {
    const controller = new AbortController();
    reply({ body: 'abc' });
    const response = await fetch({ signal: controller.signal });
    await eventually(() => getEventListeners(controller.signal, 'abort').length === 0);
    controller.abort('why');
    await expect(response.text()).rejects.toBe('why');
  });

  test("gives OkHttp's exception as the cause", async () => {
    reply({ body: 'too long' });
    builder.addInterceptor(limitBodySize(3));
    const tooLarge = await assertFails(TypeError, async () => (await fetch()).text(), 'terminated');
    expect(tooLarge.cause).toBeInstanceOf(BodyTooLargeException);
    server.enqueue(STALL);
    builder.readTimeout(20);
    expect((await assertFails(TypeError, () => fetch(), 'fetch failed')).cause).toBeInstanceOf(SocketTimeoutException);
  });

  test('fails on a compressed body that is cut short, which Node accepts', async () => {
    reply({ headers: { 'Content-Encoding': 'gzip' }, body: gzipSync('abc').subarray(0, -9) });
    await assertFails(TypeError, async () => (await fetch()).text(), 'terminated');
  });

  test('refuses more than five encodings', async () => {
    reply({ headers: { 'Content-Encoding': Array(6).fill('gzip').join() }, body: 'x' });
    expect((await failureOf(fetch())).cause).toMatchObject({ message: 'too many content encodings: 6 (at most 5)' });
  });

  test('refuses the ports of other protocols, and releases the body', async () => {
    builder.addInterceptor(() => Promise.reject(new Error('must not get this far')));
    let canceled = false;
    const body = new ReadableStream({ cancel: () => void (canceled = true) });
    const e = await failureOf(fetch({ method: 'POST', body, duplex: 'half' }, 'http://localhost:25/'));
    expect([e.message, (e.cause as Error).message, canceled]).toEqual(['fetch failed', 'bad port', true]);
  });

  test('shows no credentials in its errors', async () => {
    const failures = [
      fetch({}, 'http://me:hunter2@localhost/'),
      fetch({}, 'http://me:hunter2@[/'),
      fetch({ headers: { Authorization: 'hunter2\nx' } }),
      fetch({ headers: { 'Authorization: hunter2': '' } }),
    ];
    for (const e of await Promise.all(failures.map(failureOf))) expect(inspect(e)).not.toContain('hunter2');
  });

  test('can replace the global fetch', async () => {
    const spy = jest.spyOn(globalThis, 'fetch').mockImplementation(createFetch(builder.build()));
    try {
      expect(await (await globalThis.fetch('data:,a')).text()).toBe('a');
    } finally {
      spy.mockRestore();
    }
    assertThrows(TypeError, () => createFetch({} as never), 'client must be an OkHttpClient but was Object');
  });
});
