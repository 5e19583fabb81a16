import { once } from 'node:events';
import { connect } from 'node:net';
import { inspect } from 'node:util';
import { MockResponse, type MockWebServer, type QueueDispatcher, SocketEffect } from '@okhttp-ts/mockwebserver';
import { Level, Protocol } from '@okhttp-ts/okhttp';
import { Buffer, ByteString, EOFException, IllegalArgumentException, Okio, ProtocolException } from '@okhttp-ts/okio';
import { assertThrows } from '../../parity-tests/support/assertions';
import { exchange, GET, nextLogRecord, startedServer } from './fixture';

const builder = () => new MockResponse.Builder();
const ok = (body: string) => `HTTP/1.1 200 OK\r\nContent-Length: ${body.length}\r\n\r\n${body}`;

let server: MockWebServer;
beforeEach(async () => void (server = await startedServer()));
afterEach(() => server.close());

describe('responses', () => {
  test('a chunked body is followed by its trailers', async () => {
    server.enqueue(builder().chunkedBody('abcdefghijklm', 10).trailers({ Sum: '13' }).build());
    expect(await exchange(server, GET)).toBe(
      'HTTP/1.1 200 OK\r\nTransfer-encoding: chunked\r\n\r\na\r\nabcdefghij\r\n3\r\nklm\r\n0\r\nSum: 13\r\n\r\n',
    );
  });

  test('a body is copied, whatever its type, and can be served again', async () => {
    const bytes = Uint8Array.of(97);
    const buffer = new Buffer().writeUtf8('b');
    const responses = [bytes, buffer, ByteString.encodeUtf8('c')].map((body) => new MockResponse({ body }));
    bytes[0] = 0;
    buffer.clear();
    for (const response of [...responses, responses[1]]) server.enqueue(response);
    expect(await exchange(server, GET.repeat(4))).toBe([...'abcb'].map(ok).join(''));
  });

  test('a streamed body starts after the head has left', async () => {
    const socket = connect(server.port, '127.0.0.1');
    const head = once(socket, 'data');
    server.enqueue(
      builder()
        .body({ contentLength: 2, writeTo: async (sink) => void (await head, sink.writeUtf8('hi')) })
        .build(),
    );
    socket.write(GET);
    expect(String((await head)[0])).toBe('HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\n');
    expect(String((await once(socket, 'data'))[0])).toBe('hi');
    socket.destroy();
  });

  test('a socket handler takes over an upgraded connection', async () => {
    const shout = builder()
      .code(101)
      .clearHeaders()
      .socketHandler(async (socket) => {
        const text = await Okio.buffer(socket.source).readUtf8();
        await Okio.buffer(socket.sink).writeUtf8(text.toUpperCase()).flush();
      });
    server.enqueue(shout.build());
    const received = await exchange(server, 'GET / HTTP/1.1\r\nConnection: upgrade\r\n\r\nhello');
    expect(received).toBe('HTTP/1.1 101 Informational\r\n\r\nHELLO');
  });
});

describe('requests', () => {
  test('chunk sizes are recorded, and the body up to the limit', async () => {
    server.bodyLimit = 4;
    server.enqueue(new MockResponse());
    await exchange(
      server,
      'POST /a HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n3\r\nabc\r\nA\r\n0123456789\r\n0\r\n\r\n',
    );
    const request = await server.takeRequest();
    expect(request).toMatchObject({ chunkSizes: [3, 10], bodySize: 13, failure: null });
    expect(request.body!.utf8()).toBe('abc0');
    expect(String(request.url)).toBe(`http://127.0.0.1:${server.port}/a`);
  });

  test.each([
    ['POST / HTTP/1.1\r\nContent-Length: 5\r\n\r\nabc', EOFException, 3],
    ['nonsense\r\n\r\n', ProtocolException, 0],
  ])('%j is recorded with its failure, and not answered', async (text, type, bodySize) => {
    expect(await exchange(server, text)).toBe('');
    expect(await server.takeRequest()).toMatchObject({ failure: expect.any(type), bodySize });
    expect(server.requestCount).toBe(1);
  });

  test('printing one shows no credentials', async () => {
    server.enqueue(new MockResponse());
    await exchange(server, 'GET http://user:secret@a.test/b HTTP/1.1\r\nAuthorization: secret\r\n\r\n');
    expect(inspect(await server.takeRequest())).toBe('RecordedRequest GET http://a.test/b HTTP/1.1');
  });
});

