import { EOFException, NumberFormatException } from '@okhttp-ts/okio';
import { assertFails } from '../../../support/assertions';
import { hex, SEGMENT } from './fixtures';
import type { Session, SourceTest } from './sourceSession';

const LONG_MAX = 2n ** 63n - 1n;
const LONG_MIN = -(2n ** 63n);

export function numberTests(it: SourceTest) {
  for (const [name, method, bytes, values] of [
    ['readBytes', 'readByte', 'abcd', [-0x55, -0x33]],
    ['readShort', 'readShort', 'abcdef01', [0xabcd - 0x10000, 0xef01 - 0x10000]],
    ['readShortLe', 'readShortLe', 'abcdef10', [0xcdab - 0x10000, 0x10ef]],
    ['readInt', 'readInt', 'abcdef0187654321', [-0x543210ff, -0x789abcdf]],
    ['readIntLe', 'readIntLe', 'abcdef1087654321', [0x10efcdab, 0x21436587]],
    ['readLong', 'readLong', 'abcdef10876543213647586912233445', [-0x543210ef789abcdfn, 0x3647586912233445n]],
    ['readLongLe', 'readLongLe', 'abcdef10876543213647586912233445', [0x2143658710efcdabn, 0x4534231269584736n]],
  ] as const) {
    it(name, async ({ source, feed }) => {
      await feed(hex(bytes));
      for (const value of values) expect(await source[method]()).toBe(value);
      expect(await source.exhausted()).toBe(true);
    });

    it(`${method}TooShortThrows`, async ({ source, feed }) => {
      await feed(hex(bytes).substring(1, bytes.length / 4));
      await assertFails(EOFException, () => source[method]());
    });
  }

  for (const [method, bytes, value] of [
    ['readShort', hex('abcd'), 0xabcd - 0x10000],
    ['readInt', hex('abcdef01'), -0x543210ff],
    ['readLong', hex('abcdef0187654321'), -0x543210fe789abcdfn],
  ] as const) {
    it(`${method}SplitAcrossMultipleSegments`, async ({ source, feed }) => {
      const padding = SEGMENT - bytes.size + 1;
      await feed('a'.repeat(padding), bytes);
      await source.skip(padding);
      expect(await source[method]()).toBe(value);
      expect(await source.exhausted()).toBe(true);
    });
  }

  const readsHex = (cases: [string, bigint][]) => async (session: Session) => {
    for (const [text, value] of cases) {
      await session.feed(text);
      expect(await session.source.readHexadecimalUnsignedLong()).toBe(value);
    }
  };
  it(
    'longHexString',
    readsHex([
      ['8000000000000000', LONG_MIN],
      ['fffffffffffffffe', -2n],
      ['FFFFFFFFFFFFFFFe', -2n],
      ['ffffffffffffffff', -1n],
      ['FFFFFFFFFFFFFFFF', -1n],
      ['0000000000000000', 0n],
      ['0000000000000001', 1n],
      ['7999999999999999', 0x7999999999999999n],
      ['FF', 255n],
    ]),
  );
  it(
    'hexStringWithManyLeadingZeros',
    readsHex([
      ['00000000000000001', 1n],
      ['0000000000000000ffffffffffffffff', -1n],
      ['00000000000000007fffffffffffffff', LONG_MAX],
      ['0'.repeat(SEGMENT + 1) + '1', 1n],
    ]),
  );
  it('longHexStringAcrossSegment', async ({ source, feed }) => {
    await feed('a'.repeat(SEGMENT - 8), 'F'.repeat(16));
    await source.skip(SEGMENT - 8);
    expect(await source.readHexadecimalUnsignedLong()).toBe(-1n);
  });

  const readsDecimal = (texts: string[]) => async (session: Session) => {
    for (const text of texts) {
      await session.feed(text, 'zzz');
      expect(await session.source.readDecimalLong()).toBe(BigInt(text));
      expect(await session.source.readUtf8()).toBe('zzz');
    }
  };
  const zeros = '0'.repeat(16);
  it('longDecimalString', readsDecimal([`${LONG_MIN}`, '-1', '0', '1', `${LONG_MAX}`, '00000001', '-000001']));
  it(
    'decimalStringWithManyLeadingZeros',
    readsDecimal([`${zeros}1`, `${zeros}${LONG_MAX}`, `-${zeros}${-LONG_MIN}`, '0'.repeat(SEGMENT + 1) + '1']),
  );
  it('longDecimalStringAcrossSegment', async ({ source, feed }) => {
    await feed('a'.repeat(SEGMENT - 8), '1234567890123456zzz');
    await source.skip(SEGMENT - 8);
    expect(await source.readDecimalLong()).toBe(1234567890123456n);
    expect(await source.readUtf8()).toBe('zzz');
  });

  for (const [name, text, message] of [
    ['longHexStringTooLongThrows', 'f'.repeat(17), null],
    ['longHexStringTooShortThrows', ' ', 'Expected leading [0-9a-fA-F] character but was 0x20'],
    ['longDecimalStringTooLongThrows', '12345678901234567890', null],
    ['longDecimalStringTooHighThrows', `${LONG_MAX + 1n}`, null],
    ['longDecimalStringTooLowThrows', `${LONG_MIN - 1n}`, null],
    ['longDecimalStringTooShortThrows', ' ', "Expected a digit or '-' but was 0x20"],
  ] as const) {
    it(name, async ({ source, feed }) => {
      await feed(text);
      const read = () => (name.includes('Hex') ? source.readHexadecimalUnsignedLong() : source.readDecimalLong());
      await assertFails(NumberFormatException, read, message ?? `Number too large: ${text}`);
    });
  }
  it('longHexEmptySourceThrows', ({ source }) => assertFails(EOFException, () => source.readHexadecimalUnsignedLong()));
  it('longDecimalEmptyThrows', ({ source }) => assertFails(EOFException, () => source.readDecimalLong()));

  it('codePoints', async ({ source, feed }) => {
    for (const [bytes, codePoint] of Object.entries({ '7f': 0x7f, dfbf: 0x7ff, efbfbf: 0xffff, f48fbfbf: 0x10ffff })) {
      await feed(hex(bytes));
      expect(await source.readUtf8CodePoint()).toBe(codePoint);
    }
  });
}
