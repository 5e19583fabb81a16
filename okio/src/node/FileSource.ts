import { AutoCloseable } from '../java/Closeable';
import { IllegalArgumentException } from '../java/exceptions';
import type { Buffer } from '../okio/Buffer';
import type { Source } from '../okio/Source';
import { Timeout } from '../okio/Timeout';
import { INSPECT } from './arguments';
import type { FileDescriptor } from './FileDescriptor';
import { ReadAhead, readPiece } from './filePieces';

/** Reads a file of the host from start to end. */
export class FileSource extends AutoCloseable implements Source {
  private readonly ahead = new ReadAhead();

  constructor(
    private readonly file: FileDescriptor,
    private readonly path: string,
  ) {
    super();
  }

  async read(sink: Buffer, byteCount: number): Promise<number> {
    if (byteCount === 0) return 0;
    if (!(byteCount > 0)) throw new IllegalArgumentException(`byteCount < 0: ${byteCount}`);
    const { ahead, file } = this;
    file.checkOpen();
    if (ahead.buffer.size === 0) {
      const size = ahead.pieceSize;
      ahead.record(await readPiece(ahead.buffer, size, (array) => file.read(array, 0, size, null)));
      file.checkOpen();
    }
    return ahead.buffer.read(sink, byteCount);
  }

  timeout(): Timeout {
    return Timeout.NONE;
  }

  close(): Promise<void> {
    this.ahead.reset();
    return this.file.close();
  }

  override toString(): string {
    return `source(${this.path})`;
  }

  [INSPECT](): string {
    return this.toString();
  }
}
