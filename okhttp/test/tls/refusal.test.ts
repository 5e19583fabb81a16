// Bad certificates are refused on every kind of connection, before any request byte is sent.
import { createServer, type TLSSocket } from 'node:tls';
import type { AddressInfo } from 'node:net';
import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import {
  CertificateException,
  CertificatePinner,
  ConnectionSpec,
  InetAddress,
  type OkHttpClient,
  Protocol,
  Proxy,
  Request,
  SSLHandshakeException,
  SSLPeerUnverifiedException,
  type SSLSocket,
} from '@okhttp-ts/okhttp';
import { HandshakeCertificates, type HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { assertFails } from '../../../parity-tests/support/assertions';
import { certificatesOf, issue, presenting, trusting } from '../../../parity-tests/support/certificateChains';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { DelegatingSSLSocketFactory, fingerprints, withTls } from '../../../parity-tests/support/tls';

const rule = new OkHttpClientTestRule();
const HOUR = 3_600_000;
const root = issue('root', null, 1).build();
const ca = issue('ca', root, 0).build();
const leafOf = (signer: HeldCertificate | null, ...hosts: string[]) =>
  (hosts.length > 0 ? hosts : ['a.test', 'b.test']).reduce(
    (it, host) => it.addSubjectAlternativeName(host),
    issue('leaf', signer),
  );
const good = leafOf(ca).build();
const pinned = leafOf(ca).build();
const notCa = issue('not a ca', root).build();
const pinner = new CertificatePinner.Builder().add('b.test', CertificatePinner.pin(pinned.certificate)).build();
const dns = () => [InetAddress.getLoopbackAddress()];

const UNTRUSTED = [
  ['expired', [leafOf(ca).validityInterval(1000, 2000).build(), ca], 'CERT_HAS_EXPIRED'],
  [
    'not yet valid',
    [
      leafOf(ca)
        .validityInterval(Date.now() + HOUR, Date.now() + 2 * HOUR)
        .build(),
      ca,
    ],
    'CERT_NOT_YET_VALID',
  ],
  ['self-signed', [leafOf(null).build()], 'DEPTH_ZERO_SELF_SIGNED_CERT'],
  ['self-signed, with trusted ones appended', [leafOf(null).build(), good, ca, root], 'DEPTH_ZERO_SELF_SIGNED_CERT'],
  [
    'signed by a namesake of the CA',
    [leafOf(issue('ca', null, 0).build()).build(), ca],
    'UNABLE_TO_GET_ISSUER_CERT_LOCALLY',
  ],
  ['signed by a leaf', [leafOf(notCa).build(), notCa], 'INVALID_CA'],
] as const;

/** Trusted, and good for a.test, but not for b.test. */
const UNVERIFIED = [
  [
    'wrong host',
    [leafOf(ca, 'a.test').build(), ca],
    /^Hostname b.test not verified:\n {4}certificate: sha256\/.*\n {4}DN: CN=leaf\n {4}subjectAltNames: \[a.test\]$/,
  ],
  ['pinned certificate merely appended', [good, ca, pinned], /^Certificate pinning failure!/],
] as const;

async function serve(chain: readonly HeldCertificate[]) {
  const server = await rule.newServer();
  server.useHttps(presenting(...chain).sslSocketFactory());
  server.dispatcher = () => new MockResponse({ body: 'ok' });
  return server;
}

async function get(client: OkHttpClient, server: Pick<MockWebServer, 'port'>, host: string) {
  const response = await client.newCall(new Request({ url: `https://${host}:${server.port}/` })).execute();
  expect(await response.body.string()).toBe('ok');
  return response;
}

afterEach(() => jest.restoreAllMocks());

describe.each(['TLSv1.2', 'TLSv1.3'])('over %s', (version) => {
  const spec = new ConnectionSpec.Builder(ConnectionSpec.MODERN_TLS).tlsVersions(version).build();
  const builder = (certificates = trusting(root)) =>
    withTls(rule.newClientBuilder(), certificates).dns(dns).connectionSpecs([spec]).certificatePinner(pinner);
  const insecureFor = (host: string) =>
    new HandshakeCertificates.Builder().addTrustedCertificate(root.certificate).addInsecureHost(host).build();

  /** Shares `client`'s sessions but not its connections, and cannot connect except by resuming. */
  function resumingOnly(client: OkHttpClient) {
    const factory = new (class extends DelegatingSSLSocketFactory {
      protected override configureSocket(socket: SSLSocket) {
        return Object.assign(socket, { enableSessionCreation: false });
      }
    })(client.sslSocketFactory);
    return client.newBuilder().sslSocketFactory(factory, client.x509TrustManager!);
  }

  describe.each(UNTRUSTED)('%s', (_, chain, code) => {
    async function expectRefused(client: OkHttpClient, server: MockWebServer) {
      const before = server.requestCount;
      const error = await assertFails(SSLHandshakeException, () => get(client, server, 'b.test'), /^PKIX path/);
      expect(error.cause).toBeInstanceOf(CertificateException);
      expect(error.code).toBe(code);
      expect(server.requestCount).toBe(before);
    }

    test('is refused on a new connection, and leaves no session to resume', async () => {
      const server = await serve(chain);
      const client = builder().build();
      await expectRefused(client, server);
      await expectRefused(client, server);
    });

    test('is refused although a laxer client has pooled a connection', async () => {
      const server = await serve(chain);
      await get(builder(insecureFor('b.test')).certificatePinner(CertificatePinner.DEFAULT).build(), server, 'b.test');
      await expectRefused(builder().certificatePinner(CertificatePinner.DEFAULT).build(), server);
    });

    test('is refused although a connection to an insecure host could be coalesced', async () => {
      const server = await serve(chain);
      const client = builder(insecureFor('a.test')).certificatePinner(CertificatePinner.DEFAULT).build();
      expect((await get(client, server, 'a.test')).protocol).toBe(Protocol.HTTP_2);
      await expectRefused(client, server);
    });
  });

  describe.each(UNVERIFIED)('%s', (_, chain, message) => {
    const lax = () =>
      builder()
        .hostnameVerifier(() => true)
        .certificatePinner(CertificatePinner.DEFAULT)
        .build();
    const strict = (from: OkHttpClient.Builder) =>
      from.hostnameVerifier(rule.newClient().hostnameVerifier).certificatePinner(pinner).build();

    async function expectRefused(client: OkHttpClient, server: MockWebServer) {
      const before = server.requestCount;
      await assertFails(SSLPeerUnverifiedException, () => get(client, server, 'b.test'), message);
      expect(server.requestCount).toBe(before);
    }

    test('is refused on a new connection', async () => expectRefused(builder().build(), await serve(chain)));

    test('is refused although a laxer client has pooled a connection', async () => {
      const [server, client] = [await serve(chain), lax()];
      await get(client, server, 'b.test');
      await expectRefused(strict(client.newBuilder()), server);
    });

    test('is refused although a connection could be coalesced', async () => {
      const [server, client] = [await serve(chain), builder().build()];
      expect((await get(client, server, 'a.test')).protocol).toBe(Protocol.HTTP_2);
      await expectRefused(client, server);
    });

    test('is refused on a resumed session', async () => {
      const [server, client] = [await serve(chain), lax()];
      await get(client, server, 'b.test');
      await expectRefused(strict(resumingOnly(client)), server);
    });
  });

  test('a resumed session has the chain of the first, and passes its pin', async () => {
    const [server, client] = [await serve([pinned, good, ca]), builder().build()];
    await get(client, server, 'b.test');
    const { handshake } = await get(resumingOnly(client).build(), server, 'b.test');
    expect(fingerprints(handshake!.peerCertificates)).toEqual(fingerprints(certificatesOf(pinned, ca, root)));
  });

  test('a session is not resumed once its certificate has expired', async () => {
    const server = await serve([leafOf(ca).duration(HOUR).build(), ca]);
    const client = builder().build();
    await get(client, server, 'a.test');
    client.connectionPool.evictAll();
    jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 2 * HOUR);
    await assertFails(SSLHandshakeException, () => get(client, server, 'a.test'), /validity check failed/);
  });

  test('an insecure host still has to pass its pins', async () => {
    const server = await serve([leafOf(null).build(), pinned, ca]);
    await assertFails(
      SSLPeerUnverifiedException,
      () => get(builder(insecureFor('b.test')).build(), server, 'b.test'),
      /^Certificate pinning failure!/,
    );
  });

  test.each([UNTRUSTED[0], ...UNVERIFIED])(
    'not one byte of plaintext reaches the server: %s',
    async (_, chain, _detail) => {
      let received = 0;
      const server = createServer({
        key: chain[0].privateKeyPkcs8Pem(),
        cert: chain.map((it) => it.certificatePem()).join(''),
      });
      server.on('secureConnection', (socket: TLSSocket) =>
        socket.on('data', (data) => (received += data.length)).on('error', () => {}),
      );
      await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
      await expect(get(builder().build(), server.address() as AddressInfo, 'b.test')).rejects.toThrow(
        /PKIX|not verified|pinning/,
      );
      await new Promise((resolve) => server.close(resolve));
      expect(received).toBe(0);
    },
  );
});

test('a host name verifier may be asynchronous', async () => {
  const server = await serve([good, ca]);
  const client = (answer: boolean) =>
    withTls(rule.newClientBuilder(), trusting(root))
      .dns(dns)
      .hostnameVerifier(() => Promise.resolve(answer))
      .build();
  await assertFails(SSLPeerUnverifiedException, () => get(client(false), server, 'a.test'));
  await get(client(true), server, 'c.test');
});

test('calling the proxy an insecure host does not excuse the servers behind it', async () => {
  const server = await rule.newServer();
  server.useHttps(presenting(leafOf(null).build()).sslSocketFactory());
  server.enqueue(new MockResponse.Builder().inTunnel().build());
  const certificates = new HandshakeCertificates.Builder().addInsecureHost(server.hostName).build();
  const client = withTls(rule.newClientBuilder(), certificates)
    .proxy(new Proxy(Proxy.Type.HTTP, server.socketAddress))
    .build();
  await assertFails(SSLHandshakeException, () => get(client, server, 'a.test'), /^PKIX path building failed/);
});
