import { inspect } from 'node:util';
import {
  CertificateException,
  NoSuchAlgorithmException,
  type Socket,
  SSLContext,
  SSLException,
  SSLHandshakeException,
  SSLProtocolException,
  type SSLSocket,
  SSLSocketFactory,
  X500Principal,
  type X509TrustManager,
} from '@okhttp-ts/okhttp';
import {
  Buffer,
  IllegalArgumentException,
  IllegalStateException,
  Okio,
  SocketException,
  SocketTimeoutException,
} from '@okhttp-ts/okio';
import { assertFails, assertThrows } from '../../../parity-tests/support/assertions';
import {
  certificatesOf,
  chainOfLength,
  handshakeCertificatesOf,
  issue,
  presenting,
  trusting,
} from '../../../parity-tests/support/certificateChains';
import { rsaKeyPairs } from '../../../parity-tests/support/customCertificate';
import { socketPair } from '../../../parity-tests/support/socketPair';
import { fingerprints, localhostHandshakeCertificates } from '../../../parity-tests/support/tls';
import { eventually } from '../../../parity-tests/support/waiting';
import { nodeTls } from '../../src/java/ssl/nodeTls';

const localhost = localhostHandshakeCertificates();
const opened: Socket[] = [];

afterEach(() => {
  for (const socket of opened.splice(0)) socket.close();
  jest.restoreAllMocks();
});

async function pair({
  clientFactory = localhost.sslSocketFactory(),
  serverFactory = localhost.sslSocketFactory(),
  host = 'localhost',
} = {}) {
  const [rawClient, rawServer] = await socketPair();
  opened.push(rawClient, rawServer);
  const client = clientFactory.createSocket(rawClient, host, 443, true);
  const server = Object.assign(serverFactory.createSocket(rawServer, null, 0, true), { useClientMode: false });
  /** Settles as the client's handshake does, once both have ended. */
  const handshake = async () => {
    await Promise.allSettled([client.startHandshake(), server.startHandshake()]);
    await client.startHandshake();
  };
  return { rawClient, rawServer, client, server, handshake };
}

const send = (socket: Socket, text: string) => Okio.buffer(socket.asOkioSocket().sink).writeUtf8(text).flush();
const receive = async (socket: Socket) => socket.asOkioSocket().source.read(new Buffer(), 100);

function factoryWith(checkServerTrusted: (...args: Parameters<X509TrustManager['checkServerTrusted']>) => unknown) {
  const context = SSLContext.getInstance('TLS');
  context.init(null, [{ checkServerTrusted, checkClientTrusted() {}, acceptedIssuers: [] } as X509TrustManager]);
  return context.socketFactory;
}

