import { Buffer, ByteString, IllegalArgumentException, Utf8 } from '@okhttp-ts/okio';
import { assertThrows } from '../../../support/assertions';
import { bufferedSinkOf, bufferOf, hex, utf8 } from './fixtures';

export const REPLACEMENT = 0xfffd;

/** Checks every way of encoding `string`. */
export async function expectEncoded(string: string, digits: string) {
  expect(utf8(string).hex()).toBe(digits);
  expect(ByteString.encodeString(string).hex()).toBe(digits);
  expect(bufferOf(string).readByteString().hex()).toBe(digits);
  expect([Utf8.size(string), Utf8.size(string, 0, string.length)]).toEqual([digits.length / 2, digits.length / 2]);

  const data = new Buffer();
  for (const character of string) data.writeUtf8CodePoint(character.codePointAt(0)!);
  expect(data.readByteString().hex()).toBe(digits);

  for (const sink of [data, bufferedSinkOf(data)]) {
    for (const pieces of [[`abc${string}xyz`], `abc${string}xyz`.split('')]) {
      const appendable = sink.utf8Appendable();
      for (const piece of pieces) appendable.append(piece);
      await sink.emit();
      expect(data.readByteString().hex()).toBe(`616263${digits}78797a`);
    }
  }
}

export function expectDecoded(digits: string, ...codePoints: number[]) {
  const buffer = bufferOf(hex(digits));
  // Trailing text keeps a sequence that is cut short from looking like one that has yet to arrive.
  buffer.writeUtf8('....');
  for (const codePoint of codePoints) expect(buffer.readUtf8CodePoint()).toBe(codePoint);
  expect(buffer.readUtf8()).toBe('....');
}

/** What `Utf8Test` and `Utf8KotlinTest` have in common. */
export function utf8Tests() {
  for (const [name, characters] of Object.entries({
    oneByteCharacters: { '00': 0x00, '20': 0x20, '7e': 0x7e, '7f': 0x7f },
    twoByteCharacters: { c280: 0x80, c3bf: 0xff, c480: 0x100, dfbf: 0x7ff },
    threeByteCharacters: {
      e0a080: 0x800,
      e0bfbf: 0xfff,
      e18080: 0x1000,
      e1bfbf: 0x1fff,
      ed8080: 0xd000,
      ed9fbf: 0xd7ff,
      ee8080: 0xe000,
      eebfbf: 0xefff,
      ef8080: 0xf000,
      efbfbf: 0xffff,
    },
    fourByteCharacters: { f0908080: 0x10000, f48fbfbf: 0x10ffff },
  })) {
    test(name, async () => {
      for (const [digits, codePoint] of Object.entries(characters)) {
        await expectEncoded(String.fromCodePoint(codePoint), digits);
        expectDecoded(digits, codePoint);
      }
    });
  }

  surrogateTest('danglingHighSurrogate', ['\ud800', '3f', 'eda080']);
  surrogateTest('lowSurrogateWithoutHighSurrogate', ['\udc00', '3f', 'edb080']);
  surrogateTest(
    'highSurrogateFollowedByNonSurrogate',
    ['\ud800a', '3f61', 'f09061'],
    ['\ud800\ue000', '3fee8080', 'f090ee8080'],
  );
  surrogateTest('doubleLowSurrogate', ['\udc00\udc00', '3f3f', 'edb080edb080']);
  surrogateTest('doubleHighSurrogate', ['\ud800\ud800', '3f3f', 'eda080eda080']);
  surrogateTest(
    'writeSurrogateCodePoint',
    ['\ud7ff', 'ed9fbf', 'ed9fbf'],
    ['\ud800', '3f', 'eda080'],
    ['\udfff', '3f', 'edbfbf'],
    ['\ue000', 'ee8080', 'ee8080'],
  );

  const word = 'təˈranəˌsôr';
  test('size', () => {
    for (const [string, size] of Object.entries({ '': 0, abc: 3, [word]: 16 })) expect(Utf8.size(string)).toBe(size);
  });

  test('sizeWithBounds', () => {
    expect(Utf8.size('', 0, 0)).toBe(0);
    for (const end of [0, 2, 3]) expect(Utf8.size('abc', 0, end)).toBe(end);
    expect(Utf8.size('abc', 1, 2)).toBe(1);
    expect(Utf8.size(word, 0, 11)).toBe(16);
    expect(Utf8.size(word, 3, 7)).toBe(5);
  });

  test('sizeBoundsCheck', () => {
    assertThrows(TypeError, () => Utf8.size(null as never, 0, 0));
    assertThrows(IllegalArgumentException, () => Utf8.size('abc', -1, 2));
    assertThrows(IllegalArgumentException, () => Utf8.size('abc', 2, 1));
    assertThrows(IllegalArgumentException, () => Utf8.size('abc', 1, 4));
  });
}

/** Each case is a string, its encoding, and malformed bytes that decode to it with its lone surrogates replaced. */
export function surrogateTest(name: string, ...cases: [string, string, string][]) {
  test(name, async () => {
    for (const [string, encoded, malformed] of cases) {
      await expectEncoded(string, encoded);
      expectDecoded(malformed, ...[...string.toWellFormed()].map((c) => c.codePointAt(0)!));
      expect(hex(malformed).utf8()).toBe(string.toWellFormed());
    }
  });
}
