import { SocketEffect } from '@okhttp-ts/mockwebserver';
import {
  type Call,
  IllegalStateException,
  type Interceptor,
  IOException,
  Protocol,
  Request,
  RequestBody,
  Response,
  ResponseBody,
  SocketTimeoutException,
} from '@okhttp-ts/okhttp';
import { Buffer, ForwardingSink, ForwardingSource, Okio, RuntimeException } from '@okhttp-ts/okio';
import { assertFails } from '../../support/assertions';
import { gzipped } from '../../support/gzipped';
import { bodyOf } from '../../support/requestBodies';
import { StallingSocketFactory, UNREACHABLE_ADDRESS_IPV4 } from '../../support/StallingSocketFactory';
import { CallFixture, mock, plainText } from './CallTest/fixture';

const t = new CallFixture();
type Intercept = Interceptor['intercept'];

const application = (intercept: Intercept) => t.configure((it) => it.addInterceptor(intercept));
const network = (intercept: Intercept) => t.configure((it) => it.addNetworkInterceptor(intercept));

function intercepted(request: Request): Response {
  const body = ResponseBody.create('abc', 'text/plain; charset=utf-8');
  return new Response.Builder()
    .request(request)
    .protocol(Protocol.HTTP_1_1)
    .code(200)
    .message('Intercepted!')
    .body(body)
    .build();
}

async function assertBreaksRule(rule: string, intercept: Intercept) {
  t.configure((it) => it.addNetworkInterceptor({ intercept, toString: () => 'Culprit' } as Interceptor));
  await assertFails(IllegalStateException, () => t.newCall().execute(), `network interceptor Culprit ${rule}`);
}

function shoutedRequest(original: RequestBody): RequestBody {
  return bodyOf(
    async (sink) => {
      const shouting = Okio.buffer(
        new (class extends ForwardingSink {
          override write(source: Buffer, byteCount: number) {
            sink.writeUtf8(source.readUtf8(byteCount).toUpperCase());
          }
        })(sink),
      );
      await original.writeTo(shouting);
      await shouting.emit();
    },
    { type: String(original.contentType()), length: original.contentLength() },
  );
}

function shoutedResponse(original: ResponseBody): ResponseBody {
  const shouting = new (class extends ForwardingSource {
    override async read(sink: Buffer, byteCount: number) {
      const quiet = new Buffer();
      const count = await this.delegate.read(quiet, byteCount);
      sink.writeUtf8(quiet.readUtf8().toUpperCase());
      return count;
    }
  })(original.source());
  return ResponseBody.create(Okio.buffer(shouting), original.contentType(), original.contentLength());
}

/** The client allows 5 s, one interceptor cuts that to 100 ms, and the next one sees it. */
function shortenTimeout(kind: 'Connect' | 'Read' | 'Write') {
  const setting = `${kind.toLowerCase() as Lowercase<typeof kind>}Timeout` as const;
  const millis = (chain: Interceptor.Chain) => chain[`${setting}Millis`]();
  t.configure((it) => it[setting](5_000));
  application((chain) => {
    const shortened = chain[`with${kind}Timeout`](100);
    expect(millis(chain)).toBe(5_000);
    expect(millis(shortened)).toBe(100);
    return shortened.proceed(chain.request());
  });
  application((chain) => {
    expect(millis(chain)).toBe(100);
    return chain.proceed(chain.request());
  });
}

async function assertTimesOutEarly(block: () => Promise<unknown>) {
  const start = performance.now();
  await assertFails(SocketTimeoutException, block);
  const elapsed = performance.now() - start;
  expect(elapsed).toBeGreaterThanOrEqual(100);
  expect(elapsed).toBeLessThan(5_000);
}

