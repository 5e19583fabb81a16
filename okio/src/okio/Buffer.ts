import type { Readable, Writable } from 'node:stream';
import type { Appendable } from '../java/Appendable';
import { Charset } from '../java/Charset';
import { AutoCloseable } from '../java/Closeable';
import {
  EOFException,
  IllegalArgumentException,
  IllegalStateException,
  NumberFormatException,
} from '../java/exceptions';
import { INSPECT, wrongType } from '../node/arguments';
import { andThen, type Awaitable, isPromise } from '../node/Awaitable';
import { isWritable, readChunks, writeChunks } from '../node/borrowedStreams';
import { asNodeBuffer, copyBytes, isUint8Array, NodeBuffer, viewOf } from '../node/bytes';
import { ARRAY_CAPACITY, type Capacity, checkCapacity, STRING_CAPACITY } from '../node/capacity';
import { BULK_READ_SIZE, copySize } from '../node/copySize';
import { Digester } from '../node/Digester';
import { chunksOf, readableOf, writableOf } from '../node/streamsOf';
import type { BufferedSink } from './BufferedSink';
import type { BufferedSource } from './BufferedSource';
import { ByteString, describeBytes, DESCRIBED_BYTES, requireByteString } from './ByteString';
import { UnsafeCursor as Cursor } from './internal/UnsafeCursor';
import { Utf8Appendable } from './internal/Utf8Appendable';
import { type Options, startSearch, type TrieSearch } from './Options';
import { PeekSource } from './PeekSource';
import { RealBufferedSource } from './RealBufferedSource';
import { Segment } from './Segment';
import { SegmentedByteString } from './SegmentedByteString';
import { SegmentPool } from './SegmentPool';
import { requireSink, type Sink } from './Sink';
import { requireSource, type Source } from './Source';
import { Timeout } from './Timeout';
import { TypedOptions } from './TypedOptions';
import { decodeUtf8, REPLACEMENT_CODE_POINT, stringRange, wellFormed } from './Utf8';
import {
  arrayRangeEquals,
  byteToHexString,
  checkByteCount,
  checkOffsetAndCount,
  checkWhole,
  reverseIntBytes,
  reverseShortBytes,
} from './Util';

const INT_MAX = 0x7fffffff;
const LONG_MAX = 2n ** 63n - 1n;
const LONG_MIN = -(2n ** 63n);
const LF = 0x0a;
const CR = 0x0d;

/** From this size on, a byte string that is read shares segments rather than copying them. */
const SEGMENTING_THRESHOLD = 4096;

/**
 * Bytes in memory: a queue that is written at its end and read from its front. Moving bytes between
 * buffers relinks segments rather than copying them.
 *
 * Every method is synchronous, unless it is handed an asynchronous stream.
 */
export class Buffer extends AutoCloseable implements BufferedSource, BufferedSink {
  /** @internal */
  head: Segment | null = null;
  /** The number of bytes held. Only Okio assigns to this. */
  size = 0;

  get buffer(): Buffer {
    return this;
  }

  outputStream(): Writable {
    return writableOf(this);
  }

  utf8Appendable(): Appendable {
    return new Utf8Appendable(this);
  }

  emitCompleteSegments(): void {}

  emit(): void {}

  exhausted(): boolean {
    return this.size === 0;
  }

  require(byteCount: number): void {
    checkWhole('byteCount', byteCount);
    if (this.size < byteCount) throw new EOFException();
  }

  request(byteCount: number): boolean {
    checkWhole('byteCount', byteCount);
    return this.size >= byteCount;
  }

  peek(): BufferedSource {
    return new RealBufferedSource(new PeekSource(this));
  }

  inputStream(): Readable {
    return readableOf(this);
  }

  [Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    return chunksOf(this);
  }

  /** Appends a range of this buffer to `out`, without consuming it. */
  copyTo(out: Buffer, offset?: number, byteCount?: number): this;
  copyTo(out: Writable, offset?: number, byteCount?: number): Promise<this>;
  copyTo(out: Buffer | Writable, offset = 0, byteCount: number = this.size - offset): this | Promise<this> {
    checkOffsetAndCount(this.size, offset, byteCount);
    if (!(out instanceof Buffer)) {
      if (!isWritable(out)) throw wrongType('out', 'a Buffer or a Writable', out);
      const range = new Buffer();
      this.copyTo(range, offset, byteCount);
      return range.writeTo(out).then(() => this);
    }
    if (byteCount === 0) return this;
    let segment = this.seek(offset);
    for (let pos = seekPos; byteCount > 0; segment = segment.next!, pos = segment.pos) {
      const copy = segment.sharedCopy();
      copy.pos = pos;
      copy.limit = Math.min(pos + byteCount, copy.limit);
      byteCount -= copy.limit - pos;
      out.append(copy);
    }
    return this;
  }

