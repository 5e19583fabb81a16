import { SocketEffect } from '@okhttp-ts/mockwebserver';
import { Headers, IOException, Proxy } from '@okhttp-ts/okhttp';
import type { RealConnection } from '../../../okhttp/src/okhttp3/internal/connection/RealConnection';
import { assertFails } from '../../support/assertions';
import { DoubleInetAddressDns } from '../../support/DoubleInetAddressDns';
import { RecordingProxySelector } from '../../support/RecordingProxySelector';
import { bodyOf } from '../../support/requestBodies';
import { StallingSocketFactory, UNREACHABLE_ADDRESS_IPV4 } from '../../support/StallingSocketFactory';
import { localhostHandshakeCertificates, withTls } from '../../support/tls';
import { eventually } from '../../support/waiting';
import { CallFixture, mock, plainText } from './CallTest/fixture';

const t = new CallFixture();

async function assertFailsWithOneSuppressed() {
  const failure = await assertFails(IOException, () => t.newCall().execute());
  expect(failure.suppressed).toEqual([expect.any(IOException)]);
  expect(failure.suppressed![0]).not.toBe(failure);
}

describe('okhttp3.CallKotlinTest', () => {
  test('legalToExecuteTwiceCloning', async () => {
    t.serve('abc', 'def');
    const call = t.newCall();
    const responses = [await call.execute(), await call.clone().execute()];
    expect(await Promise.all(responses.map((it) => it.body.string()))).toEqual(['abc', 'def']);
  });

  test('testMockWebserverRequest', async () => {
    t.configure((it) => withTls(it));
    t.server.useHttps(localhostHandshakeCertificates().sslSocketFactory());
    t.serve('abc');
    await using response = await t.newCall().execute();
    expect(response.code).toBe(200);
    expect(response.handshake!.peerCertificates.map((it) => it.subject)).toEqual(['CN=localhost']);
  });

  test('testHeadAfterPut', async () => {
    const type = 'application/xml';
    const put = (write: Parameters<typeof bodyOf>[0]) =>
      t.execute(
        t.request('/endpoint', { method: 'PUT', headers: { 'Content-Type': type }, body: bodyOf(write, { type }) }),
      );
    const head = () => t.execute(t.request('/endpoint', { method: 'HEAD' }));
    // One more than upstream, where the broken PUT and the last HEAD race for the third.
    t.serve({ code: 201 }, { code: 204 }, { code: 204 }, { code: 204 });

    (await put((sink) => sink.writeUtf8('<element/>').flush())).assertCode(201);
    (await head()).assertCode(204);
    const broken = await put(async (sink) => {
      await sink.writeUtf8('<el').flush();
      throw new IOException('failed to stream the XML');
    });
    broken.assertFailure('failed to stream the XML');
    (await head()).assertCode(204);
  });

  test('staleConnectionNotReusedForNonIdempotentRequest', async () => {
    const halfClose = new SocketEffect.CloseSocket({ closeSocket: false, shutdownOutput: true });
    t.serve(mock({ body: 'a' }).onResponseEnd(halfClose), 'b');
    (await t.execute()).assertBody('a');

    const connection = t.events.findEvent('ConnectionAcquired').connection as RealConnection;
    connection.idleAtNs -= 10e9;
    await eventually(() => connection.socket().isEnded);
    (await t.execute(t.request('/', { body: plainText('b') }))).assertBody('b');
    await t.assertExchangeIndexes(0, 0);
    expect(t.events.recordedEventTypes()).not.toContain('RetryDecision');
  });

  test('connectExceptionsAreReturnedAsSuppressed', async () => {
    const selector = new RecordingProxySelector()
      .addProxy(new Proxy(Proxy.Type.HTTP, UNREACHABLE_ADDRESS_IPV4))
      .addProxy(Proxy.NO_PROXY);
    await t.server.close();
    t.configure((it) =>
      it.proxySelector(selector).socketFactory(new StallingSocketFactory()).readTimeout(100).connectTimeout(100),
    );
    await assertFailsWithOneSuppressed();
  });

  test('httpExceptionsAreReturnedAsSuppressed', async () => {
    const closeAtOnce = mock().onRequestStart(new SocketEffect.CloseSocket());
    t.serve(closeAtOnce, closeAtOnce);
    t.configure((it) => it.dns(new DoubleInetAddressDns()));
    await assertFailsWithOneSuppressed();
  });

  test('responseRequestIsLastRedirect', async () => {
    t.serve({ code: 302, headers: { Location: '/b' } }, {});
    const { request } = await t.newCall().execute();
    expect(request.url.encodedPath).toBe('/b');
    expect(request.headers).toEqual(Headers.EMPTY);
  });
});
