import { Buffer, Deflater, GzipSink, GzipSource, Okio, Pipe, type Sink, type Source } from '@okhttp-ts/okio';
import { sourceOf } from './fixtures';

export const FOUR_GIB_PLUS_ONE = 2 ** 32 + 1;
const MIB = 1024 * 1024;

/** `size` bytes, from the blocks that `nextBlock` supplies. */
export function blockSource(size: number, nextBlock: () => Uint8Array): Source {
  const buffer = new Buffer();
  const endless = sourceOf((sink, byteCount) => {
    if (buffer.size === 0) buffer.borrow(nextBlock());
    return buffer.read(sink, byteCount);
  });
  return Okio.limit(endless, size);
}

function transfer(source: Source, sink: Sink): Promise<number> {
  return Okio.use(sink, () => Okio.use(Okio.buffer(source), (it) => it.readAll(sink)));
}

/** An implementation of gzip other than the one under test. */
export interface GzipPeer {
  compress(sink: Sink): Sink;
  decompress(source: Source): Source;
}

/** Sends more bytes than 32 bits can count along each route. `newCheck` gives the far end and its verdict. */
export function largeStreamsTests(
  peer: GzipPeer,
  newSource: () => Source,
  newCheck: () => { sink: Sink; verify(): void },
) {
  const routes: Record<string, (pipe: Pipe) => [Sink, Source]> = {
    test: (pipe) => [pipe.sink, pipe.source],
    gzipSource: (pipe) => [peer.compress(pipe.sink), new GzipSource(pipe.source)],
    gzipSink(pipe) {
      const sink = new GzipSink(pipe.sink);
      sink.deflater.setLevel(Deflater.NO_COMPRESSION);
      return [sink, peer.decompress(pipe.source)];
    },
  };

  test.each(Object.keys(routes))(
    '%s',
    async (name) => {
      const [entrance, exit] = routes[name](new Pipe(MIB));
      const { sink, verify } = newCheck();
      const counts = await Promise.all([transfer(newSource(), entrance), transfer(exit, sink)]);
      expect(counts).toEqual([FOUR_GIB_PLUS_ONE, FOUR_GIB_PLUS_ONE]);
      verify();
    },
    1_800_000,
  );
}
