import { Buffer, IndexOutOfBoundsException } from '@okhttp-ts/okio';
import type { Writable } from 'node:stream';
import { assertThrows } from '../../support/assertions';
import { bufferOf } from './shared/fixtures';

describe('okio.BufferKotlinTest', () => {
  test('get', () => {
    const buffer = bufferOf('abc');
    expect([0, 1, 2].map((pos) => buffer.getByte(pos))).toEqual([97, 98, 99]);
    for (const pos of [-1, 3]) assertThrows(IndexOutOfBoundsException, () => buffer.getByte(pos));
  });

  test.each<[string, (source: Buffer, out: Writable) => unknown, string, string]>([
    ['copyToOutputStream', (source, out) => source.copyTo(out), 'party', 'party'],
    ['copyToOutputStreamWithOffset', (source, out) => source.copyTo(out, 2), 'rty', 'party'],
    ['copyToOutputStreamWithByteCount', (source, out) => source.copyTo(out, undefined, 3), 'par', 'party'],
    ['copyToOutputStreamWithOffsetAndByteCount', (source, out) => source.copyTo(out, 1, 3), 'art', 'party'],
    ['writeToOutputStream', (source, out) => source.writeTo(out), 'party', ''],
    ['writeToOutputStreamWithByteCount', (source, out) => source.writeTo(out, 3), 'par', 'ty'],
  ])('%s', async (_, transfer, received, kept) => {
    const [source, target] = [bufferOf('party'), new Buffer()];
    await transfer(source, target.outputStream());
    expect(target.readUtf8()).toBe(received);
    expect(source.readUtf8()).toBe(kept);
  });
});