describe('a handshake', () => {
  test('agrees on ALPN, carries data, and ends cleanly', async () => {
    const { client, server, handshake } = await pair();
    client.applicationProtocols = ['http/1.1', 'h2'];
    server.applicationProtocols = ['h2', 'http/1.1'];
    expect(client.applicationProtocol).toBeNull();
    await handshake();
    expect([client.applicationProtocol, server.applicationProtocol]).toEqual(['h2', 'h2']);

    const text = 'x'.repeat(1_000_000);
    const reading = Okio.buffer(server.asOkioSocket().source).readUtf8();
    await send(client, text);
    client.close();
    expect((await reading) === text).toBe(true);
  });

  test.each([
    ['example.test', ['example.test']],
    ['example.test.', ['example.test']],
    ['localhost', ['localhost']],
    ['127.0.0.1', []],
    ['::1', []],
  ])('to %s sends the server names %j', async (host, names) => {
    const { server, handshake } = await pair({ host });
    await handshake();
    expect(server.session.requestedServerNames).toEqual(names);
  });

  test.each(['TLSv1.2', 'TLSv1.3'])('that resumes a %s session has the server name too', async (version) => {
    const factories = { clientFactory: localhost.sslSocketFactory(), serverFactory: localhost.sslSocketFactory() };
    for (const enableSessionCreation of [true, false]) {
      const { client, server, handshake } = await pair(factories);
      Object.assign(client, { enableSessionCreation, enabledProtocols: [version] });
      await handshake();
      await send(server, 'after the tickets');
      await receive(client);
      expect(server.session.requestedServerNames).toEqual(['localhost']);
    }
  });

  test("has the chain as presented, and makes Node's leaking call for it once for each peer", async () => {
    const spy = jest.spyOn(nodeTls().TLSSocket.prototype, 'getPeerX509Certificate');
    const [leaf, ca, root] = chainOfLength(3);
    const presented = [leaf, issue('unrelated', null).build(), ca];
    const clientFactory = trusting(root).sslSocketFactory();
    for (let i = 0; i < 3; i++) {
      const { client, handshake } = await pair({
        clientFactory,
        serverFactory: presenting(...presented).sslSocketFactory(),
      });
      await handshake();
      expect(fingerprints(client.session.peerCertificates)).toEqual(fingerprints(certificatesOf(...presented)));
    }
    expect(spy).toHaveBeenCalledTimes(1);
  });

  test('can use each supported cipher suite', async () => {
    const [ec, rsa] = [issue('ec', null).build(), issue('rsa', null).keyPair(rsaKeyPairs()[0]).build()];
    const { supportedCipherSuites } = SSLSocketFactory.getDefault();
    expect(supportedCipherSuites.length).toBeGreaterThan(20);
    // A server would need Diffie-Hellman parameters for the others.
    for (const suite of supportedCipherSuites.filter((it) => !it.startsWith('TLS_DHE_'))) {
      const held = suite.includes('ECDSA') ? ec : rsa;
      const factory = handshakeCertificatesOf([held], held).sslSocketFactory();
      const { client, handshake } = await pair({ clientFactory: factory, serverFactory: factory });
      client.enabledCipherSuites = [suite];
      await handshake();
      expect(client.session.cipherSuite).toBe(suite);
    }
  });

  test.each(['TLSv1', 'TLSv1.1'])('can use %s once both sides enable it', async (version) => {
    const { client, server, handshake } = await pair();
    expect(client.enabledProtocols).toEqual(['TLSv1.3', 'TLSv1.2']);
    client.enabledProtocols = server.enabledProtocols = [version];
    await handshake();
    expect(client.session.protocol).toBe(version);
  });

  test('builds one SecureContext for each configuration', async () => {
    const spy = jest.spyOn(nodeTls(), 'createSecureContext');
    const factory = localhost.sslSocketFactory();
    for (let i = 0; i < 3; i++) await (await pair({ clientFactory: factory, serverFactory: factory })).handshake();
    expect(spy).toHaveBeenCalledTimes(1);
  });

  test('takes over bytes that the raw socket has read already', async () => {
    const { rawServer, client, server } = await pair();
    rawServer.impl.source.listen();
    const started = client.startHandshake();
    await eventually(() => rawServer.impl.source.received.size > 0, 'the client hello');
    await Promise.all([server.startHandshake(), started]);
    expect(server.session.protocol).toBe('TLSv1.3');
  });

  test('shows no client certificate that was not asked for, resumed or not', async () => {
    const factories = { clientFactory: localhost.sslSocketFactory(), serverFactory: localhost.sslSocketFactory() };
    for (const enableSessionCreation of [true, false]) {
      const { client, server, handshake } = await pair(factories);
      client.enableSessionCreation = enableSessionCreation;
      await handshake();
      await send(server, 'after the tickets');
      await receive(client);
      expect(client.session.localCertificates).toBeNull();
    }
  });

  test.each(['TLSv1.2', 'TLSv1.3'])(
    'in %s presents a client certificate whichever issuers the server names',
    async (version) => {
      const [host, stranger] = ['host', 'stranger'].map((name) => issue(name, null).build());
      const [clientFactory, serverFactory] = [stranger, host].map((it) =>
        handshakeCertificatesOf([it], host).sslSocketFactory(),
      );
      const { client, server, handshake } = await pair({ clientFactory, serverFactory });
      client.enabledProtocols = [version];
      server.wantClientAuth = true;
      await assertFails(SSLException, () => handshake().then(() => receive(client)), /^Received fatal alert/);
      await assertFails(SSLHandshakeException, () => server.startHandshake(), /^PKIX path building failed/);
    },
  );
});

