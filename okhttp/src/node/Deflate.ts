import {
  type Awaitable,
  type Buffer,
  type BufferedSource,
  Inflater,
  InflaterSource,
  IOException,
  type Source,
  type Timeout,
} from '@okhttp-ts/okio';
import { eagerly, RealBufferedSource, type Steps, wait } from '@okhttp-ts/okio/internal';
import type { CompressionInterceptor } from '../okhttp3/CompressionInterceptor';

/** The `deflate` encoding, for a `CompressionInterceptor`. It reads zlib's format, and the raw one that some servers send. */
export const Deflate: CompressionInterceptor.DecompressionAlgorithm = {
  encoding: 'deflate',
  decompress: (compressedSource) => new DeflateSource(compressedSource),
};

class DeflateSource implements Source {
  private readonly source: RealBufferedSource;
  /** Made once the first two bytes have shown the format. */
  private decoder: { inflater: Inflater; inflated: InflaterSource } | null = null;

  constructor(source: BufferedSource) {
    this.source = new RealBufferedSource(source);
  }

  read(sink: Buffer, byteCount: number): Awaitable<number> {
    return eagerly(this.readSteps(sink, byteCount));
  }

  private *readSteps(sink: Buffer, byteCount: number): Steps<number> {
    const { source } = this;
    if (this.decoder === null) {
      const wrapped = (yield* wait(source.requestEagerly(2))) && startsWithZlibHeader(source.buffer);
      const inflater = new Inflater(!wrapped);
      this.decoder = { inflater, inflated: new InflaterSource(source, inflater) };
    }
    const count = yield* wait(this.decoder.inflated.read(sink, byteCount));
    if (count !== -1) return count;
    if (this.decoder.inflater.needsDictionary()) throw new IOException('deflate data needs a preset dictionary');
    // Reaching the end of the source releases its connection. As in browsers, stray bytes are ignored.
    yield* wait(source.requestEagerly(1));
    return -1;
  }

  timeout(): Timeout {
    return this.source.timeout();
  }

  close(): Awaitable<void> {
    return (this.decoder?.inflated ?? this.source).close();
  }
}

/** RFC 1950: method 8, a window of at most 32 KiB, and a check that makes the pair a multiple of 31. */
function startsWithZlibHeader(buffer: Buffer): boolean {
  const first = buffer.getByte(0) & 0xff;
  return (first & 0x8f) === 0x08 && ((first << 8) | (buffer.getByte(1) & 0xff)) % 31 === 0;
}
