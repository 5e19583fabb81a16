import { ConnectException, type OkHttpClient, Request } from '@okhttp-ts/okhttp';
import {
  EOFException,
  InterruptedIOException,
  IOException,
  ProtocolException,
  SocketException,
  SocketTimeoutException,
} from '@okhttp-ts/okio';
import type { Socket } from 'node:net';
import { gzipSync } from 'node:zlib';
import { assertFails } from '../../parity-tests/support/assertions';
import { EventRecorder } from '../../parity-tests/support/EventRecorder';
import { OkHttpClientTestRule } from '../../parity-tests/support/OkHttpClientTestRule';
import { RawServer, writePieces } from '../../parity-tests/support/RawServer';
import { eventually } from '../../parity-tests/support/waiting';

const rule = new OkHttpClientTestRule();
const OK = 'HTTP/1.1 200 OK\r\n';
const CHUNKED = `${OK}Transfer-Encoding: chunked\r\n\r\n`;

async function get(client: OkHttpClient, url: string) {
  const response = await client.newCall(new Request({ url })).execute();
  const body = await response.body.string();
  return {
    code: response.code,
    message: response.message,
    headers: [...response.headers],
    body,
    trailers: [...(await response.trailers())],
  };
}

describe('a failing HTTP/1.1 peer', () => {
  const cases: [string, (socket: Socket) => void, typeof IOException, string | RegExp][] = [
    [
      'malformed status line',
      (s) => s.write('HTP/1.1 200 OK\r\n'),
      ProtocolException,
      'Unexpected status line: HTP/1.1 200 OK',
    ],
    ['no response', (s) => s.end(), IOException, /^unexpected end of stream on http:\/\/127.0.0.1:\d+\/\.\.\.$/],
    ['truncated head', (s) => s.end(`${OK}A: b`), IOException, /^unexpected end of stream on /],
    ['endless head', (s) => s.write(OK + 'A: b\r\n'.repeat(70_000)), IOException, /^unexpected end of stream on /],
    [
      'bad chunk size',
      (s) => s.write(`${CHUNKED}G\r\n`),
      ProtocolException,
      'Expected leading [0-9a-fA-F] character but was 0x47',
    ],
    [
      'bad chunk extension',
      (s) => s.write(`${CHUNKED}5x\r\n`),
      ProtocolException,
      'expected chunk size and optional extensions but was "5x"',
    ],
    [
      'huge chunk size',
      (s) => s.write(`${CHUNKED}10000000000000000\r\n`),
      ProtocolException,
      'Number too large: 10000000000000000',
    ],
    [
      'truncated body',
      (s) => s.end(`${OK}Content-Length: 5\r\n\r\nabc`),
      ProtocolException,
      'unexpected end of stream',
    ],
    ['truncated chunk', (s) => s.end(`${CHUNKED}5\r\nabc`), ProtocolException, 'unexpected end of stream'],
    ['missing last chunk', (s) => s.end(`${CHUNKED}3\r\nabc\r\n`), EOFException, ''],
    ['reset', (s) => s.resetAndDestroy(), SocketException, 'Connection reset'],
    ['stall before the head', () => {}, SocketTimeoutException, 'timeout'],
    ['stall in the body', (s) => s.write(`${OK}Content-Length: 5\r\n\r\nabc`), SocketTimeoutException, 'timeout'],
  ];

  test.each(cases)('%s', async (name, respond, type, message) => {
    await using server = await RawServer.start(respond);
    const events = new EventRecorder();
    const client = rule
      .newClientBuilder()
      .readTimeout(name.startsWith('stall') ? 100 : 10_000)
      .eventListener(events.eventListener)
      .build();

    const error = await assertFails(type, () => get(client, server.url), message);
    expect(error.constructor).toBe(type);
    expect(events.recordedEventTypes().slice(-2)).toEqual(['ConnectionReleased', 'CallFailed']);
    expect(client.connectionPool.connectionCount()).toBe(0);
    await eventually(() => server.sockets.size === 0, 'the socket to close');
  });

  test('refused connection', async () => {
    const server = await RawServer.start(() => {});
    const { url } = server;
    await server[Symbol.asyncDispose]();
    const error = await assertFails(
      ConnectException,
      () => get(rule.newClient(), url),
      /^Failed to connect to \/127.0.0.1:\d+$/,
    );
    expect(error.code).toBe('ECONNREFUSED');
  });

  test('the call timeout ends a body that trickles', async () => {
    await using server = await RawServer.start((socket) => {
      socket.write(CHUNKED);
      const timer = setInterval(() => socket.write('1\r\nx\r\n'), 10);
      socket.on('close', () => clearInterval(timer));
    });
    await assertFails(
      InterruptedIOException,
      () => get(rule.newClientBuilder().callTimeout(200).build(), server.url),
      'timeout',
    );
  });
});