  /** Moves `byteCount` bytes to `out`, which stays open. */
  async writeTo(out: Writable, byteCount: number = this.size): Promise<this> {
    checkOffsetAndCount(this.size, 0, byteCount);
    await writeChunks(out, () => {
      const chunk = byteCount === 0 ? null : this.readChunk(byteCount);
      byteCount -= chunk?.length ?? 0;
      return chunk;
    });
    return this;
  }

  /** Appends exactly `byteCount` bytes of `input`, or all of them, and leaves the rest in the stream. */
  async readFrom(input: Readable, byteCount = Infinity): Promise<this> {
    checkByteCount(byteCount);
    await readChunks(input, byteCount, (chunk) => this.write(chunk));
    return this;
  }

  /** The size, less a last segment that can still take bytes. */
  completeSegmentByteCount(): number {
    if (this.size === 0) return 0;
    const tail = this.head!.prev!;
    return tail.owner && tail.limit < Segment.SIZE ? this.size - (tail.limit - tail.pos) : this.size;
  }

  readByte(): number {
    if (this.size === 0) throw new EOFException();
    const head = this.head!;
    const byte = head.data[head.pos];
    this.consume(head, 1);
    return (byte << 24) >> 24;
  }

  /** The byte at `pos`, from -128 to 127, without consuming it. */
  getByte(pos: number): number {
    checkOffsetAndCount(this.size, pos, 1);
    return (this.seek(pos).data[seekPos] << 24) >> 24;
  }

  readShort(): number {
    this.require(2);
    return (this.readByte() << 8) | (this.readByte() & 0xff);
  }

  readInt(): number {
    this.require(4);
    const head = this.head!;
    const { data, pos } = head;
    if (head.limit - pos < 4) return (this.readShort() << 16) | (this.readShort() & 0xffff);
    const value = (data[pos] << 24) | (data[pos + 1] << 16) | (data[pos + 2] << 8) | data[pos + 3];
    this.consume(head, 4);
    return value;
  }

  readLong(): bigint {
    this.require(8);
    return (BigInt(this.readInt()) << 32n) | BigInt(this.readInt() >>> 0);
  }

  readShortLe(): number {
    return reverseShortBytes(this.readShort());
  }

  readIntLe(): number {
    return reverseIntBytes(this.readInt());
  }

  readLongLe(): bigint {
    this.require(8);
    return BigInt(this.readIntLe() >>> 0) | (BigInt(this.readIntLe()) << 32n);
  }

  readDecimalLong(): bigint {
    const negative = this.size > 0 && this.getByte(0) === 0x2d;
    const start = negative ? 1 : 0;
    let value = 0n;
    const end = this.scan(start, (byte) => {
      if (!isDigit(byte)) return false;
      value = value * 10n + BigInt(negative ? 0x30 - byte : byte - 0x30);
      if (value < LONG_MIN || value > LONG_MAX) throw new NumberFormatException(`Number too large: ${value}`);
      return true;
    });
    this.skip(end);
    if (end > start) return value;

    if (this.size === 0) throw new EOFException();
    const expected = negative ? 'Expected a digit' : "Expected a digit or '-'";
    throw new NumberFormatException(`${expected} but was 0x${byteToHexString(this.getByte(0))}`);
  }

  readHexadecimalUnsignedLong(): bigint {
    if (this.size === 0) throw new EOFException();
    let value = 0n;
    const end = this.scan(0, (byte) => {
      const digit = hexDigitValue(byte);
      if (digit === -1) return false;
      if (value >> 60n !== 0n) {
        throw new NumberFormatException(`Number too large: ${value.toString(16)}${String.fromCharCode(byte)}`);
      }
      value = (value << 4n) | BigInt(digit);
      return true;
    });
    if (end === 0) {
      const found = byteToHexString(this.getByte(0));
      throw new NumberFormatException(`Expected leading [0-9a-fA-F] character but was 0x${found}`);
    }
    this.skip(end);
    return BigInt.asIntN(64, value);
  }

  readByteString(byteCount: number = this.size): ByteString {
    this.checkReadable(byteCount, ARRAY_CAPACITY);
    // A short piece of a large adopted array is copied too, so that it does not keep the rest alive.
    if (byteCount < SEGMENTING_THRESHOLD || byteCount < this.head!.data.length / 4) {
      return new ByteString(this.readNodeBuffer(byteCount));
    }
    const result = this.snapshot(byteCount);
    this.skip(byteCount);
    return result;
  }

