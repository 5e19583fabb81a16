import { MockResponse, SocketEffect } from '@okhttp-ts/mockwebserver';
import { InterruptedIOException, Proxy, Request, SocketTimeoutException, TimeUnit } from '@okhttp-ts/okhttp';
import { assertFails } from '../../../support/assertions';
import { RecordingProxySelector } from '../../../support/RecordingProxySelector';
import { bodyOf } from '../../../support/requestBodies';
import { StallingSocketFactory, UNREACHABLE_ADDRESS_IPV4 } from '../../../support/StallingSocketFactory';
import { Stopwatch } from '../../../support/Stopwatch';
import { CallFixture, mock } from './fixture';

const t = new CallFixture();
/** Only ever sent to a proxy, so the name is not looked up. */
const proxied = new Request({ url: 'http://android.com/' });

describe('okhttp3.CallTest', () => {
  test('timeoutsUpdatedOnReusedConnections', async () => {
    // The second byte comes after the new timeout, but well within the old one.
    t.serve('abc', mock({ body: 'def' }).throttleBody(1, 5_000));
    t.configure((it) => it.readTimeout(20_000));
    (await t.execute('/a')).assertBody('abc');

    t.configure((it) => it.readTimeout(1_000));
    await using response = await t.newCall('/b').execute();
    const source = response.body.source();
    expect(await source.readByte()).toBe(0x64);
    const watch = new Stopwatch();
    await assertFails(SocketTimeoutException, () => source.readByte());
    watch.expectElapsed(1_000);
    await t.assertExchangeIndexes(0, 1);
  });

  test('tlsTimeoutsNotRetried', async () => {
    t.enableTls();
    t.serve(mock().onResponseStart(SocketEffect.Stall), 'unreachable!');
    t.configure((it) => it.readTimeout(100));
    await assertFails(InterruptedIOException, () => t.newCall().execute());
  });

  test('connectTimeoutsAttemptsAlternateRoute', async () => {
    const selector = new RecordingProxySelector();
    selector.addProxy(new Proxy(Proxy.Type.HTTP, UNREACHABLE_ADDRESS_IPV4)).addProxy(t.server.proxyAddress);
    t.configure((it) => it.proxySelector(selector).socketFactory(new StallingSocketFactory()).connectTimeout(100));
    t.serve('success!');

    (await t.execute(proxied)).assertCode(200).assertBody('success!');
    expect(selector.failures).toEqual([expect.stringMatching(/ Connect timed out$/i)]);
  });

  test('readTimeoutFails', async () => {
    const server2 = await t.rule.newServer();
    t.serve(mock().onRequestStart(SocketEffect.Stall));
    server2.enqueue(new MockResponse({ body: 'success!' }));
    const selector = new RecordingProxySelector().addProxy(t.server.proxyAddress).addProxy(server2.proxyAddress);
    t.configure((it) => it.proxySelector(selector).readTimeout(100));
    (await t.execute(proxied)).assertFailure(SocketTimeoutException);

    // The route that timed out now goes last.
    t.configure((it) => it.readTimeout(10_000));
    (await t.execute(proxied)).assertCode(200).assertBody('success!');
  });

  test('reusedSinksGetIndependentTimeoutInstances', async () => {
    t.serve({}, {});
    const first = bodyOf((sink) => sink.writeUtf8('abc').timeout().deadline(5, TimeUnit.SECONDS), {
      type: 'text/plain',
    });
    const second = bodyOf(
      (sink) => {
        expect(sink.timeout().hasDeadline()).toBe(false);
        sink.writeUtf8('def');
      },
      { type: 'text/plain' },
    );
    for (const body of [first, second]) expect((await t.newCall(t.request('/', { body })).execute()).code).toBe(200);
    await t.assertExchangeIndexes(0, 1);
  });

  test('reusedSourcesGetIndependentTimeoutInstances', async () => {
    t.serve('abc', 'def');
    const first = (await t.newCall().execute()).body.source();
    expect(await first.readUtf8()).toBe('abc');
    first.timeout().deadline(5, TimeUnit.SECONDS);

    const second = (await t.newCall().execute()).body.source();
    expect(second.timeout().hasDeadline()).toBe(false);
    expect(await second.readUtf8()).toBe('def');
    expect(second.timeout().hasDeadline()).toBe(false);
    await t.assertExchangeIndexes(0, 1);
  });
});
