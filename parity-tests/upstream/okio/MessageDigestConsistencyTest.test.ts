import { Buffer, HashingSink } from '@okhttp-ts/okio';
import { createHash } from 'node:crypto';
import { bufferOf } from './shared/fixtures';
import { JavaRandom } from './shared/random';

// The hashes are Node's, so what can go wrong is the ranges that they are given. That takes fewer seeds.
describe('okio.MessageDigestConsistencyTest', () => {
  test.each(['sha1', 'sha256', 'sha512', 'md5'] as const)('%s', async (algorithm) => {
    for (let seed = 0; seed < 25; seed++) {
      const random = new JavaRandom(seed);
      for (let updateCount = 0; updateCount < 10; updateCount++) {
        const data = new Buffer();
        const sink = HashingSink[algorithm](data);
        for (let i = 0; i < updateCount; i++) {
          const piece = bufferOf(random.nextBytes(random.nextInt(1000) + 1));
          piece.skip(random.nextInt(piece.size));
          await sink.write(piece, random.nextInt(piece.size));
        }
        expect(sink.hash.hex()).toBe(createHash(algorithm).update(data.readByteArray()).digest('hex'));
      }
    }
  });
});
