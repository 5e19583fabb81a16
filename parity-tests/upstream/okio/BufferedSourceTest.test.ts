import { ArrayIndexOutOfBoundsException, Charset, EOFException } from '@okhttp-ts/okio';
import { pipeline } from 'node:stream/promises';
import { assertFails } from '../../support/assertions';
import { bufferedSourceTests } from './shared/bufferedSource';
import { CollectingStream, hex, SEGMENT, take, textOf, utf8 } from './shared/fixtures';
import { PANAMA, searchTest } from './shared/sourceSearches';
import { forEachSource, type SourceTest } from './shared/sourceSession';

describe('okio.BufferedSourceTest', () => {
  forEachSource((it, factoryName) => {
    bufferedSourceTests(it, factoryName);
    charsetTests(it);
    boundedSearchTests(it);
    if (factoryName === 'OneByteAtATimeSource') loadingTests(it);
    platformTests(it);
  });
});

function charsetTests(it: SourceTest) {
  const raptor = hex(
    '0000007600000259000002c80000006c000000e40000007300000259000002cc000000720000006100000070000000740000025900000072',
  );

  it('readSpecificCharsetPartial', async ({ source, feed }) => {
    await feed(raptor);
    expect(await source.readString(7 * 4, Charset.forName('utf-32'))).toBe('vəˈläsə');
  });

  it('readSpecificCharset', async ({ source, feed }) => {
    await feed(raptor);
    expect(await source.readString(Charset.forName('utf-32'))).toBe('vəˈläsəˌraptər');
  });

  it('readStringTooShortThrows', async ({ source, sink }) => {
    await sink.writeString('abc', Charset.US_ASCII).emit();
    await assertFails(EOFException, () => source.readString(4, Charset.US_ASCII));
    expect(await source.readUtf8()).toBe('abc');
  });
}

function boundedSearchTests(it: SourceTest) {
  searchTest(it, 'indexOfByteStringWithFromIndexAndToIndex', 'bytes', "Don't move! He can't see us if we don't move.", [
    [-1, 'move', 0, 6],
    [6, 'move', 0, 7],
    [6, 'move', 6, 7],
    [-1, 'move', 7, 40],
    [40, 'move', 7, 41],
    [40, 'move', 40, 41],
    [-1, 'move', 41, 42],
  ]);

  // Runs of one to five `a` are sought in five of them. `range` gives null for the cases of another test.
  const runTest = (name: string, found: boolean, range: (from: number, fits: boolean) => number | null) =>
    it(name, async ({ source, feed }) => {
      for (let from = 0; from <= 5; from++) {
        for (let length = 1; length <= 5; length++) {
          const to = range(from, from + length <= 5);
          if (to === null) continue;
          await feed('aaaaa');
          expect(await source.indexOf(utf8('a'.repeat(length)), from, to)).toBe(found ? from : -1);
          await source.skip(5);
        }
      }
    });
  runTest('indexOfByteStringFindsResultEdgeCases', true, (from, fits) => (!fits ? null : from === 0 ? 1 : 5));
  runTest('indexOfByteStringEmptySearchRange', false, (from) => (from === 0 ? 0 : null));
  runTest('indexOfByteStringTooLongAtOffset', false, (_, fits) => (fits ? null : 5));
}

