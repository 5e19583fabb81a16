import type { Readable } from 'node:stream';
import type { Charset } from '../java/Charset';
import { AutoCloseable } from '../java/Closeable';
import {
  EOFException,
  IllegalArgumentException,
  IllegalStateException,
  NumberFormatException,
} from '../java/exceptions';
import { INSPECT } from '../node/arguments';
import { andThen, type Awaitable, DONE, isPending } from '../node/Awaitable';
import { ARRAY_CAPACITY, type Capacity, checkCapacity, STRING_CAPACITY } from '../node/capacity';
import { BULK_READ_SIZE, copySize, READ_SIZE } from '../node/copySize';
import { chunksOf, readableOf } from '../node/streamsOf';
import { Buffer, hexDigitValue, isDigit, utf8SequenceLength } from './Buffer';
import type { BufferedSource } from './BufferedSource';
import { type ByteString, requireByteString } from './ByteString';
import { type Options, startSearch } from './Options';
import { PeekSource } from './PeekSource';
import { requireSink, type Sink } from './Sink';
import { requireSource, type Source } from './Source';
import type { Timeout } from './Timeout';
import { TypedOptions } from './TypedOptions';
import { checkArrayRange, checkByteCount, checkWhole } from './Util';

/** Every reading method fills `buffer` as far as it needs, then lets the buffer do the reading. */
export class RealBufferedSource extends AutoCloseable implements BufferedSource {
  readonly buffer: Buffer = new Buffer();
  closed = false;

  constructor(readonly source: Source) {
    super();
    requireSource(source);
  }

  read(sink: Buffer, byteCount: number): Promise<number>;
  read(sink: Uint8Array, offset?: number, byteCount?: number): Promise<number>;
  async read(sink: Buffer | Uint8Array, second?: number, third?: number): Promise<number> {
    if (sink instanceof Buffer) {
      const read = this.readEagerly(sink, second!);
      return typeof read === 'number' ? read : await read;
    }
    const offset = second ?? 0;
    const byteCount = third ?? sink?.length - offset;
    checkArrayRange('sink', sink, offset, byteCount);
    if (byteCount === 0) return 0;
    await this.request(1);
    return this.buffer.read(sink, offset, byteCount);
  }

  /** Like `read`, but synchronous (failures too) whenever the bytes are at hand. */
  readEagerly(sink: Buffer, byteCount: number): Awaitable<number> {
    this.checkRequest(byteCount);
    const buffer = this.buffer;
    if (buffer.size === 0) {
      if (byteCount === 0) return 0;
      const read = this.fill(Math.max(byteCount, READ_SIZE));
      if (typeof read !== 'number') {
        return read.then((count) => (this.ended(count) ? -1 : buffer.read(sink, byteCount)));
      }
      if (read === -1) return -1;
    }
    return buffer.read(sink, byteCount);
  }

  /** Reads from the source into `buffer` once. Returns the count, or -1 at the end. */
  fill(byteCount: number = READ_SIZE): Awaitable<number> {
    const source = this.source;
    if (source instanceof RealBufferedSource) return source.readEagerly(this.buffer, byteCount);
    return source.read(this.buffer, byteCount);
  }

  /** Like `request`, but synchronous (failures too) whenever the bytes are at hand. */
  requestEagerly(byteCount: number): Awaitable<boolean> {
    this.checkRequest(byteCount);
    while (this.buffer.size < byteCount) {
      const read = this.fill(BULK_READ_SIZE);
      if (typeof read !== 'number') return read.then((count) => !this.ended(count) && this.request(byteCount));
      if (read === -1) return false;
    }
    return true;
  }

  async exhausted(): Promise<boolean> {
    this.checkOpen();
    return this.buffer.size === 0 && this.ended(await this.fill());
  }

  async require(byteCount: number): Promise<void> {
    this.checkRequest(byteCount);
    while (this.buffer.size < byteCount) {
      if (this.ended(await this.fill())) throw new EOFException();
    }
  }

  async request(byteCount: number): Promise<boolean> {
    this.checkRequest(byteCount);
    while (this.buffer.size < byteCount) {
      if (this.ended(await this.fill())) return false;
    }
    return true;
  }

  async readByte(): Promise<number> {
    await this.require(1);
    return this.buffer.readByte();
  }

  async readByteString(byteCount?: number): Promise<ByteString> {
    await this.load(byteCount, ARRAY_CAPACITY);
    return this.buffer.readByteString(byteCount);
  }

  select(options: Options): Promise<number>;
  select<T>(options: TypedOptions<T>): Promise<T | null>;
  async select<T>(options: Options | TypedOptions<T>): Promise<number | T | null> {
    if (options instanceof TypedOptions) {
      const index = await this.select(options.options);
      return index === -1 ? null : options.get(index);
    }
    this.checkOpen();
    for (const search = startSearch(options); !this.buffer.selectPrefix(search);) {
      if (this.ended(await this.fill())) return -1;
    }
    return this.buffer.select(options);
  }

