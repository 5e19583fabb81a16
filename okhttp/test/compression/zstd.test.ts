import zlib from 'node:zlib';
import { EOFException, IOException } from '@okhttp-ts/okhttp';
import { Zstd } from '@okhttp-ts/okhttp/zstd';
import { assertFails } from '../../../parity-tests/support/assertions';
import { NativeDecoder } from '../../src/okhttp3/zstd/internal/NativeDecoder';
import { Xxh64 } from '../../src/okhttp3/zstd/internal/Xxh64';
import { decode, SQUARES, ZSTD_SQUARES, zstdBlock, zstdHeader } from './fixture';

const hasNative = 'createZstdDecompress' in zlib;
const zstd = (...parts: Uint8Array[]) => decode(Zstd, Buffer.concat(parts));
const refuses = (reason: string | null, ...parts: Uint8Array[]) =>
  assertFails(
    IOException,
    () => zstd(...parts),
    reason ? `zstd decompress failed: ${reason}` : /^zstd decompress failed/,
  );
const raw = (text: string, last = true) => zstdBlock('raw', Buffer.from(text), last);

afterEach(() => jest.restoreAllMocks());

describe.each(hasNative ? ['node:zlib', 'fzstd'] : ['fzstd'])('with %s', (decoder) => {
  beforeEach(() => {
    if (decoder === 'fzstd') jest.spyOn(NativeDecoder, 'create').mockReturnValue(null);
  });

  test('frames follow each other, and skippable ones are passed over', async () => {
    const skippable = Buffer.from('5e2a4d1803000000010203', 'hex');
    const frames = [skippable, ZSTD_SQUARES, zstdHeader(), raw(''), skippable, zstdHeader(), raw('!'), ZSTD_SQUARES];
    expect(await zstd(...frames, skippable)).toBe(`${SQUARES}!${SQUARES}`);
  });

  test('a stream that stops between blocks is truncated', async () => {
    await assertFails(EOFException, () => zstd(zstdHeader(), raw('a', false)), 'EOF before end of stream');
  });

  test('the checksum is verified', async () => {
    await refuses("Restored data doesn't match checksum", ZSTD_SQUARES.subarray(0, -4), Buffer.alloc(4));
  });

  test('the declared size is verified', async () => {
    const declaringThree = Buffer.from('28b52ffd2003', 'hex');
    expect(await zstd(declaringThree, raw('abc'))).toBe('abc');
    await refuses(null, declaringThree, raw('ab'));
    await refuses(null, declaringThree, raw('ab', false), raw('cd'));
  });

  test('the window is limited to 128 MiB', async () => {
    await refuses('Frame requires too much memory for decoding', zstdHeader(28), raw('a'));
  });

  test('a dictionary is refused', async () => {
    await refuses('Dictionary mismatch', Buffer.from('28b52ffd010007', 'hex'), raw('a'));
  });

  test('a block may not exceed 128 KiB', async () => {
    await refuses('Data corruption detected', zstdHeader(21), zstdBlock('repeat', Buffer.of(0), true, 128 * 1024 + 1));
  });

  /** The literal `a`, then sequences that all have these codes. */
  const copying = (count: number[], offsetCode: number, matchCode: number, bits: number[]) =>
    zstdBlock('compressed', Buffer.of(0x08, 0x61, ...count, 0x54, 1, offsetCode, matchCode, ...bits), true);

  test('a copy may not start before the content', async () => {
    expect(await zstd(zstdHeader(), copying([1], 2, 0, [0b100]))).toBe('aaaa');
    await refuses(null, zstdHeader(), copying([1], 2, 0, [0b101]));
  });

  test('a few bytes that ask for gigabytes of copying fail at once', async () => {
    await refuses(null, zstdHeader(), copying([255, 255, 255], 0, 52, [1]));
  });
});

test('XXH64 gives the reference values, however the input is divided', () => {
  const digest = (...pieces: string[]) => {
    const hash = new Xxh64();
    for (const piece of pieces) hash.update(Buffer.from(piece));
    return hash.digest();
  };
  expect(digest()).toBe(0xef46db3751d8e999n);
  expect(digest('a', 'bc')).toBe(0x44bc2cf5ad770999n);
  expect(digest(...SQUARES.split(/(?<=\n)/)) & 0xffffffffn).toBe(
    BigInt(ZSTD_SQUARES.readUInt32LE(ZSTD_SQUARES.length - 4)),
  );
});