  select(options: Options): number;
  select<T>(options: TypedOptions<T>): T | null;
  select<T>(options: Options | TypedOptions<T>): number | T | null {
    if (options instanceof TypedOptions) {
      const index = this.select(options.options);
      return index === -1 ? null : options.get(index);
    }
    const search = startSearch(options);
    this.selectPrefix(search);
    if (search.match !== -1) this.skip(options.get(search.match).size);
    return search.match;
  }

  /** @internal Takes `search` over the bytes that it has yet to see. False if more could change its match. */
  selectPrefix(search: TrieSearch): boolean {
    search.offset = this.scan(search.offset, (byte) => {
      const child = search.node.children.get(byte);
      if (child === undefined) return false;
      if (child.index !== -1) search.match = child.index;
      search.node = child;
      return child.children.size > 0;
    });
    return search.offset < this.size;
  }

  readFully(sink: Uint8Array): void;
  readFully(sink: Buffer, byteCount: number): void;
  readFully(sink: Buffer | Uint8Array, byteCount?: number): void {
    if (!(sink instanceof Buffer || isUint8Array(sink))) throw wrongType('sink', 'a Buffer or a Uint8Array', sink);
    const wanted = sink instanceof Buffer ? byteCount! : sink.length;
    const available = Math.min(wanted, this.size);
    if (sink instanceof Buffer) sink.moveFrom(this, available);
    else for (let at = 0; at < available;) at += this.readBytes(sink, at, available - at);
    if (available < wanted) throw new EOFException();
  }

  readAll(sink: Buffer): number;
  readAll(sink: Sink): Awaitable<number>;
  readAll(sink: Sink): Awaitable<number> {
    requireSink(sink);
    const byteCount = this.size;
    return byteCount === 0 ? 0 : andThen(sink.write(this, byteCount), () => byteCount);
  }

  readUtf8(byteCount: number = this.size): string {
    this.checkReadable(byteCount, STRING_CAPACITY);
    if (byteCount === 0) return '';
    const head = this.head!;
    if (head.pos + byteCount > head.limit) return decodeUtf8(this.readNodeBuffer(byteCount), 0, byteCount);
    const result = decodeUtf8(head.data, head.pos, head.pos + byteCount);
    this.consume(head, byteCount);
    return result;
  }

  readString(charset: Charset): string;
  readString(byteCount: number, charset: Charset): string;
  readString(first: number | Charset, second?: Charset): string {
    const byteCount = typeof first === 'number' ? first : this.size;
    const charset = typeof first === 'number' ? second! : first;
    if (charset === Charset.UTF_8) return this.readUtf8(byteCount);
    requireCharset(charset);
    this.checkReadable(byteCount, STRING_CAPACITY);
    return charset.decode(this.readNodeBuffer(byteCount));
  }

  readUtf8Line(): string | null {
    const newline = this.indexOf(LF);
    if (newline !== -1) return this.readLineEndingAt(newline);
    return this.size === 0 ? null : this.readUtf8();
  }

  readUtf8LineStrict(limit = Infinity): string {
    if (limit < 0) throw new IllegalArgumentException(`limit < 0: ${limit}`);
    const newline = this.indexOf(LF, 0, limit + 1);
    if (newline !== -1) return this.readLineEndingAt(newline);
    if (limit + 1 < this.size && this.getByte(limit) === CR && this.getByte(limit + 1) === LF) {
      return this.readLineEndingAt(limit + 1);
    }
    const content = this.copyOfPrefix(32).hex();
    throw new EOFException(`\\n not found: limit=${Math.min(this.size, limit)} content=${content}…`);
  }

  /** @internal */
  readLineEndingAt(newline: number): string {
    const crlf = newline > 0 && this.getByte(newline - 1) === CR;
    const line = this.readUtf8(crlf ? newline - 1 : newline);
    this.skip(crlf ? 2 : 1);
    return line;
  }

  readUtf8CodePoint(): number {
    if (this.size === 0) throw new EOFException();
    const first = this.getByte(0) & 0xff;
    const byteCount = utf8SequenceLength(first);
    if (byteCount === 1) {
      this.skip(1);
      return first < 0x80 ? first : REPLACEMENT_CODE_POINT;
    }
    if (this.size < byteCount) {
      const prefix = byteToHexString(first);
      throw new EOFException(`size < ${byteCount}: ${this.size} (to read code point prefixed 0x${prefix})`);
    }

    this.skip(1);
    let codePoint = first & (0x7f >> byteCount);
    for (let i = 1; i < byteCount; i++) {
      if ((this.getByte(0) & 0xc0) !== 0x80) return REPLACEMENT_CODE_POINT;
      codePoint = (codePoint << 6) | (this.readByte() & 0x3f);
    }
    const overlong = codePoint < [0x80, 0x800, 0x10000][byteCount - 2];
    const surrogate = codePoint >= 0xd800 && codePoint <= 0xdfff;
    return overlong || surrogate || codePoint > 0x10ffff ? REPLACEMENT_CODE_POINT : codePoint;
  }

