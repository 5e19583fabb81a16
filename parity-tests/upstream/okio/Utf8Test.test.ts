import { Buffer, EOFException, IllegalArgumentException } from '@okhttp-ts/okio';
import { assertThrows } from '../../support/assertions';
import { bufferOf, hex, SEGMENT } from './shared/fixtures';
import { REPLACEMENT, surrogateTest, utf8Tests } from './shared/utf8';

describe('okio.Utf8Test', () => {
  utf8Tests();
  surrogateTest('highSurrogateLowSurrogate', ['\udc00\ud800', '3f3f', 'edb080eda080']);

  test('multipleSegmentString', () => {
    const text = 'a'.repeat(SEGMENT * 2 + 1);
    expect(bufferOf(text)).toEqual(bufferOf(new TextEncoder().encode(text)));
  });

  test('stringSpansSegments', () => {
    const parts = ['a'.repeat(SEGMENT - 1), 'bb', 'c'.repeat(SEGMENT - 1)];
    expect(bufferOf(...parts).readUtf8()).toBe(parts.join(''));
  });

  test('readEmptyBufferThrowsEofException', () => {
    assertThrows(EOFException, () => new Buffer().readUtf8CodePoint());
  });

  test('readMissingContinuationBytesThrowsEofException', () => {
    const buffer = bufferOf(hex('df'));
    assertThrows(EOFException, () => buffer.readUtf8CodePoint());
    expect(buffer.size).toBe(1);
  });

  test.each([
    ['readLeadingContinuationByteReturnsReplacementCharacter', ['bf'], [REPLACEMENT]],
    ['readTooLargeCodepointReturnsReplacementCharacter', ['f888808080'], Array(5).fill(REPLACEMENT)],
    ['readNonContinuationBytesReturnsReplacementCharacter', ['df20'], [REPLACEMENT, 0x20]],
    ['readCodePointBeyondUnicodeMaximum', ['f4908080'], [REPLACEMENT]],
    ['readSurrogateCodePoint', ['eda080', 'edbfbf'], [REPLACEMENT]],
    ['readOverlongCodePoint', ['c080'], [REPLACEMENT]],
  ])('%s', (_, inputs, codePoints) => {
    for (const digits of inputs) {
      const buffer = bufferOf(hex(digits));
      for (const codePoint of codePoints) expect(buffer.readUtf8CodePoint()).toBe(codePoint);
      expect(buffer.exhausted()).toBe(true);
    }
  });

  test('writeCodePointBeyondUnicodeMaximum', () => {
    const write = () => new Buffer().writeUtf8CodePoint(0x110000);
    assertThrows(IllegalArgumentException, write, 'Unexpected code point: 0x110000');
  });
});
