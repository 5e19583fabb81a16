import { ByteString, IllegalArgumentException, Options } from '@okhttp-ts/okio';
import { assertFails } from '../../../support/assertions';
import { bufferOf, code, SEGMENT, utf8 } from './fixtures';
import { JavaRandom } from './random';
import type { SourceTest } from './sourceSession';

export const PANAMA = 'A man, a plan, a canal. Panama.';

type Search = [expected: number, target: string, fromIndex?: number, toIndex?: number];

/** Declares a test that searches `content` in several ways. */
export function searchTest(
  it: SourceTest,
  name: string,
  kind: 'byte' | 'bytes' | 'element',
  content: string,
  searches: Search[],
) {
  it(name, async ({ source, feed }) => {
    await feed(content);
    for (const [expected, target, from, to] of searches) {
      const found =
        kind === 'element'
          ? source.indexOfElement(utf8(target), from)
          : source.indexOf(kind === 'byte' ? code(target) : utf8(target), from, to);
      expect(await found).toBe(expected);
    }
  });
}

export function indexOfTests(it: SourceTest, factoryName: string) {
  const sandwich = `a${'b'.repeat(SEGMENT)}c`;

  it('indexOf', async ({ source, feed }) => {
    const expectIndexes = async (indexes: Record<string, number>) => {
      for (const [target, index] of Object.entries(indexes)) expect(await source.indexOf(code(target))).toBe(index);
    };
    await expectIndexes({ a: -1 });
    await feed('a');
    await expectIndexes({ a: 0, b: -1 });
    await feed('b'.repeat(SEGMENT - 2));
    await expectIndexes({ a: 0, b: 1, c: -1 });
    await source.skip(2);
    await expectIndexes({ a: -1, b: 0, c: -1 });
    await feed('c');
    await expectIndexes({ a: -1, b: 0, c: SEGMENT - 3 });
    await source.skip(2);
    await expectIndexes({ a: -1, b: 0, c: SEGMENT - 5 });
    await feed('d');
    await expectIndexes({ d: SEGMENT - 4, e: -1 });
  });

  searchTest(it, 'indexOfByteWithStartOffset', 'byte', sandwich, [
    [-1, 'a', 1],
    [15, 'b', 15],
  ]);

  if (!factoryName.startsWith('OneByte')) {
    it('indexOfByteWithBothOffsets', async ({ source, feed }) => {
      const size = SEGMENT * 5;
      const search = (from: number, to: number) => source.indexOf(code('c'), from, to);
      for (const p of [1, SEGMENT, size / 2, size - SEGMENT, size - 2].flatMap((at) => [at - 1, at, at + 1])) {
        await feed(`${'a'.repeat(p)}c`.padEnd(size, 'a'));
        for (const from of [0, p]) for (const to of [size, p + 1]) expect(await search(from, to)).toBe(p);
        expect(await search(p >> 1, p * 2 + 1)).toBe(p);
        for (const to of [p >> 1, p, 0]) expect(await search(0, to)).toBe(-1);
        expect(await search(p, p)).toBe(-1);
        await source.readUtf8();
      }
    });
  }

  it('indexOfByteInvalidBoundsThrows', async ({ source, feed }) => {
    await feed('abc');
    await assertFails(IllegalArgumentException, () => source.indexOf(code('a'), -1));
    await assertFails(IllegalArgumentException, () => source.indexOf(code('a'), 10, 0));
  });

  for (const [name, from, flops, flopAt, greetings, greetingAt] of [
    ['indexOfByteString', undefined, 'flip flop', 5, 'hi hi hi hey', 3],
    ['indexOfByteStringWithOffset', 1, 'flop flip flop', 10, 'hi hi hi hi hey', 6],
  ] as const) {
    it(name, async ({ source, feed }) => {
      expect(await source.indexOf(utf8('flop'), from)).toBe(-1);
      await feed(flops);
      expect(await source.indexOf(utf8('flop'), from)).toBe(flopAt);
      await source.readUtf8();
      await feed(greetings);
      expect(await source.indexOf(utf8('hi hi hey'), from)).toBe(greetingAt);
    });
  }

  const boundary = 'a'.repeat(SEGMENT - 1) + 'bcd';
  searchTest(it, 'indexOfByteStringAtSegmentBoundary', 'bytes', boundary, [
    [SEGMENT - 3, 'aabc', SEGMENT - 4],
    [SEGMENT - 3, 'aabc', SEGMENT - 3],
    ...['abcd', 'abc', 'ab', 'a'].map((target): Search => [SEGMENT - 2, target, SEGMENT - 2]),
    [SEGMENT - 1, 'bc', SEGMENT - 2],
    [SEGMENT - 1, 'b', SEGMENT - 2],
    [SEGMENT, 'c', SEGMENT - 2],
    [SEGMENT, 'c', SEGMENT],
    [SEGMENT + 1, 'd', SEGMENT - 2],
    [SEGMENT + 1, 'd', SEGMENT + 1],
  ]);
  searchTest(it, 'indexOfDoesNotWrapAround', 'bytes', boundary, [[-1, 'abcda', SEGMENT - 3]]);

  it('indexOfByteStringInvalidArgumentsThrows', async ({ source }) => {
    await assertFails(IllegalArgumentException, () => source.indexOf(ByteString.of()), 'byteCount == 0');
    await assertFails(IllegalArgumentException, () => source.indexOf(utf8('hi'), -1), 'fromIndex < 0: -1');
  });

  const lastA = SEGMENT * 2 - 4;
  searchTest(
    it,
    'indexOfByteStringAcrossSegmentBoundaries',
    'bytes',
    'a'.repeat(lastA) + 'abcdefg',
    [1, 2, 3, 4, 5, 6].flatMap((i): Search[] => [
      [lastA, 'abcdefg'.slice(0, i + 1)],
      [lastA + i, 'abcdefg'.slice(i)],
    ]),
  );

  searchTest(it, 'indexOfElement', 'element', sandwich, [
    [0, 'DEFGaHIJK'],
    [1, 'DEFGHIJKb'],
    [SEGMENT + 1, 'cDEFGHIJK'],
    [1, 'DEFbGHIc'],
    [-1, 'DEFGHIJK'],
    [-1, ''],
  ]);
  searchTest(it, 'indexOfElementWithOffset', 'element', sandwich, [
    [-1, 'DEFGaHIJK', 1],
    [15, 'DEFGHIJKb', 15],
  ]);

  const fromEachIndex = [undefined, 0, 1, 2].map((from): Search => [from ?? 0, 'a', from]);
  searchTest(it, 'indexOfByteWithFromIndex', 'byte', 'aaa', fromEachIndex);
  searchTest(it, 'indexOfByteStringWithFromIndex', 'bytes', 'aaa', fromEachIndex);
  searchTest(it, 'indexOfElementWithFromIndex', 'element', 'aaa', fromEachIndex);
}

