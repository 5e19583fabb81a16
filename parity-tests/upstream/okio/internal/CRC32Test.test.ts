import { CRC32 } from '../../../../okio/src/okio/internal/CRC32';
import { utf8 } from '../shared/fixtures';

describe('okio.internal.CRC32Test', () => {
  const HELLO_WORLD = 0x3b4c26d;
  let crc: CRC32;
  const update = (text: string, offset?: number, byteCount?: number) =>
    crc.update(utf8(text).toByteArray(), offset, byteCount);

  beforeEach(() => {
    crc = new CRC32();
  });

  test('happyPath', () => {
    update('hello world!');
    expect(crc.getValue()).toBe(HELLO_WORLD);
  });

  test('multipleUpdates', () => {
    for (const text of ['hello ', 'world!']) update(text);
    expect(crc.getValue()).toBe(HELLO_WORLD);
  });

  test('resetClearsState', () => {
    update('unused');
    crc.reset();
    for (const text of ['hello ', 'world!']) update(text);
    expect(crc.getValue()).toBe(HELLO_WORLD);
  });

  test('offsetAndByteCountAreHonored', () => {
    update('well hello there', 5, 6);
    update('city! world! universe!', 6, 6);
    expect(crc.getValue()).toBe(HELLO_WORLD);
  });

  test('emptyInput', () => {
    expect(crc.getValue()).toBe(0);
  });
});
