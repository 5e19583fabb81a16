// The server's HTTP/2 and TLS, against Node's own client.
import { once } from 'node:events';
import http2 from 'node:http2';
import { text } from 'node:stream/consumers';
import tls from 'node:tls';
import { MockResponse, type MockWebServer, PushPromise, Settings, SocketEffect } from '@okhttp-ts/mockwebserver';
import { Headers, Protocol } from '@okhttp-ts/okhttp';
import { MockSocketHandler } from '../../parity-tests/support/MockSocketHandler';
import { localhostHandshakeCertificates } from '../../parity-tests/support/tls';
import { startedServer } from './fixture';

const builder = () => new MockResponse.Builder();
const ignore = () => {};
const trust = () => ({ ca: String(localhostHandshakeCertificates().trustManager.acceptedIssuers[0]), family: 4 });

let server: MockWebServer;
beforeEach(async () => void (server = await startedServer()));
afterEach(() => server.close());

describe.each(['h2c', 'h2'])('%s', (protocol) => {
  let session: http2.ClientHttp2Session;

  function connect(...responses: MockResponse.Builder[]) {
    for (const response of responses) server.enqueue(response.build());
    if (protocol === 'h2') server.useHttps(localhostHandshakeCertificates().sslSocketFactory());
    else server.protocols = [Protocol.H2_PRIOR_KNOWLEDGE];
    return (session = http2.connect(String(server.url('/')), trust()).on('error', ignore));
  }

  afterEach(() => session.destroy());

  test('serves informational responses, settings, a body and trailers', async () => {
    const settings = new Settings().set(Settings.MAX_CONCURRENT_STREAMS, 7);
    // Node refuses the `Content-Length` that `add100Continue` sends.
    const interim = builder().code(100).clearHeaders().build();
    const response = builder()
      .addInformationalResponse(interim)
      .settings(settings)
      .body('pong')
      .trailers({ sum: '4' })
      .trailersDelay(10);
    const stream = connect(response).request({ ':method': 'POST', ':path': '/a', expect: '100-continue' });
    const trailers = once(stream, 'trailers');
    await once(stream, 'continue');

    expect(await text(stream.end('ping'))).toBe('pong');
    expect((await trailers)[0].sum).toBe('4');
    expect(session.remoteSettings.maxConcurrentStreams).toBe(7);
    const request = await server.takeRequest();
    expect([request.requestLine, request.body!.utf8()]).toEqual(['POST /a HTTP/2', 'ping']);
    expect(request.url).toEqual(server.url('/a'));
  });

  test('pushes', async () => {
    const push = new PushPromise('GET', '/b', Headers.of('a', 'b'), new MockResponse({ body: 'pushed' }));
    const stream = connect(builder().addPush(push).body('main')).request().on('error', ignore);
    stream.resume();
    expect((await server.takeRequest()).target).toBe('/');
    expect((await server.takeRequest()).requestLine).toBe('GET /b HTTP/2');
    expect(server.requestCount).toBe(1);
  });

  test('is duplex with a socket handler', async () => {
    const handler = new MockSocketHandler().sendResponse('A').receiveRequest('B').exhaustRequest().sendResponse('C');
    const stream = connect(builder().clearHeaders().socketHandler(handler)).request({ ':method': 'POST' });
    await once(stream, 'readable');
    expect(await text(stream.end('B'))).toBe('AC');
    await handler.awaitSuccess();
  });

  test('CloseStream resets one stream, and the connection carries on', async () => {
    const refused = connect(builder().onRequestStart(new SocketEffect.CloseStream(7)), builder().body('b')).request();
    await once(refused, 'error');
    expect(refused.rstCode).toBe(7);
    expect(await text(session.request())).toBe('b');
  });

  test('ShutdownConnection sends GOAWAY after the response', async () => {
    const goAway = once(connect(builder().body('a').onResponseEnd(SocketEffect.ShutdownConnection)), 'goaway');
    expect(await text(session.request())).toBe('a');
    expect((await goAway).slice(0, 2)).toEqual([0, 1]);
  });

  test('closing the server ends a stalled stream with GOAWAY', async () => {
    const goAway = once(connect(builder().onResponseStart(SocketEffect.Stall)), 'goaway');
    session.request().on('error', ignore);
    await server.takeRequest();
    await server.close();
    expect((await goAway)[0]).toBe(0);
  });
});

describe('TLS', () => {
  beforeEach(() => server.useHttps(localhostHandshakeCertificates().sslSocketFactory()));

  const connect = () =>
    tls.connect({ host: 'localhost', port: server.port, ALPNProtocols: ['h2', 'http/1.1'], ...trust() });

  test('ALPN follows protocols and protocolNegotiationEnabled', async () => {
    const negotiated = async () => {
      const socket = connect().on('error', ignore);
      await once(socket, 'secureConnect');
      return socket.resume().alpnProtocol;
    };
    expect(await negotiated()).toBe('h2');
    server.protocols = [Protocol.HTTP_1_1];
    expect(await negotiated()).toBe('http/1.1');
    server.protocolNegotiationEnabled = false;
    expect(await negotiated()).toBe(false);
  });

  test('failHandshake fails one handshake, and records a request for it', async () => {
    server.enqueue(builder().failHandshake().build());
    const [error] = await once(connect(), 'error');
    expect(error.code).toMatch(/^ERR_SSL/);
    expect(await server.takeRequest()).toMatchObject({ handshake: null, exchangeIndex: 0 });
  });

  test('requireClientAuth refuses a client without a certificate', async () => {
    server.requireClientAuth();
    const [error] = await once(connect().resume(), 'error');
    expect(error.code).toMatch(/CERTIFICATE_REQUIRED/);
    expect(server.requestCount).toBe(0);
  });
});