describe('a handshake fails', () => {
  test('without a version in common', async () => {
    const { client, server, handshake } = await pair();
    client.enabledProtocols = ['TLSv1.2'];
    server.enabledProtocols = ['TLSv1.3'];
    await assertFails(SSLHandshakeException, handshake, 'Received fatal alert: protocol_version');
    expect([client.isClosed, server.isClosed, client.session.protocol]).toEqual([true, true, 'NONE']);
  });

  test('with no suite for the enabled versions', async () => {
    const { client, handshake } = await pair();
    client.enabledProtocols = ['TLSv1.2'];
    client.enabledCipherSuites = ['TLS_AES_128_GCM_SHA256'];
    await assertFails(SSLHandshakeException, handshake, /^No appropriate protocol/);
  });

  test('when the peer speaks cleartext', async () => {
    const { client, rawServer } = await pair();
    const started = client.startHandshake();
    await send(rawServer, 'HTTP/1.1 400 Bad Request\r\n\r\n');
    await assertFails(SSLException, () => started, 'Unsupported or unrecognized SSL message');
  });

  test('when the peer is a client too', async () => {
    const { server, handshake } = await pair();
    server.useClientMode = true;
    await assertFails(SSLProtocolException, handshake);
  });

  describe.each(['client', 'server'] as const)('for a %s', (side) => {
    async function started(soTimeout = 0) {
      const sockets = await pair();
      const [raw, peer] =
        side === 'client' ? [sockets.rawClient, sockets.rawServer] : [sockets.rawServer, sockets.rawClient];
      const plain = raw.asOkioSocket();
      const socket = Object.assign(sockets[side], { soTimeout });
      return { raw, peer, plain, socket, handshake: socket.startHandshake() };
    }

    test('whose peer hangs up', async () => {
      const { peer, handshake } = await started();
      peer.shutdownOutput();
      await assertFails(SSLHandshakeException, () => handshake, 'Remote host terminated the handshake');
    });

    test('whose peer is silent', async () => {
      const { raw, handshake } = await started(20);
      await assertFails(SocketTimeoutException, () => handshake, 'Read timed out');
      expect(raw.isClosed).toBe(true);
    });

    test.each(['raw', 'plain', 'socket'] as const)('when the %s side is closed', async (which) => {
      const sockets = await started();
      if (which === 'plain') sockets.plain.cancel();
      else sockets[which].close();
      await assertFails(SocketException, () => sockets.handshake, 'Socket closed');
      expect([sockets.raw.isClosed, sockets.socket.isClosed]).toEqual([true, true]);
    });
  });

  test('that had to resume a session', async () => {
    const { client, handshake } = await pair();
    client.enableSessionCreation = false;
    await assertFails(SSLHandshakeException, handshake, /^No new session is allowed/);
  });

  test('on the server, and then for the client, without a needed certificate', async () => {
    const { client, server, handshake } = await pair({ clientFactory: factoryWith(() => {}) });
    server.needClientAuth = true;
    await assertFails(
      SSLHandshakeException,
      () => handshake().then(() => receive(client)),
      'Received fatal alert: certificate_required',
    );
    await assertFails(SSLHandshakeException, () => server.startHandshake());
  });
});

test('closing the raw socket fails a pending read', async () => {
  const { rawClient, client, handshake } = await pair();
  await handshake();
  const reading = receive(client);
  rawClient.close();
  expect(client.isClosed).toBe(true);
  await assertFails(SocketException, () => reading, 'Socket closed');
});