  readByteArray(byteCount: number = this.size): Uint8Array {
    this.checkReadable(byteCount, ARRAY_CAPACITY);
    const result = new Uint8Array(byteCount);
    this.readFully(result);
    return result;
  }

  private readNodeBuffer(byteCount: number): NodeBuffer {
    const result = NodeBuffer.allocUnsafe(byteCount);
    this.readFully(result);
    return result;
  }

  /** @internal Removes some leading bytes as an array that the caller may keep, uncopied if possible. */
  readChunk(maxByteCount = Infinity): Uint8Array {
    const head = this.head!;
    if (!head.owner && !head.shared) {
      const chunk = viewOf(head.data, head.pos, Math.min(head.limit, head.pos + maxByteCount));
      this.consume(head, chunk.length);
      return chunk;
    }
    let byteCount = head.limit - head.pos;
    for (let s = head.next!; s !== head && (s.owner || s.shared) && byteCount < 65_536; s = s.next!) {
      byteCount += s.limit - s.pos;
    }
    return this.readByteArray(Math.min(byteCount, maxByteCount, BULK_READ_SIZE));
  }

  read(sink: Buffer, byteCount: number): number;
  read(sink: Uint8Array, offset?: number, byteCount?: number): number;
  read(sink: Buffer | Uint8Array, second?: number, third?: number): number {
    if (!(sink instanceof Buffer)) {
      if (!isUint8Array(sink)) throw wrongType('sink', 'a Buffer or a Uint8Array', sink);
      return this.readBytes(sink, second ?? 0, third ?? sink.length - (second ?? 0));
    }
    checkByteCount(second!);
    if (this.size === 0) return -1;
    const byteCount = second! < this.size ? second! : this.size;
    sink.moveFrom(this, byteCount);
    return byteCount;
  }

  private readBytes(sink: Uint8Array, offset: number, byteCount: number): number {
    checkOffsetAndCount(sink.length, offset, byteCount);
    const head = this.head;
    if (head === null) return -1;
    const count = Math.min(byteCount, head.limit - head.pos);
    copyBytes(head.data, head.pos, head.pos + count, sink, offset);
    this.consume(head, count);
    return count;
  }

  clear(): void {
    this.skip(this.size);
  }

  skip(byteCount: number): void {
    checkWhole('byteCount', byteCount);
    while (byteCount > 0) {
      const head = this.head;
      if (head === null) throw new EOFException();
      const count = Math.min(byteCount, head.limit - head.pos);
      this.consume(head, count);
      byteCount -= count;
    }
  }

  // Unlike the typed writers, `write` does not chain: as a `Sink` method its result is awaited.
  write(source: Buffer, byteCount: number): void;
  write(source: Source, byteCount: number): Awaitable<void>;
  write(source: ByteString | Uint8Array, offset?: number, byteCount?: number): void;
  write(source: Source | ByteString | Uint8Array, second?: number, third?: number): Awaitable<void> {
    if (source instanceof Buffer) return this.moveFrom(source, second!);
    const offset = second ?? 0;
    if (source instanceof ByteString) return source.writeToBuffer(this, offset, third ?? source.size - offset);
    if (isUint8Array(source)) return this.writeBytes(source, offset, third ?? source.length - offset);
    if (typeof source?.read !== 'function') throw wrongType('source', 'a Source, ByteString or Uint8Array', source);
    return this.writeExactly(source, second!);
  }

  private writeExactly(source: Source, byteCount: number): Awaitable<void> {
    requireSource(source);
    checkWhole('byteCount', byteCount);
    const counted = (read: number): number => {
      if (read === -1) throw new EOFException();
      return read;
    };
    while (byteCount > 0) {
      const read = source.read(this, byteCount);
      if (isPromise(read)) {
        return (async () => {
          byteCount -= counted(await read);
          while (byteCount > 0) byteCount -= counted(await source.read(this, byteCount));
        })();
      }
      byteCount -= counted(read);
    }
  }

  writeUtf8(string: string, beginIndex = 0, endIndex?: number): this {
    string = stringRange(string, beginIndex, endIndex);
    const length = string.length;
    if (length === 0) return this;

    const tail = this.writableSegment(1);
    const room = Segment.SIZE - tail.limit;
    if (length <= 16 && length <= room) {
      // Short ASCII is quicker to copy here than to hand to Node.
      let i = 0;
      for (let c; i < length && (c = string.charCodeAt(i)) < 0x80; i++) tail.data[tail.limit + i] = c;
      if (i === length) return this.produce(tail, length);
    }
    string = wellFormed(string);
    if (length * 3 <= room) return this.produce(tail, tail.data.write(string, tail.limit));
    const bytes = NodeBuffer.from(string);
    this.writeBytes(bytes, 0, bytes.length);
    return this;
  }

