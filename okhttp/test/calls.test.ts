// What a call does with mistakes that only JavaScript allows.
import {
  Dispatcher,
  IllegalStateException,
  IOException,
  OkHttpClient,
  type Response,
  SSLHandshakeException,
  SSLSocketFactory,
} from '@okhttp-ts/okhttp';
import { assertFails, assertThrows } from '../../parity-tests/support/assertions';
import { bodyOf } from '../../parity-tests/support/requestBodies';
import { localhostHandshakeCertificates } from '../../parity-tests/support/tls';
import { eventually } from '../../parity-tests/support/waiting';
import { CallFixture, mock } from '../../parity-tests/upstream/okhttp3/CallTest/fixture';

const t = new CallFixture();

describe('an interceptor that does not wait for proceed()', () => {
  t.testBoth('leaks no connection', 'leaks no connection [h2]', async () => {
    t.serve(mock({ body: 'too late' }).headersDelay(50));
    let proceeding!: Promise<Response>;
    t.configure((it) =>
      it.addInterceptor(async (chain) => {
        proceeding = chain.proceed(chain.request());
        await Promise.race([proceeding, t.server.takeRequest()]);
        throw new IOException('gave up');
      }),
    );
    (await t.execute()).assertFailure('gave up');
    await assertFails(IllegalStateException, () => proceeding, 'released');
    expect(t.events.recordedEventTypes()).toContain('ConnectionReleased');
  });

  test('cannot proceed again meanwhile, and the first attempt is unharmed', async () => {
    t.serve('first');
    t.configure((it) =>
      it.addInterceptor(async (chain) => {
        const first = chain.proceed(chain.request());
        await assertFails(IllegalStateException, () => chain.proceed(chain.request()), /previous one is still running/);
        return first;
      }),
    );
    (await t.execute()).assertBody('first');
    expect(t.server.requestCount).toBe(1);
  });
});

describe('a result of the wrong type is named', () => {
  test('from an authenticator', async () => {
    t.serve({ code: 401 });
    t.configure((it) => it.authenticator((_, response) => response.request.newBuilder() as never));
    await assertFails(TypeError, () => t.newCall().execute(), /authenticate\(\).* a Request/);
  });

  test('from a cookie jar', async () => {
    t.configure((it) => it.cookieJar({ loadForRequest: () => 'a=b' as never, saveFromResponse() {} }));
    await assertFails(TypeError, () => t.newCall().execute(), /loadForRequest\(\).* an array/);
  });

  test.each([null, '3', NaN, 1.5, -2, Infinity])('from contentLength(): %p', async (length) => {
    const body = bodyOf((sink) => sink.writeUtf8('abc'), { length: length as number });
    await assertFails(TypeError, () => t.newCall(t.request('/', { body })).execute(), /contentLength\(\)/);
    expect(t.events.recordedEventTypes()).not.toContain('ConnectStart');
  });
});

describe('an argument of the wrong type is named', () => {
  test('options for a dispatcher', () => {
    assertThrows(TypeError, () => new Dispatcher({ maxRequests: 1 } as never), /takes no options/);
  });

  test('a time unit', () => {
    assertThrows(TypeError, () => new OkHttpClient.Builder().readTimeout(1, 's' as never), /^unit /);
  });

  test("a chain's TLS settings", async () => {
    t.configure((it) =>
      it.addInterceptor((chain) =>
        chain.withSslSocketFactory(SSLSocketFactory.getDefault(), undefined as never).proceed(chain.request()),
      ),
    );
    await assertFails(TypeError, () => t.newCall().execute(), /^trustManager /);
  });
});

test('a cookie jar that fails leaves no cache entry half written', async () => {
  await using _ = t.useCache();
  const cacheable = { headers: { 'Cache-Control': 'max-age=60', 'Set-Cookie': 'a=b' }, body: 'A' };
  t.serve(cacheable);
  t.configure((it) =>
    it.cookieJar({ loadForRequest: () => [], saveFromResponse: () => Promise.reject(new IOException('full')) }),
  );
  (await t.execute()).assertFailure('full');
  const { cache } = t.client;
  await eventually(() => cache!.writeSuccessCount() + cache!.writeAbortCount() > 0, 'the entry to be settled', 3_000);
  expect(cache!.writeSuccessCount()).toBe(1);
});

test.each(['TLS_ECDH_anon_WITH_AES_128_CBC_SHA', 'TLS_RSA_WITH_NULL_SHA256', 'SSL_RSA_WITH_RC4_128_SHA'])(
  '%s may be enabled, as on the JVM, but is never offered',
  async (suite) => {
    const certificates = localhostHandshakeCertificates();
    const socket = certificates.sslSocketFactory().createSocket();
    socket.enabledCipherSuites = [suite];
    t.enableTls();
    await socket.connect(t.server.socketAddress);
    await assertFails(SSLHandshakeException, () => socket.startHandshake(), /^No appropriate protocol/);
  },
);
