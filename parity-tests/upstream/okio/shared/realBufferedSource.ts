import { Buffer, EOFException, IllegalStateException, IOException, Okio } from '@okhttp-ts/okio';
import { assertFails } from '../../../support/assertions';
import { bufferOf, code, oneByteAtATime, SEGMENT, take } from './fixtures';
import { segmentBySegmentTest } from './realBufferedSink';

/** What `BufferedSourceJavaTest` and `CommonRealBufferedSourceTest` have in common. */
export function realBufferedSourceTests() {
  test('indexOfStopsReadingAtLimit', async () => {
    const data = bufferOf('abcdef');
    const source = Okio.buffer(oneByteAtATime(data));
    expect(data.size).toBe(6);
    expect(await source.indexOf(code('e'), 0, 4)).toBe(-1);
    expect(data.size).toBe(2);
  });

  const [a, b] = ['a'.repeat(SEGMENT), 'b'.repeat(SEGMENT)];
  for (const [name, method, before, after] of [
    ['requireTracksBufferFirst', 'require', ['aa', 'bb'], ['aa', 'bb']],
    ['requireIncludesBufferBytes', 'require', ['a', 'b'], ['ab', '']],
    ['requireReadsOneSegmentAtATime', 'require', ['', a + b], [a, b]],
    ['skipReadsOneSegmentAtATime', 'skip', ['', a + b], [a.slice(2), b]],
    ['skipTracksBufferFirst', 'skip', ['aa', 'bb'], ['', 'bb']],
  ] as const) {
    test(name, async () => {
      const data = bufferOf(before[1]);
      const source = Okio.buffer(data);
      source.buffer.writeUtf8(before[0]);
      await source[method](2);
      expect(source.buffer.readUtf8()).toBe(after[0]);
      expect(data.readUtf8()).toBe(after[1]);
    });
  }

  test('requireInsufficientData', async () => {
    await assertFails(EOFException, () => Okio.buffer(bufferOf('a')).require(2));
  });

  test('operationsAfterClose', async () => {
    const source = Okio.buffer(new Buffer());
    await source.close();
    await assertFails(IllegalStateException, () => source.indexOf(1));
    await assertFails(IllegalStateException, () => source.skip(1));
    await assertFails(IllegalStateException, () => source.readByte());
    await assertFails(IllegalStateException, () => source.readByteString(10));
    for (const size of [1, 10]) await assertFails(IOException, () => take(source.inputStream(), size), 'closed');
  });

  segmentBySegmentTest('readAllReadsOneSegmentAtATime', (source, sink) => Okio.buffer(source).readAll(sink));
}