  writeUtf8CodePoint(codePoint: number): this {
    checkWhole('codePoint', codePoint);
    if (codePoint < 0x80) return this.writeByte(codePoint);
    if (codePoint > 0x10ffff) throw new IllegalArgumentException(`Unexpected code point: 0x${codePoint.toString(16)}`);
    return this.writeUtf8(String.fromCodePoint(codePoint));
  }

  writeString(string: string, charset: Charset): this;
  writeString(string: string, beginIndex: number, endIndex: number, charset: Charset): this;
  writeString(string: string, second: number | Charset, endIndex?: number, charset?: Charset): this {
    if (typeof second === 'number') return this.writeString(stringRange(string, second, endIndex), charset!);
    if (second === Charset.UTF_8) return this.writeUtf8(string);
    requireCharset(second);
    this.write(second.encode(stringRange(string, 0, undefined)));
    return this;
  }

  /** @internal */
  writeBytes(source: Uint8Array, offset: number, byteCount: number): void {
    checkOffsetAndCount(source.length, offset, byteCount);
    for (const limit = offset + byteCount; offset < limit;) {
      const tail = this.writableSegment(1);
      const count = Math.min(limit - offset, Segment.SIZE - tail.limit);
      copyBytes(source, offset, offset + count, tail.data, tail.limit);
      this.produce(tail, count);
      offset += count;
    }
  }

  /** @internal Appends bytes that nothing else refers to, without copying them. */
  adopt(source: Uint8Array, offset = 0, byteCount: number = source.length - offset): void {
    if (byteCount < Segment.SHARE_MINIMUM) this.writeBytes(source, offset, byteCount);
    else this.append(new Segment(asNodeBuffer(source), offset, offset + byteCount, false, false));
  }

  /** @internal Appends bytes that their owner will leave unchanged, without copying them. */
  borrow(source: Uint8Array, offset = 0, byteCount: number = source.length - offset): void {
    checkOffsetAndCount(source.length, offset, byteCount);
    if (byteCount < Segment.SHARE_MINIMUM) this.writeBytes(source, offset, byteCount);
    else this.append(new Segment(asNodeBuffer(source), offset, offset + byteCount, true, false));
  }

  writeAll(source: Buffer): number;
  writeAll(source: Source): Awaitable<number>;
  writeAll(source: Source): Awaitable<number> {
    requireSource(source);
    for (let total = 0; ;) {
      const read = source.read(this, copySize(source, total));
      if (typeof read !== 'number') return this.writeRest(source, read, total);
      if (read === -1) return total;
      total += read;
    }
  }

  private async writeRest(source: Source, pending: Awaitable<number>, total: number): Promise<number> {
    for (; ; pending = source.read(this, BULK_READ_SIZE)) {
      const read = typeof pending === 'number' ? pending : await pending;
      if (read === -1) return total;
      total += read;
    }
  }

  writeByte(b: number): this {
    checkWhole('b', b);
    const tail = this.writableSegment(1);
    tail.data[tail.limit] = b;
    return this.produce(tail, 1);
  }

  writeShort(s: number): this {
    checkWhole('s', s);
    const tail = this.writableSegment(2);
    tail.data[tail.limit] = s >> 8;
    tail.data[tail.limit + 1] = s;
    return this.produce(tail, 2);
  }

  writeShortLe(s: number): this {
    checkWhole('s', s);
    return this.writeShort(reverseShortBytes(s));
  }

  writeInt(i: number): this {
    checkWhole('i', i);
    const tail = this.writableSegment(4);
    const { data, limit } = tail;
    data[limit] = i >> 24;
    data[limit + 1] = i >> 16;
    data[limit + 2] = i >> 8;
    data[limit + 3] = i;
    return this.produce(tail, 4);
  }

  writeIntLe(i: number): this {
    checkWhole('i', i);
    return this.writeInt(reverseIntBytes(i));
  }

  writeLong(v: number | bigint): this {
    const value = toLong(v);
    const tail = this.writableSegment(8);
    tail.data.writeBigInt64BE(value, tail.limit);
    return this.produce(tail, 8);
  }

  writeLongLe(v: number | bigint): this {
    const value = toLong(v);
    const tail = this.writableSegment(8);
    tail.data.writeBigInt64LE(value, tail.limit);
    return this.produce(tail, 8);
  }

  writeDecimalLong(v: number | bigint): this {
    return this.writeUtf8(Number.isSafeInteger(v) ? String(v) : String(toLong(v)));
  }

