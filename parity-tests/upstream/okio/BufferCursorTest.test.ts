import { Buffer, ByteString, IllegalStateException } from '@okhttp-ts/okio';
import { assertThrows } from '../../support/assertions';
import { BUFFER_FACTORIES, deepCopy, fillRest } from './shared/cursors';
import { bufferOf, code, forEachParameter, type It, SEGMENT, textOf } from './shared/fixtures';

function expectNoRange(cursor: Buffer.UnsafeCursor, offset: number) {
  expect(cursor.offset).toBe(offset);
  expect(cursor.data).toBeNull();
  expect([cursor.start, cursor.end]).toEqual([-1, -1]);
}

function poke(cursor: Buffer.UnsafeCursor, offset: number, letter: string) {
  cursor.seek(offset);
  cursor.data![cursor.start] = code(letter);
}

describe('okio.BufferCursorTest', () => {
  forEachParameter(BUFFER_FACTORIES, (it, newBuffer, name) => {
    readingTests(it, newBuffer, name);
    lifecycleTests(it, newBuffer);
    resizingTests(it, newBuffer, name);
  });
});

function readingTests(it: It, newBuffer: () => Buffer, name: string) {
  it('accessSegmentBySegment', () => {
    const [buffer, copy] = [newBuffer(), new Buffer()];
    using cursor = buffer.readUnsafe();
    while (cursor.next() !== -1) copy.write(cursor.data!, cursor.start, cursor.end - cursor.start);
    expect(copy).toEqual(buffer);
  });

  it('seekToNegativeOneSeeksBeforeFirstSegment', () => {
    using cursor = newBuffer().readUnsafe();
    cursor.seek(-1);
    expectNoRange(cursor, -1);
    cursor.next();
    expect(cursor.offset).toBe(0);
  });

  for (const order of ['', 'Reverse', 'AlwaysResettingToZero']) {
    it(`accessByteByByte${order}`, () => {
      const buffer = newBuffer();
      const bytes = new Uint8Array(buffer.size);
      const cursor = buffer.readUnsafe();
      for (let i = 0; i < bytes.length; i++) {
        const offset = order === 'Reverse' ? bytes.length - 1 - i : i;
        cursor.seek(offset);
        bytes[offset] = cursor.data![cursor.start];
        if (order === 'AlwaysResettingToZero') cursor.seek(0);
      }
      cursor.close();
      expect(ByteString.of(bytes)).toEqual(buffer.snapshot());
    });
  }

  it('segmentBySegmentNavigation', () => {
    const buffer = newBuffer();
    using cursor = buffer.readUnsafe();
    expect(cursor.offset).toBe(-1);
    for (let last = -1; cursor.next() !== -1; last = cursor.offset) expect(cursor.offset).toBeGreaterThan(last);
    expectNoRange(cursor, buffer.size);
  });

  if (name !== 'SmallSegmentedBuffer') return;
  it('seekWithinSegment', () => {
    const buffer = newBuffer();
    expect(buffer.clone().readUtf8()).toBe('abcdefghijkl');
    using cursor = buffer.readUnsafe();
    expect(cursor.seek(5)).toBe(2);
    expect(cursor.offset).toBe(5);
    expect(cursor.end - cursor.start).toBe(2);
    expect(textOf(cursor.data!.subarray(cursor.start - 2, cursor.end))).toBe('defg');
  });
}

function lifecycleTests(it: It, newBuffer: () => Buffer) {
  it('acquireAndRelease', () => {
    const cursor = new Buffer.UnsafeCursor();
    expectNoRange(cursor, -1);
    newBuffer().readUnsafe(cursor).close();
    expectNoRange(cursor, -1);
  });

  const refuses = (title: string, message: string, misuse: (buffer: Buffer) => unknown) =>
    it(title, () => assertThrows(IllegalStateException, () => misuse(newBuffer()), message));
  const detached = 'not attached to a buffer';
  const readOnly = '() only permitted for read/write buffers';
  refuses('doubleAcquire', 'already attached to a buffer', (buffer) => buffer.readUnsafe(buffer.readUnsafe()));
  refuses('releaseWithoutAcquire', detached, () => new Buffer.UnsafeCursor().close());
  refuses('resizeNotAcquired', detached, () => new Buffer.UnsafeCursor().resizeBuffer(10));
  refuses('expandNotAcquired', detached, () => new Buffer.UnsafeCursor().expandBuffer(10));
  refuses('resizeAcquiredReadOnly', `resizeBuffer${readOnly}`, (buffer) => buffer.readUnsafe().resizeBuffer(10));
  refuses('expandAcquiredReadOnly', `expandBuffer${readOnly}`, (buffer) => buffer.readUnsafe().expandBuffer(10));

  it('releaseAfterRelease', () => {
    const cursor = newBuffer().readUnsafe();
    cursor.close();
    assertThrows(IllegalStateException, () => cursor.close());
  });
}

