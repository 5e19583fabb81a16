import { Buffer, IllegalStateException, Okio } from '@okhttp-ts/okio';
import { once } from 'node:events';
import { assertFails } from '../../support/assertions';
import { bufferOf, SEGMENT, take } from './shared/fixtures';
import { realBufferedSourceTests } from './shared/realBufferedSource';

describe('okio.BufferedSourceJavaTest', () => {
  // A `Readable` reads ahead by its high-water mark, where an `InputStream` does by one segment.
  test('inputStreamTracksSegments', async () => {
    const data = bufferOf('a', 'b'.repeat(SEGMENT), 'c');
    const input = Okio.buffer(data).inputStream();
    expect(input.readableLength).toBe(0);
    expect(data.size).toBe(SEGMENT + 2);
    for (const [text, available] of [
      ['a', SEGMENT + 1],
      ['b'.repeat(SEGMENT - 1), 2],
      ['b', 1],
      ['c', 0],
    ] as const) {
      expect(await take(input, text.length)).toBe(text);
      expect(input.readableLength).toBe(available);
    }
    expect(await take(input)).toBeNull();
    expect(data.size).toBe(0);
  });

  test('inputStreamCloses', async () => {
    const source = Okio.buffer(new Buffer());
    await once(source.inputStream().destroy(), 'close');
    await assertFails(IllegalStateException, () => source.require(1), 'closed');
  });

  realBufferedSourceTests();
});
