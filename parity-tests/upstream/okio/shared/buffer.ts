import { Buffer, EOFException, IndexOutOfBoundsException } from '@okhttp-ts/okio';
import { SegmentPool } from '../../../../okio/src/okio/SegmentPool';
import { assertThrows } from '../../../support/assertions';
import { bufferOf, bufferWithRandomLayout, code, hex, MockSink, SEGMENT, segmentSizes } from './fixtures';
import { JavaRandom } from './random';

export const runs = (lengths: Record<string, number>) =>
  Object.entries(lengths).map(([letter, length]) => letter.repeat(length));

/** What `BufferTest` and `CommonBufferTest` have in common. */
export function bufferTests() {
  contentTests();
  moveTests();
  equalityTests();
  copyTests();
}

function contentTests() {
  test('readAndWriteUtf8', () => {
    const buffer = new Buffer();
    expect(buffer.writeUtf8('ab').size).toBe(2);
    expect(buffer.writeUtf8('cdef').size).toBe(6);
    expect([buffer.readUtf8(4), buffer.size]).toEqual(['abcd', 2]);
    expect([buffer.readUtf8(2), buffer.size]).toEqual(['ef', 0]);
    assertThrows(EOFException, () => buffer.readUtf8(1));
  });

  test('bufferToString', () => {
    expect(`${new Buffer()}`).toBe('[size=0]');
    expect(`${bufferOf('a\r\nb\nc\rd\\e')}`).toBe(String.raw`[text=a\r\nb\nc\rd\\e]`);
    expect(`${bufferOf('Tyrannosaur')}`).toBe('[text=Tyrannosaur]');
    expect(`${bufferOf(hex('74c999cb8872616ec999cb8c73c3b472'))}`).toBe('[text=təˈranəˌsôr]');
    expect(`${bufferOf(new Uint8Array(64))}`).toBe(`[hex=${'00'.repeat(64)}]`);
  });

  test('multipleSegmentBuffers', () => {
    const parts = runs({ a: 1000, b: 2500, c: 5000, d: 10000, e: 25000, f: 50000 });
    const buffer = bufferOf(...parts);
    let rest = parts.join('');
    for (const byteCount of [999, 2502, 4998, 10002, 24998, 50001]) {
      expect(buffer.readUtf8(byteCount)).toBe(rest.slice(0, byteCount));
      rest = rest.slice(byteCount);
    }
    expect(buffer.size).toBe(0);
  });

  test('fillAndDrainPool', () => {
    const poolful = new Uint8Array(SegmentPool.MAX_SIZE);
    const buffer = bufferOf(poolful, poolful);
    expect(SegmentPool.byteCount).toBe(0);
    for (let i = 0; i < 2; i++) {
      buffer.skip(poolful.length);
      expect(SegmentPool.byteCount).toBe(SegmentPool.MAX_SIZE);
    }
    for (let i = 0; i < 2; i++) {
      buffer.write(poolful);
      expect(SegmentPool.byteCount).toBe(0);
    }
  });

  test('indexOfWithOffset', () => {
    const half = SEGMENT / 2;
    const buffer = bufferOf(...runs({ a: half, b: half, c: half, d: half }));
    expect(buffer.indexOf(code('a'), 0)).toBe(0);
    expect(buffer.indexOf(code('a'), half - 1)).toBe(half - 1);
    expect(buffer.indexOf(code('b'), half - 1)).toBe(half);
    expect(buffer.indexOf(code('c'), half - 1)).toBe(half * 2);
    for (const from of [half - 1, half * 2, half * 3]) expect(buffer.indexOf(code('d'), from)).toBe(half * 3);
    expect(buffer.indexOf(code('d'), half * 4 - 1)).toBe(half * 4 - 1);
  });

  test('byteAt', () => {
    const buffer = bufferOf(...runs({ a: 1, b: SEGMENT, c: 1 }));
    [0, 0, SEGMENT + 1, SEGMENT, SEGMENT - 1].forEach((pos, i) => expect(buffer.getByte(pos)).toBe(code('aacbb'[i])));
  });

  test('getByteOfEmptyBuffer', () => {
    assertThrows(IndexOutOfBoundsException, () => new Buffer().getByte(0));
  });

  test('snapshotReportsAccurateSize', () => {
    expect(bufferOf(hex('00010203')).snapshot(1).size).toBe(1);
  });
}

