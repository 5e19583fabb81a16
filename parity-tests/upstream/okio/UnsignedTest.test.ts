import { Buffer, Unsigned } from '@okhttp-ts/okio';
import { bufferOf, hex } from './shared/fixtures';

describe('okio.UnsignedTest', () => {
  for (const [name, type, digits, values] of [
    ['Byte', 'UByte', 'fe0f', [254, 15]],
    ['Short', 'UShort', 'fffe000f', [65534, 15]],
    ['ShortLittleEndian', 'UShortLe', 'feff0f00', [65534, 15]],
    ['Int', 'UInt', 'fffffffe0000000f', [4294967294, 15]],
    ['IntLittleEndian', 'UIntLe', 'feffffff0f000000', [4294967294, 15]],
    ['Long', 'ULong', 'fffffffffffffffe000000000000000f', [18446744073709551614n, 15n]],
    ['LongLittleEndian', 'ULongLe', 'feffffffffffffff0f00000000000000', [18446744073709551614n, 15n]],
  ] as const) {
    const bytes = hex(digits);

    test(`writeUnsigned${name}`, () => {
      const buffer = new Buffer();
      for (const value of values) expect(Unsigned[`write${type}`](buffer, value as number)).toBe(buffer);
      expect(buffer.size).toBe(bytes.size);
      for (let i = 0; i < bytes.size; i++) expect(buffer.readByte()).toBe(bytes.getByte(i));
    });

    test(`readUnsigned${name}`, () => {
      const buffer = bufferOf(bytes);
      expect(Unsigned[`read${type}`](buffer)).toBe(values[0]);
      expect(buffer.size).toBe(bytes.size / 2);
      expect(Unsigned[`read${type}`](buffer)).toBe(values[1]);
      expect(buffer.size).toBe(0);
    });
  }
});
