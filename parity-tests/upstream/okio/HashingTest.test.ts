import { Buffer } from '@okhttp-ts/okio';
import { bufferOf, utf8 } from './shared/fixtures';
import { ALGORITHMS, HASHES_OF_ABC, HMAC_KEY, RANDOM_32K, SHA256_OF_DEF, SHA256_OF_RANDOM_32K } from './shared/hashes';

describe('okio.HashingTest', () => {
  for (const algorithm of ALGORITHMS) {
    for (const [kind, abc] of Object.entries({ byteString: utf8('abc'), buffer: bufferOf('abc') })) {
      test(kind + algorithm[0].toUpperCase() + algorithm.slice(1), () => {
        expect(abc[algorithm](HMAC_KEY).hex()).toBe(HASHES_OF_ABC[algorithm]);
      });
    }
  }

  test.each([
    ['hashEmptySha256Buffer', 'sha256', 'e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855'],
    [
      'hashEmptySha512Buffer',
      'sha512',
      'cf83e1357eefb8bdf1542850d66d8007d620e4050b5715dc83f4a921d36ce9ce47d0d13c5d85f2b0ff8318d2877eec2f63b931bd47417a81a538327af927da3e',
    ],
    ['hmacSha256EmptyBuffer', 'hmacSha256', '9eeecd4a51b7e5cbfcd63bfa89130944d314c20b5c79979b124143fea006452a'],
    [
      'hmacSha512EmptyBuffer',
      'hmacSha512',
      'c0bd671885fa6f2eade99e9b81bbc74b8c6aa9ee9e58d7e5c356022d2f0c1cd7a0c75124b88a1a021e4323ce781846d246a379df78c3b955461d1688cc873335',
    ],
  ] as const)('%s', (_, algorithm, expected) => {
    expect(new Buffer()[algorithm](HMAC_KEY).hex()).toBe(expected);
  });

  test('bufferHashIsNotDestructive', () => {
    const buffer = new Buffer();
    const hashes = [HASHES_OF_ABC.sha256, SHA256_OF_DEF, SHA256_OF_RANDOM_32K];
    [utf8('abc'), utf8('def'), RANDOM_32K].forEach((content, i) => {
      buffer.write(content);
      expect(buffer.sha256().hex()).toBe(hashes[i]);
      expect(buffer.readByteString()).toEqual(content);
    });
  });
});
