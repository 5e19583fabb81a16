import { Buffer, type BufferedSink, EOFException, ForwardingSource } from '@okhttp-ts/okio';
import { assertFails } from '../../../support/assertions';
import { bufferedSinkOf, bufferOf, code, forEachParameter, SEGMENT, segmentSizes, sourceOf, utf8 } from './fixtures';

export type SinkTest = (name: string, body: (sink: BufferedSink, data: Buffer) => Promise<unknown>) => void;

export function forEachSink(define: (it: SinkTest) => void) {
  forEachParameter({ NewBuffer: (data: Buffer): BufferedSink => data, SinkBuffer: bufferedSinkOf }, (it, create) =>
    define((name, body) =>
      it(name, () => {
        const data = new Buffer();
        return body(create(data), data);
      }),
    ),
  );
}

export function writesTest(it: SinkTest, name: string, expectedHex: string, write: (sink: BufferedSink) => unknown) {
  it(name, async (sink, data) => {
    await write(sink);
    await sink.flush();
    expect(data.readByteString().hex()).toBe(expectedHex);
  });
}

export const WORD = 'təˈranəˌsôr';

/** What `BufferedSinkTest` and `CommonBufferedSinkTest` have in common. */
export function bufferedSinkTests(it: SinkTest) {
  const writes = writesTest.bind(null, it);
  const twoInts = (sink: BufferedSink) => sink.writeInt(-0x543210ff).writeInt(-0x789abcdf);
  const [long1, long2] = [-0x543210fe789abcdfn, -0x350145414f4ea400n];
  const [word, middle] = ['74c999cb8872616ec999cb8c73c3b472', '72616ec999'];

  writes('writeNothing', '', (sink) => sink.writeUtf8(''));
  writes('writeBytes', 'abcd', (sink) => sink.writeByte(0xab).writeByte(0xcd));
  writes('writeShort', 'abcd4321', (sink) => sink.writeShort(0xabcd).writeShort(0x4321));
  writes('writeShortLe', 'abcd4321', (sink) => sink.writeShortLe(0xcdab).writeShortLe(0x2143));
  writes('writeInt', 'abcdef0187654321', twoInts);
  writes('writeIntLe', '01efcdab21436587', (sink) => sink.writeIntLe(-0x543210ff).writeIntLe(-0x789abcdf));
  writes('writeLong', 'abcdef0187654321cafebabeb0b15c00', (sink) => sink.writeLong(long1).writeLong(long2));
  writes('writeLongLe', '2143658701efcdab005cb1b0bebafeca', (sink) => sink.writeLongLe(long1).writeLongLe(long2));
  writes('writeByteString', word, (sink) => sink.write(utf8(WORD)));
  writes('writeByteStringOffset', middle, (sink) => sink.write(utf8(WORD), 5, 5));
  writes('writeSegmentedByteString', word, (sink) => sink.write(bufferOf(WORD).snapshot()));
  writes('writeSegmentedByteStringOffset', middle, (sink) => sink.write(bufferOf(WORD).snapshot(), 5, 5));
  writes('writeStringUtf8', word, (sink) => sink.writeUtf8(WORD));
  writes('writeSubstringUtf8', middle, (sink) => sink.writeUtf8(WORD, 3, 7));

  const twoBytes = (sink: BufferedSink) => sink.writeByte(0x20).writeByte(0x21);
  for (const [name, room, write, sizes, rest] of [
    ['writeLastByteInSegment', 1, twoBytes, [SEGMENT, 1], '[text= !]'],
    ['writeLastIntegerInSegment', 4, twoInts, [SEGMENT, 4], '[hex=abcdef0187654321]'],
    ['writeIntegerDoesNotQuiteFitInSegment', 3, twoInts, [SEGMENT - 3, 8], '[hex=abcdef0187654321]'],
  ] as const) {
    it(name, async (sink, data) => {
      const padding = 'a'.repeat(SEGMENT - room);
      await write(sink.writeUtf8(padding)).flush();
      expect(segmentSizes(data)).toEqual(sizes);
      expect(data.readUtf8(padding.length)).toBe(padding);
      expect(data.toString()).toBe(rest);
    });
  }

  for (const [name, text] of Object.entries({ writeAll: 'abcdef', writeAllExhausted: '' })) {
    it(name, async (sink, data) => {
      const source = bufferOf(text);
      expect(await sink.writeAll(source)).toBe(text.length);
      expect(source.size).toBe(0);
      await sink.flush();
      expect(data.readUtf8()).toBe(text);
    });
  }

  const asSource = (buffer: Buffer) => new (class extends ForwardingSource {})(buffer);
  it('writeSource', async (sink, data) => {
    const source = bufferOf('abcdef');
    await sink.write(asSource(source), 4);
    await sink.flush();
    expect(data.readUtf8()).toBe('abcd');
    expect(source.readUtf8()).toBe('ef');
  });

  const endless = sourceOf((target) => bufferOf('abcd').readAll(target));
  writes('writeSourceReadsFully', utf8('abcdabcd').hex(), (sink) => sink.write(endless, 8));
  writes('writeSourcePropagatesEof', utf8('abcd').hex(), (sink) =>
    assertFails(EOFException, () => sink.write(asSource(bufferOf('abcd')), 8)),
  );

  it('writeSourceWithZeroIsNoOp', async (sink, data) => {
    const read = jest.fn();
    await sink.write(sourceOf(read), 0);
    expect(read).not.toHaveBeenCalled();
    expect(data.size).toBe(0);
  });

  it('closeEmitsBufferedBytes', async (sink, data) => {
    await sink.writeByte(code('a')).close();
    expect(data.readUtf8()).toBe('a');
  });

  const extremes = [0n, -(2n ** 63n), 2n ** 63n - 1n];
  const powers = (base: bigint, count: number) => Array.from({ length: count }, (_, i) => base ** BigInt(i));

  it('longDecimalString', async (sink, data) => {
    for (const value of [...extremes, ...powers(10n, 20).flatMap((p) => [p - 1n, p, 1n - p, -p])]) {
      await sink.writeDecimalLong(value).writeUtf8('zzz').flush();
      expect(data.readUtf8()).toBe(`${BigInt.asIntN(64, value)}zzz`);
    }
  });

  it('longHexString', async (sink, data) => {
    for (const value of [...extremes, ...powers(2n, 63).flatMap((p) => [p - 1n, p])]) {
      await sink.writeHexadecimalUnsignedLong(value).writeUtf8('zzz').flush();
      expect(data.readUtf8()).toBe(`${BigInt.asUintN(64, value).toString(16)}zzz`);
    }
  });
}
