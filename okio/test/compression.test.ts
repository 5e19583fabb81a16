import {
  Buffer,
  DataFormatException,
  Deflater,
  DeflaterSink,
  EOFException,
  GzipSink,
  GzipSource,
  IllegalArgumentException,
  IllegalStateException,
  Inflater,
  InflaterSource,
  IOException,
  Okio,
  Pipe,
} from '@okhttp-ts/okio';
import * as zlib from 'node:zlib';
import { assertFails, assertThrows } from '../../parity-tests/support/assertions';
import { bufferOf, hex, sourceOf } from '../../parity-tests/upstream/okio/shared/fixtures';
import { JavaRandom } from '../../parity-tests/upstream/okio/shared/random';
import { portableCrc32 } from '../src/okio/internal/CRC32';
import { endlessGzip } from './endlessGzip';

const TEXT = JSON.stringify(Array.from({ length: 50 }, (_, id) => ({ id, name: `user ${id}` })));
const GZIPPED = zlib.gzipSync(TEXT);
const gunzip = (bytes: Uint8Array) => Okio.buffer(new GzipSource(bufferOf(bytes))).readUtf8();

describe('streaming', () => {
  test('a small body that has arrived is inflated without a promise, through a buffered source too', () => {
    const target = new Buffer();
    expect(target.writeAll(new GzipSource(Okio.buffer(bufferOf(GZIPPED))))).toBe(TEXT.length);
    expect(target.readUtf8()).toBe(TEXT);
  });

  test('a bomb is inflated only as far as it is read', async () => {
    const input = endlessGzip();
    const [read, source] = [jest.spyOn(input, 'read'), new GzipSource(input)];
    for (let i = 0; i < 20; i++) expect(await source.read(new Buffer(), Infinity)).toBeLessThanOrEqual(64 * 1024);
    expect(read).toHaveBeenCalledTimes(2);
  });

  test('long work lets the event loop turn', async () => {
    const noise = bufferOf(new JavaRandom().nextBytes(512 * 1024));
    for (const work of [
      () => Okio.buffer(new GzipSource(endlessGzip())).skip(4 * 1024 * 1024),
      () => noise.readAll(new GzipSink(new Buffer())),
    ]) {
      let turned = false;
      setImmediate(() => (turned = true));
      await work();
      expect(turned).toBe(true);
    }
  });

  test('what is flushed can be read at once, however little each read takes', async () => {
    const pipe = new Pipe(Infinity);
    const [sink, source] = [Okio.buffer(new GzipSink(pipe.sink)), new GzipSource(pipe.source)];
    for (const message of ['first', 'a'.repeat(300), TEXT]) {
      await sink.writeUtf8(message).flush();
      const received = new Buffer();
      while (received.size < message.length) await source.read(received, 7);
      expect(received.readUtf8()).toBe(message);
    }
  });

  test('the window lasts from one flushed message to the next, until a reset', () => {
    const [wire, deflater, inflater] = [new Buffer(), new Deflater(-1, true), new Inflater(true)];
    const [sink, source] = [new DeflaterSink(wire, deflater), new InflaterSource(wire, inflater)];
    const exchange = () => {
      expect([sink.write(bufferOf(TEXT), TEXT.length), sink.flush()]).toEqual([undefined, undefined]);
      const [size, received] = [wire.size, new Buffer()];
      while (wire.size > 0) void source.readOrInflate(received, Infinity);
      expect([received.readUtf8(), inflater.finished()]).toEqual([TEXT, false]);
      return size;
    };
    const first = exchange();
    expect(exchange()).toBeLessThan(first / 4);
    deflater.reset();
    inflater.reset();
    expect(exchange()).toBe(first);
  });

  test('closing during a read fails the read', async () => {
    const source = new GzipSource(endlessGzip());
    const reading = new Buffer().writeAll(source);
    await source.close();
    await assertFails(IllegalStateException, () => reading, 'closed');
  });

  test('a file name of any length is dropped as it arrives', async () => {
    const input = bufferOf(hex('1f8b0808000000000000'), 'n'.repeat(1_000_000), '\0', GZIPPED.subarray(10));
    let held = 0;
    const watched = sourceOf((sink) => ((held = Math.max(held, sink.size)), input.read(sink, 8192)));
    expect(await Okio.buffer(new GzipSource(watched)).readUtf8()).toBe(TEXT);
    expect(held).toBeLessThan(8192);
  });
});

