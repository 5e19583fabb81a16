import { type MockResponse, SocketEffect } from '@okhttp-ts/mockwebserver';
import { type Request, RequestBody } from '@okhttp-ts/okhttp';
import { type BufferedSink, IllegalStateException, IOException, TimeUnit } from '@okhttp-ts/okio';
import { assertFails } from '../../../support/assertions';
import { fingerprints } from '../../../support/tls';
import {
  cache,
  client,
  configure,
  corruptMetadata,
  enqueue,
  enqueueCode,
  expectBodies,
  expectBody,
  expectCounts,
  expires,
  fresh,
  HOUR,
  maxAge,
  MINUTE,
  mock,
  modified,
  request,
  rule,
  served,
  server,
  useFixture,
  useHttps,
} from './fixture';

const execute = (builder: Request.Builder = request()) => client.newCall(builder.build()).execute();
const sendsBody = (method: string) => ['POST', 'PUT', 'QUERY'].includes(method);
const withMethod = (method: string) =>
  request().method(method, sendsBody(method) ? RequestBody.create('foo', 'text/plain') : null);

function expectWrites(successes: number, aborts: number) {
  expect(cache.writeSuccessCount()).toBe(successes);
  expect(cache.writeAbortCount()).toBe(aborts);
}

/** The ways in which a response marks the end of its body. */
const transferKinds = {
  fixed: (response: MockResponse.Builder, body: string) => response.body(body),
  chunked: (response: MockResponse.Builder, body: string, chunkSize: number) => response.chunkedBody(body, chunkSize),
  untilClose: (response: MockResponse.Builder, body: string) =>
    response.body(body).removeHeader('Content-Length').onResponseEnd(SocketEffect.ShutdownConnection),
};