export function rangeEqualsTests(it: SourceTest, factoryName: string) {
  it('rangeEquals', async ({ source, feed }) => {
    await feed(PANAMA);
    expect(await source.rangeEquals(7, utf8('a plan'))).toBe(true);
    expect(await source.rangeEquals(0, utf8('A man'))).toBe(true);
    expect(await source.rangeEquals(24, utf8('Panama'))).toBe(true);
    expect(await source.rangeEquals(24, utf8('Panama. Panama. Panama.'))).toBe(false);
  });

  it('rangeEqualsWithOffsetAndCount', async ({ source, feed }) => {
    await feed(PANAMA);
    expect(await source.rangeEquals(7, utf8('aaa plannn'), 2, 6)).toBe(true);
    expect(await source.rangeEquals(0, utf8('AAA mannn'), 2, 5)).toBe(true);
    expect(await source.rangeEquals(24, utf8('PPPanamaaa'), 2, 6)).toBe(true);
  });

  if (factoryName === 'OneByteAtATimeSource') {
    it('rangeEqualsOnlyReadsUntilMismatch', async ({ source, feed }) => {
      await feed(PANAMA);
      expect(await source.rangeEquals(0, utf8('A man.'))).toBe(false);
      expect(source.buffer.readUtf8()).toBe('A man,');
    });
  }

  it('rangeEqualsArgumentValidation', async ({ source }) => {
    for (const [offset, bytesOffset, byteCount] of [[-1], [0, -1, 1], [0, 2, 1], [0, 0, -1], [0, 0, 2], [0, 1, 1]]) {
      expect(await source.rangeEquals(offset, utf8('A'), bytesOffset, byteCount)).toBe(false);
    }
  });
}

export function selectTests(it: SourceTest) {
  const optionsOf = (...texts: string[]) => Options.of(...texts.map(utf8));
  const hands = ['ROCK', 'SCISSORS', 'PAPER'];

  it('select', async ({ source, feed }) => {
    await feed('PAPER,SCISSORS,ROCK');
    for (const index of [2, 1, 0]) {
      expect(await source.select(optionsOf(...hands))).toBe(index);
      if (index > 0) expect(await source.readByte()).toBe(code(','));
    }
    expect(await source.exhausted()).toBe(true);
  });

  it('selectSpanningMultipleSegments', async ({ source, feed }) => {
    const prefix = new JavaRandom().nextBytes(SEGMENT + 10);
    const [a, bc, bd] = ['a', 'bc', 'bd'].map((suffix) => bufferOf(prefix, suffix).readByteString());
    const options = Options.of(a, bc, bd);
    await feed(bd, a, bc);
    for (const index of [2, 0, 1]) expect(await source.select(options)).toBe(index);
    expect(await source.exhausted()).toBe(true);
  });

  const selectTest = (name: string, options: string[], content: string, indexes: number[], rest: string) =>
    it(name, async ({ source, feed }) => {
      await feed(content);
      for (const index of indexes) expect(await source.select(optionsOf(...options))).toBe(index);
      expect(await source.readUtf8()).toBe(rest);
    });
  selectTest('selectNotFound', hands, 'SPOCK', [-1], 'SPOCK');
  selectTest('selectValuesHaveCommonPrefix', ['abcd', 'abce', 'abcc'], 'abccabcdabce', [2, 0, 1], '');
  selectTest('selectLongerThanSource', ['abcd', 'abce', 'abcc'], 'abc', [-1], 'abc');
  selectTest('selectReturnsFirstByteStringThatMatches', ['abcd', 'abc', 'abcde'], 'abcdef', [0], 'ef');
  selectTest('selectFromEmptySource', ['abc', 'def'], '', [-1], '');
  selectTest('selectNoByteStringsFromEmptySource', [], '', [-1], '');
}
