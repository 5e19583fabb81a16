import type { Writable } from 'node:stream';
import type { Appendable } from '../java/Appendable';
import type { Charset } from '../java/Charset';
import { AutoCloseable } from '../java/Closeable';
import { EOFException, IllegalStateException } from '../java/exceptions';
import { INSPECT, wrongType } from '../node/arguments';
import { type Awaitable, DONE, ignore, isPending } from '../node/Awaitable';
import { isUint8Array } from '../node/bytes';
import { BULK_READ_SIZE, copySize } from '../node/copySize';
import { writableOf } from '../node/streamsOf';
import { Buffer } from './Buffer';
import type { BufferedSink } from './BufferedSink';
import { ByteString } from './ByteString';
import { Utf8Appendable } from './internal/Utf8Appendable';
import { requireSink, type Sink } from './Sink';
import { requireSource, type Source } from './Source';
import type { Timeout } from './Timeout';
import { checkWhole } from './Util';

/**
 * Runs one operation at a time on the underlying sink, in the order that they were asked for, so
 * typed writes may go on while earlier bytes are still leaving. An awaited method that had no need
 * to wait returns `DONE`.
 */
export class RealBufferedSink extends AutoCloseable implements BufferedSink {
  readonly buffer: Buffer = new Buffer();
  closed = false;

  /** Settles, without rejecting, when the last operation started has. Null when idle. */
  private busy: Promise<void> | null = null;
  /** The failure of a write that a typed writer started, until an awaited call reports it. */
  private failure: { error: unknown } | null = null;
  private closing: Promise<void> = DONE;
  /** Where bytes wait while the sink takes them, out of reach of later writes to `buffer`. */
  private readonly outgoing = new Buffer();

  constructor(readonly sink: Sink) {
    super();
    requireSink(sink);
  }

  write(source: Buffer | Source, byteCount: number): Promise<void>;
  write(source: ByteString | Uint8Array, offset?: number, byteCount?: number): Promise<void>;
  write(source: Source | ByteString | Uint8Array, second?: number, third?: number): Promise<void> {
    try {
      this.checkOpen();
      if (source instanceof Buffer) this.buffer.moveFrom(source, second!);
      else if (source instanceof ByteString || isUint8Array(source)) this.buffer.write(source, second, third);
      else if (typeof source?.read === 'function') return this.writeExactly(source, second!);
      else throw wrongType('source', 'a Source, ByteString or Uint8Array', source);
    } catch (e) {
      return Promise.reject(e);
    }
    return this.emitCompleteSegments();
  }

  private async writeExactly(source: Source, byteCount: number): Promise<void> {
    requireSource(source);
    checkWhole('byteCount', byteCount);
    if (this.busy !== null) await this.emitCompleteSegments();
    while (byteCount > 0) {
      const read = await source.read(this.buffer, Math.min(byteCount, BULK_READ_SIZE));
      if (read === -1) throw new EOFException();
      byteCount -= read;
      await this.emitCompleteSegments();
    }
  }

  writeUtf8(string: string, beginIndex?: number, endIndex?: number): this {
    this.checkOpen().writeUtf8(string, beginIndex, endIndex);
    return this.startCompleteSegments();
  }

  writeUtf8CodePoint(codePoint: number): this {
    this.checkOpen().writeUtf8CodePoint(codePoint);
    return this.startCompleteSegments();
  }

  writeString(string: string, charset: Charset): this;
  writeString(string: string, beginIndex: number, endIndex: number, charset: Charset): this;
  writeString(string: string, second: number | Charset, endIndex?: number, charset?: Charset): this {
    if (typeof second === 'number') this.checkOpen().writeString(string, second, endIndex!, charset!);
    else this.checkOpen().writeString(string, second);
    return this.startCompleteSegments();
  }

  async writeAll(source: Source): Promise<number> {
    requireSource(source);
    // A source may go back to the bytes that it has just read, so no earlier write may take them meanwhile.
    if (this.busy !== null) await this.emitCompleteSegments();
    for (let total = 0; ;) {
      const read = await source.read(this.buffer, copySize(source, total));
      if (read === -1) return total;
      total += read;
      const emitting = this.emitCompleteSegments();
      if (emitting !== DONE) await emitting;
    }
  }

  writeByte(b: number): this {
    this.checkOpen().writeByte(b);
    return this.startCompleteSegments();
  }

  writeShort(s: number): this {
    this.checkOpen().writeShort(s);
    return this.startCompleteSegments();
  }

