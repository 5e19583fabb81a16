import {
  Buffer,
  ByteString,
  IllegalArgumentException,
  IllegalStateException,
  Okio,
  Options,
  Pipe,
} from '@okhttp-ts/okio';
import { constants } from 'node:buffer';
import { PassThrough } from 'node:stream';
import { assertFails, assertThrows } from '../../parity-tests/support/assertions';
import { bufferOf, segmentSizes, sourceOf } from '../../parity-tests/upstream/okio/shared/fixtures';

const MIB = new Uint8Array(1024 * 1024);

/** One array many times over, which takes no memory. */
function huge(mebibytes: number): Buffer {
  const buffer = new Buffer();
  for (let i = 0; i < mebibytes; i++) buffer.borrow(MIB);
  return buffer;
}

describe('more than a value can hold', () => {
  const tooLong = new RegExp(`^byteCount: \\d+ \\(a string holds at most ${constants.MAX_STRING_LENGTH}\\)$`);

  test('is refused before anything is consumed', () => {
    const buffer = huge(2049);
    assertThrows(IllegalArgumentException, () => buffer.readUtf8(), tooLong);
    assertThrows(IllegalArgumentException, () => buffer.snapshot(2 ** 30).utf8(), tooLong);
    for (const method of ['readByteArray', 'readByteString'] as const) {
      assertThrows(
        IllegalArgumentException,
        () => buffer[method](),
        'byteCount: 2148532224 (an array holds at most 2147483647)',
      );
    }
    expect(buffer.toString()).toMatch(/^\[size=2148532224 hex=0{128}…]$/);
  });

  test('stops the reading of an endless source', async () => {
    const source = Okio.buffer(sourceOf((sink) => huge(1).readAll(sink)));
    await assertFails(IllegalArgumentException, () => source.readUtf8(2 ** 30), tooLong);
    expect(source.buffer.size).toBe(0);
    await assertFails(IllegalArgumentException, () => source.readUtf8(), tooLong);
    expect(source.buffer.size).toBeLessThanOrEqual(constants.MAX_STRING_LENGTH + MIB.length);
  });

  test('can still be compared', () => {
    const [a, b] = [huge(2049), huge(2049)];
    expect(a.equals(b)).toBe(true);
    expect(a.writeByte(1).equals(b.writeByte(2))).toBe(false);
  });
});

test.each<[string, (buffer: Buffer) => unknown]>([
  ['b', (it) => it.writeByte('a' as never)],
  ['s', (it) => it.writeShortLe(undefined as never)],
  ['i', (it) => it.writeInt(1n as never)],
  ['v', (it) => it.writeLong(0.5)],
  ['string', (it) => it.writeUtf8(7 as never)],
  ['charset', (it) => it.writeString('a', 'utf8' as never)],
  ['charset', (it) => it.readString('utf8' as never)],
  ['source', (it) => it.write('text' as never)],
  ['source', (it) => it.writeAll(new PassThrough() as never)],
  ['sink', (it) => it.readAll(new PassThrough() as never)],
  ['out', (it) => it.copyTo([] as never)],
  ['byteCount', (it) => it.write(bufferOf('a') as never)],
  ['byteCount', (it) => it.write(Okio.buffer(bufferOf('a')) as never)],
  ['byteCount', (it) => it.read(new Buffer() as never)],
  ['byteCount', (it) => it.skip(1.5)],
  ['byteCount', (it) => it.readUtf8(NaN)],
  ['offset', (it) => it.getByte(0.5)],
  ['target', (it) => it.indexOf('a' as never)],
  ['options', (it) => it.select(['a'] as never)],
  ['option', () => Options.of('a' as never)],
  ['key', (it) => it.hmacSha256('secret' as never)],
  ['data', () => ByteString.of('abc' as never)],
  ['other', (it) => it.snapshot().startsWith('a' as never)],
])('a wrong %s is a TypeError that leaves the buffer as it was', (name, misuse) => {
  const buffer = bufferOf('abc');
  assertThrows(TypeError, () => misuse(buffer), new RegExp(`^${name} must be `));
  expect([segmentSizes(buffer), buffer.readUtf8()]).toEqual([[3], 'abc']);
});

test.each(['readUtf8', 'readUtf8Line', 'exhausted'] as const)(
  'closing during %s does not look like the end',
  async (method) => {
    let end = (_: number) => {};
    const source = Okio.buffer({ ...sourceOf(() => new Promise((resolve) => (end = resolve))), close: () => end(-1) });
    await Promise.all([assertFails(IllegalStateException, () => source[method](), 'closed'), source.close()]);
  },
);

test("closing a pipe's source fails its pending read", async () => {
  const { source } = new Pipe(1);
  await Promise.all([assertFails(IllegalStateException, () => source.read(new Buffer(), 1), 'closed'), source.close()]);
});

test('a number that is too large is left unread', () => {
  const buffer = bufferOf('9'.repeat(20));
  for (const method of ['readDecimalLong', 'readHexadecimalUnsignedLong'] as const) {
    expect(() => buffer[method]()).toThrow('Number too large');
  }
  expect(buffer.size).toBe(20);
});

test('shrinking a buffer and writing again leaves an earlier snapshot alone', () => {
  const buffer = bufferOf('abcdef');
  const snapshot = buffer.snapshot();
  const cursor = buffer.readAndWriteUnsafe();
  cursor.resizeBuffer(3);
  cursor.close();
  expect([buffer.writeUtf8('XYZ').readUtf8(), snapshot.utf8()]).toEqual(['abcXYZ', 'abcdef']);
});
