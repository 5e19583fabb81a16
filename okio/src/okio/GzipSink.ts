import { AutoCloseable } from '../java/Closeable';
import { INSPECT } from '../node/arguments';
import { andThen, type Awaitable } from '../node/Awaitable';
import { eagerly, runAll } from '../node/eagerly';
import type { Buffer } from './Buffer';
import { Deflater } from './Deflater';
import { DeflaterSink } from './DeflaterSink';
import { CRC32 } from './internal/CRC32';
import { DEFAULT_COMPRESSION } from './internal/Zlib';
import { RealBufferedSink } from './RealBufferedSink';
import type { Sink } from './Sink';
import type { Timeout } from './Timeout';
import { checkByteCount } from './Util';

/** The magic number and the DEFLATE method, with no flags, time or system. */
const HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0);

/** Compresses with gzip. The output is complete only once this is closed. */
export class GzipSink extends AutoCloseable implements Sink {
  private readonly sink: RealBufferedSink;
  /** Set the compression level here. */
  readonly deflater: Deflater = new Deflater(DEFAULT_COMPRESSION, true);
  private readonly deflaterSink: DeflaterSink;
  private closed = false;
  private readonly crc = new CRC32();

  constructor(sink: Sink) {
    super();
    this.sink = new RealBufferedSink(sink);
    this.deflaterSink = new DeflaterSink(this.sink, this.deflater);
    this.sink.buffer.write(HEADER);
  }

  write(source: Buffer, byteCount: number): Awaitable<void> {
    checkByteCount(byteCount);
    if (byteCount === 0) return;
    this.updateCrc(source, byteCount);
    return this.deflaterSink.write(source, byteCount);
  }

  flush(): Awaitable<void> {
    return this.deflaterSink.flush();
  }

  timeout(): Timeout {
    return this.sink.timeout();
  }

  close(): Awaitable<void> {
    if (this.closed) return;
    this.closed = true;
    return eagerly(
      runAll(
        () => andThen(this.deflaterSink.finishDeflate(), () => this.writeFooter()),
        () => this.deflater.end(),
        () => this.sink.close(),
      ),
    );
  }

  private writeFooter(): void {
    this.sink.writeIntLe(this.crc.getValue()).writeIntLe(this.deflater.bytesRead | 0);
  }

  private updateCrc(buffer: Buffer, byteCount: number): void {
    buffer.forEachRange(0, byteCount, (data, start, end) => this.crc.update(data, start, end - start));
  }

  /** @internal */
  [INSPECT](): string {
    return 'GzipSink';
  }
}
