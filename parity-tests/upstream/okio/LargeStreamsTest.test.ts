import { type Buffer, ByteString, Okio } from '@okhttp-ts/okio';
import { CRC32 } from '@okhttp-ts/okio/internal';
import { hex, sinkOf, sourceOf } from './shared/fixtures';
import { blockSource, FOUR_GIB_PLUS_ONE, type GzipPeer, largeStreamsTests } from './shared/largeStreams';
import { JavaRandom } from './shared/random';

const HEADER = hex('1f8b0800000000000000');

function checksum(crc: CRC32, buffer: Buffer, offset: number, byteCount: number) {
  buffer.forEachRange(offset, byteCount, (data, start, end) => crc.update(data, start, end - start));
}

/** Gzip without compression is only framing, and framing by hand copies nothing. */
const STORED_BLOCKS: GzipPeer = {
  compress(sink) {
    const [out, crc] = [Okio.buffer(sink), new CRC32()];
    out.buffer.write(HEADER);
    return sinkOf({
      async write(source, byteCount) {
        checksum(crc, source, 0, byteCount);
        for (let count; (count = Math.min(byteCount, 0xffff)) > 0; byteCount -= count) {
          out.buffer.writeByte(0).writeShortLe(count).writeShortLe(~count).write(source, count);
        }
        await out.emit();
      },
      close: () => out.writeByte(1).writeInt(0xffff).writeIntLe(crc.getValue()).writeIntLe(1).close(),
    });
  },

  decompress(source) {
    const [input, crc] = [Okio.buffer(source), new CRC32()];
    let state: 'header' | 'blocks' | 'trailer' = 'header';
    return sourceOf(async (sink) => {
      if (state === 'header') expect(await input.readByteString(HEADER.size)).toEqual(HEADER);
      while (state !== 'trailer') {
        await input.require(5);
        state = input.buffer.readByte() === 0 ? 'blocks' : 'trailer';
        const count = input.buffer.readIntLe() & 0xffff;
        if (count === 0) continue;
        await sink.write(input, count);
        checksum(crc, sink, sink.size - count, count);
        return count;
      }
      expect([await input.readIntLe(), await input.readIntLe()]).toEqual([crc.getValue() | 0, 1]);
      return -1;
    });
  },
};

// Upstream's size, but one random block over and over, which is compared rather than hashed.
// LargeStreamsTest.slow.test.ts has upstream's bytes and their SHA-256, with Node's zlib as the peer.
describe('okio.LargeStreamsTest', () => {
  const block = new JavaRandom().nextBytes(250_007);
  const expected = ByteString.of(block);

  largeStreamsTests(
    STORED_BLOCKS,
    () => blockSource(FOUR_GIB_PLUS_ONE, () => block),
    () => {
      let matched = 0;
      const sink = sinkOf({
        write(source, byteCount) {
          while (byteCount > 0) {
            const offset = matched % block.length;
            const count = Math.min(byteCount, block.length - offset);
            if (!source.snapshot(count).rangeEquals(0, expected, offset, count))
              throw new Error(`wrong bytes at ${matched}`);
            source.skip(count);
            matched += count;
            byteCount -= count;
          }
        },
      });
      return { sink, verify: () => expect(matched).toBe(FOUR_GIB_PLUS_ONE) };
    },
  );
});