describe('corrupt input', () => {
  test('gzip that is cut anywhere fails with EOFException', async () => {
    for (let size = 0; size < GZIPPED.length; size++)
      await assertFails(EOFException, () => gunzip(GZIPPED.subarray(0, size)));
  });

  test('a flipped bit is an IOException unless it changes nothing, and spoils no later stream', async () => {
    for (let i = 0; i < GZIPPED.length; i++) {
      const damaged = Uint8Array.from(GZIPPED);
      damaged[i] ^= 1 << (i % 8);
      const outcome = await Promise.resolve(gunzip(damaged)).catch((e) => (e instanceof IOException ? TEXT : e));
      expect(outcome).toBe(TEXT);
    }
    expect(await gunzip(GZIPPED)).toBe(TEXT);
  });

  test('the messages are those of the JVM', async () => {
    await assertFails(
      IOException,
      () => gunzip(hex('cafe0800000000000000').toByteArray()),
      'ID1ID2: actual 0xffffcafe != expected 0x00001f8b',
    );
    for (const [digits, nowrap, reason] of [
      ['07', true, 'invalid block type'],
      ['1f8b', false, 'incorrect header check'],
      ['789cf3c854040001ce00d4', false, 'incorrect data check'],
    ] as const) {
      const source = new InflaterSource(bufferOf(hex(digits)), new Inflater(nowrap));
      for (let attempt = 0; attempt < 2; attempt++) {
        const e = await assertFails(
          IOException,
          () => source.read(new Buffer(), 100),
          `java.util.zip.DataFormatException: ${reason}`,
        );
        expect(e.cause).toBeInstanceOf(DataFormatException);
      }
    }
  });

  test('data that needs a dictionary reads as empty, as upstream', async () => {
    const inflater = new Inflater();
    const source = new InflaterSource(bufferOf(zlib.deflateSync(TEXT, { dictionary: GZIPPED })), inflater);
    expect([await source.read(new Buffer(), 1), inflater.needsDictionary()]).toEqual([-1, true]);
  });
});

describe('misuse', () => {
  test('ranges are checked before zlib sees them', () => {
    const array = new Uint8Array(4);
    for (const [offset, byteCount] of [
      [-1, 1],
      [3, 2],
      [0.5, 1],
      [0, NaN],
    ]) {
      expect(() => new Inflater().inflate(array, offset, byteCount)).toThrow(/offset|byteCount/);
      expect(() => new Deflater().setInput(array, offset, byteCount)).toThrow(/offset|byteCount/);
    }
    assertThrows(IllegalArgumentException, () => new Deflater(10), 'invalid compression level');
  });

  test('a finished or closed stream refuses more', async () => {
    const deflater = new Deflater();
    const sink = new DeflaterSink(new Buffer(), deflater);
    deflater.finish();
    await sink.flush();
    await assertFails(IOException, () => sink.write(bufferOf('a'), 1), 'Deflater already finished');
    await sink.close();
    await assertFails(IOException, () => sink.write(bufferOf('a'), 1), 'Deflater already closed');
  });
});

test('the CRC for older versions of Node agrees with zlib', () => {
  const bytes = new TextEncoder().encode(TEXT);
  expect(portableCrc32(bytes.subarray(9), portableCrc32(bytes.subarray(0, 9), 0))).toBe(
    GZIPPED.readUInt32LE(GZIPPED.length - 8),
  );
});