function resizingTests(it: It, newBuffer: () => Buffer, name: string) {
  /** `edit` may return what the buffer should hold afterwards. */
  const edits = (title: string, edit: (cursor: Buffer.UnsafeCursor, size: number, copy: Buffer) => Buffer | void) =>
    it(title, () => {
      const buffer = newBuffer();
      const copy = deepCopy(buffer);
      const cursor = buffer.readAndWriteUnsafe();
      const expected = edit(cursor, buffer.size, copy);
      cursor.close();
      if (expected) expect(buffer).toEqual(expected);
    });

  it('apiExample', () => {
    const buffer = new Buffer();
    {
      using cursor = buffer.readAndWriteUnsafe();
      cursor.resizeBuffer(1_000_000);
      fillRest(cursor, 'x');
      poke(cursor, 3, 'o');
      poke(cursor, 1, 'o');
      cursor.resizeBuffer(4);
    }
    expect(buffer).toEqual(bufferOf('xoxo'));
  });

  edits('enlarge', (cursor, size, copy) => {
    expect(cursor.resizeBuffer(size + 3)).toBe(size);
    [...'abc'].forEach((letter, i) => poke(cursor, size + i, letter));
    return copy.writeUtf8('abc');
  });

  edits('enlargeByManySegments', (cursor, size, copy) => {
    cursor.resizeBuffer(size + 1_000_000);
    cursor.seek(size);
    fillRest(cursor, 'x');
    return copy.writeUtf8('x'.repeat(1_000_000));
  });

  it('shrinkByManySegments', () => {
    const [tail, buffer] = [newBuffer(), bufferOf('x'.repeat(1_000_000))];
    deepCopy(tail).copyTo(buffer);
    const cursor = buffer.readAndWriteUnsafe(new Buffer.UnsafeCursor());
    cursor.resizeBuffer(tail.size);
    cursor.close();
    expect(buffer).toEqual(bufferOf('x'.repeat(tail.size)));
  });

  edits('resizeToSameSizeSeeksToEnd', (cursor, size, copy) => {
    cursor.seek(size >> 1);
    cursor.resizeBuffer(size);
    expectNoRange(cursor, size);
    return copy;
  });

  edits('resizeEnlargeMovesCursorToOldSize', (cursor, size, copy) => {
    cursor.seek(size >> 1);
    cursor.resizeBuffer(size + 1);
    expect(cursor.offset).toBe(size);
    expect(cursor.start).not.toBe(-1);
    expect(cursor.end).toBe(cursor.start + 1);
    cursor.data![cursor.start] = code('a');
    return copy.writeUtf8('a');
  });

  edits('expand', (cursor, size, copy) => {
    cursor.expandBuffer(5);
    cursor.data!.set([...'abcde'].map(code), cursor.start);
    cursor.resizeBuffer(size + 5);
    return copy.writeUtf8('abcde');
  });

  edits('expandNewSegment', (cursor, size) => {
    expect(cursor.expandBuffer(SEGMENT)).toBe(SEGMENT);
    expect([cursor.offset, cursor.start, cursor.end]).toEqual([size, 0, SEGMENT]);
  });

  edits('expandMovesOffsetToOldSize', (cursor, size) => {
    cursor.seek(size >> 1);
    const added = cursor.expandBuffer(5);
    expect(cursor.buffer!.size).toBe(size + added);
    expect(cursor.offset).toBe(size);
  });

  if (name === 'Empty') return;

  edits('shrink', (cursor, size, copy) => {
    expect(cursor.resizeBuffer(size - 3)).toBe(size);
    return bufferOf(copy.readByteArray(size - 3));
  });

  edits('shrinkAdjustOffset', (cursor, size) => {
    cursor.seek(size - 1);
    cursor.resizeBuffer(3);
    expectNoRange(cursor, 3);
  });

  edits('resizeShrinkMovesCursorToEnd', (cursor, size) => {
    cursor.seek(size >> 1);
    cursor.resizeBuffer(size - 1);
    expectNoRange(cursor, size - 1);
  });

  // The last segment of these is full, or cannot be appended to.
  if (name === 'LargeBuffer' || name === 'AdoptedArrays') return;

  edits('expandSameSegment', (cursor, size) => {
    cursor.seek(size - 1);
    const end = cursor.end;
    expect(cursor.expandBuffer(1)).toBe(SEGMENT - end);
    expect(cursor.buffer!.size).toBe(size + SEGMENT - end);
    expect([cursor.offset, cursor.start, cursor.end]).toEqual([size, end, SEGMENT]);
  });
}
