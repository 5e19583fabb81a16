import { ByteString, HashingSink, Okio } from '@okhttp-ts/okio';
import { createHmac } from 'node:crypto';
import { bufferOf, forEachParameter } from '../shared/fixtures';
import { JavaRandom } from '../shared/random';

const FACTORIES = { sha1: HashingSink.hmacSha1, sha256: HashingSink.hmacSha256, sha512: HashingSink.hmacSha512 };

describe('okio.internal.HmacTest', () => {
  forEachParameter(FACTORIES, (it, create, algorithm) => {
    for (const [name, step] of Object.entries({ hmac: Infinity, hmacBytes: 1 })) {
      it(name, async () => {
        const random = new JavaRandom();
        for (const keySize of [8, 32, 48, 64, 128, 256]) {
          for (const dataSize of [0, 32, 64, 128, 256, 512]) {
            const [key, bytes] = [random.nextBytes(keySize), random.nextBytes(dataSize)];
            const sink = create(Okio.blackhole(), ByteString.of(key));
            for (const data = bufferOf(bytes); data.size > 0;) await sink.write(data, Math.min(step, data.size));
            expect(sink.hash.hex()).toBe(createHmac(algorithm, key).update(bytes).digest('hex'));
          }
        }
      });
    }
  });
});
