import { AutoCloseable } from '../java/Closeable';
import { IllegalArgumentException, IllegalStateException } from '../java/exceptions';
import { INSPECT, requireNumber, wrongType } from '../node/arguments';
import type { Awaitable } from '../node/Awaitable';
import { isUint8Array } from '../node/bytes';
import { MAX_PIECE_SIZE, ReadAhead, readPiece } from '../node/filePieces';
import { Buffer } from './Buffer';
import { RealBufferedSink } from './RealBufferedSink';
import { RealBufferedSource } from './RealBufferedSource';
import { Segment } from './Segment';
import type { Sink } from './Sink';
import type { Source } from './Source';
import { Timeout } from './Timeout';
import { checkOffsetAndCount } from './Util';

/** An open file, to read and write at any offset. It stays open until it and all its streams are closed. */
export abstract class FileHandle extends AutoCloseable {
  private _closed = false;
  private openStreamCount = 0;
  /** @internal Counts finished writes, after which a source must not trust what it read ahead. */
  changeCount = 0;

  /** @param readWrite false if the handle can only read. */
  constructor(readonly readWrite: boolean) {
    super();
  }

  /** Reads `byteCount` bytes, or as many as the file has. Returns the count, or -1 past the end. */
  read(fileOffset: number, array: Uint8Array, arrayOffset: number, byteCount: number): Promise<number>;
  read(fileOffset: number, sink: Buffer, byteCount: number): Promise<number>;
  async read(fileOffset: number, sink: Uint8Array | Buffer, third: number, byteCount?: number): Promise<number> {
    this.checkOpen();
    requireNumber('fileOffset', fileOffset);
    if (sink instanceof Buffer) return this.readNoCloseCheck(fileOffset, sink, third);
    if (!isUint8Array(sink)) throw wrongType('sink', 'a Buffer or a Uint8Array', sink);
    checkOffsetAndCount(sink.length, third, byteCount!);
    return this.protectedRead(fileOffset, sink, third, byteCount!);
  }

  async size(): Promise<number> {
    this.checkOpen();
    return this.protectedSize();
  }

  /** Cuts the file short, or pads it with zeros. */
  async resize(size: number): Promise<void> {
    this.checkWritable();
    requireNumber('size', size);
    await this.protectedResize(size);
    this.changeCount++;
  }

  write(fileOffset: number, array: Uint8Array, arrayOffset: number, byteCount: number): Promise<void>;
  write(fileOffset: number, source: Buffer, byteCount: number): Promise<void>;
  async write(fileOffset: number, source: Uint8Array | Buffer, third: number, byteCount?: number): Promise<void> {
    this.checkWritable();
    requireNumber('fileOffset', fileOffset);
    if (source instanceof Buffer) return this.writeNoCloseCheck(fileOffset, source, third);
    if (!isUint8Array(source)) throw wrongType('source', 'a Buffer or a Uint8Array', source);
    checkOffsetAndCount(source.length, third, byteCount!);
    await this.protectedWrite(fileOffset, source, third, byteCount!);
    this.changeCount++;
  }

  /** Waits until what was written has reached the storage device. */
  async flush(): Promise<void> {
    this.checkWritable();
    await this.protectedFlush();
  }

  source(fileOffset = 0): Source {
    this.checkOpen();
    requireNumber('fileOffset', fileOffset);
    this.openStreamCount++;
    return new FileHandleSource(this, fileOffset);
  }

  /** The offset of the next byte of one of this handle's streams, buffered or not. */
  position(stream: Source | Sink): number {
    const { position } = this.ownStream(stream);
    if (stream instanceof RealBufferedSource) return position - stream.buffer.size;
    return stream instanceof RealBufferedSink ? position + stream.buffer.size : position;
  }

  /** Moves one of this handle's streams. A buffered sink first writes out what it holds. */
  async reposition(stream: Source | Sink, position: number): Promise<void> {
    const own = this.ownStream(stream);
    requireNumber('position', position);
    if (stream instanceof RealBufferedSource) {
      const toSkip = position - this.position(stream);
      if (toSkip >= 0 && toSkip < stream.buffer.size) return stream.buffer.skip(toSkip);
      stream.buffer.clear();
    } else if (stream instanceof RealBufferedSink) {
      await stream.emit();
    }
    own.moveTo(position);
  }

  sink(fileOffset = 0): Sink {
    this.checkWritable();
    requireNumber('fileOffset', fileOffset);
    this.openStreamCount++;
    return new FileHandleSink(this, fileOffset);
  }

  async appendingSink(): Promise<Sink> {
    return this.sink(await this.size());
  }

  async close(): Promise<void> {
    if (this._closed) return;
    this._closed = true;
    if (this.openStreamCount === 0) await this.protectedClose();
  }

  /** @internal */
  [INSPECT](): string {
    return `FileHandle { readWrite: ${this.readWrite}, closed: ${this._closed} }`;
  }

