import { type Awaitable, type Buffer, type BufferedSource, ForwardingSource, Okio, type Source } from '@okhttp-ts/okio';
import { andThen, RealBufferedSource } from '@okhttp-ts/okio/internal';
import type { CompressionInterceptor } from '../../CompressionInterceptor';
import type { ResponseBody } from '../../ResponseBody';

/** Decompresses `body`. Servers label empty bodies with an encoding too, and those read as empty. */
export function decodedSource(
  body: ResponseBody,
  algorithm: CompressionInterceptor.DecompressionAlgorithm,
): BufferedSource {
  const encoded = body.source();
  const decoded = algorithm.decompress(encoded);
  return Okio.buffer(body.contentLength() > 0 ? decoded : new UnlessEmptySource(encoded, decoded));
}

class UnlessEmptySource extends ForwardingSource {
  private hasBytes = false;

  constructor(
    private readonly encoded: BufferedSource,
    decoded: Source,
  ) {
    super(decoded);
  }

  override read(sink: Buffer, byteCount: number): Awaitable<number> {
    const { encoded } = this;
    if (this.hasBytes || encoded.buffer.size > 0) {
      this.hasBytes = true;
      return this.delegate.read(sink, byteCount);
    }
    const empty =
      encoded instanceof RealBufferedSource ? andThen(encoded.fill(), (count) => count === -1) : encoded.exhausted();
    return andThen(empty, (isEmpty) => (isEmpty ? -1 : this.read(sink, byteCount)));
  }
}
