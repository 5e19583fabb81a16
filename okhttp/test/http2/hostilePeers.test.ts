import { once } from 'node:events';
import type net from 'node:net';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { type OkHttpClient, Request, RequestBody } from '@okhttp-ts/okhttp';
import { type BufferedSink, IOException, SocketTimeoutException } from '@okhttp-ts/okio';
import { yieldToEventLoop } from '@okhttp-ts/okio/internal';
import { assertFails } from '../../../parity-tests/support/assertions';
import type { RealConnection } from '../../src/okhttp3/internal/connection/RealConnection';
import { Http2 } from '../../src/okhttp3/internal/http2/Http2';
import type { Http2Connection } from '../../src/okhttp3/internal/http2/Http2Connection';
import { frame, get, int32, newClient, rawServer } from './peers';

const { TYPE_DATA, TYPE_HEADERS, TYPE_CONTINUATION, TYPE_PING, TYPE_SETTINGS, FLAG_END_HEADERS } = Http2;
const MIB = 1024 * 1024;
/** More than the kernel's buffers can hide, in both directions together. */
const KERNEL_SLACK = 64 * MIB;
const HEADER_LIMIT = 'header byte count limit of 262144 exceeded';

const repeat = (bytes: Uint8Array, count: number) => Buffer.alloc(bytes.length * count, bytes);
const filled = (count: number, byte: number) => Buffer.alloc(count, byte);
const OK = frame(TYPE_HEADERS, FLAG_END_HEADERS, 3, [0x88]);

/** Sends `unit` over and over, until the socket closes or `byteCount` bytes are out. */
async function flood(socket: net.Socket, unit: Uint8Array, byteCount = Infinity) {
  const chunk = repeat(unit, Math.ceil(65_536 / unit.length));
  for (let sent = 0; sent < byteCount; sent += chunk.length) {
    if (await new Promise((resolve) => socket.write(chunk, resolve))) return;
    await yieldToEventLoop();
  }
}

