import { ByteString, IllegalArgumentException } from '@okhttp-ts/okio';
import { assertThrows } from '../../support/assertions';

describe('okio.ByteStringHexTest', () => {
  const CAFEBABE = ByteString.of(-54, -2, -70, -66);
  const refuses = (text: string, ignoreWhitespace?: boolean, message?: string) =>
    assertThrows(IllegalArgumentException, () => ByteString.decodeHex(text, ignoreWhitespace), message);

  test('encodeHex', () => {
    expect(ByteString.of(0, 1, 2).hex()).toBe('000102');
  });

  test('decodeHex', () => {
    for (const lenient of [undefined, true]) expect(ByteString.decodeHex('CAFEBABE', lenient)).toEqual(CAFEBABE);
  });

  test('decodeHexIgnoreWhitespace', () => {
    for (const text of [' C\tA\rFE\n B   AB\t\tE\r\n', 'C            AFEBAB            E']) {
      refuses(text, false);
      expect(ByteString.decodeHex(text, true)).toEqual(CAFEBABE);
    }
  });

  test('decodeHexOddNumberOfChars', () => {
    refuses('aaa', undefined, 'Unexpected hex string: aaa');
    for (const text of ['aa a', 'aaa']) refuses(text, true, 'Expected an even number of hex digits but was: 3');
  });

  test('decodeHexInvalidChar', () => {
    for (const lenient of [undefined, true]) refuses('a\0', lenient, 'Unexpected hex digit: \0');
  });
});
