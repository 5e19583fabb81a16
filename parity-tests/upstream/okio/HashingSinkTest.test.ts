import { Buffer, HashingSink } from '@okhttp-ts/okio';
import { bufferOf, SEGMENT } from './shared/fixtures';
import { ALGORITHMS, HASHES_OF_ABC, HMAC_KEY, RANDOM_32K, SHA256_OF_DEF, SHA256_OF_RANDOM_32K } from './shared/hashes';

async function hashAfter(sink: HashingSink, ...texts: string[]) {
  for (const text of texts) await sink.write(bufferOf(text), text.length);
  return sink.hash;
}

describe('okio.HashingSinkTest', () => {
  test.each(ALGORITHMS)('%s', async (algorithm) => {
    const data = new Buffer();
    expect((await hashAfter(HashingSink[algorithm](data, HMAC_KEY), 'abc')).hex()).toBe(HASHES_OF_ABC[algorithm]);
    expect(data.readUtf8()).toBe('abc');
  });

  test('multipleWrites', async () => {
    expect((await hashAfter(HashingSink.sha256(new Buffer()), 'a', 'b', 'c')).hex()).toBe(HASHES_OF_ABC.sha256);
  });

  test('multipleHashes', async () => {
    const sink = HashingSink.sha256(new Buffer());
    const [first, second] = [await hashAfter(sink, 'abc'), await hashAfter(sink, 'def')];
    expect(second.hex()).toBe(SHA256_OF_DEF);
    expect(first.hex()).toBe(HASHES_OF_ABC.sha256);
  });

  test.each([
    ['multipleSegments', '', ''],
    ['readFromPrefixOfBuffer', 'z', 'z'.repeat(SEGMENT * 2 - 1)],
  ])('%s', async (_, before, after) => {
    const source = bufferOf(before, RANDOM_32K, after);
    source.skip(before.length);
    const sink = HashingSink.sha256(new Buffer());
    await sink.write(source, RANDOM_32K.size);
    expect(sink.hash.hex()).toBe(SHA256_OF_RANDOM_32K);
  });
});
