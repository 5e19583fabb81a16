import { Buffer, EOFException, IllegalArgumentException, IOException, Okio, type Source } from '@okhttp-ts/okio';
import { assertFails, assertThrows } from '../../support/assertions';
import { bufferOf, forEachParameter } from './shared/fixtures';

const letters = (count: number) => bufferOf('abcdefghijklmnopqr'.slice(0, count));

/** Reads ten bytes at a time. An empty text stands for the end. */
async function expectReads(source: Source, ...texts: string[]) {
  for (const text of texts) {
    const target = new Buffer();
    expect(await source.read(target, 10)).toBe(text.length || -1);
    expect(target.readUtf8()).toBe(text);
  }
}

/** The first failing read still yields `last`, and the next fails in the same way. */
async function expectFailures(source: Source, type: typeof IOException, message: string, last = '') {
  for (const text of [last, '']) {
    const target = new Buffer();
    await assertFails(type, () => source.read(target, 10), message);
    expect(target.readUtf8()).toBe(text);
  }
}

describe('okio.LimitSourceTest', () => {
  const TEN = 'abcdefghij';

  forEachParameter({ false: false, true: true }, (it, strict) => {
    it('happyPath', () => expectReads(Okio.limit(letters(16), 16, strict), TEN, 'klmnop', ''));

    it('delegateTooShort', async () => {
      const source = Okio.limit(letters(14), 16, strict);
      await expectReads(source, TEN, 'klmn');
      await expectFailures(source, EOFException, 'expected 16 bytes but got 14');
    });

    it('byteCountNotNegative', () =>
      assertThrows(IllegalArgumentException, () => Okio.limit(new Buffer(), -2, strict), 'byteCount < 0: -2'));
  });

  test('delegateTooLong', () => expectReads(Okio.limit(letters(18), 16), TEN, 'klmnop', ''));
  test('delegateTooLongFencepost', () => expectReads(Okio.limit(letters(16), 10), TEN, ''));

  test.each([
    ['delegateTooLongThrowIfSourceIsLonger', 18, 16, [TEN], 'klmnop'],
    ['delegateTooLongThrowIfSourceIsLongerFencepost', 16, 10, [TEN], ''],
    ['zeroByteTargetThrowIfSourceIsLonger', 7, 0, [], ''],
  ])('%s', async (_, size, limit, reads, last) => {
    const source = Okio.limit(letters(size), limit, true);
    await expectReads(source, ...reads);
    await expectFailures(source, IOException, `expected ${limit} bytes but got ${limit + 1}`, last);
  });

  test('zeroByteTarget', async () => {
    const data = letters(7);
    await expectReads(Okio.limit(data, 0), '');
    expect(data.readUtf8()).toBe('abcdefg');
  });
});