  async readByteArray(byteCount?: number): Promise<Uint8Array> {
    await this.load(byteCount, ARRAY_CAPACITY);
    return this.buffer.readByteArray(byteCount);
  }

  readFully(sink: Uint8Array): Promise<void>;
  readFully(sink: Buffer, byteCount: number): Promise<void>;
  async readFully(sink: Buffer | Uint8Array, byteCount?: number): Promise<void> {
    let failure: EOFException | null = null;
    try {
      await this.require(sink instanceof Buffer ? byteCount! : sink.length);
    } catch (e) {
      if (!(e instanceof EOFException)) throw e;
      failure = e;
    }
    // The sink gets whatever did arrive.
    if (sink instanceof Buffer) this.buffer.readFully(sink, Math.min(byteCount!, this.buffer.size));
    else this.buffer.readFully(sink.subarray(0, this.buffer.size));
    if (failure !== null) throw failure;
  }

  async readAll(sink: Sink): Promise<number> {
    requireSink(sink);
    let total = 0;
    for (let done = false; !done;) {
      const pending = this.fill(copySize(this.source, total));
      done = typeof pending === 'number' ? pending === -1 : this.ended(await pending);
      const byteCount = done ? this.buffer.size : this.buffer.completeSegmentByteCount();
      total += byteCount;
      if (byteCount > 0) await sink.write(this.buffer, byteCount);
    }
    return total;
  }

  async readUtf8(byteCount?: number): Promise<string> {
    await this.load(byteCount, STRING_CAPACITY);
    return this.buffer.readUtf8(byteCount);
  }

  readString(charset: Charset): Promise<string>;
  readString(byteCount: number, charset: Charset): Promise<string>;
  async readString(first: number | Charset, charset?: Charset): Promise<string> {
    await this.load(typeof first === 'number' ? first : undefined, STRING_CAPACITY);
    return typeof first === 'number' ? this.buffer.readString(first, charset!) : this.buffer.readString(first);
  }

  async readUtf8Line(): Promise<string | null> {
    const newline = await this.indexOf(0x0a);
    if (newline !== -1) return this.buffer.readLineEndingAt(newline);
    return this.buffer.size === 0 ? null : this.buffer.readUtf8();
  }

  async readUtf8LineStrict(limit = Infinity): Promise<string> {
    if (limit < 0) throw new IllegalArgumentException(`limit < 0: ${limit}`);
    const newline = await this.indexOf(0x0a, 0, limit + 1);
    if (newline !== -1) return this.buffer.readLineEndingAt(newline);
    // A line of exactly `limit` bytes may still end in CRLF.
    if (this.buffer.size > limit && this.buffer.getByte(limit) === 0x0d) await this.request(limit + 2);
    return this.buffer.readUtf8LineStrict(limit);
  }

  async readUtf8CodePoint(): Promise<number> {
    await this.require(1);
    await this.require(utf8SequenceLength(this.buffer.getByte(0)));
    return this.buffer.readUtf8CodePoint();
  }

  async readShort(): Promise<number> {
    await this.require(2);
    return this.buffer.readShort();
  }

  async readShortLe(): Promise<number> {
    await this.require(2);
    return this.buffer.readShortLe();
  }

  async readInt(): Promise<number> {
    await this.require(4);
    return this.buffer.readInt();
  }

  async readIntLe(): Promise<number> {
    await this.require(4);
    return this.buffer.readIntLe();
  }

  async readLong(): Promise<bigint> {
    await this.require(8);
    return this.buffer.readLong();
  }

  async readLongLe(): Promise<bigint> {
    await this.require(8);
    return this.buffer.readLongLe();
  }

  async readDecimalLong(): Promise<bigint> {
    await this.loadNumber("a digit or '-'", (byte, pos) => isDigit(byte) || (pos === 0 && byte === 0x2d));
    return this.buffer.readDecimalLong();
  }

  async readHexadecimalUnsignedLong(): Promise<bigint> {
    await this.loadNumber('leading [0-9a-fA-F] character', (byte) => hexDigitValue(byte) !== -1);
    return this.buffer.readHexadecimalUnsignedLong();
  }

  private async loadNumber(expected: string, accepts: (byte: number, pos: number) => boolean): Promise<void> {
    await this.require(1);
    const first = this.buffer.getByte(0);
    if (!accepts(first, 0)) throw new NumberFormatException(`Expected ${expected} but was 0x${first.toString(16)}`);
    let pos = 1;
    while ((pos < this.buffer.size || (await this.request(pos + 1))) && accepts(this.buffer.getByte(pos), pos)) pos++;
  }

  async skip(byteCount: number): Promise<void> {
    checkWhole('byteCount', byteCount);
    this.checkOpen();
    while (byteCount > 0) {
      if (this.buffer.size === 0 && this.ended(await this.fill())) throw new EOFException();
      const count = Math.min(byteCount, this.buffer.size);
      this.buffer.skip(count);
      byteCount -= count;
    }
  }