function moveTests() {
  const half = SEGMENT / 2;
  const long = [SEGMENT, SEGMENT, SEGMENT, 1];
  for (const [name, size, sizes] of [
    ['moveBytesBetweenBuffersShareSegment', half - 1, [SEGMENT - 2]],
    ['moveBytesBetweenBuffersReassignSegment', half + 1, [half + 1, half + 1]],
    ['moveBytesBetweenBuffersMultipleSegments', 3 * SEGMENT + 1, [...long, ...long]],
  ] as const) {
    test(name, () => {
      const parts = runs({ a: size, b: size });
      const buffer = new Buffer();
      for (const part of parts) buffer.writeAll(bufferOf(part));
      expect(segmentSizes(buffer)).toEqual(sizes);
      expect(buffer.readUtf8()).toBe(parts.join(''));
    });
  }

  for (const [name, written, consumed, moved, sinkSizes] of [
    ['writeSplitSourceBufferLeft', SEGMENT - 10, 0, half + 1, [SEGMENT - 10, half + 1]],
    ['writeSplitSourceBufferRight', SEGMENT - 10, 0, half - 1, [SEGMENT - 10, half - 1]],
    ['writePrefixDoesntSplit', 10, 0, 20, [30]],
    ['writePrefixDoesntSplitButRequiresCompact', SEGMENT - 10, SEGMENT - 20, 20, [30]],
  ] as const) {
    test(name, () => {
      const [sink, source] = runs({ b: written, a: SEGMENT * 2 }).map((text) => bufferOf(text));
      sink.skip(consumed);
      sink.write(source, moved);
      expect(segmentSizes(sink)).toEqual(sinkSizes);
      expect(segmentSizes(source)).toEqual([SEGMENT - moved, SEGMENT]);
      expect([sink.size, source.size]).toEqual([written - consumed + moved, SEGMENT * 2 - moved]);
    });
  }

  for (const [name, available, requested, moved] of [
    ['moveAllRequestedBytesWithRead', 15, 10, 10],
    ['moveFewerThanRequestedBytesWithRead', 20, 25, 20],
  ] as const) {
    test(name, () => {
      const [sink, source] = runs({ a: 10, b: available }).map((text) => bufferOf(text));
      expect(source.read(sink, requested)).toBe(moved);
      expect([sink.size, source.size]).toEqual([10 + moved, available - moved]);
      expect(sink.readUtf8()).toBe(runs({ a: 10, b: moved }).join(''));
    });
  }

  test('writePrefixToEmptyBuffer', () => {
    const sink = new Buffer();
    sink.write(bufferOf('abcd'), 2);
    expect(sink.readUtf8(2)).toBe('ab');
  });

  test('readAllWritesAllSegmentsAtOnce', () => {
    const parts = runs({ a: SEGMENT, b: SEGMENT, c: SEGMENT });
    const [source, mock] = [bufferOf(...parts), new MockSink()];
    expect(source.readAll(mock)).toBe(SEGMENT * 3);
    expect(source.size).toBe(0);
    expect(mock.log).toEqual([`write(${bufferOf(...parts)}, ${SEGMENT * 3})`]);
  });

  test('writeAllMultipleSegments', () => {
    const text = 'a'.repeat(SEGMENT * 3);
    const [source, sink] = [bufferOf(text), new Buffer()];
    expect(sink.writeAll(source)).toBe(text.length);
    expect(source.size).toBe(0);
    expect(sink.readUtf8()).toBe(text);
  });
}

// There is no `hashCode`, so a digest stands in for it.
function equalityTests() {
  const expectEquality = (a: Buffer, b: Buffer, equal: boolean) => {
    expect(a.equals(b)).toBe(equal);
    expect(a.md5().equals(b.md5())).toBe(equal);
  };

  test('equalsAndHashCodeEmpty', () => expectEquality(new Buffer(), new Buffer(), true));

  test('equalsAndHashCode', () => {
    const hotdog = bufferOf('hotdog');
    expectEquality(bufferOf('dog'), hotdog, false);
    hotdog.skip(3);
    expectEquality(bufferOf('dog'), hotdog, true);
  });

  test('equalsAndHashCodeSpanningSegments', () => {
    const dice = new JavaRandom();
    const data = dice.nextBytes(1024 * 1024);
    const buffer = bufferWithRandomLayout(dice, data);
    expectEquality(buffer, bufferWithRandomLayout(dice, data), true);
    data[data.length / 2]++;
    expectEquality(buffer, bufferWithRandomLayout(dice, data), false);
  });
}

export function copyTest(
  name: string,
  from: string,
  to: string,
  expected: string,
  offset?: number,
  byteCount?: number,
) {
  test(name, () => {
    const [source, target] = [bufferOf(from), bufferOf(to)];
    source.copyTo(target, offset, byteCount);
    expect(target.readUtf8()).toBe(expected);
    expect(source.readUtf8()).toBe(from);
  });
}

function copyTests() {
  copyTest('copyTo', 'party', '', 'art', 1, 3);
  copyTest('copyToEmptySource', '', 'aaa', 'aaa', 0, 0);
  copyTest('copyToEmptyTarget', 'aaa', '', 'aaa', 0, 3);

  for (const [name, [a, b, c, d]] of Object.entries({
    copyToOnSegmentBoundary: runs({ a: SEGMENT, b: SEGMENT, c: SEGMENT, d: SEGMENT }),
    copyToOffSegmentBoundary: runs({ a: SEGMENT - 1, b: SEGMENT + 2, c: SEGMENT - 4, d: SEGMENT + 8 }),
  })) {
    copyTest(name, a + b + c, d, d + b + c, a.length, b.length + c.length);
  }

  test('copyToSourceAndTargetCanBeTheSame', () => {
    const text = runs({ a: SEGMENT, b: SEGMENT }).join('');
    const buffer = bufferOf(text);
    expect(buffer.copyTo(buffer, 0, buffer.size).readUtf8()).toBe(text + text);
  });
}
