import { Buffer, ByteString, HashingSource, IllegalArgumentException, Okio } from '@okhttp-ts/okio';
import { assertThrows } from '../../support/assertions';
import { bufferOf, code, SEGMENT } from './shared/fixtures';
import { ALGORITHMS, HASHES_OF_ABC, HMAC_KEY, RANDOM_32K, SHA256_OF_DEF, SHA256_OF_RANDOM_32K } from './shared/hashes';

describe('okio.HashingSourceTest', () => {
  test.each(ALGORITHMS)('%s', async (algorithm) => {
    const source = HashingSource[algorithm](bufferOf('abc'), HMAC_KEY);
    expect(await source.read(new Buffer(), Infinity)).toBe(3);
    expect(source.hash.hex()).toBe(HASHES_OF_ABC[algorithm]);
  });

  test('multipleReads', async () => {
    const data = new Buffer();
    const source = HashingSource.sha256(data);
    const buffered = Okio.buffer(source);
    for (const letter of 'abc') {
      data.writeUtf8(letter);
      expect(await buffered.readUtf8CodePoint()).toBe(code(letter));
    }
    expect(source.hash.hex()).toBe(HASHES_OF_ABC.sha256);
  });

  test('multipleHashes', async () => {
    const [data, target] = [new Buffer(), new Buffer()];
    const source = HashingSource.sha256(data);
    const hashes = [];
    for (const text of ['abc', 'def']) {
      data.writeUtf8(text);
      expect(await source.read(target, Infinity)).toBe(3);
      hashes.push(source.hash);
    }
    expect(hashes.map((hash) => hash.hex())).toEqual([HASHES_OF_ABC.sha256, SHA256_OF_DEF]);
  });

  test('multipleSegments', async () => {
    const source = HashingSource.sha256(bufferOf(RANDOM_32K));
    expect(await Okio.buffer(source).readByteString()).toEqual(RANDOM_32K);
    expect(source.hash.hex()).toBe(SHA256_OF_RANDOM_32K);
  });

  test('readIntoSuffixOfBuffer', async () => {
    const source = HashingSource.sha256(bufferOf(RANDOM_32K));
    expect(await source.read(bufferOf('z'.repeat(SEGMENT * 2 - 1)), Infinity)).toBe(RANDOM_32K.size);
    expect(source.hash.hex()).toBe(SHA256_OF_RANDOM_32K);
  });

  test('hmacEmptyKey', () => {
    assertThrows(IllegalArgumentException, () => HashingSource.hmacSha256(new Buffer(), ByteString.EMPTY));
  });
});