describe('a response split across packets', () => {
  const gzipped = gzipSync('héllo').toString('latin1');
  const text = Buffer.from('héllo').toString('latin1');
  const cases = [
    {
      name: 'fixed length',
      raw: `${OK}Content-Length: 6\r\nX: ${text} \r\n\r\n${text}`,
      headers: [
        ['Content-Length', '6'],
        ['X', 'héllo'],
      ],
    },
    {
      name: 'bare line feeds',
      raw: `HTTP/1.1 200 OK\nContent-Length: 6\n\n${text}`,
      headers: [['Content-Length', '6']],
    },
    {
      name: 'after 100 and 103',
      raw: `HTTP/1.1 100 Go\r\n\r\nHTTP/1.1 103 \r\nL: x\r\n\r\n${OK}Content-Length: 6\r\n\r\n${text}`,
      headers: [['Content-Length', '6']],
    },
    {
      name: 'chunked',
      raw: `${CHUNKED}2;a=b\r\n${text.slice(0, 2)}\r\n04\r\n${text.slice(2)}\r\n0\r\nT: 1\r\n\r\n`,
      headers: [['Transfer-Encoding', 'chunked']],
      trailers: [['T', '1']],
    },
    {
      name: 'gzip',
      raw: `${OK}Content-Encoding: gzip\r\nContent-Length: ${gzipped.length}\r\n\r\n${gzipped}`,
      headers: [],
    },
    {
      name: 'chunked gzip',
      raw: `${OK}Content-Encoding: gzip\r\nTransfer-Encoding: chunked\r\n\r\n${gzipped.length.toString(16)}\r\n${gzipped}\r\n0\r\n\r\n`,
      headers: [['Transfer-Encoding', 'chunked']],
    },
  ];

  test.each(cases)('$name', async ({ raw, headers, trailers = [] }) => {
    const bytes = Buffer.from(raw, 'latin1');
    const splits = Array.from(bytes, (_, at) => [bytes.subarray(0, at), bytes.subarray(at)]);
    splits.push(Array.from(bytes, (byte) => Buffer.of(byte)));
    let pieces: Uint8Array[] = [];
    await using server = await RawServer.start((socket) => writePieces(socket, pieces));

    for (pieces of splits) {
      expect(await get(rule.newClient(), server.url)).toEqual({
        code: 200,
        message: 'OK',
        headers,
        body: 'héllo',
        trailers,
      });
    }
    expect(server.connectionCount).toBe(1);
  });
});

test('requests that leave together arrive whole, and a canceled one does not', async () => {
  const heads: string[] = [];
  const held: Socket[] = [];
  const reply = `${OK}Content-Length: 2\r\n\r\nok`;
  await using server = await RawServer.start((socket, head) => {
    if (head.startsWith('GET /held')) return held.push(socket);
    heads.push(head.split(' ')[1]);
    return socket.write(reply);
  });
  // These wait for their responses, which makes the client hold later requests until the end of a turn.
  const waiting = Array.from({ length: 10 }, () => get(rule.newClient(), `${server.url}held`));
  await eventually(() => held.length === 10);

  const canceling = rule
    .newClientBuilder()
    .eventListener({ requestHeadersEnd: (call) => queueMicrotask(() => call.cancel()) });
  const canceled = assertFails(IOException, () => get(canceling.build(), `${server.url}canceled`));
  const results = await Promise.all(['a', 'b', 'c'].map((path) => get(rule.newClient(), server.url + path)));
  await canceled;
  expect(results.map((it) => it.body)).toEqual(['ok', 'ok', 'ok']);
  expect(heads.sort()).toEqual(['/a', '/b', '/c']);

  for (const socket of held) socket.write(reply);
  await Promise.all(waiting);
});

describe('closing a response', () => {
  test('without awaiting it lets an interceptor proceed again', async () => {
    await using server = await RawServer.start((socket) =>
      writePieces(
        socket,
        [`${OK}Content-Length: 2\r\n\r\n`, 'a', 'b'].map((it) => Buffer.from(it)),
      ),
    );
    const client = rule.newClientBuilder().addInterceptor(async (chain) => {
      void (await chain.proceed(chain.request())).close();
      return chain.proceed(chain.request());
    });
    expect((await get(client.build(), server.url)).body).toBe('ab');
  });

  test.each([`${OK}Content-Length: 2\r\n\r\n`, CHUNKED, `${CHUNKED}0\r\n`, `${OK}\r\n`])(
    'during a read fails the read [%j]',
    async (head) => {
      await using server = await RawServer.start((socket) => socket.write(head));
      const client = rule.newClient();
      const response = await client.newCall(new Request({ url: server.url })).execute();
      const reading = assertFails(IOException, () => response.body.string());
      await response.close();
      await reading;
      expect(client.connectionPool.connectionCount()).toBe(0);
    },
  );
});
