import { gzipSync } from 'node:zlib';
import { MockResponse, PushPromise } from '@okhttp-ts/mockwebserver';
import { Cache, Cookie, Credentials, Headers, MediaType, Request, RequestBody } from '@okhttp-ts/okhttp';
import { type BufferedSink, ByteString, IOException, Path } from '@okhttp-ts/okio';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';
import { RecordingCookieJar } from '../../../../../support/RecordingCookieJar';
import { RecordingOkAuthenticator } from '../../../../../support/RecordingOkAuthenticator';
import {
  assertBody,
  assertFails,
  client,
  configure,
  enqueue,
  get,
  mock,
  protocol,
  server,
  suite,
  takeRequest,
  testLogHandler,
} from './fixture';

function bodyOf(contentLength: number, writeTo: (sink: BufferedSink) => Promise<void> | void): RequestBody {
  return new (class extends RequestBody {
    contentType = () => MediaType.get('text/plain; charset=utf-8');
    override contentLength = () => contentLength;
    writeTo = writeTo;
  })();
}

function send(method: string, body: RequestBody | null) {
  return client.newCall(new Request.Builder().url(server.url('/foo')).method(method, body).build());
}

suite((test) => {
  async function assertGetsFoo() {
    const response = await get('/foo');
    expect(await response.body.string()).toBe('ABCDE');
    expect(response.code).toBe(200);
    expect(response.message).toBe('');
    expect(response.protocol).toBe(protocol);
    await takeRequest('GET /foo HTTP/2');
  }

  test('get', async () => {
    enqueue('ABCDE');
    await assertGetsFoo();
  });

  test('get204Response', async () => {
    enqueue(mock().status('HTTP/1.1 204').removeHeader('Content-Length'));
    const response = await get('/foo');
    expect(await response.body.bytes()).toHaveLength(0);
    expect(response.body.contentLength()).toBe(0);
    expect(response.header('content-length')).toBeNull();
    expect(response.code).toBe(204);
    await takeRequest('GET /foo HTTP/2');
  });

  test('head', async () => {
    enqueue(mock().setHeader('Content-Length', 5).status('HTTP/1.1 200'));
    const response = await send('HEAD', null).execute();
    expect(await response.body.bytes()).toHaveLength(0);
    expect(response.body.contentLength()).toBe(0);
    expect(response.header('content-length')).toBe('5');
    await takeRequest('HEAD /foo HTTP/2');
  });

  test('emptyResponse', async () => {
    enqueue(new MockResponse());
    await using response = await get('/foo');
    expect(await response.body.byteStream().toArray()).toEqual([]);
  });

  async function assertPosts(body: RequestBody, contentLength: string | null) {
    enqueue('ABCDE');
    await assertBody('ABCDE', send('POST', body).execute());
    const request = await takeRequest('POST /foo HTTP/2');
    expect(request.body?.utf8()).toBe('FGHIJ');
    expect(request.headers.get('Content-Length')).toBe(contentLength);
  }

  const writeFive = (sink: BufferedSink) => sink.write(ByteString.encodeUtf8('FGHIJ').toByteArray());

  test('noDefaultContentLengthOnStreamingPost', () => assertPosts(bodyOf(-1, writeFive), null));

  test('userSuppliedContentLengthHeader', () => assertPosts(bodyOf(5, writeFive), '5'));

  test('closeAfterFlush', async () => {
    const body = bodyOf(5, async (sink) => {
      await writeFive(sink);
      await sink.flush();
      await sink.close();
    });
    await assertPosts(body, '5');
  });

  test('gzippedResponseBody', async () => {
    enqueue(mock().addHeader('Content-Encoding: gzip').body(gzipSync('ABCABCABC')));
    await assertBody('ABCABCABC', get('/r1'));
  });

  test('authenticate', async () => {
    const challenge = Headers.of('www-authenticate', 'Basic realm="protected area"');
    enqueue(new MockResponse({ code: 401, headers: challenge, body: 'Please authenticate.' }), 'Successful auth!');
    const credential = Credentials.basic('username', 'password');
    configure((it) => it.authenticator(new RecordingOkAuthenticator(credential, 'Basic')));

    await assertBody('Successful auth!');
    expect((await server.takeRequest()).headers.get('Authorization')).toBeNull();
    expect((await takeRequest('GET / HTTP/2')).headers.get('Authorization')).toBe(credential);
  });

  test('redirect', async () => {
    enqueue(mock().code(302).addHeader('Location', '/foo').body('This page has moved!'), 'This is the new location!');
    await assertBody('This is the new location!');
    expect((await server.takeRequest()).url.encodedPath).toBe('/');
    expect((await server.takeRequest()).url.encodedPath).toBe('/foo');
  });

  test('readAfterLastByte', async () => {
    enqueue('ABC');
    await using response = await get();
    const byte = new Uint8Array(1);
    for (const expected of [0x41, 0x42, 0x43, -1, -1]) {
      expect((await response.body.source().read(byte)) === -1 ? -1 : byte[0]).toBe(expected);
    }
  });

  function useCache() {
    const cache = new Cache(new FakeFileSystem(), Path.get('/tmp/cache'), Infinity);
    configure((it) => it.cache(cache));
    return cache;
  }

  function assertCounts(cache: Cache, requests: number, network: number, hits: number) {
    expect(cache.requestCount()).toBe(requests);
    expect(cache.networkCount()).toBe(network);
    expect(cache.hitCount()).toBe(hits);
  }

  const fresh = (body: string) => mock().addHeader('cache-control', 'max-age=60').body(body);

  test('responsesAreCached', async () => {
    await using cache = useCache();
    enqueue(fresh('A'));
    await assertBody('A');
    assertCounts(cache, 1, 1, 0);
    await assertBody('A');
    await assertBody('A');
    assertCounts(cache, 3, 1, 2);
  });

  test('conditionalCache', async () => {
    await using cache = useCache();
    enqueue(mock().addHeader('ETag', 'v1').body('A'), mock().code(304));
    await assertBody('A');
    assertCounts(cache, 1, 1, 0);
    await assertBody('A');
    assertCounts(cache, 2, 2, 1);
  });

  test('responseCachedWithoutConsumingFullBody', async () => {
    await using _cache = useCache();
    enqueue(fresh('ABCD'), fresh('EFGH'));
    const response = await get();
    expect(await response.body.source().readUtf8(2)).toBe('AB');
    await response.body.close();
    await assertBody('ABCD');
  });

  test('sendRequestCookies', async () => {
    const cookieJar = new RecordingCookieJar();
    cookieJar.enqueueRequestCookies(new Cookie.Builder().name('a').value('b').domain(server.hostName).build());
    configure((it) => it.cookieJar(cookieJar));
    enqueue('');
    await assertBody('');
    expect((await server.takeRequest()).headers.get('Cookie')).toBe('a=b');
  });

  test('receiveResponseCookies', async () => {
    const cookieJar = new RecordingCookieJar();
    configure((it) => it.cookieJar(cookieJar));
    enqueue(mock().addHeader('set-cookie', 'a=b'));
    await assertBody('');
    cookieJar.assertResponseCookies('a=b; path=/');
  });

  test('nonAsciiResponseHeader', async () => {
    enqueue(mock().addHeaderLenient('Alpha', 'α').addHeaderLenient('β', 'Beta'));
    await using response = await get();
    expect(response.header('Alpha')).toBe('α');
    expect(response.header('β')).toBe('Beta');
  });

  for (const [method, pushed] of [
    ['GET', new MockResponse({ body: 'bar' })],
    ['HEAD', new MockResponse({ code: 204 })],
  ] as const) {
    test(`serverSendsPushPromise_${method}`, async () => {
      enqueue(
        mock()
          .body('ABCDE')
          .addPush(new PushPromise(method, '/foo/bar', Headers.of('foo', 'bar'), pushed)),
      );
      await assertGetsFoo();
      const pushedRequest = await server.takeRequest();
      expect(pushedRequest.requestLine).toBe(`${method} /foo/bar HTTP/2`);
      expect(pushedRequest.headers.get('foo')).toBe('bar');
    });
  }

  async function logsOfDelete(body: RequestBody | null) {
    enqueue('ABC');
    const response = await send('DELETE', body).execute();
    expect(await response.body.string()).toBe('ABC');
    expect(response.protocol).toBe(protocol);
    return testLogHandler.takeAll();
  }

  test('noDataFramesSentWithNullRequestBody', async () => {
    const logs = await logsOfDelete(null);
    expect(logs.find((it) => it.includes('HEADERS'))).toContain('HEADERS       END_STREAM|END_HEADERS');
  });

  test('emptyDataFrameSentWithEmptyBody', async () => {
    const logs = await logsOfDelete(RequestBody.EMPTY);
    expect(logs.find((it) => it.includes('HEADERS'))).toContain('HEADERS       END_HEADERS');
    for (const length of [0, 3]) {
      expect(logs.filter((it) => it === `FINE: >> 0x00000003     ${length} DATA          END_STREAM`)).toHaveLength(1);
    }
  });

  test('domainFronting', async () => {
    configure((it) =>
      it.addNetworkInterceptor((chain) =>
        chain.proceed(chain.request().newBuilder().header('Host', 'privateobject.com').build()),
      ),
    );
    enqueue('');
    await assertBody('');
    await takeRequest('GET / HTTP/2', 'privateobject.com');
  });

  test('cancelWhileWritingRequestBodySendsCancelToServer', async () => {
    enqueue('');
    const call = send(
      'POST',
      bodyOf(-1, (): void => call.cancel()),
    );
    await assertFails(IOException, () => call.execute());
    expect(call.isCanceled()).toBe(true);
    expect((await server.takeRequest()).failure?.message).toBe('stream was reset: CANCEL');
  });
});