describe('okhttp3.CacheTest', () => {
  useFixture();

  /** Plays `responses` from a server of their own, and reports whether the cache then has the URL. */
  async function isStored(expectedCode: number, ...responses: MockResponse.Builder[]) {
    const origin = await rule.newServer();
    for (const response of responses) origin.enqueue(response.build());
    const builder = request().url(origin.url('/'));
    const response = await execute(builder);
    expect(response.code).toBe(expectedCode);
    await response.body.string();
    const cached = await cache.get(builder.build());
    await cached?.close();
    return cached !== null;
  }

  test('responseCachingByResponseCode', async () => {
    const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, i) => first + i);
    const cacheable = [200, 203, 204, 300, 301, 302, 307, 308, 404, 405, 410, 414, 501];
    const codes = [
      101,
      ...range(200, 207),
      ...range(300, 308),
      ...range(400, 406),
      ...range(408, 418),
      ...range(500, 506),
    ];
    for (const code of codes) {
      const response = mock(...fresh(), 'WWW-Authenticate: challenge')
        .code(code)
        .body(code === 204 || code === 205 ? '' : 'ABCDE');
      if (code === 401) response.addHeader('WWW-Authenticate: Basic realm="protected area"');
      // A 408 is retried.
      const stored = await isStored(code === 408 ? 200 : code, response, mock('Cache-Control: no-store').body('FGHIJ'));
      expect([code, stored]).toEqual([code, cacheable.includes(code)]);
    }
  });

  test('responseCachingWith1xxInformationalResponse', async () => {
    for (const code of [102, 103]) {
      const response = mock(...fresh())
        .body('ABCDE')
        .addInformationalResponse(mock().code(code).build());
      expect(await isStored(200, response)).toBe(true);
    }
  });

  test.each([
    ['FixedLength', transferKinds.fixed],
    ['ChunkedEncoding', transferKinds.chunked],
    ['NoLengthHeaders', transferKinds.untilClose],
  ])('responseCachingAndInputStreamSkipWith%s', async (_, withBody) => {
    const text = 'I love puppies but hate spiders';
    server.enqueue(withBody(mock(...fresh()).status('HTTP/1.1 200 Fantastic'), text, 1).build());

    const source = (await execute()).body.source();
    expect(await source.readUtf8(7)).toBe('I love ');
    await source.skip(17);
    expect(await source.readUtf8(7)).toBe('spiders');
    expect(await source.exhausted()).toBe(true);
    await source.close();
    expectWrites(1, 0);

    const { code, message } = await expectBody(text);
    expect([code, message]).toEqual([200, 'Fantastic']);
    expectWrites(1, 0);
    expectCounts(2, 1, 1);
  });

  const TWO_LINES = 'ABCDE\nFGHIJKLMNOPQRSTUVWXYZ';

  async function expectAbortedThenStored() {
    expectWrites(0, 1);
    enqueue('Request #2');
    await expectBody('Request #2');
    expectWrites(1, 1);
  }

  test.each([
    ['ContentLengthHeader', transferKinds.fixed, TWO_LINES.slice(0, 16)],
    ['ChunkedEncoding', transferKinds.chunked, `10\r\n${TWO_LINES.slice(0, 12)}`],
  ])('serverDisconnectsPrematurelyWith%s', async (_, withBody, firstBytes) => {
    const { headers } = withBody(mock(), TWO_LINES, 16).build();
    server.enqueue(mock().body(firstBytes).headers(headers).onResponseEnd(SocketEffect.ShutdownConnection).build());
    const source = (await execute()).body.source();
    expect(await source.readUtf8Line()).toBe('ABCDE');
    await assertFails(IOException, () => source.readUtf8(21));
    await source.close();
    await expectAbortedThenStored();
  });

  // Upstream's test is empty, as no disconnect is premature when it is what ends the body.
  test('serverDisconnectsPrematurelyWithNoLengthHeaders', async () => {
    server.enqueue(transferKinds.untilClose(mock(), 'ABCDE').build());
    await expectBody('ABCDE');
    expectWrites(1, 0);
  });

  test.each([
    ['ContentLengthHeader', transferKinds.fixed],
    ['ChunkedEncoding', transferKinds.chunked],
    ['NoLengthHeaders', transferKinds.untilClose],
  ])('clientPrematureDisconnectWith%s', async (_, withBody) => {
    // Too slow for closing to drain the rest.
    server.enqueue(withBody(mock().throttleBody(10, 1, TimeUnit.SECONDS), TWO_LINES, 1024).build());
    const source = (await execute()).body.source();
    expect(await source.readUtf8(5)).toBe('ABCDE');
    await source.close();
    await assertFails(IllegalStateException, () => source.readByte());
    await expectAbortedThenStored();
  });

  test('secureResponseCaching', async () => {
    useHttps();
    enqueue('ABC', ...fresh());
    const [live, cached] = [(await expectBody('ABC')).handshake!, (await expectBody('ABC')).handshake!];
    expectCounts(2, 1, 1);
    expect(cached.cipherSuite).toBe(live.cipherSuite);
    expect(cached.tlsVersion).toBe(live.tlsVersion);
    expect(fingerprints(cached.localCertificates)).toEqual(fingerprints(live.localCertificates));
    expect(fingerprints(cached.peerCertificates)).toEqual(fingerprints(live.peerCertificates));
    expect(cached.peerPrincipal).toEqual(live.peerPrincipal);
    expect(cached.localPrincipal).toEqual(live.localPrincipal);
  });

  test('secureResponseCachingWithCorruption', async () => {
    useHttps();
    enqueue('ABC', ...fresh());
    enqueue('DEF', modified(-5 * MINUTE), expires(2 * HOUR));
    await expectBody('ABC');
    await corruptMetadata((it) => it.replaceAll('MII', '!!!'));
    await expectBody('DEF');
    expectCounts(2, 2, 0);
  });

  describe('without a handshake', () => {
    beforeEach(() => {
      useHttps();
      configure((it) =>
        it.addNetworkInterceptor(async (chain) =>
          (await chain.proceed(chain.request())).newBuilder().handshake(null).build(),
        ),
      );
    });

    test('httpsResponseWithNullHandshakeDoesNotCrashWriteTo', async () => {
      enqueue('secure content', maxAge(3600));
      expect((await expectBody('secure content')).code).toBe(200);
    });

    test('multipleHttpsRequestsWithNullHandshakeAllSucceed', async () => {
      for (const i of '012') {
        enqueue(`response ${i}`, maxAge(3600));
        expect((await expectBody(`response ${i}`, `/path${i}`)).code).toBe(200);
      }
    });

    test('httpsResponseWithNullHandshakeIsNotServedFromCache', async () => {
      for (const body of ['first', 'second']) {
        enqueue(body, maxAge(3600));
        expect((await expectBody(body)).cacheResponse).toBeNull();
      }
    });
  });

  async function checkCachedRedirect(destination = server) {
    enqueueCode(301, ...fresh(), `Location: ${destination.url('/foo')}`);
    destination.enqueue(
      mock(...fresh())
        .body('ABC')
        .build(),
    );
    destination.enqueue(mock().body('DEF').build());
    const responses = [await expectBody('ABC'), await expectBody('ABC')];
    expectCounts(4, 2, 2);
    return responses;
  }

  test('responseCachingAndRedirects', () => checkCachedRedirect());

  test('secureResponseCachingAndRedirects', async () => {
    useHttps();
    const [live, cached] = await checkCachedRedirect();
    expect(live.handshake!.cipherSuite.javaName).toMatch(/^TLS_/);
    expect(cached.handshake!.cipherSuite).toBe(live.handshake!.cipherSuite);
  });

  test('secureResponseCachingAndProtocolRedirects', async () => {
    const secureServer = await rule.newServer();
    useHttps(secureServer);
    await checkCachedRedirect(secureServer);
  });

  test('redirectToCachedResult', async () => {
    enqueue('ABC', maxAge(60));
    enqueueCode(301, 'Location: /foo');
    enqueue('DEF');
    for (const [index, [path, body]] of [
      ['/foo', 'ABC'],
      ['/bar', 'ABC'],
      ['/baz', 'DEF'],
    ].entries()) {
      await expectBody(body, path);
      const recorded = await server.takeRequest();
      expect(recorded.requestLine).toBe(`GET ${path} HTTP/1.1`);
      expect(recorded.connectionIndex).toBe(0);
      expect(recorded.exchangeIndex).toBe(index);
    }
  });

  for (const [title, code] of [
    ['found', 302],
    ['temporaryRedirect', 307],
  ] as const) {
    test.each([
      ['Expires', expires(HOUR)],
      ['CacheControl', maxAge(60)],
    ])(`${title}CachedWith%sHeader`, async (_, header) => {
      enqueueCode(code, header, 'Location: /a');
      enqueue('a', header);
      for (const body of 'bc') enqueue(body);
      await expectBodies('a', 'a');
    });

    test(`${title}NotCachedWithoutCacheHeader`, async () => {
      enqueueCode(code, 'Location: /a');
      for (const body of 'ab') enqueue(body);
      await expectBodies('a', 'b');
    });
  }

  test('cachedRedirect', async () => {
    enqueueCode(301, maxAge(60), 'Location: /bar');
    enqueue('ABC');
    enqueue('ABC');
    await expectBodies('ABC', 'ABC');
    expect(cache.hitCount()).toBe(1);
  });

  test('getAndQueryRedirectToCachedResultIndependently', async () => {
    for (const [method, body] of [
      ['GET', 'ABC'],
      ['QUERY', 'DEF'],
    ]) {
      enqueue(body, maxAge(60));
      await expectBody(body, request('/foo').method(method, method === 'GET' ? null : RequestBody.EMPTY));
      expect((await server.takeRequest()).requestLine).toBe(`${method} /foo HTTP/1.1`);
    }
  });

  test('queryRequestsCacheTheBodyWithCacheUrlOverride', async () => {
    for (const body of ['ABC', 'DEF', 'DEFa']) enqueue(body, maxAge(60));
    const query = (text: string) => request('/same').query(RequestBody.create(text));
    const keyed = (text: string) => query(text).cacheUrlOverride(server.url(`/same?body=${text}`));
    await expectBody('ABC', keyed('foo'));
    await expectBody('DEF', keyed('bar'));
    await expectBody('DEFa', query('bar'));
    await expectBody('ABC', keyed('foo'));
    await expectBody('DEF', keyed('bar'));
  });

  test('oneshotBodyIsNotCachedForQueryRequest', async () => {
    class OneShotBody extends RequestBody {
      override isOneShot = () => true;
      contentType = () => null;
      writeTo = (sink: BufferedSink) => void sink.writeUtf8('foo');
    }
    for (const body of ['ABC1', 'ABC2']) {
      enqueue(body, maxAge(60));
      await expectBody(body, request('/same').query(new OneShotBody()));
    }
    expectCounts(2, 2, 0);
  });

  test.each([
    ['OptionsIsNotCached', 'OPTIONS', false, false],
    ['GetIsCached', 'GET', false, true],
    ['QueryIsCached', 'QUERY', false, false],
    ['QueryIsCachedWithOverride', 'QUERY', true, true],
    ['HeadIsNotCached', 'HEAD', false, false],
    ['PostIsNotCached', 'POST', false, false],
    ['PostIsNotCachedUnlessOverridden', 'POST', true, true],
    ['PutIsNotCached', 'PUT', false, false],
    ['PutIsNotCachedEvenWithOverride', 'PUT', true, false],
    ['DeleteIsNotCached', 'DELETE', false, false],
    ['TraceIsNotCached', 'TRACE', false, false],
  ])('requestMethod%s', async (_, method, withOverride, cached) => {
    enqueueCode(200, expires(HOUR), 'X-Response-ID: 1');
    for (const id of '23') enqueueCode(200, `X-Response-ID: ${id}`);
    async function expectId(id: string, builder: Request.Builder) {
      await using response = await execute(builder);
      expect(response.header('X-Response-ID')).toBe(id);
    }

    const builder = withMethod(method).cacheUrlOverride(withOverride ? server.url('/') : null);
    await expectId('1', builder);
    await expectId(cached ? '1' : '2', builder);
    if (!cached) await expectId('3', request());
  });

  test.each([
    ['postInvalidatesCache', 'POST', 200, 'B'],
    ['putInvalidatesCache', 'PUT', 200, 'B'],
    ['deleteMethodInvalidatesCache', 'DELETE', 200, 'B'],
    ['postInvalidatesCacheWithUncacheableResponse', 'POST', 500, 'B'],
    ['putInvalidatesWithNoContentResponse', 'PUT', 204, ''],
  ])('%s', async (_, method, code, body) => {
    enqueue('A', expires(HOUR));
    server.enqueue((body === '' ? mock().clearHeaders() : mock().body(body)).code(code).build());
    enqueue('C');
    await expectBody('A');
    await expectBody(body, withMethod(method));
    await expectBody('C');
  });

  test('partialRangeResponsesDoNotCorruptCache', async () => {
    server.enqueue(mock(expires(HOUR), 'Content-Range: bytes 1000-1001/2000').code(206).body('AA').build());
    enqueue('BB');
    await expectBody('AA', request('/', 'Range: bytes=1000-1001'));
    await expectBody('BB');
  });

  test('doNotCachePartialResponse', async () => {
    server.enqueue(mock(served(0), 'Content-Range: bytes 100-100/200', maxAge(60)).code(206).body('A').build());
    enqueue('B');
    await expectBodies('A', 'B');
  });

  test('authorizationRequestFullyCached', async () => {
    enqueue('A', maxAge(60));
    enqueue('B');
    await expectBody('A', request('/', 'Authorization: password'));
    await expectBody('A');
  });

  test('contentLocationDoesNotPopulateCache', async () => {
    enqueue('A', maxAge(60), 'Content-Location: /bar');
    enqueue('B');
    await expectBody('A', '/foo');
    await expectBody('B', '/bar');
  });

  test('emptyResponseHeaderNameFromCacheIsLenient', async () => {
    enqueue('body', maxAge(120), ': A');
    for (let i = 0; i < 2; i++) expect((await expectBody('body')).header('')).toBe('A');
  });

  async function expectHitUrls(builder: Request.Builder, storedPath: string) {
    enqueueCode(200, ...fresh());
    await expectBody('', builder);
    const response = await expectBody('', builder);
    expect(response.request.url).toEqual(builder.build().url);
    expect(response.cacheResponse!.request.url).toEqual(server.url(storedPath));
  }

  test('getHasCorrectResponse', () => expectHitUrls(request('/abc'), '/abc'));

  test('postWithOverrideResponse', () =>
    expectHitUrls(
      request('/abc?token=123').post(RequestBody.create('XYZ')).cacheUrlOverride(server.url('/abc')),
      '/abc',
    ));
});
