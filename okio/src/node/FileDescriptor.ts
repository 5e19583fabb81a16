import type { Stats } from 'node:fs';
import { FileNotFoundException, IOException } from '../java/exceptions';
import { ignore } from './Awaitable';
import { type FsCallback, fsCall, nodeFs, reasonOf } from './fs';

/** The most that one system call is asked to move. Node refuses 2 GiB. */
const MAX_CALL_SIZE = 2 ** 30;

// As on the JVM, a file that was dropped unclosed is closed once it has been collected.
const abandoned = new FinalizationRegistry<number>((fd) => nodeFs().close(fd, ignore));

/** An open file of the host, which fails with the JVM's exceptions. A null position is the file's own. */
export class FileDescriptor {
  private callCount = 0;
  private onIdle: (() => void) | null = null;
  private closing: Promise<void> | null = null;

  private constructor(private readonly fd: number) {
    abandoned.register(this, fd, this);
  }

  static open(path: string, flags: string | number): Promise<FileDescriptor> {
    return fsCall<number>((fs, done) => fs.open(path, flags, 0o666, done)).then(
      (fd) => new FileDescriptor(fd),
      (error: unknown) => Promise.reject(new FileNotFoundException(`${path} (${reasonOf(error)})`, error)),
    );
  }

  /** Returns the count, which is 0 at the end. */
  read(array: Uint8Array, offset: number, byteCount: number, position: number | null): Promise<number> {
    return this.call((fd, done) =>
      nodeFs().read(fd, array, offset, Math.min(byteCount, MAX_CALL_SIZE), position, done),
    );
  }

  async writeFully(array: Uint8Array, offset: number, byteCount: number, position: number | null): Promise<void> {
    for (let written = 0; written < byteCount;) {
      const size = Math.min(byteCount - written, MAX_CALL_SIZE);
      const at = position === null ? null : position + written;
      written += await this.call<number>((fd, done) => nodeFs().write(fd, array, offset + written, size, at, done));
    }
  }

  stat(): Promise<Stats> {
    return this.call((fd, done) => nodeFs().fstat(fd, done));
  }

  truncate(size: number): Promise<void> {
    return this.call((fd, done) => nodeFs().ftruncate(fd, size, done));
  }

  sync(): Promise<void> {
    return this.call((fd, done) => nodeFs().fsync(fd, done));
  }

  checkOpen(): void {
    if (this.closing !== null) throw new IOException('Stream Closed');
  }

  /** Waits for running calls first: once closed, the number may come to mean another file. */
  close(): Promise<void> {
    return (this.closing ??= new Promise((resolve, reject) => {
      abandoned.unregister(this);
      this.onIdle = () => nodeFs().close(this.fd, (error) => (error ? reject(ioException(error)) : resolve()));
      if (this.callCount === 0) this.onIdle();
    }));
  }

  private call<T>(start: (fd: number, done: FsCallback<T>) => void): Promise<T> {
    return new Promise((resolve, reject) => {
      this.checkOpen();
      start(this.fd, (error, result) => {
        if (--this.callCount === 0) this.onIdle?.();
        if (error) reject(ioException(error));
        else resolve(result);
      });
      this.callCount++;
    });
  }
}

function ioException(error: unknown): IOException {
  return new IOException(reasonOf(error), error);
}
