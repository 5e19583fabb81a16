import { constants, deflateRawSync } from 'node:zlib';
import { Headers, Request } from '@okhttp-ts/okhttp';
import { Buffer, ByteString, IOException, Okio, ProtocolException, type Sink, Timeout } from '@okhttp-ts/okio';
import { yieldToEventLoop } from '@okhttp-ts/okio/internal';
import fc from 'fast-check';
import { assertFails } from '../../../parity-tests/support/assertions';
import { TaskRunner } from '../../src/okhttp3/internal/concurrent/TaskRunner';
import { SECURE_RANDOM } from '../../src/okhttp3/internal/ws/Random';
import { RealWebSocket } from '../../src/okhttp3/internal/ws/RealWebSocket';
import { WebSocketExtensions } from '../../src/okhttp3/internal/ws/WebSocketExtensions';
import { WebSocketProtocol } from '../../src/okhttp3/internal/ws/WebSocketProtocol';
import { WebSocketReader } from '../../src/okhttp3/internal/ws/WebSocketReader';

const bufferOf = (hex: string) => {
  const buffer = new Buffer();
  buffer.write(ByteString.decodeHex(hex, true));
  return buffer;
};

/** Reads `hex` to its end, `step` bytes at a time, and returns the events. */
async function read(hex: string, { step = Infinity, isClient = true, maxMessageSize = Infinity } = {}) {
  const bytes = bufferOf(hex);
  const source = Okio.buffer({
    read: async (sink, byteCount) => bytes.read(sink, Math.min(byteCount, step)),
    timeout: () => Timeout.NONE,
    close() {},
  });
  const events: string[] = [];
  const record = (...parts: unknown[]) => events.push(parts.join(' '));
  const frameCallback = { onReadMessage: record, onReadPing: record, onReadPong: record, onReadClose: record };
  const options = {
    isClient,
    source,
    frameCallback,
    perMessageDeflate: true,
    noContextTakeover: false,
    maxMessageSize,
  };
  const reader = new WebSocketReader(options);
  try {
    while (bytes.size + source.buffer.size > 0) await reader.processNextFrame();
  } finally {
    await reader.close();
  }
  return events;
}

function compressedFrame(size: number) {
  const payload = deflateRawSync(new Uint8Array(size).fill(97), { finishFlush: constants.Z_SYNC_FLUSH }).subarray(
    0,
    -4,
  );
  return `c17f${payload.length.toString(16).padStart(16, '0')}${payload.toString('hex')}`;
}

describe('reading', () => {
  test.each([1, 2, 3, 7])('gives the same events with %i bytes in each packet', async (step) => {
    const frames = '817e000148 817f000000000000000169 4104f248cdc9 890170 0000 8003c90700 820100 880403e86f6b';
    expect(await read(frames, { step })).toEqual(['H', 'i', '[text=p]', 'Hello', '[hex=00]', '1000 ok']);
    const masked = '81fe000537fa213d7f9f4d5158 418460b420bb92fced72 80833851d9d4f156d9';
    expect(await read(masked, { step, isClient: false })).toEqual(['Hello', 'Hello']);
  });

  test.each([
    ['8300', 'Unknown opcode: 3'],
    ['8000', 'Unknown opcode: 0'],
    ['8b00', 'Unknown control opcode: b'],
    ['010161 8800', 'Expected continuation opcode. Got: 8'],
  ])('%s is refused', async (hex, message) => {
    await assertFails(ProtocolException, () => read(hex), message);
  });

  test('any bytes end in events or an IOException', async () => {
    const frame = fc
      .tuple(fc.constantFrom(0x00, 0x01, 0x41, 0x80, 0x81, 0x82, 0x88, 0x89, 0xc1), fc.uint8Array({ maxLength: 12 }))
      .map(([b0, payload]) => ByteString.of(b0, payload.length, ...payload).hex());
    const input = fc.tuple(fc.array(frame, { maxLength: 4 }), fc.uint8Array({ maxLength: 12 }));
    await fc.assert(
      fc.asyncProperty(input, async ([frames, tail]) => {
        const outcome = await read(frames.join('') + ByteString.of(tail).hex()).catch((e) => e);
        expect(Array.isArray(outcome) || outcome instanceof IOException).toBe(true);
      }),
    );
  });
});