  writeHexadecimalUnsignedLong(v: number | bigint): this {
    return this.writeUtf8((Number.isSafeInteger(v) && v >= 0 ? v : BigInt.asUintN(64, toLong(v))).toString(16));
  }

  /** @internal A last segment with room for `minimumCapacity` bytes, which the caller must not leave empty. */
  writableSegment(minimumCapacity: number): Segment {
    if (minimumCapacity < 1 || minimumCapacity > Segment.SIZE)
      throw new IllegalArgumentException('unexpected capacity');
    if (this.head !== null) {
      const tail = this.head.prev!;
      if (tail.owner && tail.limit + minimumCapacity <= Segment.SIZE) return tail;
    }
    return this.append(SegmentPool.take());
  }

  /** @internal Lets `fill` write to a segment's array from `at` on. It returns the count, which may be 0. */
  writeInPlace(fill: (data: NodeBuffer, at: number) => number): number {
    const tail = this.writableSegment(1);
    try {
      const count = fill(tail.data, tail.limit);
      this.produce(tail, count);
      return count;
    } finally {
      if (tail.pos === tail.limit) {
        this.head = tail.pop();
        SegmentPool.recycle(tail);
      }
    }
  }

  /** @internal Like `writeInPlace`, with a new array of `size` bytes, which is adopted unless mostly left empty. */
  writeSlab(size: number, fill: (data: NodeBuffer) => number): number {
    const slab = NodeBuffer.allocUnsafeSlow(size);
    const count = fill(slab);
    if (count < size / 2) this.writeBytes(slab, 0, count);
    else this.adopt(slab, 0, count);
    return count;
  }

  /** @internal Shows `action` the arrays that hold a range, in order. */
  forEachRange(
    offset: number,
    byteCount: number,
    action: (data: NodeBuffer, start: number, end: number) => void,
  ): void {
    checkOffsetAndCount(this.size, offset, byteCount);
    if (byteCount === 0) return;
    let segment = this.seek(offset);
    for (let pos = seekPos; byteCount > 0; segment = segment.next!, pos = segment.pos) {
      const count = Math.min(byteCount, segment.limit - pos);
      action(segment.data, pos, pos + count);
      byteCount -= count;
    }
  }

  /** @internal `write(source, byteCount)` without the choice of overload. */
  moveFrom(source: Buffer, byteCount: number): void {
    if (source === this) throw new IllegalArgumentException('source == this');
    checkOffsetAndCount(source.size, 0, byteCount);

    while (byteCount > 0) {
      let segment = source.head!;
      if (byteCount < segment.limit - segment.pos) {
        const tail = this.head?.prev;
        if (tail && byteCount <= tail.room()) {
          segment.writeTo(tail, byteCount);
          source.size -= byteCount;
          this.size += byteCount;
          return;
        }
        segment = segment.split(byteCount);
      }

      const moved = segment.limit - segment.pos;
      source.head = segment.pop();
      source.size -= moved;
      this.append(segment);
      if (segment !== this.head) segment.compact();
      byteCount -= moved;
    }
  }

  indexOf(target: number | ByteString, fromIndex = 0, toIndex = Infinity): number {
    checkWhole('fromIndex', fromIndex);
    if (typeof target !== 'number') {
      if (!(target instanceof ByteString)) throw wrongType('target', 'a byte or a ByteString', target);
      return this.indexOfRange(target, 0, target.size, fromIndex, toIndex);
    }
    if (!(fromIndex >= 0 && fromIndex <= toIndex)) {
      throw new IllegalArgumentException(`size=${this.size} fromIndex=${fromIndex} toIndex=${toIndex}`);
    }
    const end = toIndex < this.size ? toIndex : this.size;
    if (fromIndex >= end) return -1;

    const byte = target & 0xff;
    let segment = this.seek(fromIndex);
    for (let pos = seekPos, index = fromIndex; index < end; segment = segment.next!, pos = segment.pos) {
      const data = segment.data;
      const limit = Math.min(segment.limit, pos + end - index);
      for (let i = pos; i < limit; i++) {
        if (data[i] === byte) return index + i - pos;
      }
      index += limit - pos;
    }
    return -1;
  }

