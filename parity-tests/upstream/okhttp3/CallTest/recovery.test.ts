import { SocketEffect } from '@okhttp-ts/mockwebserver';
import { Dns, FileNotFoundException, IOException, Proxy, Request } from '@okhttp-ts/okhttp';
import { assertFails } from '../../../support/assertions';
import { DoubleInetAddressDns } from '../../../support/DoubleInetAddressDns';
import { FakeDns } from '../../../support/FakeDns';
import { FakeProxySelector } from '../../../support/FakeProxySelector';
import { bodyOf } from '../../../support/requestBodies';
import { CallFixture, CANCELED, hangUp, mock, plainText } from './fixture';

const t = new CallFixture();

/** Sends the request's head, and then fails. */
function failingBody(message: string, length = -1) {
  return bodyOf(
    async (sink) => {
      await sink.flush();
      throw new IOException(message);
    },
    { length },
  );
}

function closing(code: number, headers = {}) {
  return mock({ code, headers: { Connection: 'Close', ...headers }, body: 'You took too long!' }).onResponseEnd(
    SocketEffect.ShutdownConnection,
  );
}

describe('okhttp3.CallTest', () => {
  test('interceptorRecoversWhenRoutesExhausted', async () => {
    t.serve(mock().onRequestStart(new SocketEffect.CloseSocket()), {});
    t.configure((it) =>
      it.addInterceptor(async (chain) => {
        await assertFails(IOException, () => chain.proceed(chain.request()));
        return chain.proceed(chain.request());
      }),
    );
    (await t.execute()).assertCode(200);
  });

  // Upstream holds the hang-up back until the request's head is written. On one thread it always is.
  t.testBoth(
    'recoverWhenRetryOnConnectionFailureIsTrue',
    'recoverWhenRetryOnConnectionFailureIsTrue_HTTP2',
    async () => {
      t.serve('seed connection pool', hangUp(), 'retry success');
      t.configure((it) => it.dns(new DoubleInetAddressDns()));
      expect(t.client.retryOnConnectionFailure).toBe(true);

      (await t.execute()).assertBody('seed connection pool');
      await t.events.removeUpToEvent('CallEnd');
      (await t.execute()).assertBody('retry success');
      expect(t.events.recordedEventTypes().filter((it) => /^Connection|Failed$|^CallEnd$/.test(it))).toEqual([
        'ConnectionAcquired',
        'ResponseFailed',
        'ConnectionReleased',
        'ConnectionAcquired',
        'ConnectionReleased',
        'CallEnd',
      ]);
    },
  );

  t.testBoth(
    'noRecoverWhenRetryOnConnectionFailureIsFalse',
    'recoverWhenRetryOnConnectionFailureIsFalse_HTTP2',
    async () => {
      t.serve('seed connection pool', hangUp(), 'unreachable!');
      t.configure((it) => it.dns(new DoubleInetAddressDns()).retryOnConnectionFailure(false));
      (await t.execute()).assertBody('seed connection pool');
      (await t.execute())
        .assertFailure(IOException)
        .assertFailure('stream was reset: CANCEL', `unexpected end of stream on ${t.server.url('/').redact()}`);
    },
  );

  test('serverHalfClosingBeforeResponse', async () => {
    const halfClose = new SocketEffect.CloseSocket({ closeSocket: false, shutdownOutput: true });
    t.serve('abc', mock().onResponseStart(halfClose), 'abc');
    t.configure((it) => it.retryOnConnectionFailure(false));
    (await t.execute()).assertBody('abc');

    t.events.clearAllEvents();
    (await t.execute(t.request('/', { body: plainText('body!') }))).assertFailure(
      /^unexpected end of stream on http:\/\//,
    );
    expect(t.events.recordedEventTypes().join(' ')).toBe(
      'CallStart ConnectionAcquired RequestHeadersStart RequestHeadersEnd RequestBodyStart RequestBodyEnd ' +
        'ResponseFailed RetryDecision ConnectionReleased CallFailed',
    );
    expect(t.events.findEvent('RetryDecision').retry).toBe(false);

    t.events.clearAllEvents();
    (await t.execute()).assertBody('abc');
    expect(t.events.recordedEventTypes().join(' ')).toBe(
      'CallStart ProxySelectStart ProxySelectEnd DnsStart DnsEnd ConnectStart ConnectEnd ConnectionAcquired ' +
        'RequestHeadersStart RequestHeadersEnd ResponseHeadersStart ResponseHeadersEnd FollowUpDecision ' +
        'ResponseBodyStart ResponseBodyEnd ConnectionReleased CallEnd',
    );

    await t.assertExchangeIndexes(0);
    expect((await t.assertReceived(/^POST /, 'body!')).exchangeIndex).toBe(1);
    await t.assertExchangeIndexes(0);
  });

  t.testBoth('postBodyRetransmittedOnFailureRecovery', 'postBodyRetransmittedOnFailureRecovery_HTTP2', async () => {
    t.serve('abc', hangUp(), 'def');
    (await t.execute()).assertBody('abc');
    (await t.execute(t.request('/', { body: plainText('body!') }))).assertBody('def');
    await t.assertExchangeIndexes(0);
    for (const index of [1, 0]) expect((await t.assertReceived(/^POST /, 'body!')).exchangeIndex).toBe(index);
  });

  test.each([
    ['getClientRequestTimeout', () => closing(408)],
    ['retryOnUnavailableWith0RetryAfter', () => closing(503, { 'Retry-After': '0' })],
  ])('%s', async (_, refusal) => {
    t.serve(refusal(), 'Body');
    (await t.execute()).assertBody('Body');
  });

  test('getClientRequestTimeoutWithBackPressure', async () => {
    t.serve(closing(408, { 'Retry-After': '1' }));
    (await t.execute()).assertBody('You took too long!');
  });

  test('requestBodyRetransmittedOnClientRequestTimeout', async () => {
    t.serve(closing(408), 'Body');
    (await t.execute(t.request('/', { body: plainText('Hello') }))).assertBody('Body');
    await t.assertReceived(/^POST /, 'Hello');
    await t.assertReceived(/^POST /, 'Hello');
  });

  test('disableClientRequestTimeoutRetry', async () => {
    t.serve(closing(408));
    t.configure((it) => it.retryOnConnectionFailure(false));
    (await t.execute()).assertCode(408).assertBody('You took too long!');
  });

  test.each([
    ['maxClientRequestTimeoutRetries', 408, {}],
    ['maxUnavailableTimeoutRetries', 503, { 'Retry-After': '0' }],
  ])('%s', async (_, code, headers) => {
    t.serve(closing(code, headers), closing(code, headers));
    (await t.execute()).assertCode(code).assertBody('You took too long!');
    expect(t.server.requestCount).toBe(2);
  });

  test.each([
    ['canRetryNormalRequestBody', false, 200, 'thank you for retrying', ['attempt 0', 'attempt 1']],
    ['cannotRetryOneShotRequestBody', true, 503, 'please retry', ['attempt 0']],
  ])('%s', async (_, oneShot, code, text, attempts) => {
    t.serve({ code: 503, headers: { 'Retry-After': '0' }, body: 'please retry' }, 'thank you for retrying');
    let count = 0;
    const body = bodyOf((sink) => sink.writeUtf8(`attempt ${count++}`), { oneShot });
    (await t.execute(t.request('/', { body }))).assertCode(code).assertBody(text);
    for (const attempt of attempts) await t.assertReceived(/^POST /, attempt);
    expect(t.server.requestCount).toBe(attempts.length);
  });

  async function callThroughFakeDns(addresses: Parameters<FakeDns['set']>[1]) {
    const dns = new FakeDns().set('android.com', addresses);
    t.configure((it) => it.dns(dns));
    t.serve({});
    const result = await t.execute(new Request({ url: `http://android.com:${t.server.port}/` }));
    dns.assertRequests('android.com');
    return result;
  }

  test('customDns', async () => {
    (await callThroughFakeDns(await Dns.SYSTEM.lookup(t.server.hostName))).assertCode(200);
  });

  test('dnsReturnsZeroIpAddresses', async () => {
    (await callThroughFakeDns([])).assertFailure('DNS returned no addresses for android.com');
  });

  t.testHttp2('failingCallsDoNotInterfereWithConnection', async () => {
    t.serve('Response 1', 'Response 2');
    const withoutRetries = t.client.newBuilder().retryOnConnectionFailure(false).build();
    const body = bodyOf(async (sink) => {
      await sink.writeUtf8('abc').flush();
      const failing = withoutRetries.newCall(t.request('/', { body: failingBody('write body fail!', 1) }));
      await assertFails(IOException, () => failing.execute(), 'write body fail!');
      await sink.writeUtf8('def').flush();
    });
    expect((await t.execute(t.request('/', { body }))).assertCode(200).body).toMatch(/^Response [12]$/);
    expect(t.events.recordedEventTypes().filter((it) => it === 'ConnectStart')).toHaveLength(1);
  });

  test('connectFails', async () => {
    await t.server.close();
    (await t.execute()).assertFailure(IOException);
  });

  test('requestBodySurvivesRetries', async () => {
    const deadProxy = await t.rule.newServer();
    t.configure((it) =>
      it.proxySelector(new FakeProxySelector().addProxy(deadProxy.proxyAddress).addProxy(Proxy.NO_PROXY)),
    );
    await deadProxy.close();
    t.serve({});
    await t.execute(t.request('/', { body: plainText('abc') }));
    await t.assertReceived('POST / HTTP/1.1', 'abc');
  });

  test('postWithFileNotFound', async () => {
    const write = jest.fn(() => Promise.reject(new FileNotFoundException()));
    t.configure((it) => it.dns(new DoubleInetAddressDns()));
    const body = bodyOf(write, { type: 'application/octet-stream' });
    (await t.execute(t.request('/', { body }))).assertFailure(FileNotFoundException);
    expect(write).toHaveBeenCalledTimes(1);
  });

  test('connectionIsImmediatelyUnhealthy', async () => {
    t.configure((it) => it.eventListener({ connectionAcquired: (_, connection) => connection.socket().close() }));
    (await t.execute()).assertFailure(IOException).assertFailure(...CANCELED);
  });

  t.testBoth('requestBodyThrowsUnrelatedToNetwork', 'requestBodyThrowsUnrelatedToNetwork_HTTP2', async () => {
    t.serve({});
    (await t.execute(t.request('/', { body: failingBody('boom') }))).assertFailure('boom');
    expect((await t.server.takeRequest()).failure).toBeInstanceOf(IOException);
  });
});
