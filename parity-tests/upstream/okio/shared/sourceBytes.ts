import { Buffer, EOFException, IllegalStateException, Okio } from '@okhttp-ts/okio';
import { assertFails } from '../../../support/assertions';
import { bufferOf, code, MockSink, SEGMENT, segmentSizes, textOf } from './fixtures';
import type { Session, SourceTest } from './sourceSession';

export function byteTests(it: SourceTest) {
  it('readAll', async ({ source, feed }) => {
    source.buffer.writeUtf8('abc');
    await feed('def');
    const target = new Buffer();
    expect(await source.readAll(target)).toBe(6);
    expect(target.readUtf8()).toBe('abcdef');
    expect(await source.exhausted()).toBe(true);
  });

  it('readAllExhausted', async ({ source }) => {
    const target = new MockSink();
    expect(await source.readAll(target)).toBe(0);
    expect(await source.exhausted()).toBe(true);
    expect(target.log).toEqual([]);
  });

  for (const [name, byteCount, results] of [
    ['readExhaustedSource', 10, [-1]],
    ['readZeroBytesFromSource', 0, [0, -1]],
  ] as const) {
    it(name, async ({ source }) => {
      const target = bufferOf('a'.repeat(10));
      expect(results).toContain(await source.read(target, byteCount));
      expect(target.size).toBe(10);
      expect(await source.exhausted()).toBe(true);
    });
  }

  it('readFully', async ({ source, feed }) => {
    await feed('a'.repeat(10000));
    const target = new Buffer();
    await source.readFully(target, 9999);
    expect(target.readUtf8()).toBe('a'.repeat(9999));
    expect(await source.readUtf8()).toBe('a');
  });

  it('readFullyTooShortThrows', async ({ source, feed }) => {
    await feed('Hi');
    const target = new Buffer();
    await assertFails(EOFException, () => source.readFully(target, 5));
    expect(target.readUtf8()).toBe('Hi');
  });

  it('readFullyByteArray', async ({ source, feed }) => {
    const text = 'Hello' + 'e'.repeat(SEGMENT);
    await feed(text);
    const array = new Uint8Array(text.length);
    await source.readFully(array);
    expect(textOf(array)).toBe(text);
  });

  it('readFullyByteArrayTooShortThrows', async ({ source, feed }) => {
    await feed('Hello');
    const array = new Uint8Array(6);
    await assertFails(EOFException, () => source.readFully(array));
    expect(textOf(array)).toBe('Hello\0');
  });

  for (const [name, length, offset, byteCount, available] of [
    ['readIntoByteArray', 3, undefined, undefined, 'abc'],
    ['readIntoByteArrayNotEnough', 5, undefined, undefined, 'abcd'],
    ['readIntoByteArrayOffsetAndCount', 7, 2, 3, 'abc'],
  ] as const) {
    it(name, async ({ source, feed, oneByte }) => {
      await feed('abcd');
      const array = new Uint8Array(length);
      const expected = oneByte ? 'a' : available;
      expect(await source.read(array, offset, byteCount)).toBe(expected.length);
      expect(textOf(array)).toBe(('\0'.repeat(offset ?? 0) + expected).padEnd(length, '\0'));
    });
  }

  const long = 'abcd' + 'e'.repeat(SEGMENT);
  it('readByteArray', async ({ source, feed }) => {
    await feed(long);
    expect(textOf(await source.readByteArray())).toBe(long);
  });

  it('readByteArrayPartial', async ({ source, feed }) => {
    await feed('abcd');
    expect([...(await source.readByteArray(3))]).toEqual([97, 98, 99]);
    expect(await source.readUtf8(1)).toBe('d');
  });

  it('readByteString', async ({ source, feed }) => {
    await feed(long);
    expect((await source.readByteString()).utf8()).toBe(long);
  });

  it('readByteStringPartial', async ({ source, feed }) => {
    await feed(long);
    expect((await source.readByteString(3)).utf8()).toBe('abc');
    expect(await source.readUtf8(1)).toBe('d');
  });

  for (const method of ['readByteArray', 'readByteString', 'readUtf8'] as const) {
    it(`${method}TooShortThrows`, async ({ source, feed }) => {
      await feed('abc');
      await assertFails(EOFException, () => source[method](4));
      expect(await source.readUtf8()).toBe('abc');
    });
  }

  for (const [name, size, skipped, byteCount] of [
    ['readUtf8SpansSegments', SEGMENT * 2, SEGMENT - 1, 2],
    ['readUtf8Segment', SEGMENT, 0, SEGMENT],
    ['readUtf8PartialBuffer', SEGMENT + 20, 0, SEGMENT + 10],
    ['readUtf8EntireBuffer', SEGMENT * 2, 0, undefined],
  ] as const) {
    it(name, async ({ source, feed }) => {
      await feed('a'.repeat(size));
      await source.skip(skipped);
      expect(await source.readUtf8(byteCount)).toBe('a'.repeat(byteCount ?? size));
    });
  }

  const sandwich = `a${'b'.repeat(SEGMENT)}c`;
  it('skip', async ({ source, feed }) => {
    await feed(sandwich);
    for (const byteCount of [1, SEGMENT - 2]) {
      await source.skip(byteCount);
      expect(await source.readByte()).toBe(code('b'));
    }
    await source.skip(1);
    expect(await source.exhausted()).toBe(true);
  });

  it('skipInsufficientData', async ({ source, feed }) => {
    await feed('a');
    await assertFails(EOFException, () => source.skip(2));
  });

  it('request', async ({ source, feed }) => {
    await feed(sandwich);
    expect(await source.request(SEGMENT + 2)).toBe(true);
    expect(await source.request(SEGMENT + 3)).toBe(false);
  });

  it('require', async ({ source, feed }) => {
    await feed(sandwich);
    await source.require(SEGMENT + 2);
    await assertFails(EOFException, () => source.require(SEGMENT + 3));
  });

  it('factorySegmentSizes', async ({ source, feed, oneByte }) => {
    await feed('abc');
    await source.require(3);
    expect(segmentSizes(source.buffer)).toEqual(oneByte ? [1, 1, 1] : [3]);
  });
}

