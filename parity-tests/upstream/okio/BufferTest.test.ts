import { Buffer } from '@okhttp-ts/okio';
import { bufferTests, runs } from './shared/buffer';
import { bufferOf, CollectingStream, inputStreamOf, SEGMENT, segmentSizes, take } from './shared/fixtures';

describe('okio.BufferTest', () => {
  bufferTests();

  const HELLO = 'hello, world!';
  const long = runs({ a: SEGMENT * 2, b: SEGMENT * 2 }).join('');
  const middle = runs({ a: SEGMENT * 2 - 10, b: SEGMENT + 10 }).join('');

  test('copyToSpanningSegments', async () => {
    const out = new CollectingStream();
    const buffer = await bufferOf(long).copyTo(out, 10, SEGMENT * 3);
    expect(out.text).toBe(middle);
    expect(buffer.readUtf8()).toBe(long);
  });

  test('copyToStream', async () => {
    const out = new CollectingStream();
    const buffer = await bufferOf(HELLO).copyTo(out);
    expect(out.text).toBe(HELLO);
    expect(buffer.readUtf8()).toBe(HELLO);
  });

  test('writeToSpanningSegments', async () => {
    const [buffer, out] = [bufferOf(long), new CollectingStream()];
    buffer.skip(10);
    await buffer.writeTo(out, SEGMENT * 3);
    expect(out.text).toBe(middle);
    expect(buffer.readUtf8()).toBe('b'.repeat(SEGMENT - 10));
  });

  test('writeToStream', async () => {
    const out = new CollectingStream();
    const buffer = await bufferOf(HELLO).writeTo(out);
    expect(out.text).toBe(HELLO);
    expect(buffer.size).toBe(0);
  });

  for (const [name, prefix, byteCount] of [
    ['readFromStream', '', undefined],
    ['readFromSpanningSegments', 'a'.repeat(SEGMENT - 10), undefined],
    ['readFromStreamWithCount', '', 10],
  ] as const) {
    test(name, async () => {
      const buffer = await bufferOf(prefix).readFrom(inputStreamOf(HELLO), byteCount);
      expect(buffer.readUtf8()).toBe(prefix + HELLO.slice(0, byteCount));
    });
  }

  test('readFromDoesNotLeaveEmptyTailSegment', async () => {
    expect(segmentSizes(await new Buffer().readFrom(inputStreamOf(new Uint8Array(SEGMENT))))).toEqual([SEGMENT]);
  });

  for (const [changed, observer, pair] of [
    ['Original', 'clone', (buffer: Buffer) => [buffer, buffer.clone()]],
    ['Clone', 'original', (buffer: Buffer) => [buffer.clone(), buffer]],
  ] as const) {
    test(`${observer}DoesNotObserveWritesTo${changed}`, () => {
      const [written, other] = pair(new Buffer());
      written.writeUtf8('abc');
      expect(other.size).toBe(0);
    });

    test(`${observer}DoesNotObserveReadsFrom${changed}`, () => {
      const [read, other] = pair(bufferOf('abc'));
      expect(read.readUtf8(3)).toBe('abc');
      expect(other.size).toBe(3);
      expect(other.readUtf8(2)).toBe('ab');
    });
  }

  test('cloneMultipleSegments', () => {
    const [a, b, c] = runs({ a: SEGMENT * 3, b: SEGMENT * 3, c: SEGMENT * 3 });
    const original = bufferOf(a);
    const clone = original.clone();
    original.writeUtf8(b);
    clone.writeUtf8(c);
    expect(original.readUtf8()).toBe(a + b);
    expect(clone.readUtf8()).toBe(a + c);
  });

  test('bufferInputStreamByteByByte', async () => {
    const input = bufferOf('abc').inputStream();
    for (const expected of ['a', 'b', 'c', null]) expect(await take(input, 1)).toBe(expected);
    expect(input.readableLength).toBe(0);
  });

  test('bufferInputStreamBulkReads', async () => {
    const input = bufferOf('abc').inputStream();
    expect(await take(input, 4)).toBe('abc');
    expect(await take(input, 4)).toBeNull();
  });
});
