import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { MockResponse, MockWebServer, type QueueDispatcher, SocketEffect } from '@okhttp-ts/mockwebserver';
import { Headers, HttpUrl, InetAddress, Protocol, Proxy, Request, RequestBody } from '@okhttp-ts/okhttp';
import { HandshakeCertificates, HeldCertificate } from '@okhttp-ts/okhttp/tls';
import {
  Buffer,
  ByteString,
  type Closeable,
  IllegalArgumentException,
  IllegalStateException,
  TimeUnit,
} from '@okhttp-ts/okio';
import { assertFails, assertThrows } from '../../support/assertions';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';
import { localhostHandshakeCertificates } from '../../support/tls';
import { call, open, send } from './nodeClient';

const clientTestRule = new OkHttpClientTestRule();

const builder = () => new MockResponse.Builder();
const headerLines = (it: MockResponse.Builder) => Array.from(it.build().headers, (header) => header.join(': '));

/** Collects the body's chunks until it ends or breaks. */
async function chunksOf(response: IncomingMessage) {
  const chunks: string[] = [];
  try {
    for await (const chunk of response) chunks.push(String(chunk));
    return { chunks, error: null };
  } catch (error) {
    return { chunks, error };
  }
}

describe('mockwebserver3.MockWebServerTest', () => {
  let server: MockWebServer;

  beforeEach(async () => {
    server = new MockWebServer();
    await server.start();
  });

  afterEach(() => server.close());

  const enqueue = (it: MockResponse.Builder) => server.enqueue(it.build());

  test('defaultMockResponse', () => {
    expect(headerLines(builder())).toEqual(['Content-Length: 0']);
    expect(builder().getStatus()).toBe('HTTP/1.1 200 OK');
  });

  test('setResponseMockReason', () => {
    const reasons = [
      'Mock Response',
      'Informational',
      'OK',
      'Redirection',
      'Client Error',
      'Server Error',
      'Mock Response',
    ];
    for (let code = 0; code <= 600; code++) {
      const response = builder().code(code);
      expect(response.getStatus()).toBe(`HTTP/1.1 ${code} ${reasons[Math.floor(code / 100)]}`);
      expect(headerLines(response)).toEqual(['Content-Length: 0']);
    }
  });

  test('setStatusControlsWholeStatusLine', () => {
    const response = builder().status("HTTP/1.1 202 That'll do pig");
    expect(headerLines(response)).toEqual(['Content-Length: 0']);
    expect(response.getStatus()).toBe("HTTP/1.1 202 That'll do pig");
  });

  test('setBodyAdjustsHeaders', async () => {
    const response = builder().body('ABC');
    expect(headerLines(response)).toEqual(['Content-Length: 3']);
    const written = new Buffer();
    await response.build().body!.writeTo(written);
    expect(written.readUtf8()).toBe('ABC');
  });

  const withCookie = () => builder().clearHeaders().addHeader('Cookie: s=square');

  test('mockResponseAddHeader', () => {
    expect(headerLines(withCookie().addHeader('Cookie', 'a=android'))).toEqual([
      'Cookie: s=square',
      'Cookie: a=android',
    ]);
  });

  test('mockResponseSetHeader', () => {
    const response = withCookie().addHeader('Cookie: a=android').addHeader('Cookies: delicious');
    expect(headerLines(response.setHeader('cookie', 'r=robot'))).toEqual(['Cookies: delicious', 'cookie: r=robot']);
  });

  test('mockResponseSetHeaders', () => {
    const response = withCookie().addHeader('Cookies: delicious').headers(Headers.of('Cookie', 'a=android'));
    expect(headerLines(response)).toEqual(['Cookie: a=android']);
  });

  test('regularResponse', async () => {
    enqueue(builder().body('hello world'));
    const response = await call(server.url('/'), { headers: { 'Accept-Language': 'en-US' } });
    expect(response).toEqual({ code: 200, body: 'hello world' });

    const request = await server.takeRequest();
    expect(request.requestLine).toBe('GET / HTTP/1.1');
    expect(request.headers.get('Accept-Language')).toBe('en-US');
    expect(await server.takeRequest(100, TimeUnit.MILLISECONDS)).toBeNull();
  });

  test('redirect', async () => {
    enqueue(builder().code(302).addHeader('Location', server.url('/new-path')).body('This page has moved!'));
    enqueue(builder().body('This is the new location!'));

    const moved = await send(server.url('/'));
    await text(moved);
    expect((await call(HttpUrl.get(moved.headers.location!))).body).toBe('This is the new location!');
    expect((await server.takeRequest()).requestLine).toBe('GET / HTTP/1.1');
    expect((await server.takeRequest()).requestLine).toBe('GET /new-path HTTP/1.1');
  });

  test('dispatchBlocksWaitingForEnqueue', async () => {
    const response = call(server.url('/'));
    await server.takeRequest();
    await sleep(20);
    enqueue(builder().body('enqueued in the background'));
    expect((await response).body).toBe('enqueued in the background');
  });

  test('nonHexadecimalChunkSize', async () => {
    enqueue(
      builder().body('G\r\nxxxxxxxxxxxxxxxx\r\n0\r\n\r\n').clearHeaders().addHeader('Transfer-encoding: chunked'),
    );
    const { request } = open(server.url('/'));
    const [error] = await once(request.end(), 'error');
    expect(error.code).toBe('HPE_INVALID_CHUNK_SIZE');
  });

  test('responseTimeout', async () => {
    enqueue(builder().body('ABC').clearHeaders().addHeader('Content-Length: 4'));
    enqueue(builder().body('DEF'));

    const short = await send(server.url('/'));
    expect(String((await once(short, 'data'))[0])).toBe('ABC');
    // The fourth byte never comes, and neither does the end.
    await once(short.setTimeout(200), 'timeout');
    expect(short.complete).toBe(false);
    short.destroy();

    expect((await call(server.url('/'))).body).toBe('DEF');
    for (const connectionIndex of [0, 1]) {
      const request = await server.takeRequest();
      expect(request.connectionIndex).toBe(connectionIndex);
      expect(request.exchangeIndex).toBe(0);
    }
  });

  test('clearDispatcherQueue', async () => {
    server.enqueue(new MockResponse({ body: 'A' }));
    (server.dispatcher as QueueDispatcher).clear();
    server.enqueue(new MockResponse({ body: 'B' }));
    expect((await call(server.url('/a'))).body).toBe('B');
  });

  /** Six bytes at three for each period pause once. A second pause would take twice the period. */
  async function pausesOnce(exchange: () => Promise<void>) {
    const start = performance.now();
    await exchange();
    const elapsed = performance.now() - start;
    expect(elapsed).toBeGreaterThanOrEqual(1500);
    expect(elapsed).toBeLessThan(3000);
  }

  test('throttleRequest', () => {
    enqueue(builder().throttleBody(3, 1500));
    return pausesOnce(async () => {
      expect((await call(server.url('/'), { body: 'ABCDEF' })).body).toBe('');
    });
  });

  test('throttleResponse', () => {
    enqueue(builder().body('ABCDEF').throttleBody(3, 1500));
    return pausesOnce(async () => {
      const { chunks, error } = await chunksOf(await send(server.url('/')));
      expect(chunks).toEqual(['ABC', 'DEF']);
      expect(error).toBeNull();
    });
  });

  test('delayResponse', async () => {
    enqueue(builder().body('ABCDEF').bodyDelay(1, TimeUnit.SECONDS));
    const start = performance.now();
    const [chunk] = await once(await send(server.url('/')), 'data');
    expect(performance.now() - start).toBeGreaterThanOrEqual(1000);
    expect(String(chunk)).toBe('ABCDEF');
  });

  test('disconnectRequestHalfway', async () => {
    enqueue(builder().onRequestBody(new SocketEffect.CloseSocket()));
    server.bodyLimit = 7 * 512 * 1024;
    const mebibyte = new Uint8Array(1024 * 1024);
    const { request, response } = open(server.url('/'), { method: 'POST', headers: { 'Content-Length': 2 ** 30 } });
    const broken = response.catch((error) => error);
    const recorded = server.takeRequest();

    let sent = 0;
    for (; sent < 1024; sent++) {
      if (await Promise.race([broken, new Promise((resolve) => request.write(mebibyte, resolve))])) break;
      // Socket buffers could otherwise take a good deal more before the server gets to the middle.
      if (sent === 511) await recorded;
    }
    expect(Math.abs(sent - 512)).toBeLessThanOrEqual(5);
    expect((await recorded).bodySize).toBe(2 ** 29);
    expect((await recorded).body!.size).toBe(server.bodyLimit);
  });

  test('disconnectResponseHalfway', async () => {
    enqueue(builder().body('ab').onResponseBody(new SocketEffect.CloseSocket()));
    const response = await send(server.url('/'));
    expect(response.headers['content-length']).toBe('2');
    const { chunks, error } = await chunksOf(response);
    expect(chunks).toEqual(['a']);
    expect(error).toMatchObject({ message: 'aborted' });
  });

  test('closeWithoutStart', () => expect(new MockWebServer().close()).resolves.toBeUndefined());

  test('closeViaClosable', async () => {
    const closeable: Closeable = new MockWebServer();
    await closeable.close();
    expect(String(closeable)).toBe('MockWebServer{closed}');
  });

  test('closeWithoutEnqueue', () => expect(server.close()).resolves.toBeUndefined());

  test('portValidAfterStart', () => expect(server.port).toBeGreaterThan(0));

  test('hostNameValidAfterStart', () => expect(server.hostName).toBe('localhost'));

  test('proxyAddressValidAfterStart', () => {
    expect(server.proxyAddress).toEqual(new Proxy(Proxy.Type.HTTP, server.socketAddress));
  });

  test('differentInstancesGetDifferentPorts', async () => {
    await using other = new MockWebServer();
    await other.start();
    expect(other.port).not.toBe(server.port);
  });

  test('cannotAccessAddressBeforeStart', async () => {
    const properties = ['socketAddress', 'hostName', 'port', 'proxyAddress'] as const;
    await using other = new MockWebServer();
    for (const name of properties) assertThrows(IllegalStateException, () => other[name], 'call start() first');
    await other.start();
    for (const name of properties) expect(other[name]).toBeTruthy();
  });

  test('startIsIdempotentIfAddressIsConsistent', async () => {
    const [a, b] = [1, 2].map((last) => InetAddress.getByAddress('localhost', [127, 0, 0, last]));
    await using other = new MockWebServer();
    await other.start(a, 0);
    await other.start(a, 0);
    await other.start(a, other.port);
    await assertFails(IllegalStateException, () => other.start(b, 0), 'unexpected address');
    await assertFails(IllegalStateException, () => other.start(a, other.port - 1), 'unexpected port');
  });

  test('toStringIncludesLifecycleState', async () => {
    const other = new MockWebServer();
    expect(String(other)).toBe('MockWebServer{new}');
    await other.start();
    expect(String(other)).toBe(`MockWebServer{port=${other.port}}`);
    await other.close();
    expect(String(other)).toBe('MockWebServer{closed}');
  });

  test('closeWhileBlockedDispatching', async () => {
    const { request, response } = open(server.url('/'));
    const outcome = response.catch((error) => error.message);
    request.end();
    await server.takeRequest();
    await once(request.setTimeout(100), 'timeout');

    await server.close();
    expect(await outcome).toBe('socket hang up');
  });

  test('requestUrlReconstructed', async () => {
    enqueue(builder().body('hello world'));
    expect(await call(server.url('/a/deep/path?key=foo%20bar'))).toEqual({ code: 200, body: 'hello world' });

    const { requestLine, url } = await server.takeRequest();
    expect(requestLine).toBe('GET /a/deep/path?key=foo%20bar HTTP/1.1');
    expect([url.scheme, url.host, url.port]).toEqual(['http', server.hostName, server.port]);
    expect(url.encodedPath).toBe('/a/deep/path');
    expect(url.queryParameter('key')).toBe('foo bar');
  });

  test('shutdownServerAfterRequest', async () => {
    enqueue(builder().shutdownServer(true));
    expect((await call(server.url('/'))).code).toBe(200);
    await expect(call(server.url('/'))).rejects.toMatchObject({ code: 'ECONNREFUSED' });
  });

  async function assertExchanged(response: Promise<IncomingMessage>) {
    expect(await text(await response)).toBe('response');
    expect((await server.takeRequest()).body?.utf8()).toBe('request');
  }

  test('http100Continue', () => {
    enqueue(builder().body('response'));
    const headers = { Expect: '100-Continue', 'Content-Length': 7 };
    return assertExchanged(send(server.url('/'), { headers, body: 'request' }));
  });

  test('http100ContinueChunkedStreaming', async () => {
    enqueue(builder().body('response').add100Continue());
    const { request, response } = open(server.url('/'), { method: 'POST', headers: { Expect: '100-Continue' } });
    await once(request, 'continue');
    expect(request.chunkedEncoding).toBe(true);
    request.end('request');
    await assertExchanged(response);
  });

  test('multiple1xxResponses', async () => {
    enqueue(builder().add100Continue().add100Continue().body('response'));
    const { request, response } = open(server.url('/'), { method: 'POST' });
    const interim: number[] = [];
    request.on('information', (it) => interim.push(it.statusCode)).end('request');
    await assertExchanged(response);
    expect(interim).toEqual([100, 100]);
  });

  for (const [name, other] of [
    ['testH2PriorKnowledgeServerFallback', Protocol.HTTP_1_1],
    ['testH2PriorKnowledgeServerDuplicates', Protocol.H2_PRIOR_KNOWLEDGE],
  ] as const) {
    test(name, () => {
      assertThrows(
        IllegalArgumentException,
        () => (server.protocols = [Protocol.H2_PRIOR_KNOWLEDGE, other]),
        `protocols containing h2_prior_knowledge cannot use other protocols: [h2_prior_knowledge, ${other}]`,
      );
    });
  }

  test('testMockWebServerH2PriorKnowledgeProtocol', () => {
    server.protocols = [Protocol.H2_PRIOR_KNOWLEDGE];
    expect(server.protocols).toEqual([Protocol.H2_PRIOR_KNOWLEDGE]);
  });

  /** Makes a call over TLS, checks the server's own half of the handshake, and returns the handshake. */
  async function secureCall(options: { ca: string; cert?: string; key?: string }) {
    enqueue(builder().body('abc'));
    expect(await call(server.url('/'), options)).toEqual({ code: 200, body: 'abc' });
    const { url, handshake } = await server.takeRequest();
    expect(url.scheme).toBe('https');
    expect(handshake!.tlsVersion).not.toBeNull();
    expect(handshake!.cipherSuite).not.toBeNull();
    expect(handshake!.localPrincipal).not.toBeNull();
    expect(handshake!.localCertificates).toHaveLength(1);
    return handshake!;
  }

  test('https', async () => {
    const certificates = localhostHandshakeCertificates();
    server.useHttps(certificates.sslSocketFactory());
    const handshake = await secureCall({ ca: String(certificates.trustManager.acceptedIssuers[0]) });
    expect(handshake.peerPrincipal).toBeNull();
    expect(handshake.peerCertificates).toHaveLength(0);
  });

  test('httpsWithClientAuth', async () => {
    const [clientCa, serverCa] = [0, 1].map(() => new HeldCertificate.Builder().certificateAuthority(0).build());
    const ofServer = new HeldCertificate.Builder()
      .signedBy(serverCa)
      .addSubjectAlternativeName(server.hostName)
      .build();
    const ofClient = new HeldCertificate.Builder().signedBy(clientCa).build();
    const certificates = new HandshakeCertificates.Builder()
      .addTrustedCertificate(clientCa.certificate)
      .heldCertificate(ofServer);
    server.useHttps(certificates.build().sslSocketFactory());
    server.requestClientAuth();

    const handshake = await secureCall({
      ca: serverCa.certificatePem(),
      cert: ofClient.certificatePem(),
      key: ofClient.privateKeyPkcs8Pem(),
    });
    expect(handshake.peerPrincipal).not.toBeNull();
    expect(handshake.peerCertificates).toHaveLength(1);
  });

  test('proxiedRequestGetsCorrectRequestUrl', async () => {
    enqueue(builder().body('Result'));
    const client = clientTestRule.newClientBuilder().proxy(server.proxyAddress).build();
    const response = await client.newCall(new Request({ url: 'http://android.com/' })).execute();
    expect(await response.body.string()).toBe('Result');
    expect((await server.takeRequest()).url).toEqual(HttpUrl.get('http://android.com/'));
  });

  test('startTwice', async () => {
    const { port } = server;
    await server.start();
    expect(server.port).toBe(port);
  });

  test('closeTwice', async () => {
    await server.close();
    await assertFails(IllegalStateException, () => server.start(), 'close() already called');
    await server.close();
  });

  async function recordedBody(content: string | null, response = builder()) {
    enqueue(response);
    const request = new Request({ url: server.url('/'), body: content === null ? null : RequestBody.create(content) });
    expect(await (await clientTestRule.newClient().newCall(request).execute()).body.string()).toBe('');
    return (await server.takeRequest()).body;
  }

  test('recordedBodyIsNullForGetRequests', async () => expect(await recordedBody(null)).toBeNull());

  test('recordedBodyIsNullWithDoNotRead', async () => {
    expect(await recordedBody('hello', builder().doNotReadRequestBody())).toBeNull();
  });

  test('recordedBodyIsEmptyForEmptyPostRequests', async () => expect(await recordedBody('')).toEqual(ByteString.EMPTY));

  test('recordedBodyIsNonEmptyForNonEmptyPostRequests', async () => {
    expect(await recordedBody('hello')).toEqual(ByteString.encodeUtf8('hello'));
  });
});