describe('okhttp3.InterceptorTest', () => {
  test('applicationInterceptorsCanShortCircuitResponses', async () => {
    await t.server.close();
    const response = intercepted(t.request());
    application(() => response);
    expect(await t.newCall(response.request).execute()).toBe(response);
  });

  test('networkInterceptorsCannotShortCircuitResponses', async () => {
    t.serve({ code: 500 });
    await assertBreaksRule('must call proceed() exactly once', (chain) => intercepted(chain.request()));
  });

  test('networkInterceptorsCannotCallProceedMultipleTimes', async () => {
    t.serve({}, {});
    await assertBreaksRule('must call proceed() exactly once', async (chain) => {
      await chain.proceed(chain.request());
      return chain.proceed(chain.request());
    });
  });

  test('networkInterceptorsCannotChangeServerAddress', async () => {
    const other = await t.rule.newServer();
    t.serve({ code: 500 });
    await assertBreaksRule('must retain the same host and port', (chain) => {
      const { host } = chain.connection()!.route().address.url;
      return chain.proceed(chain.request().newBuilder().url(`http://${host}:${other.port}/`).build());
    });
  });

  test('networkInterceptorsHaveConnectionAccess', async () => {
    t.serve({});
    network((chain) => {
      expect(chain.connection()).not.toBeNull();
      return chain.proceed(chain.request());
    });
    (await t.execute()).assertCode(200);
  });

  test('networkInterceptorsObserveNetworkHeaders', async () => {
    t.serve({ headers: { 'Content-Encoding': 'gzip' }, body: gzipped('abcabcabc') });
    network(async (chain) => {
      const request = chain.request();
      expect(request.header('User-Agent')).not.toBeNull();
      expect(request.header('Host')).toBe(`${t.server.hostName}:${t.server.port}`);
      expect(request.header('Accept-Encoding')).not.toBeNull();
      const response = await chain.proceed(request);
      expect(response.header('Content-Encoding')).toBe('gzip');
      return response;
    });
    const result = (await t.execute()).assertHeader('Content-Encoding').assertBody('abcabcabc');
    for (const name of ['User-Agent', 'Host', 'Accept-Encoding']) result.assertRequestHeader(name);
  });

  test('networkInterceptorsCanChangeRequestMethodFromGetToPost', async () => {
    t.serve({});
    network((chain) =>
      chain.proceed(
        chain
          .request()
          .newBuilder()
          .post(plainText('abc'))
          .header('Content-Type', 'text/plain')
          .header('Content-Length', '3')
          .build(),
      ),
    );
    await t.execute();
    await t.assertReceived('POST / HTTP/1.1', 'abc');
  });

  for (const [kind, Kind, add] of [
    ['application', 'Application', application],
    ['network', 'Network', network],
  ] as const) {
    test(`${kind}InterceptorsRewriteRequestToServer`, async () => {
      t.serve({});
      add((chain) => {
        const request = chain.request();
        return chain.proceed(
          request.newBuilder().post(shoutedRequest(request.body!)).addHeader('OkHttp-Intercepted', 'yep').build(),
        );
      });
      await t.execute(t.request('/', { method: 'PUT', headers: { 'Original-Header': 'foo' }, body: plainText('abc') }));
      await t.assertReceived('POST / HTTP/1.1', 'ABC', { 'Original-Header': 'foo', 'OkHttp-Intercepted': 'yep' });
    });

    test(`${kind}InterceptorsRewriteResponseFromServer`, async () => {
      t.serve({ headers: { 'Original-Header': 'foo' }, body: 'abc' });
      add(async (chain) => {
        const response = await chain.proceed(chain.request());
        return response
          .newBuilder()
          .body(shoutedResponse(response.body))
          .addHeader('OkHttp-Intercepted', 'yep')
          .build();
      });
      (await t.execute())
        .assertBody('ABC')
        .assertHeader('OkHttp-Intercepted', 'yep')
        .assertHeader('Original-Header', 'foo');
    });

    test(`multiple${Kind}Interceptors`, async () => {
      t.serve({});
      for (const [outbound, inbound] of [
        ['Android', 'Donut'],
        ['Bob', 'Cupcake'],
      ]) {
        add(async (chain) => {
          const response = await chain.proceed(
            chain.request().newBuilder().addHeader('Request-Interceptor', outbound).build(),
          );
          return response.newBuilder().addHeader('Response-Interceptor', inbound).build();
        });
      }
      (await t.execute()).assertHeader('Response-Interceptor', 'Cupcake', 'Donut');
      expect((await t.server.takeRequest()).headers.values('Request-Interceptor')).toEqual(['Android', 'Bob']);
    });

    test(`async${Kind}Interceptors`, async () => {
      t.serve({});
      add(async (chain) =>
        (await chain.proceed(chain.request())).newBuilder().addHeader('OkHttp-Intercepted', 'yep').build(),
      );
      (await t.enqueue()).assertCode(200).assertHeader('OkHttp-Intercepted', 'yep');
    });

    const boom = new RuntimeException('boom!');
    const explode = () => {
      throw boom;
    };

    test(`${kind}InterceptorThrowsRuntimeExceptionSynchronous`, async () => {
      add(explode);
      await assertFails(RuntimeException, () => t.newCall().execute(), 'boom!');
    });

    test(`${kind}InterceptorThrowsRuntimeExceptionAsynchronous`, async () => {
      add(explode);
      const call = t.newCall();
      call.enqueue(t.callback);
      const result = await t.callback.await(t.server.url('/'));
      expect(result.assertFailure('canceled due to java.lang.RuntimeException: boom!').failure!.cause).toBe(boom);
      expect(call.isCanceled()).toBe(true);
      expect(await t.rule.takeUncaughtException()).toBe(boom);
    });
  }

  test('applicationInterceptorsCanMakeMultipleRequestsToServer', async () => {
    t.serve('a', 'b');
    application(async (chain) => {
      await (await chain.proceed(chain.request())).body.close();
      return chain.proceed(chain.request());
    });
    (await t.execute()).assertBody('b');
  });

  test.each([
    ['interceptorMakesAnUnrelatedRequest', 'execute'],
    ['interceptorMakesAnUnrelatedAsyncRequest', 'enqueue'],
  ] as const)('%s', async (_, run) => {
    t.serve('a', 'b');
    application(async (chain) => {
      if (chain.request().url.encodedPath === '/b') (await t[run]('/a')).assertBody('a');
      return chain.proceed(chain.request());
    });
    (await t[run]('/b')).assertBody('b');
  });

  test('networkInterceptorModifiedRequestIsReturned', async () => {
    t.serve({});
    network((chain) => chain.proceed(chain.request().newBuilder().header('User-Agent', 'intercepted request').build()));
    const response = (await t.execute('/', 'User-Agent', 'user request')).response!;
    expect(response.request.header('User-Agent')).toBe('user request');
    expect(response.networkResponse!.request.header('User-Agent')).toBe('intercepted request');
  });

  test('networkInterceptorReturnsConnectionOnEmptyBody', async () => {
    t.serve(mock({ headers: { Connection: 'Close' } }).onResponseEnd(SocketEffect.ShutdownConnection));
    network(async (chain) => {
      const response = await chain.proceed(chain.request());
      expect(chain.connection()).not.toBeNull();
      return response;
    });
    (await t.execute()).assertCode(200);
  });

  test('connectTimeout', async () => {
    shortenTimeout('Connect');
    t.configure((it) => it.socketFactory(new StallingSocketFactory()).proxySelector(() => []));
    const { hostString, port } = UNREACHABLE_ADDRESS_IPV4;
    await assertTimesOutEarly(() => t.newCall(new Request({ url: `http://${hostString}:${port}` })).execute());
  });

  test('chainWithReadTimeout', async () => {
    shortenTimeout('Read');
    t.serve(mock({ body: 'abc' }).throttleBody(1, 1_000));
    await assertTimesOutEarly(async () => (await t.newCall().execute()).body.string());
  });

  test('chainWithWriteTimeout', async () => {
    shortenTimeout('Write');
    t.serve(mock({ body: 'abc' }).throttleBody(1, 1_000));
    // More than upstream's 2 MiB, which a loopback socket's buffers can swallow whole.
    const body = RequestBody.create(new Uint8Array(32 * 1024 * 1024), 'text/plain');
    await assertTimesOutEarly(() => t.newCall(t.request('/', { body })).execute());
  });

  test.each(['Read', 'Write', 'Connect'] as const)('networkInterceptorCannotChange%sTimeout', async (kind) => {
    network((chain) => chain[`with${kind}Timeout`](100).proceed(chain.request()));
    await assertFails(
      IllegalStateException,
      () => t.newCall().execute(),
      "Timeouts can't be adjusted in a network interceptor",
    );
  });

  test('chainCanCancelCall', async () => {
    let seen: Call | undefined;
    application((chain) => {
      seen = chain.call();
      expect(seen.isCanceled()).toBe(false);
      seen.cancel();
      expect(seen.isCanceled()).toBe(true);
      return chain.proceed(chain.request());
    });
    const call = t.newCall();
    await assertFails(IOException, () => call.execute());
    expect(seen).toBe(call);
  });
});
