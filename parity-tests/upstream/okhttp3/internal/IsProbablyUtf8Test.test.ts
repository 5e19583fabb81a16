import { Buffer, Okio, type Source, Timeout } from '@okhttp-ts/okio';
import { isProbablyUtf8 } from '../../../../okhttp/src/okhttp3/internal/IsProbablyUtf8';

describe('okhttp3.internal.IsProbablyUtf8Test', () => {
  test('isProbablyUtf8', async () => {
    for (const text of ['', 'abc', 'new\r\nlines', 'white\t space', 'Слава Україні!']) {
      expect(await isProbablyUtf8(new Buffer().writeUtf8(text), 16)).toBe(true);
    }
    for (const byte of [0x80, 0x00, 0xc0])
      expect(await isProbablyUtf8(new Buffer().writeByte(byte), 16)).toBe(byte === 0x80);
  });

  test('doesNotConsumeBuffer', async () => {
    const text = 'hello '.repeat(1024);
    const buffer = new Buffer().writeUtf8(text);
    expect(await isProbablyUtf8(buffer, 100)).toBe(true);
    expect(buffer.readUtf8()).toBe(text);
  });

  test('doesNotReadEntireSource', async () => {
    const endless: Source = {
      read: (sink, byteCount) => (sink.writeUtf8('a'.repeat(byteCount)), byteCount),
      timeout: () => Timeout.NONE,
      close() {},
    };
    for (const limit of [1, 1024, 1024 * 1024]) expect(await isProbablyUtf8(Okio.buffer(endless), limit)).toBe(true);
  });
});