describe('a custom trust manager', () => {
  test('gets the chain and the session so far, and the streams wait for its answer', async () => {
    const seen: unknown[] = [];
    const clientFactory = factoryWith(async (chain, authType, socket) => {
      await new Promise(setImmediate);
      seen.push(chain[0].subject, authType, socket!.session.peerHost);
      assertThrows(IllegalStateException, () => socket!.asOkioSocket());
    });
    const { client, handshake } = await pair({ clientFactory });
    client.enabledProtocols = ['TLSv1.2'];
    await handshake();
    expect(seen).toEqual(['CN=localhost', 'ECDHE_ECDSA', 'localhost']);
  });

  test.each([
    ['rejecting', () => Promise.reject(new CertificateException('no')), SSLHandshakeException],
    ['rejecting with another error', () => Promise.reject(new RangeError('bug')), SSLException],
    ['returning false', () => false, SSLHandshakeException],
    ['returning an error', () => new Error('no'), SSLHandshakeException],
  ])('refuses by %s', async (_, check, type) => {
    const { client, handshake } = await pair({ clientFactory: factoryWith(check) });
    await assertFails(type, handshake);
    assertThrows(SocketException, () => client.asOkioSocket());
  });

  test('that never answers is cut short by closing', async () => {
    const clientFactory = factoryWith((_chain, _authType, socket) => new Promise(() => socket!.close()));
    await assertFails(SocketException, (await pair({ clientFactory })).handshake, 'Socket closed');
  });
});

test('the session cache has a size and a lifetime', async () => {
  const context = localhost.sslContext();
  const sessions = context.clientSessionContext;
  const factories = { clientFactory: context.socketFactory, serverFactory: localhost.sslSocketFactory() };
  async function connect(host: string, options: Partial<SSLSocket> = {}) {
    const { client, handshake } = await pair({ ...factories, host });
    Object.assign(client, { enabledProtocols: ['TLSv1.2'] }, options);
    await handshake();
  }
  const resume = (host: string) => connect(host, { enableSessionCreation: false });

  Object.assign(sessions, { sessionCacheSize: 2, sessionTimeout: 60 });
  for (const host of ['a', 'b', 'c']) await connect(host);
  expect(inspect(sessions)).toBe('SSLSessionContext(size=2)');
  await assertFails(SSLHandshakeException, () => resume('a'));
  await resume('b');
  jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 61_000);
  await assertFails(SSLHandshakeException, () => resume('b'));
});

test('bad arguments are named', () => {
  const socket = SSLSocketFactory.getDefault().createSocket();
  assertThrows(
    IllegalArgumentException,
    () => (socket.enabledCipherSuites = ['AES128-SHA']),
    'Unsupported CipherSuite: AES128-SHA',
  );
  assertThrows(IllegalArgumentException, () => (socket.enabledProtocols = ['TLS9k']), 'Unsupported protocol: TLS9k');
  assertThrows(NoSuchAlgorithmException, () => SSLContext.getInstance('QUIC'), 'QUIC SSLContext not available');
  assertThrows(
    IllegalStateException,
    () => SSLContext.getInstance('TLS').socketFactory,
    'SSLContext is not initialized',
  );
  assertThrows(
    TypeError,
    () => SSLContext.getInstance('TLS').init(null, localhost.trustManager as never),
    /^trustManagers must be an array/,
  );
});

test('X500Principal reads and writes names as the JDK does', () => {
  const principal = new X500Principal('cn=Jo\\, Jr. + UID=7; O="Example, Inc.", L=K\\c3\\b6ln');
  expect(principal.name).toBe('CN=Jo\\, Jr.+UID=7,O=Example\\, Inc.,L=Köln');
  expect(String(principal)).toBe('CN="Jo, Jr." + UID=7, O="Example, Inc.", L=Köln');
  expect(principal.equals(new X500Principal('UID=7+CN="JO,  JR.",o=example\\, inc.,2.5.4.7=köln'))).toBe(true);
  expect(principal.equals(new X500Principal('CN=Jo'))).toBe(false);
  for (const name of ['Jo', 'CN=a,', 'X=1']) assertThrows(IllegalArgumentException, () => new X500Principal(name));
});

describe('closing in the turn of a write', () => {
  test('does not fail one that has left, as it does not without TLS', async () => {
    const { client, server, handshake } = await pair();
    await handshake();
    const sending = send(client, 'hello');
    client.asOkioSocket().cancel();
    await sending;
    expect(await receive(server)).toBe(5);
    await assertFails(SocketException, () => send(client, 'more'));
  });

  test('fails one that has not', async () => {
    const { client, handshake } = await pair();
    await handshake();
    const sending = send(client, 'x'.repeat(1024 * 1024));
    client.asOkioSocket().cancel();
    await assertFails(SocketException, () => sending);
  });
});