  writeShortLe(s: number): this {
    this.checkOpen().writeShortLe(s);
    return this.startCompleteSegments();
  }

  writeInt(i: number): this {
    this.checkOpen().writeInt(i);
    return this.startCompleteSegments();
  }

  writeIntLe(i: number): this {
    this.checkOpen().writeIntLe(i);
    return this.startCompleteSegments();
  }

  writeLong(v: number | bigint): this {
    this.checkOpen().writeLong(v);
    return this.startCompleteSegments();
  }

  writeLongLe(v: number | bigint): this {
    this.checkOpen().writeLongLe(v);
    return this.startCompleteSegments();
  }

  writeDecimalLong(v: number | bigint): this {
    this.checkOpen().writeDecimalLong(v);
    return this.startCompleteSegments();
  }

  writeHexadecimalUnsignedLong(v: number | bigint): this {
    this.checkOpen().writeHexadecimalUnsignedLong(v);
    return this.startCompleteSegments();
  }

  emitCompleteSegments(): Promise<void> {
    return this.send(this.buffer.completeSegmentByteCount(), false);
  }

  emit(): Promise<void> {
    return this.send(this.buffer.size, false);
  }

  outputStream(): Writable {
    return writableOf(this);
  }

  utf8Appendable(): Appendable {
    return new Utf8Appendable(this);
  }

  flush(): Promise<void> {
    return this.send(this.buffer.size, true);
  }

  close(): Promise<void> {
    // Only the first call reports a failure, but a later one still waits for it.
    if (this.closed) return this.closing.catch(ignore);
    return (this.closing = this.emitAndClose());
  }

  private async emitAndClose(): Promise<void> {
    const emitting = this.emit();
    this.closed = true;

    // The sink is closed even if the last bytes could not be written, and the first failure wins.
    let failure: { error: unknown } | null = null;
    try {
      if (emitting !== DONE) await emitting;
    } catch (error) {
      failure = { error };
    }
    try {
      const closing = this.sink.close();
      if (isPending(closing)) await closing;
    } catch (error) {
      failure ??= { error };
    }
    if (failure !== null) throw failure.error;
  }

  timeout(): Timeout {
    return this.sink.timeout();
  }

  override toString(): string {
    return `buffer(${String(this.sink)})`;
  }

  private startCompleteSegments(): this {
    const byteCount = this.buffer.completeSegmentByteCount();
    if (byteCount > 0 && this.busy === null && this.failure === null) {
      try {
        const writing = this.transfer(byteCount, false);
        if (isPending(writing)) this.track(writing, true);
      } catch (error) {
        this.failure = { error };
      }
    }
    return this;
  }

  private send(byteCount: number, flush: boolean): Promise<void> {
    try {
      this.checkOpen();
      let result: Awaitable<void>;
      if (this.busy === null) {
        result = this.transfer(byteCount, flush);
      } else {
        const all = byteCount === this.buffer.size;
        result = this.busy.then(() =>
          this.transfer(all ? this.buffer.size : this.buffer.completeSegmentByteCount(), flush),
        );
      }
      if (!isPending(result)) return DONE;
      this.track(result, false);
      return result;
    } catch (e) {
      return Promise.reject(e);
    }
  }

  private transfer(byteCount: number, flush: boolean): Awaitable<void> {
    const { failure, outgoing, sink } = this;
    if (failure !== null) {
      this.failure = null;
      throw failure.error;
    }
    if (byteCount > 0) outgoing.moveFrom(this.buffer, byteCount);
    // Bytes that a failed write left behind go out first, but only with something that asks for it.
    if (outgoing.size > 0 && (byteCount > 0 || flush || this.buffer.size === 0)) {
      const writing = sink.write(outgoing, outgoing.size);
      if (isPending(writing)) return flush ? writing.then(() => sink.flush()) : writing;
    }
    if (flush) return sink.flush();
  }

  private track(operation: Promise<void>, unawaited: boolean): void {
    const finish = (): void => {
      if (this.busy === busy) this.busy = null;
    };
    const busy = operation.then(
      () => {
        finish();
        if (!this.closed) this.startCompleteSegments();
      },
      (error: unknown) => {
        if (unawaited) this.failure = { error };
        finish();
      },
    );
    this.busy = busy;
  }

  private checkOpen(): Buffer {
    if (this.closed) throw new IllegalStateException('closed');
    return this.buffer;
  }

  /** @internal */
  [INSPECT](): string {
    return `BufferedSink { buffered: ${this.buffer.size}, closed: ${this.closed} }`;
  }
}