function retainedBytes(): number {
  setFlagsFromString('--expose-gc');
  const gc = runInNewContext('gc');
  // The second collection waits for the first to have freed its array buffers.
  gc();
  gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

let connection: Http2Connection;

function client(configure: (builder: OkHttpClient.Builder) => unknown = () => {}) {
  return newClient((builder) => {
    builder.retryOnConnectionFailure(false).readTimeout(25_000);
    builder.addNetworkInterceptor((chain) => {
      connection = (chain.connection() as RealConnection)['http2Connection']!;
      return chain.proceed(chain.request());
    });
    configure(builder);
  });
}

describe('a flood fails the call', () => {
  const openBlock = frame(TYPE_HEADERS, 0, 3, [0x88]);
  const continuation = (payload: Iterable<number>) => frame(TYPE_CONTINUATION, 0, 3, payload);
  /** The field `x` with a value of 4,000 bytes, to be added to the dynamic table. */
  const bigEntry = [0x40, 1, 0x78, 0x7f, 0xa1, 0x1e, ...filled(4000, 0x61)];
  const backlog = 'ENHANCE_YOUR_CALM: 65536 control frames are waiting to be sent';
  const none = Buffer.alloc(0);

  test.each<[string, Buffer, Buffer, string]>([
    ['empty CONTINUATION frames', openBlock, continuation([]), HEADER_LIMIT],
    ['full CONTINUATION frames', openBlock, continuation(bigEntry), HEADER_LIMIT],
    ['one 16 MiB CONTINUATION frame', openBlock, Buffer.from('ffffff090000000003', 'hex'), HEADER_LIMIT],
    ['a value of 2 GiB', none, frame(1, 4, 3, [0, 1, 0x78, 0x7f, 0xff, 0xfe, 0xff, 0xff, 0x07]), HEADER_LIMIT],
    ['HPACK expansion', none, frame(1, 4, 3, [...bigEntry, ...filled(10_000, 0xbe)]), HEADER_LIMIT],
    [
      'HPACK expansion of an empty field',
      Buffer.concat([frame(1, 0, 3, [0x40, 0, 0]), repeat(continuation(filled(16_000, 0xbe)), 20)]),
      frame(TYPE_CONTINUATION, FLAG_END_HEADERS, 3),
      HEADER_LIMIT,
    ],
    [
      "Huffman's end-of-string symbol",
      none,
      frame(1, 4, 3, [0x08, 0x84, 0xff, 0xff, 0xff, 0xff]),
      'COMPRESSION_ERROR: end-of-string symbol in a Huffman string',
    ],
    ['oversized frames', none, frame(TYPE_DATA, 0, 3, filled(16_385, 0)), 'FRAME_SIZE_ERROR: 16385'],
    ['PING', none, frame(TYPE_PING, 0, 0, filled(8, 0)), backlog],
    ['SETTINGS', none, frame(TYPE_SETTINGS, 0, 0), backlog],
    ['PUSH_PROMISE', none, frame(Http2.TYPE_PUSH_PROMISE, FLAG_END_HEADERS, 3, [...int32(2), 0x82]), backlog],
    ['DATA for a stream that does not exist', none, frame(TYPE_DATA, 0, 99), backlog],
  ])('%s', async (_, opening, unit, message) => {
    const peer = await rawServer((socket) => {
      socket.write(opening);
      return flood(socket, unit, KERNEL_SLACK);
    });
    await assertFails(IOException, () => get(client(), peer.url), message);
    expect(connection.isHealthy(0)).toBe(false);
    expect(connection.socket.sink.buffer.size).toBeLessThan(2 * MIB);
  });

  test('header blocks that nobody takes', async () => {
    const peer = await rawServer((socket) => flood(socket.resume(), OK, MIB));
    await assertFails(
      IOException,
      async () => (await get(client(), peer.url)).body.string(),
      'unread header blocks exceed 1048576 bytes',
    );
  });

  test("DATA beyond the stream's window", async () => {
    const peer = await rawServer((socket) => {
      socket.resume().write(OK);
      return flood(socket, frame(TYPE_DATA, 0, 3, filled(16_384, 0)), 17 * MIB);
    });
    await using response = await get(client(), peer.url);
    while (connection.openStreamCount() > 0) await yieldToEventLoop();
    const source = response.body.source();
    await assertFails(IOException, () => source.require(17 * MIB), 'stream was reset: FLOW_CONTROL_ERROR');
    expect(source.buffer.size).toBe(16 * MIB);
  });
});

describe('a flood that costs nothing to ignore', () => {
  /** Starts a call, and returns its response with the peer's end of the connection. */
  async function respond(readTimeout: number) {
    const peer = await rawServer((socket) => socket.resume().write(OK));
    const response = await get(
      client((it) => it.readTimeout(readTimeout)),
      peer.url,
    );
    return { response, socket: peer.sockets[0] };
  }

  const pointless = Buffer.concat([
    frame(TYPE_DATA, 0, 3),
    frame(0xee, 0, 0),
    frame(Http2.TYPE_PRIORITY, 0, 3, filled(5, 0)),
    frame(TYPE_PING, 0, 0, filled(8, 0)),
    frame(TYPE_SETTINGS, 0, 0),
  ]);

  test('does not put off the read timeout', async () => {
    const { response, socket } = await respond(300);
    const flooding = flood(socket, pointless);
    await assertFails(SocketTimeoutException, () => response.body.string(), 'timeout');
    socket.destroy();
    await flooding;
  });

  test.each([
    ['empty and unknown frames, and pings that it reads the answers to', pointless, 8],
    // Each unread KiB arrives in an array of its own, which must not be kept for it.
    [
      'a little DATA amid filler',
      Buffer.concat([frame(0, 0, 3, filled(1024, 0)), repeat(frame(0xee, 0, 0, filled(16_000, 0)), 4)]),
      64,
    ],
  ])('leaves little behind: %s', async (_, unit, mebibytes) => {
    const { response, socket } = await respond(25_000);
    const before = retainedBytes();
    await flood(socket, unit, mebibytes * MIB);
    socket.write(frame(TYPE_DATA, Http2.FLAG_END_STREAM, 3));
    while (connection.openStreamCount() > 0) await yieldToEventLoop();

    expect(retainedBytes() - before).toBeLessThan((mebibytes * MIB) / 4);
    expect(connection.isHealthy(0)).toBe(true);
    await response.close();
  });
});

describe('a peer that opens its windows and never reads', () => {
  let written = 0;

  async function upload(writeTimeout: number) {
    const peer = await rawServer((socket) => {
      socket.write(frame(TYPE_SETTINGS, 0, 0, [0, 4, ...int32(2 ** 31 - 1)]));
      socket.write(frame(Http2.TYPE_WINDOW_UPDATE, 0, 0, int32(2 ** 30)));
    });
    written = 0;
    const body = new (class extends RequestBody {
      contentType = () => null;
      async writeTo(sink: BufferedSink) {
        const chunk = new Uint8Array(65_536);
        for (; written < KERNEL_SLACK; written += chunk.length) await sink.write(chunk);
      }
    })();
    return { peer, call: client((it) => it.writeTimeout(writeTimeout)).newCall(new Request({ url: peer.url, body })) };
  }

  test('times the upload out, with little of it buffered', async () => {
    const { call } = await upload(300);
    await assertFails(SocketTimeoutException, () => call.execute(), 'timeout');
    expect(written).toBeLessThan(KERNEL_SLACK);
    expect(connection.socket.sink.buffer.size).toBeLessThan(300 * 1024);
  });

  test('cannot stop a cancel, and loses its connection once no call needs it', async () => {
    const { call, peer } = await upload(0);
    const failure = assertFails(IOException, () => call.execute(), /stream was reset: CANCEL|Canceled/);
    for (let seen = -1; seen !== written || !(seen > MIB); await new Promise((resolve) => setTimeout(resolve, 200))) {
      seen = written;
    }
    call.cancel();
    await failure;

    const { stallTimeout } = connection.outbox;
    expect(stallTimeout.timeoutNanos()).toBe(10e9);
    expect(connection.isHealthy(0)).toBe(true);
    stallTimeout.exit();
    stallTimeout.timeout(1);
    stallTimeout.enter();
    while (connection.isHealthy(0)) await yieldToEventLoop();
    await once(peer.sockets[0].resume(), 'close').catch(() => {});
  });
});
