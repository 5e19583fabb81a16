import { HashingSink, Okio } from '@okhttp-ts/okio';
import { createGunzip, createGzip } from 'node:zlib';
import { blockSource, FOUR_GIB_PLUS_ONE, type GzipPeer, largeStreamsTests } from './shared/largeStreams';
import { JavaRandom } from './shared/random';

const NODE_ZLIB: GzipPeer = {
  compress(sink) {
    const gzip = createGzip({ level: 0, chunkSize: 1024 * 1024 });
    gzip.pipe(Okio.buffer(sink).outputStream());
    return Okio.sink(gzip);
  },
  decompress(source) {
    const gunzip = createGunzip({ chunkSize: 1024 * 1024 });
    return Okio.source(Okio.buffer(source).inputStream().pipe(gunzip));
  },
};

describe('okio.LargeStreamsTest', () => {
  largeStreamsTests(
    NODE_ZLIB,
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