  /** @internal Finds `byteCount` bytes of `bytes`, from `bytesOffset` on. */
  indexOfRange(bytes: ByteString, bytesOffset: number, byteCount: number, fromIndex: number, toIndex: number): number {
    checkOffsetAndCount(bytes.size, bytesOffset, byteCount);
    if (byteCount === 0) throw new IllegalArgumentException('byteCount == 0');
    if (fromIndex < 0) throw new IllegalArgumentException(`fromIndex < 0: ${fromIndex}`);
    if (fromIndex > toIndex) throw new IllegalArgumentException(`fromIndex > toIndex: ${fromIndex} > ${toIndex}`);
    const end = Math.min(toIndex, this.size - byteCount + 1);
    if (fromIndex >= end) return -1;

    const target = bytes.internalArray();
    const first = target[bytesOffset];
    let segment = this.seek(fromIndex);
    for (let pos = seekPos, index = fromIndex; index < end; segment = segment.next!, pos = segment.pos) {
      const data = segment.data;
      const limit = Math.min(segment.limit, pos + end - index);
      for (let i = pos; i < limit; i++) {
        if (data[i] === first && matchesAt(segment, i, target, bytesOffset, byteCount)) return index + i - pos;
      }
      index += limit - pos;
    }
    return -1;
  }

  indexOfElement(targetBytes: ByteString, fromIndex = 0): number {
    requireByteString('targetBytes', targetBytes);
    checkWhole('fromIndex', fromIndex);
    if (fromIndex < 0) throw new IllegalArgumentException(`fromIndex < 0: ${fromIndex}`);
    if (fromIndex >= this.size) return -1;

    const targets = targetBytes.internalArray();
    let segment = this.seek(fromIndex);
    for (let pos = seekPos, index = fromIndex; index < this.size; segment = segment.next!, pos = segment.pos) {
      const { data, limit } = segment;
      for (let i = pos; i < limit; i++) {
        for (let t = 0; t < targets.length; t++) {
          if (data[i] === targets[t]) return index + i - pos;
        }
      }
      index += limit - pos;
    }
    return -1;
  }

  rangeEquals(
    offset: number,
    bytes: ByteString,
    bytesOffset = 0,
    byteCount: number = bytes.size - bytesOffset,
  ): boolean {
    requireByteString('bytes', bytes);
    if (byteCount < 0 || offset < 0 || offset + byteCount > this.size) return false;
    if (bytesOffset < 0 || bytesOffset + byteCount > bytes.size) return false;
    return byteCount === 0 || matchesAt(this.seek(offset), seekPos, bytes.internalArray(), bytesOffset, byteCount);
  }

  flush(): void {}

  close(): void {}

  timeout(): Timeout {
    return Timeout.NONE;
  }

  md5(): ByteString {
    return this.digest(Digester.hash('md5'));
  }

  sha1(): ByteString {
    return this.digest(Digester.hash('sha1'));
  }

  sha256(): ByteString {
    return this.digest(Digester.hash('sha256'));
  }

  sha512(): ByteString {
    return this.digest(Digester.hash('sha512'));
  }

  private digest(digester: Digester): ByteString {
    return new ByteString(digester.updateFrom(this, 0, this.size).digest());
  }

  hmacSha1(key: ByteString): ByteString {
    return this.digest(Digester.hmac('sha1', key));
  }

  hmacSha256(key: ByteString): ByteString {
    return this.digest(Digester.hmac('sha256', key));
  }

  hmacSha512(key: ByteString): ByteString {
    return this.digest(Digester.hmac('sha512', key));
  }

  equals(other: unknown): boolean {
    if (other === this) return true;
    if (!(other instanceof Buffer) || other.size !== this.size) return false;
    if (this.size === 0) return true;

    let a = this.head!;
    let b = other.head!;
    for (let posA = a.pos, posB = b.pos, left = this.size; left > 0;) {
      if (posA === a.limit) posA = (a = a.next!).pos;
      if (posB === b.limit) posB = (b = b.next!).pos;
      const count = Math.min(a.limit - posA, b.limit - posB);
      if (!arrayRangeEquals(a.data, posA, b.data, posB, count)) return false;
      posA += count;
      posB += count;
      left -= count;
    }
    return true;
  }

  /** A short description such as `[text=Hello]` or `[hex=0000ffff]`. */
  override toString(): string {
    return describeBytes(this.copyOfPrefix(DESCRIBED_BYTES), this.size);
  }

  /** @internal */
  [INSPECT](): string {
    return `Buffer ${this.toString()}`;
  }

  /** An independent buffer with the same bytes. The two share memory until either changes. */
  copy(): Buffer {
    const result = new Buffer();
    this.copyTo(result);
    return result;
  }

  clone(): Buffer {
    return this.copy();
  }

  /** The first `byteCount` bytes, without consuming them. */
  snapshot(byteCount: number = this.size): ByteString {
    if (byteCount > INT_MAX) throw new IllegalStateException(`size > Int.MAX_VALUE: ${this.size}`);
    checkOffsetAndCount(this.size, 0, byteCount);
    return SegmentedByteString.ofRanges((add) => {
      for (let s = this.head!; byteCount > 0; byteCount -= s.limit - s.pos, s = s.next!) {
        s.shared = true;
        add(s.data, s.pos, Math.min(s.limit, s.pos + byteCount));
      }
    });
  }

