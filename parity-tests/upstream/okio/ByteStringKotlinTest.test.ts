import { ByteString } from '@okhttp-ts/okio';
import { arrayToByteStringTest } from './shared/byteString';
import { hex, inputStreamOf, utf8 } from './shared/fixtures';

describe('okio.ByteStringKotlinTest', () => {
  const eight = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8);

  arrayToByteStringTest();

  test('arraySubsetToByteString', () => {
    expect(ByteString.of(eight, 1, 2)).toEqual(hex('0203'));
  });

  test('byteBufferToByteString', () => {
    expect(ByteString.of(new Uint8Array(eight.buffer, 0, 4))).toEqual(hex('01020304'));
  });

  test('stringEncodeByteStringDefaultCharset', () => {
    expect(ByteString.encodeString('a🍩c')).toEqual(utf8('a🍩c'));
  });

  test('streamReadByteString', async () => {
    expect(await ByteString.read(inputStreamOf(eight), 4)).toEqual(hex('01020304'));
  });

  test('substring', () => {
    for (const [begin, end] of [[], [undefined, 3], [3], [1, 5]]) {
      expect(utf8('abcdef').substring(begin, end)).toEqual(utf8('abcdef'.slice(begin, end)));
    }
  });
});
