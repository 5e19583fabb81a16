import {
  Buffer,
  type BufferedSource,
  ByteString,
  Charset,
  Deflater,
  DeflaterSink,
  GzipSink,
  GzipSource,
  InflaterSource,
  Okio,
  Options,
  type Source,
} from '@okhttp-ts/okio';
import fc from 'fast-check';
import { Buffer as Bytes } from 'node:buffer';
import { deflateSync, gunzipSync, gzipSync } from 'node:zlib';
import { bufferOf, hex, sourceOf, utf8 } from '../../parity-tests/upstream/okio/shared/fixtures';

/** Delivers `bytes` asynchronously, cut at `cuts`, each piece in a segment of its own. */
function arriving(bytes: Uint8Array, cuts: number[]): Source {
  const ends = [...cuts.toSorted((a, b) => a - b), bytes.length];
  let position = 0;
  return sourceOf(async (sink, byteCount) => {
    const end = Math.min(ends.find((it) => it > position) ?? position, position + byteCount, bytes.length);
    if (end === position) return -1;
    const piece = bufferOf(bytes.subarray(position, end));
    position = end;
    return piece.copyTo(sink).size;
  });
}

const OPTIONS = Options.of(...['ab\r', 'ab', '12', '€'].map(utf8));
const READERS: Record<string, (source: BufferedSource) => unknown> = {
  readByte: (it) => it.readByte(),
  readShort: (it) => it.readShort(),
  readShortLe: (it) => it.readShortLe(),
  readInt: (it) => it.readInt(),
  readIntLe: (it) => it.readIntLe(),
  readLong: (it) => it.readLong(),
  readLongLe: (it) => it.readLongLe(),
  readDecimalLong: (it) => it.readDecimalLong(),
  readHexadecimalUnsignedLong: (it) => it.readHexadecimalUnsignedLong(),
  readByteString: (it) => it.readByteString(5),
  readByteArray: (it) => it.readByteArray(5),
  readFully: (it) => it.readFully(new Uint8Array(5)),
  readAll: (it) => it.readAll(new Buffer()),
  readUtf8: (it) => it.readUtf8(),
  readString: (it) => it.readString(4, Charset.UTF_16LE),
  readUtf8Line: (it) => it.readUtf8Line(),
  readUtf8LineStrict: (it) => it.readUtf8LineStrict(2),
  readUtf8CodePoint: (it) => it.readUtf8CodePoint(),
  skip: (it) => it.skip(5),
  request: (it) => it.request(5),
  // At the very end of its input, only a `Buffer` settles for an option that a longer one begins with.
  select: async (it) => (await it.peek().request(3)) && it.select(OPTIONS),
  indexOfByte: (it) => it.indexOf(0x0a, 1, 9),
  indexOfBytes: (it) => it.indexOf(utf8('\r\n'), 1, 9),
  indexOfElement: (it) => it.indexOfElement(utf8('-\n'), 1),
  rangeEquals: (it) => it.rangeEquals(1, utf8('b\r\n')),
  peek: (it) => it.peek().readUtf8Line(),
};

test.each(Object.keys(READERS))('%s gives what a Buffer gives, wherever its input is split', async (name) => {
  const outcome = async (source: BufferedSource) => {
    let result: unknown;
    try {
      result = await READERS[name](source);
    } catch (e) {
      result = (e as Error).name;
    }
    return `${result} then ${(await source.readByteString()).hex()}`;
  };
  const token = fc.constantFrom(
    ...['ab', '\r\n', '\r', '\n', '-', '12', 'f', '€', '🍩'].map(utf8),
    hex('e2'),
    hex('ff'),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(token, { maxLength: 7 }), async (tokens) => {
      const bytes = bufferOf(...tokens).readByteArray();
      const expected = await outcome(bufferOf(bytes));
      const everywhere = [...bytes.keys()];
      const outcomes = new Set<string>();
      for (const cuts of [everywhere, ...everywhere.map((at) => [at])])
        outcomes.add(await outcome(Okio.buffer(arriving(bytes, cuts))));
      expect([...outcomes]).toEqual([expected]);
    }),
    { seed: 1, numRuns: 20 },
  );
});

describe('round trips', () => {
  const content = fc
    .array(fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 40 }), fc.nat(600)), { maxLength: 8 })
    .map((runs) => Bytes.concat(runs.map(([unit, times]) => Bytes.alloc(unit.length * times, unit))));

  test('gzip with every header field, and zlib, inflate at every split', async () => {
    const text = 'to be or not to be, '.repeat(3);
    const gzip = bufferOf(
      hex('1f8b081c0000000000000200aabb'),
      'name\0comment\0',
      gzipSync(text).subarray(10),
    ).readByteArray();
    for (const [bytes, type] of [
      [gzip, GzipSource],
      [deflateSync(text), InflaterSource],
    ] as const) {
      for (const at of bytes.keys()) expect(await Okio.buffer(new type(arriving(bytes, [at]))).readUtf8()).toBe(text);
    }
  });

  test('gzip survives any writes, flushes, changes of level and splits', async () => {
    const write = fc.tuple(content, fc.boolean(), fc.integer({ min: -1, max: 9 }));
    await fc.assert(
      fc.asyncProperty(fc.array(write, { maxLength: 5 }), fc.array(fc.nat(2000)), async (writes, cuts) => {
        const data = new Buffer();
        const sink = new GzipSink(data);
        for (const [bytes, flush, level] of writes) {
          sink.deflater.setLevel(level);
          await bufferOf(bytes).readAll(sink);
          if (flush) await sink.flush();
        }
        await sink.close();
        const expected = ByteString.of(Bytes.concat(writes.map(([bytes]) => bytes)));
        const gzipped = data.readByteArray();
        expect(ByteString.of(gunzipSync(gzipped))).toEqual(expected);
        expect(await Okio.buffer(new GzipSource(arriving(gzipped, cuts))).readByteString()).toEqual(expected);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  test('what follows deflated data stays in the source', async () => {
    await fc.assert(
      fc.asyncProperty(content, fc.uint8Array(), fc.array(fc.nat(500)), async (bytes, rest, cuts) => {
        const data = new Buffer();
        await Okio.use(new DeflaterSink(data, new Deflater()), (sink) => bufferOf(bytes).readAll(sink));
        data.write(rest);
        const source = Okio.buffer(arriving(data.readByteArray(), cuts));
        expect(await Okio.buffer(new InflaterSource(source)).readByteString()).toEqual(ByteString.of(bytes));
        expect(await source.readByteString()).toEqual(ByteString.of(rest));
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  test('Base64 and hex decode what they encode', () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 100 }), fc.boolean(), (bytes, padding) => {
        const byteString = ByteString.of(bytes);
        expect(byteString.base64()).toBe(btoa(String.fromCharCode(...bytes)));
        for (const text of [byteString.base64(padding), byteString.base64Url(padding)]) {
          expect(ByteString.decodeBase64(text.replace(/.{7}/g, '$&\r\n'))).toEqual(byteString);
        }
        expect(ByteString.decodeHex(byteString.hex().toUpperCase())).toEqual(byteString);
      }),
      { seed: 1 },
    );
  });
});
