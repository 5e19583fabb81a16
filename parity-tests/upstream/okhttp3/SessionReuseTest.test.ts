import { MockResponse } from '@okhttp-ts/mockwebserver';
import { type Call, type Connection, ConnectionSpec, EventListener, Request, type SSLSocket } from '@okhttp-ts/okhttp';
import { ByteString } from '@okhttp-ts/okio';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';
import { DelegatingSSLSocketFactory, localhostHandshakeCertificates } from '../../support/tls';

const rule = new OkHttpClientTestRule();
const hex = (id: Uint8Array) => ByteString.of(id).hex();

describe('okhttp3.SessionReuseTest', () => {
  test.each(['TLSv1.2', 'TLSv1.3'])('testSessionReuse [%s]', async (version) => {
    const certificates = localhostHandshakeCertificates();
    const server = await rule.newServer();
    server.useHttps(certificates.sslSocketFactory());

    const sessionIds: string[] = [];
    const context = certificates.sslContext();
    const factory = new (class extends DelegatingSSLSocketFactory {
      protected override configureSocket(socket: SSLSocket) {
        socket.enableSessionCreation = sessionIds.length === 0;
        return socket;
      }
    })(context.socketFactory);
    const listener = new (class extends EventListener {
      override connectionAcquired(_: Call, connection: Connection) {
        sessionIds.push(hex((connection.socket() as SSLSocket).session.id));
      }
    })();
    const client = rule
      .newClientBuilder()
      .connectionSpecs([new ConnectionSpec.Builder(ConnectionSpec.MODERN_TLS).tlsVersions(version).build()])
      .eventListener(listener)
      .sslSocketFactory(factory, certificates.trustManager)
      .build();

    for (const body of ['abc1', 'abc2']) {
      server.enqueue(new MockResponse({ body }));
      const response = await client.newCall(new Request({ url: server.url('/') })).execute();
      expect([response.code, await response.body.string()]).toEqual([200, body]);
      client.connectionPool.evictAll();
      expect(client.connectionPool.connectionCount()).toBe(0);
    }

    expect(sessionIds).toHaveLength(2);
    expect(sessionIds[0]).not.toBe('');
    expect(sessionIds[0] === sessionIds[1]).toBe(version === 'TLSv1.2');
    expect(sessionIds).toContain(hex(context.clientSessionContext.ids[0]));
  });
});