  protected abstract protectedRead(
    fileOffset: number,
    array: Uint8Array,
    arrayOffset: number,
    byteCount: number,
  ): Awaitable<number>;

  protected abstract protectedWrite(
    fileOffset: number,
    array: Uint8Array,
    arrayOffset: number,
    byteCount: number,
  ): Awaitable<void>;

  protected abstract protectedFlush(): Awaitable<void>;

  protected abstract protectedResize(size: number): Awaitable<void>;

  protected abstract protectedSize(): Awaitable<number>;

  protected abstract protectedClose(): Awaitable<void>;

  /** @internal */
  async readNoCloseCheck(fileOffset: number, sink: Buffer, byteCount: number): Promise<number> {
    if (!(byteCount >= 0)) throw new IllegalArgumentException(`byteCount < 0: ${byteCount}`);
    let total = 0;
    while (total < byteCount) {
      const size = Math.min(byteCount - total, MAX_PIECE_SIZE);
      const count = await readPiece(sink, size, (array) => this.protectedRead(fileOffset + total, array, 0, size));
      if (count === -1) return total === 0 ? -1 : total;
      total += count;
    }
    return total;
  }

  /** @internal Takes the bytes from `source` before it first waits. */
  async writeNoCloseCheck(fileOffset: number, source: Buffer, byteCount: number): Promise<void> {
    const bytes = new Buffer();
    bytes.moveFrom(source, byteCount);
    while (bytes.size > 0) {
      const offset = fileOffset + byteCount - bytes.size;
      const piece = bytes.readByteArray(Math.min(bytes.size, MAX_PIECE_SIZE));
      await this.protectedWrite(offset, piece, 0, piece.length);
      this.changeCount++;
    }
  }

  /** @internal */
  flushNoCloseCheck(): Awaitable<void> {
    return this.protectedFlush();
  }

  /** @internal */
  streamClosed(): Awaitable<void> {
    if (--this.openStreamCount === 0 && this._closed) return this.protectedClose();
  }

  private ownStream(stream: Source | Sink): FileHandleStream {
    let raw = stream;
    if (stream instanceof RealBufferedSource) raw = stream.source;
    else if (stream instanceof RealBufferedSink) raw = stream.sink;
    if (!(raw instanceof FileHandleStream) || raw.fileHandle !== this) {
      throw new IllegalArgumentException(`${'read' in stream ? 'source' : 'sink'} was not created by this FileHandle`);
    }
    raw.checkOpen();
    return raw;
  }

  private checkWritable(): void {
    if (!this.readWrite) throw new IllegalStateException('file handle is read-only');
    this.checkOpen();
  }

  private checkOpen(): void {
    if (this._closed) throw new IllegalStateException('closed');
  }
}

abstract class FileHandleStream extends AutoCloseable {
  private closed = false;

  constructor(
    readonly fileHandle: FileHandle,
    public position: number,
  ) {
    super();
  }

  moveTo(position: number): void {
    this.position = position;
  }

  timeout(): Timeout {
    return Timeout.NONE;
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    await this.fileHandle.streamClosed();
  }

  checkOpen(): void {
    if (this.closed) throw new IllegalStateException('closed');
  }
}

class FileHandleSink extends FileHandleStream implements Sink {
  async write(source: Buffer, byteCount: number): Promise<void> {
    this.checkOpen();
    checkOffsetAndCount(source.size, 0, byteCount);
    // A buffered sink writes in the background, and its position must be right meanwhile.
    this.position += byteCount;
    await this.fileHandle.writeNoCloseCheck(this.position - byteCount, source, byteCount);
  }

  async flush(): Promise<void> {
    this.checkOpen();
    await this.fileHandle.flushNoCloseCheck();
  }
}

class FileHandleSource extends FileHandleStream implements Source {
  private readonly ahead = new ReadAhead();
  private changeCount = 0;

  async read(sink: Buffer, byteCount: number): Promise<number> {
    this.checkOpen();
    const { ahead, fileHandle } = this;
    if (this.changeCount !== fileHandle.changeCount) ahead.reset();
    this.changeCount = fileHandle.changeCount;

    // Less than a segment is what random access asks for, and more than a piece needs no help.
    if (ahead.buffer.size === 0 && byteCount >= Segment.SIZE && byteCount <= MAX_PIECE_SIZE) {
      const size = Math.max(byteCount, ahead.pieceSize);
      if (ahead.record(await fileHandle.readNoCloseCheck(this.position, ahead.buffer, size)) === -1) return -1;
    }
    const count =
      ahead.buffer.size > 0
        ? ahead.buffer.read(sink, byteCount)
        : await fileHandle.readNoCloseCheck(this.position, sink, byteCount);
    if (count !== -1) this.position += count;
    return count;
  }

  override moveTo(position: number): void {
    super.moveTo(position);
    this.ahead.reset();
  }
}
