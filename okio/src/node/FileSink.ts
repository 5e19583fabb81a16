import { AutoCloseable } from '../java/Closeable';
import { Buffer } from '../okio/Buffer';
import { Segment } from '../okio/Segment';
import type { Sink } from '../okio/Sink';
import { Timeout } from '../okio/Timeout';
import { INSPECT } from './arguments';
import type { FileDescriptor } from './FileDescriptor';
import { MAX_PIECE_SIZE } from './filePieces';

const MAX_BACKLOG = 256 * 1024;

/**
 * Writes a file of the host from start to end.
 *
 * A buffered sink hands over one segment at a time, and a trip through the thread pool for each is
 * slow. So a write of exactly one segment returns once it is on its way, and those that gather
 * meanwhile leave together. Any other write, a flush and a close wait for everything.
 */
export class FileSink extends AutoCloseable implements Sink {
  private readonly backlog = new Buffer();
  private readonly writeTimeout = new Timeout();
  /** Never rejects. Null when the backlog is empty. */
  private draining: Promise<void> | null = null;
  /** Kept for good: bytes were lost, so nothing written later belongs in the file. */
  private failure: unknown = null;
  private closing: Promise<void> | null = null;

  constructor(
    private readonly file: FileDescriptor,
    private readonly path: string,
  ) {
    super();
  }

  async write(source: Buffer, byteCount: number): Promise<void> {
    this.writeTimeout.throwIfReached();
    if (this.closing !== null) await this.closing;
    this.file.checkOpen();
    if (this.failure !== null) throw this.failure;

    this.backlog.moveFrom(source, byteCount);
    if (this.backlog.size > 0) this.draining ??= this.drain();
    if (byteCount !== Segment.SIZE || this.backlog.size >= MAX_BACKLOG) await this.flush();
  }

  async flush(): Promise<void> {
    if (this.draining !== null) await this.draining;
    if (this.failure !== null) throw this.failure;
  }

  timeout(): Timeout {
    return this.writeTimeout;
  }

  async close(): Promise<void> {
    if (this.closing !== null) return this.closing;
    const closed = this.flush().finally(() => this.file.close());
    this.closing = closed.catch(() => {});
    await closed;
  }

  override toString(): string {
    return `sink(${this.path})`;
  }

  [INSPECT](): string {
    return this.toString();
  }

  private async drain(): Promise<void> {
    const backlog = this.backlog;
    try {
      while (backlog.size > 0) {
        const piece = backlog.readByteString(Math.min(backlog.size, MAX_PIECE_SIZE)).internalArray();
        await this.file.writeFully(piece, 0, piece.length, null);
      }
    } catch (e) {
      this.failure = e;
      backlog.clear();
    }
    this.draining = null;
  }
}
