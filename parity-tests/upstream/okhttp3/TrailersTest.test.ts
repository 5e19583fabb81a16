import { MockResponse, type MockWebServer, SocketEffect } from '@okhttp-ts/mockwebserver';
import {
  Cache,
  type Call,
  Headers,
  IllegalStateException,
  IOException,
  type OkHttpClient,
  Protocol,
  Request,
  Response,
  ResponseBody,
} from '@okhttp-ts/okhttp';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';
import { Http2Connection } from '../../../okhttp/src/okhttp3/internal/http2/Http2Connection';
import { assertFails, assertThrows } from '../../support/assertions';
import { enableTls } from '../../support/enableTls';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';
import { Stopwatch } from '../../support/Stopwatch';
import { sleep } from '../../support/waiting';

const clientTestRule = new OkHttpClientTestRule();
const TRAILERS = Headers.of('t1', 'v2');
/** So long that HTTP/2 cannot send what follows it before some is read. */
const WINDOW_OF_TEXT = 'a'.repeat(Http2Connection.OKHTTP_CLIENT_WINDOW_SIZE);
const NEVER = 20_000;

describe('okhttp3.TrailersTest', () => {
  let server: MockWebServer;
  let client: OkHttpClient;
  let cache: Cache;
  let call: Call;

  beforeEach(async () => {
    server = await clientTestRule.newServer();
    cache = new Cache(new FakeFileSystem(), '/cache/', Infinity);
    client = clientTestRule.newClientBuilder().cache(cache).build();
  });

  afterEach(() => cache.close());

  function execute(response: MockResponse.Builder, headers = Headers.EMPTY): Promise<Response> {
    server.enqueue(response.build());
    call = client.newCall(new Request({ url: server.url('/'), headers }));
    return call.execute();
  }

  for (const http2 of [false, true]) {
    const protocolTest = (name: string, body: () => Promise<void>) =>
      test(`${name}${http2 ? 'Http2' : 'Http1'}`, () => {
        if (http2) client = enableTls(client, [server]);
        return body();
      });

    /** HTTP/1 has trailers only after chunks. */
    const withTrailers = (body = 'Hello') => {
      const builder = new MockResponse.Builder().addHeader('h1', 'v1').trailers(TRAILERS);
      return http2 ? builder.body(body) : builder.chunkedBody(body, 1024);
    };

    protocolTest('trailers', async () => {
      await using response = await execute(withTrailers());
      expect(response.header('h1')).toBe('v1');
      expect(await response.body.source().readUtf8()).toBe('Hello');
      expect(await response.trailers()).toEqual(TRAILERS);
      expect(await response.trailers()).toEqual(TRAILERS);
    });

    protocolTest('trailersEmptyResponseBody', async () => {
      await using response = await execute(withTrailers(''));
      expect(await response.body.source().readUtf8()).toBe('');
      expect(await response.trailers()).toEqual(TRAILERS);
    });

    protocolTest('trailersWithoutReadingFullResponseBody', async () => {
      await using response = await execute(withTrailers());
      expect(await response.trailers()).toEqual(TRAILERS);
      expect(await response.body.source().exhausted()).toBe(true);
    });

    protocolTest('delayBeforeTrailers', async () => {
      await using response = await execute(withTrailers().trailersDelay(500));
      expect(await response.body.source().readUtf8(5)).toBe('Hello');
      const start = performance.now();
      expect(await response.trailers()).toEqual(TRAILERS);
      expect(performance.now() - start).toBeGreaterThan(250);
    });

    protocolTest('disconnectBeforeTrailers', async () => {
      await using response = await execute(withTrailers().onResponseBody(new SocketEffect.CloseSocket()));
      await assertFails(IOException, () => response.trailers());
    });

    protocolTest('cannotReadTrailersAfterEarlyResponseClose', async () => {
      const response = await execute(withTrailers().bodyDelay(NEVER));
      await response.close();
      await assertFails(IOException, () => response.trailers());
    });

    protocolTest('readTrailersAfterEarlyEofAndClose', async () => {
      await using response = await execute(withTrailers());
      expect(await response.body.source().readUtf8()).toBe('Hello');
      await response.body.source().close();
      expect(await response.trailers()).toEqual(TRAILERS);
    });

    protocolTest('cancelWhileReadingTrailers', async () => {
      await using response = await execute(withTrailers().trailersDelay(NEVER));
      expect(response.header('h1')).toBe('v1');
      expect(await response.body.source().readUtf8(5)).toBe('Hello');

      const watch = new Stopwatch();
      void sleep(500).then(() => call.cancel());
      await assertFails(IOException, () => response.trailers(), http2 ? 'stream was reset: CANCEL' : 'Socket closed');
      watch.expectElapsed(500);
    });

    protocolTest('bufferResponseBodyAndReadTrailers', async () => {
      await using original = await execute(withTrailers());
      const content = await original.body.byteString();
      expect(await original.trailers()).toEqual(TRAILERS);

      const rewritten = original.newBuilder().body(ResponseBody.create(content)).build();
      expect(await rewritten.body.string()).toBe('Hello');
      expect(await rewritten.trailers()).toEqual(TRAILERS);
    });

    protocolTest('peekTrailers', async () => {
      await using response = await execute(withTrailers(WINDOW_OF_TEXT));
      expect(response.header('h1')).toBe('v1');
      expect(response.peekTrailers()).toBeNull();
      expect((await response.body.source().readUtf8()) === WINDOW_OF_TEXT).toBe(true);
      expect(response.peekTrailers()).toEqual(TRAILERS);
      expect(response.peekTrailers()).toEqual(TRAILERS);
      expect(await response.trailers()).toEqual(TRAILERS);
    });

    protocolTest('trailersWithServerTruncatedResponse', async () => {
      await using response = await execute(withTrailers(WINDOW_OF_TEXT).onResponseBody(new SocketEffect.CloseSocket()));
      expect(response.header('h1')).toBe('v1');
      expect(response.peekTrailers()).toBeNull();
      await assertFails(IOException, () => response.body.source().readUtf8());

      // Either no trailers or a failure will do, depending on where the body was cut.
      try {
        expect(response.peekTrailers()).toBeNull();
      } catch (e) {
        if (!(e instanceof IOException)) throw e;
      }
      await assertFails(IOException, () => response.trailers());
    });

    protocolTest('trailersWithClientPrematureClose', async () => {
      const half = WINDOW_OF_TEXT;
      // The pause outlasts the attempt to discard the second half. On HTTP/1 it comes a little early, because of the framing.
      const paused = withTrailers(half + half).throttleBody(half.length, 101);
      await using response = await execute(paused, Headers.of('Cache-Control', 'no-store'));
      const source = response.body.source();
      expect(response.header('h1')).toBe('v1');
      expect(response.peekTrailers()).toBeNull();
      expect((await source.readUtf8(half.length)) === half).toBe(true);

      await source.close();
      await assertFails(IllegalStateException, () => source.readUtf8());
      assertThrows(IOException, () => response.peekTrailers());
      await assertFails(IOException, () => response.trailers());
    });
  }

  test.each([
    ['readEmptyTrailersHttp1EmptyFixedLengthResponse', ''],
    ['readEmptyTrailersHttp1NonEmptyFixedLengthResponse', 'Hello'],
  ])('%s', async (_, body) => {
    await using response = await execute(new MockResponse.Builder().body(body));
    expect(await response.body.source().readUtf8()).toBe(body);
    expect(await response.trailers()).toEqual(Headers.EMPTY);
  });

  test('readEmptyTrailersHttp1UnknownLengthResponse', async () => {
    await using response = await execute(
      new MockResponse.Builder()
        .body('Hello')
        .removeHeader('Content-Length')
        .onResponseEnd(SocketEffect.ShutdownConnection),
    );
    expect(response.header('Content-Length')).toBeNull();
    expect(await response.body.source().readUtf8()).toBe('Hello');
    expect(await response.trailers()).toEqual(Headers.EMPTY);
  });

  test('customTrailersDoNotUseResponseBody', async () => {
    class UntouchableBody extends ResponseBody {
      contentType = () => null;
      contentLength = () => -1;
      source(): never {
        throw new Error('unexpected call');
      }
    }
    const response = new Response.Builder()
      .request(new Request({ url: 'https://example.com' }))
      .protocol(Protocol.HTTP_1_1)
      .code(200)
      .message('OK')
      .body(new UntouchableBody())
      .trailers({ get: () => TRAILERS })
      .build();
    expect(await response.trailers()).toEqual(TRAILERS);
  });
});