function loadingTests(it: SourceTest) {
  const onlyRequired = 'indexOfByteStringLoadsOnlyWhatIsRequiredWhen';
  for (const [name, content, preloaded, target, from, to, index, loaded] of [
    ['indexOfByteStringDocumentationLoadingCase', 'shellxyz', 0, 'hello', 0, 4, -1, 'shellx'],
    ['indexOfByteStringDocumentationNoLoadingCase', 'lookxyz', 0, 'hello', 0, 4, -1, 'look'],
    [`${onlyRequired}NotFoundSingleByte`, PANAMA, 0, 'X man,', 0, 1, -1, 'A'],
    [`${onlyRequired}NotFoundMultipleBytes`, PANAMA, 0, 'A Xan,', 0, 1, -1, 'A m'],
    [`${onlyRequired}FoundMultipleBytes`, PANAMA, 0, 'A man,', 0, 1, 0, 'A man,'],
    [`${onlyRequired}NotFoundWithFromIndex`, PANAMA, 0, 'A man,', 1, 2, -1, 'A '],
    [`${onlyRequired}Found`, PANAMA, 0, 'plan', 0, 10, 9, 'A man, a plan'],
    ['indexOfHonorsToIndexWhenAvoidingLoadsAndDoesNotLoad', PANAMA, 2, ' man', 0, 1, -1, 'A '],
    ['indexOfHonorsFromIndexWhenAvoidingLoads', PANAMA, 0, 'Panama.', 25, 27, -1, PANAMA.slice(0, 27)],
    ['indexOfHonorsToIndexWhenAvoidingLoadsAndLoads', PANAMA, 2, 'A ma', 0, 1, 0, 'A ma'],
  ] as const) {
    it(name, async ({ source, feed }) => {
      await feed(content);
      await source.require(preloaded);
      expect(await source.indexOf(utf8(target), from, to)).toBe(index);
      expect(source.buffer.readUtf8()).toBe(loaded);
    });
  }

  it('rangeEqualsBreaksAfterFirstMismatch', async ({ source, feed }) => {
    await feed(PANAMA);
    expect(await source.rangeEquals(0, utf8('X man,'))).toBe(false);
    expect(source.buffer.readUtf8()).toBe('A');
  });
}

// An `InputStream` is a `Readable` here, and a `ByteBuffer` is a `Uint8Array`.
function platformTests(it: SourceTest) {
  it('inputStream', async ({ source, feed }) => {
    await feed('abc');
    const input = source.inputStream();
    expect(input.readableObjectMode).toBe(false);
    expect(input.readableLength).toBe(0);
    expect(await take(input, 3)).toBe('abc');
    expect(await take(input)).toBeNull();
    expect(input.readableEnded).toBe(true);
  });

  it('inputStreamOffsetCount', async ({ source, feed }) => {
    await feed('abcde');
    const input = source.inputStream();
    expect(await take(input, 3)).toBe('abc');
    expect(await take(input, 2)).toBe('de');
  });

  it('inputStreamSkip', async ({ source, feed }) => {
    await feed('abcde', 'abcde');
    const input = source.inputStream();
    expect(await take(input, 4)).toHaveLength(4);
    expect(await take(input, 1)).toBe('e');
    expect(await take(input, 10)).toHaveLength(5);
    expect(await take(input, 1)).toBeNull();
  });

  it('inputStreamCharByChar', async ({ source, feed }) => {
    await feed('abc');
    const input = source.inputStream();
    for (const expected of ['a', 'b', 'c', null]) expect(await take(input, 1)).toBe(expected);
  });

  // A `Readable` fills no array of the caller's, so the bounds are those of the source's own `read`.
  it('inputStreamBounds', async ({ source, feed }) => {
    await feed('a'.repeat(100));
    await assertFails(ArrayIndexOutOfBoundsException, () => source.read(new Uint8Array(100), 50, 51));
  });

  it('inputStreamTransferTo', async ({ source, feed }) => {
    const text = 'a'.repeat(SEGMENT * 3 + 1);
    await feed(text);
    const out = new CollectingStream();
    await pipeline(source.inputStream(), out);
    expect(source.buffer.exhausted()).toBe(true);
    expect(out.text).toBe(text);
  });

  for (const [name, content, capacity, available] of [
    ['readNioBuffer', 'abcdefg', 1024, 7],
    ['readLargeNioBufferOnlyReadsOneSegment', 'a'.repeat(SEGMENT * 4), SEGMENT * 3, SEGMENT],
  ] as const) {
    it(name, async ({ source, feed, oneByte }) => {
      await feed(content);
      const array = new Uint8Array(capacity);
      const count = oneByte ? 1 : available;
      expect(await source.read(array)).toBe(count);
      expect(textOf(array)).toBe(content.slice(0, count).padEnd(capacity, '\0'));
    });
  }
}
