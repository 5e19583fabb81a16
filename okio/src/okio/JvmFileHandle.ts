import { IOException } from '../java/exceptions';
import type { FileDescriptor } from '../node/FileDescriptor';
import { FileHandle } from './FileHandle';

/** A handle on a file of the host. Reads and writes name their offset, so they may overlap. */
export class JvmFileHandle extends FileHandle {
  constructor(
    readWrite: boolean,
    private readonly file: FileDescriptor,
  ) {
    super(readWrite);
  }

  protected protectedResize(size: number): Promise<void> {
    if (size < 0) throw new IOException('Invalid argument');
    return this.file.truncate(size);
  }

  protected async protectedSize(): Promise<number> {
    return (await this.file.stat()).size;
  }

  protected async protectedRead(
    fileOffset: number,
    array: Uint8Array,
    arrayOffset: number,
    byteCount: number,
  ): Promise<number> {
    checkOffset(fileOffset);
    let total = 0;
    while (total < byteCount) {
      const count = await this.file.read(array, arrayOffset + total, byteCount - total, fileOffset + total);
      if (count === 0) return total === 0 ? -1 : total;
      total += count;
    }
    return total;
  }

  protected protectedWrite(
    fileOffset: number,
    array: Uint8Array,
    arrayOffset: number,
    byteCount: number,
  ): Promise<void> {
    checkOffset(fileOffset);
    return this.file.writeFully(array, arrayOffset, byteCount, fileOffset);
  }

  protected protectedFlush(): Promise<void> {
    return this.file.sync();
  }

  protected protectedClose(): Promise<void> {
    return this.file.close();
  }
}

/** Node takes an offset that it cannot use to mean the current one. */
function checkOffset(fileOffset: number): void {
  if (fileOffset < 0) throw new IOException('Negative seek offset');
  if (!Number.isSafeInteger(fileOffset)) throw new IOException('Invalid argument');
}