  /** A cursor for reading this buffer's memory in place. Close it before using the buffer again. */
  readUnsafe(unsafeCursor: Buffer.UnsafeCursor = new Cursor()): Buffer.UnsafeCursor {
    return unsafeCursor.attach(this, false);
  }

  /** Like `readUnsafe`, but the cursor may change the bytes and the size. */
  readAndWriteUnsafe(unsafeCursor: Buffer.UnsafeCursor = new Cursor()): Buffer.UnsafeCursor {
    return unsafeCursor.attach(this, true);
  }

  /** Unlike `snapshot`, this leaves the segments unshared, so looking at a buffer does not affect it. */
  private copyOfPrefix(maxByteCount: number): ByteString {
    const prefix = new Buffer();
    const byteCount = Math.min(this.size, maxByteCount);
    this.forEachRange(0, byteCount, (data, start, end) => prefix.writeBytes(data, start, end - start));
    return prefix.readByteString();
  }

  private checkReadable(byteCount: number, capacity: Capacity): void {
    checkWhole('byteCount', byteCount);
    if (byteCount < 0) throw new IllegalArgumentException(`byteCount: ${byteCount}`);
    checkCapacity(byteCount, capacity);
    if (this.size < byteCount) throw new EOFException();
  }

  /** @internal Links `segment` in at the end, and returns it. */
  append(segment: Segment): Segment {
    this.size += segment.limit - segment.pos;
    if (this.head !== null) return this.head.prev!.push(segment);
    return (this.head = segment.next = segment.prev = segment);
  }

  private produce(tail: Segment, byteCount: number): this {
    tail.limit += byteCount;
    this.size += byteCount;
    return this;
  }

  private consume(head: Segment, byteCount: number): void {
    this.size -= byteCount;
    head.pos += byteCount;
    if (head.pos === head.limit) {
      this.head = head.pop();
      SegmentPool.recycle(head);
    }
  }

  /** Shows `accept` each unsigned byte from `index` on. Returns the index of the first that it refuses, or the size. */
  private scan(index: number, accept: (byte: number) => boolean): number {
    if (index >= this.size) return index;
    let segment = this.seek(index);
    for (let pos = seekPos; index < this.size; index++, pos++) {
      if (pos === segment.limit) pos = (segment = segment.next!).pos;
      if (!accept(segment.data[pos])) break;
    }
    return index;
  }

  /** Finds the segment that holds the byte at `index`, from the nearer end, and sets `seekPos`. */
  private seek(index: number): Segment {
    let segment = this.head!;
    let offset = 0;
    if (index >= segment.limit - segment.pos && this.size - index < index) {
      for (offset = this.size; offset > index; offset -= segment.limit - segment.pos) segment = segment.prev!;
    } else {
      for (; offset + segment.limit - segment.pos <= index; segment = segment.next!)
        offset += segment.limit - segment.pos;
    }
    seekPos = segment.pos + index - offset;
    return segment;
  }
}

export namespace Buffer {
  export const UnsafeCursor = Cursor;
  export type UnsafeCursor = Cursor;
}

/** The second result of `seek`, kept here to spare an allocation: the byte's position in its segment. */
let seekPos = 0;

function matchesAt(segment: Segment, pos: number, bytes: Uint8Array, offset: number, byteCount: number): boolean {
  for (const limit = offset + byteCount; offset < limit; offset++, pos++) {
    if (pos === segment.limit) {
      segment = segment.next!;
      pos = segment.pos;
    }
    if (segment.data[pos] !== bytes[offset]) return false;
  }
  return true;
}

function requireCharset(charset: Charset): void {
  if (!(charset instanceof Charset)) throw wrongType('charset', 'a Charset', charset);
}

function toLong(v: number | bigint): bigint {
  if (typeof v !== 'bigint' && !Number.isInteger(v)) throw wrongType('v', 'an integer or a bigint', v);
  return BigInt.asIntN(64, BigInt(v));
}

export function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}

/** Returns -1 if `byte` is not a hex digit. */
export function hexDigitValue(byte: number): number {
  if (isDigit(byte)) return byte - 0x30;
  const lower = byte | 0x20;
  return lower >= 0x61 && lower <= 0x66 ? lower - 0x57 : -1;
}

/** The length of the UTF-8 sequence that starts with `byte`, or 1 if none can. */
export function utf8SequenceLength(byte: number): number {
  const leadingOnes = Math.clz32(~(byte << 24));
  return leadingOnes >= 2 && leadingOnes <= 4 ? leadingOnes : 1;
}