describe('socket effects', () => {
  test('closing with the request unread sends a FIN before any reset', async () => {
    server.enqueue(builder().onRequestStart(new SocketEffect.CloseSocket()).build());
    server.enqueue(builder().body('early').doNotReadRequestBody().build());
    expect(await exchange(server, GET, { halfClose: false })).toBe('');
    const post = `POST / HTTP/1.1\r\nContent-Length: 100000\r\n\r\n${'a'.repeat(20_000)}`;
    expect(await exchange(server, post, { halfClose: false })).toBe(ok('early'));
  });

  test.each([
    ['CloseSocket', new SocketEffect.CloseSocket()],
    ['shutdownInput', new SocketEffect.CloseSocket({ closeSocket: false, shutdownInput: true })],
    ['shutdownOutput', new SocketEffect.CloseSocket({ closeSocket: false, shutdownOutput: true })],
    ['CloseStream', new SocketEffect.CloseStream()],
    ['ShutdownConnection', SocketEffect.ShutdownConnection],
  ])('%s after a large response loses none of it', async (_name, effect) => {
    const body = 'a'.repeat(6_000_000);
    server.enqueue(builder().body(body).onResponseEnd(effect).build());
    expect((await exchange(server, GET, { halfClose: false })).length).toBe(ok(body).length);
  });
});

describe('dispatchers', () => {
  test('a plain object keeps its this, and its peek counts', async () => {
    const dispatcher = {
      body: 'mine',
      dispatch() {
        return new MockResponse({ body: this.body });
      },
      peek: async () => builder().addInformationalResponse(builder().code(103).clearHeaders().build()).build(),
    };
    server.dispatcher = dispatcher;
    expect(await exchange(server, GET)).toBe(`HTTP/1.1 103 Informational\r\n\r\n${ok('mine')}`);
    expect(() => server.enqueue(new MockResponse())).toThrow(/needs a QueueDispatcher/);
  });

  test('one that returns something else is logged', async () => {
    server.dispatcher = (() => undefined) as never;
    const received = exchange(server, GET);
    const { level, thrown } = await nextLogRecord();
    expect(level).toBe(Level.SEVERE);
    expect(String(thrown)).toBe('TypeError: the result of dispatch() must be a MockResponse but was undefined');
    await server.close();
    expect(await received).toBe('');
  });

  test('fail-fast answers once the queue is empty', async () => {
    (server.dispatcher as QueueDispatcher).setFailFast(true);
    server.enqueue(new MockResponse({ body: 'a' }));
    expect(await exchange(server, GET + GET)).toBe(`${ok('a')}HTTP/1.1 404 Client Error\r\nContent-Length: 0\r\n\r\n`);
  });
});

describe('bad arguments', () => {
  const bad = (value: unknown) => value as never;

  test.each([
    ['response must be a MockResponse but was Builder', () => server.enqueue(bad(builder()))],
    ['dispatcher must be a function or an object', () => (server.dispatcher = bad({}))],
    ['each of protocols must be a Protocol', () => (server.protocols = [Protocol.HTTP_1_1, bad('h2')])],
    ['sslSocketFactory must be', () => server.useHttps(bad({ key: '', cert: '' }))],
    ["unknown option 'status'", () => new MockResponse(bad({ status: 404 }))],
    ['code must be an integer', () => new MockResponse({ code: bad('404') })],
    ['body must be a string', () => new MockResponse({ body: bad({ json: true }) })],
    ['value must be', () => builder().addHeader('A', bad(undefined))],
    ['socketEffect must be a SocketEffect', () => builder().onResponseEnd(bad(SocketEffect.CloseSocket))],
    ['listener.onOpen must be a function', () => builder().webSocketUpgrade({ onOpen: bad(1) })],
  ])('%s', (message, block) => {
    expect(assertThrows(TypeError, block).message).toContain(message);
  });

  test('sizes that would never finish, and unknown error codes, are refused at once', () => {
    assertThrows(
      IllegalArgumentException,
      () => builder().chunkedBody('a', 0),
      'maxChunkSize must be a positive integer: 0',
    );
    assertThrows(
      IllegalArgumentException,
      () => builder().throttleBody(0, 1),
      'bytesPerPeriod must be a positive integer: 0',
    );
    assertThrows(IllegalArgumentException, () => new SocketEffect.CloseStream(99), 'unknown HTTP/2 error code: 99');
  });
});
