import { HashingSink, Okio } from '@okhttp-ts/okio';
import { blockSource, FOUR_GIB_PLUS_ONE, largeStreamsTests } from './shared/largeStreams';
import { JavaRandom } from './shared/random';

describe('okio.LargeStreamsTest', () => {
  largeStreamsTests(
    () => {
      const random = new JavaRandom();
      return blockSource(FOUR_GIB_PLUS_ONE, () => random.nextBytes(1024 * 1024));
    },
    () => {
      const sink = HashingSink.sha256(Okio.blackhole());
      const expected = '9654947a655c5efc445502fd1bf11117d894b7812b7974fde8ca4a02c5066315';
      return { sink, verify: () => expect(sink.hash.hex()).toBe(expected) };
    },
  );
});