  async indexOf(target: number | ByteString, fromIndex = 0, toIndex = Infinity): Promise<number> {
    if (typeof target !== 'number') {
      requireByteString('target', target);
      checkWhole('fromIndex', fromIndex);
      return this.indexOfRange(target, 0, target.size, fromIndex, toIndex);
    }
    this.checkOpen();
    if (!(fromIndex >= 0 && fromIndex <= toIndex)) {
      throw new IllegalArgumentException(`fromIndex=${fromIndex} toIndex=${toIndex}`);
    }
    while (fromIndex < toIndex) {
      const result = this.buffer.indexOf(target, fromIndex, toIndex);
      if (result !== -1) return result;
      const searched = this.buffer.size;
      if (searched >= toIndex || this.ended(await this.fill())) break;
      fromIndex = Math.max(fromIndex, searched);
    }
    return -1;
  }

  private async indexOfRange(
    bytes: ByteString,
    bytesOffset: number,
    byteCount: number,
    fromIndex: number,
    toIndex: number,
  ): Promise<number> {
    this.checkOpen();
    const buffer = this.buffer;
    for (;;) {
      const result = buffer.indexOfRange(bytes, bytesOffset, byteCount, fromIndex, toIndex);
      if (result !== -1) return result;

      // Wait for more only if a match could still start in range.
      fromIndex = Math.max(fromIndex, buffer.size - byteCount + 1);
      if (buffer.size >= toIndex) {
        const partial = (at: number): boolean => buffer.rangeEquals(at, bytes, bytesOffset, buffer.size - at);
        while (fromIndex < toIndex && !partial(fromIndex)) fromIndex++;
        if (fromIndex >= toIndex) return -1;
      }
      if (this.ended(await this.fill())) return -1;
    }
  }

  async indexOfElement(targetBytes: ByteString, fromIndex = 0): Promise<number> {
    this.checkOpen();
    for (;;) {
      const result = this.buffer.indexOfElement(targetBytes, fromIndex);
      if (result !== -1) return result;
      fromIndex = Math.max(fromIndex, this.buffer.size);
      if (this.ended(await this.fill())) return -1;
    }
  }

  async rangeEquals(
    offset: number,
    bytes: ByteString,
    bytesOffset = 0,
    byteCount: number = bytes.size - bytesOffset,
  ): Promise<boolean> {
    requireByteString('bytes', bytes);
    this.checkOpen();
    if (byteCount < 0 || offset < 0 || bytesOffset < 0 || bytesOffset + byteCount > bytes.size) return false;
    return byteCount === 0 || (await this.indexOfRange(bytes, bytesOffset, byteCount, offset, offset + 1)) !== -1;
  }

  peek(): BufferedSource {
    return new RealBufferedSource(new PeekSource(this));
  }

  inputStream(): Readable {
    return readableOf(this);
  }

  [Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    return chunksOf(this, () => {
      this.checkOpen();
      return andThen(this.fill(BULK_READ_SIZE), (count) => (this.ended(count) ? -1 : count));
    });
  }

  /** Returns `DONE` if it had no need to wait. */
  close(): Promise<void> {
    if (this.closed) return DONE;
    this.closed = true;
    try {
      const closing = this.source.close();
      if (isPending(closing)) return Promise.resolve(closing).then(() => this.buffer.clear());
    } catch (e) {
      return Promise.reject(e);
    }
    this.buffer.clear();
    return DONE;
  }

  timeout(): Timeout {
    return this.source.timeout();
  }

  override toString(): string {
    return `buffer(${String(this.source)})`;
  }

  /** Buffers `byteCount` bytes, or everything. It gives up as soon as that exceeds `capacity`. */
  private async load(byteCount: number | undefined, capacity: Capacity): Promise<void> {
    if (byteCount !== undefined) {
      this.checkRequest(byteCount);
      checkCapacity(byteCount, capacity);
    }
    const wanted = byteCount ?? Infinity;
    while (this.buffer.size < wanted) {
      const read = this.fill(byteCount === undefined ? BULK_READ_SIZE : Math.max(wanted - this.buffer.size, READ_SIZE));
      if (typeof read === 'number' ? read === -1 : this.ended(await read)) return;
      if (byteCount === undefined) checkCapacity(this.buffer.size, capacity);
    }
  }

  /** Takes the result of an awaited `fill`. Being closed meanwhile must not look like the end. */
  private ended(count: number): boolean {
    this.checkOpen();
    return count === -1;
  }

  private checkRequest(byteCount: number): void {
    checkByteCount(byteCount);
    this.checkOpen();
  }

  private checkOpen(): void {
    if (this.closed) throw new IllegalStateException('closed');
  }

  /** @internal */
  [INSPECT](): string {
    return `BufferedSource { buffered: ${this.buffer.size}, closed: ${this.closed} }`;
  }
}
