import { Buffer, type BufferedSource, EOFException, IllegalArgumentException, Okio } from '@okhttp-ts/okio';
import { assertFails } from '../../support/assertions';
import { forEachParameter, oneByteAtATime, SEGMENT, utf8 } from './shared/fixtures';

const FACTORIES: Record<string, (data: Buffer) => BufferedSource> = {
  BasicBuffer: (data) => data,
  Buffered: (data) => Okio.buffer(data),
  SlowBuffered: (data) => Okio.buffer(oneByteAtATime(data)),
};

describe('okio.ReadUtf8LineTest', () => {
  forEachParameter(FACTORIES, (it, create) => {
    const open = (text: string) => create(new Buffer().writeUtf8(text));
    const expectLines = async (source: BufferedSource, ...lines: string[]) => {
      for (const line of lines) expect(await source.readUtf8LineStrict()).toBe(line);
    };
    const expectNoLine = (source: BufferedSource, limit: number | undefined, reported: number, content: string) =>
      assertFails(
        EOFException,
        () => source.readUtf8LineStrict(limit),
        `\\n not found: limit=${reported} content=${utf8(content).hex()}…`,
      );

    it('readLines', async () => {
      const source = open('abc\ndef\n');
      await expectLines(source, 'abc', 'def');
      await expectNoLine(source, undefined, 0, '');
    });

    it('readUtf8LineStrictWithLimits', async () => {
      for (const length of [1, SEGMENT - 2, SEGMENT - 1, SEGMENT, SEGMENT * 10]) {
        const line = 'a'.repeat(length);
        for (const rest of ['\n', `\n${line}`, '\r\n', `\r\n${line}`]) {
          expect(await open(line + rest).readUtf8LineStrict(length)).toBe(line);
        }
      }
    });

    it('readUtf8LineStrictNoBytesConsumedOnFailure', async () => {
      const source = open('abc\n');
      await assertFails(EOFException, () => source.readUtf8LineStrict(2), /^\\n not found: limit=2 content=61626/);
      expect(await source.readUtf8LineStrict(3)).toBe('abc');
    });

    it('readUtf8LineStrictEmptyString', async () => {
      const source = open('\r\nabc');
      expect(await source.readUtf8LineStrict(0)).toBe('');
      expect(await source.readUtf8()).toBe('abc');
    });

    it('readUtf8LineStrictNonPositive', () =>
      assertFails(IllegalArgumentException, () => open('\r\n').readUtf8LineStrict(-1)));

    it('eofExceptionProvidesLimitedContent', () => {
      const shown = 'aaaaaaaabbbbbbbbccccccccdddddddd';
      return expectNoLine(open(`${shown}e`), undefined, 33, shown);
    });

    it('newlineAtEnd', async () => {
      for (const source of [open('abc\n'), open('abc\r\n')]) {
        expect(await source.readUtf8LineStrict(3)).toBe('abc');
        expect(await source.exhausted()).toBe(true);
      }
      for (const text of ['abc\r', 'abc']) await expectNoLine(open(text), 3, 3, text);
    });

    it('emptyLines', async () => {
      const source = open('\n\n\n');
      await expectLines(source, '', '', '');
      expect(await source.exhausted()).toBe(true);
    });

    it('crDroppedPrecedingLf', () => expectLines(open('abc\r\ndef\r\nghi\rjkl\r\n'), 'abc', 'def', 'ghi\rjkl'));

    for (const ending of ['', '\n']) {
      it(`bufferedReaderCompatible${ending && 'WithTrailingNewline'}`, async () => {
        const source = open(`abc\ndef${ending}`);
        for (const line of ['abc', 'def', null]) expect(await source.readUtf8Line()).toBe(line);
      });
    }
  });
});
