import { once } from 'node:events';
import { Request, RequestBody } from '@okhttp-ts/okhttp';
import { type BufferedSink, IOException, SocketTimeoutException } from '@okhttp-ts/okio';
import { yieldToEventLoop } from '@okhttp-ts/okio/internal';
import { assertFails } from '../../../parity-tests/support/assertions';
import { Http2 } from '../../src/okhttp3/internal/http2/Http2';
import {
  assertFloodFails,
  BACKLOG,
  client,
  connection,
  filled,
  flood,
  KERNEL_SLACK,
  MIB,
  OK,
  pointless,
  repeat,
  respond,
} from './floods';
import { frame, get, int32, rawServer } from './peers';

const { TYPE_DATA, TYPE_HEADERS, TYPE_CONTINUATION, TYPE_PING, TYPE_SETTINGS, FLAG_END_HEADERS } = Http2;
const HEADER_LIMIT = 'header byte count limit of 262144 exceeded';

describe('a flood fails the call', () => {
  const openBlock = frame(TYPE_HEADERS, 0, 3, [0x88]);
  const continuation = (payload: Iterable<number>) => frame(TYPE_CONTINUATION, 0, 3, payload);
  /** The field `x` with a value of 4,000 bytes, to be added to the dynamic table. */
  const bigEntry = [0x40, 1, 0x78, 0x7f, 0xa1, 0x1e, ...filled(4000, 0x61)];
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
    ['PING', none, frame(TYPE_PING, 0, 0, filled(8, 0)), BACKLOG],
  ])('%s', (_, opening, unit, message) => assertFloodFails(opening, unit, message));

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
  test('does not put off the read timeout', async () => {
    const { response, socket } = await respond();
    response.body.source().timeout().timeout(300);
    const flooding = flood(socket, pointless);
    await assertFails(SocketTimeoutException, () => response.body.string(), 'timeout');
    socket.destroy();
    await flooding;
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