describe('the size limit', () => {
  const limited = (hex: string) => read(hex, { maxMessageSize: 3 });

  test('admits messages of exactly that size', async () => {
    expect(await limited(`8103616161 01026161 800161 ${compressedFrame(3)}`)).toEqual(['aaa', 'aaa', 'aaa']);
  });

  test.each([
    ['a frame, on its header alone', '8104'],
    ['the largest length there is', '827f7fffffffffffffff'],
    ['fragments that add up', '01026161 8002'],
    ['a compressed frame, on its header alone', 'c17effff'],
    ['a message that inflates past it', compressedFrame(4)],
  ])('refuses %s', async (_name, hex) => {
    await assertFails(
      ProtocolException,
      () => limited(hex),
      'Message is larger than maxWebSocketMessageSize (3 bytes)',
    );
  });
});

describe('masks', () => {
  test('words and bytes agree at every alignment', () => {
    const key = Uint8Array.of(0x12, 0x34, 0xab, 0xff);
    for (let offset = 0; offset < 8; offset++) {
      for (const length of [0, 5, 127, 128, 129, 143, 144, 147, 1000]) {
        const whole = Uint8Array.from({ length: offset + length + 4 }, (_, i) => i * 7);
        const expected = whole.map((byte, i) =>
          i < offset || i >= offset + length ? byte : byte ^ key[(i - offset) % 4],
        );
        WebSocketProtocol.toggleMask(whole.subarray(offset, offset + length), key);
        expect(whole.join()).toBe(expected.join());
      }
    }
  });

  test('random bytes are not reused when the pool runs out', () => {
    const keys = Array.from({ length: 2000 }, () => new Uint8Array(16));
    for (const key of keys) SECURE_RANDOM.nextBytes(key);
    expect(new Set(keys.map(String)).size).toBe(keys.length);
  });
});

describe('writing', () => {
  /** A server's WebSocket that reads `input`, and whose writes go to `write`. */
  function serverSide(input: string, write: Sink['write']) {
    const webSocket = new RealWebSocket({
      taskRunner: TaskRunner.INSTANCE,
      originalRequest: new Request({ url: 'http://localhost/' }),
      listener: {},
      pingIntervalMillis: 0,
      extensions: new WebSocketExtensions(),
      minimumDeflateSize: 0,
      webSocketCloseTimeout: 60_000,
    });
    const sink = Okio.buffer({ write, flush() {}, timeout: () => Timeout.NONE, close() {} });
    webSocket.initReaderAndWriter('test', { source: bufferOf(input), sink, cancel() {} }, false);
    return webSocket;
  }

  const pings = (count: number) =>
    Array.from({ length: count }, (_, i) => `898200000000${i.toString(16).padStart(4, '0')}`).join('') + '888000000000';

  test('the frames of one tick are one write, pongs first', async () => {
    const writes: string[] = [];
    const webSocket = serverSide('', (source, byteCount) => void writes.push(source.readByteString(byteCount).hex()));
    webSocket.send('a');
    webSocket.send(Uint8Array.of(1));
    webSocket.pong(ByteString.EMPTY);
    expect(webSocket.queueSize()).toBe(2);
    await yieldToEventLoop();
    expect(writes).toEqual(['8a00810161820101']);
    expect(webSocket.queueSize()).toBe(0);
  });

  test('a burst of pings is answered in full while the peer reads', async () => {
    const written = new Buffer();
    await serverSide(pings(5000), (source, byteCount) => written.write(source, byteCount)).loopReader(null!);
    await yieldToEventLoop();
    expect(written.size).toBe(5000 * 4);
  });

  test('only the latest pongs are kept while the peer does not read', async () => {
    const written = new Buffer();
    let resume!: () => void;
    const resumed = new Promise<void>((resolve) => (resume = resolve));
    const webSocket = serverSide(pings(5000), (source, byteCount) =>
      resumed.then(() => written.write(source, byteCount)),
    );
    webSocket.send('');
    await webSocket.loopReader(null!);
    resume();
    await yieldToEventLoop();
    expect(written.size).toBe(2 + 1024 * 4);
    expect(written.readByteString().hex()).toMatch(/^81008a020f88.*8a021387$/);
  });
});

test('a long extensions header is parsed in linear time', () => {
  const headers = Headers.of('Sec-WebSocket-Extensions', ';'.repeat(100_000));
  const before = process.cpuUsage();
  expect(WebSocketExtensions.parse(headers).unknownValues).toBe(true);
  expect(process.cpuUsage(before).user).toBeLessThan(2e6);
});