export function peekTests(it: SourceTest) {
  const INVALID = 'Peek source is invalid because upstream source was used';
  const expectNext = async (source: Session['source'], ...texts: string[]) => {
    for (const text of texts) expect(await source.readUtf8(text.length)).toBe(text);
  };
  const peekThenRead = async ({ source, feed }: Session) => {
    await feed('abcdefghi');
    await expectNext(source, 'abc');
    const peek = source.peek();
    await expectNext(peek, 'def', 'ghi');
    expect(await peek.request(1)).toBe(false);
    await expectNext(source, 'def');
    return peek;
  };

  it('peek', peekThenRead);

  it('peekInvalid', async (session) => {
    const peek = await peekThenRead(session);
    await assertFails(IllegalStateException, () => peek.readUtf8(), INVALID);
  });

  it('peekMultiple', async ({ source, feed }) => {
    await feed('abcdefghi');
    await expectNext(source, 'abc');
    const [first, second] = [source.peek(), source.peek()];
    await expectNext(first, 'def');
    await expectNext(second, 'def', 'ghi');
    expect(await second.request(1)).toBe(false);
    await expectNext(first, 'ghi');
    expect(await first.request(1)).toBe(false);
    await expectNext(source, 'def');
  });

  it('peekLarge', async ({ source, feed }) => {
    await feed('abcdef', 'g'.repeat(2 * SEGMENT), 'hij');
    await expectNext(source, 'abc');
    for (const reader of [source.peek(), source]) {
      await expectNext(reader, 'def');
      await reader.skip(2 * SEGMENT);
      await expectNext(reader, 'hij');
      expect(await reader.request(1)).toBe(false);
    }
  });

  it('peekSegmentThenInvalid', async ({ source, feed }) => {
    await feed('abc', 'd'.repeat(2 * SEGMENT));
    await expectNext(source, 'abc');
    const peek = source.peek();
    await expectNext(peek, 'ddd');
    await source.readAll(Okio.blackhole());
    await peek.skip(peek.buffer.size);
    await assertFails(IllegalStateException, () => peek.readByte(), INVALID);
  });

  it('peekDoesntReadTooMuch', async ({ source, feed }) => {
    await feed('abcdef');
    await source.require(6);
    await feed('ghi');
    const peek = source.peek();
    for (const [text, loaded, peeked] of [
      ['abc', 6, 6],
      ['def', 6, 3],
      ['ghi', 9, 3],
    ] as const) {
      expect(await peek.request(3)).toBe(true);
      if (text === 'ghi' || !(source instanceof Buffer)) {
        expect([source.buffer.size, peek.buffer.size]).toEqual([loaded, peeked]);
      }
      await expectNext(peek, text);
    }
  });
}
