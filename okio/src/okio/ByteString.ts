import type { Readable, Writable } from 'node:stream';
import { Charset } from '../java/Charset';
import { ArrayIndexOutOfBoundsException, IllegalArgumentException } from '../java/exceptions';
import { INSPECT, requireString, wrongType } from '../node/arguments';
import { readChunks, writeChunks } from '../node/borrowedStreams';
import { asNodeBuffer, copyBytes, isUint8Array, NodeBuffer } from '../node/bytes';
import { ARRAY_CAPACITY, checkCapacity, STRING_CAPACITY } from '../node/capacity';
import { Digester } from '../node/Digester';
import { nodeCrypto } from '../node/lazy';
import { decodeBase64ToArray, encodeBase64 } from './Base64';
import type { Buffer } from './Buffer';
import { decodeUtf8, encodeUtf8, isIsoControl, REPLACEMENT_CODE_POINT } from './Utf8';
import { arrayRangeEquals, checkArrayRange, checkByteCount, checkOffsetAndCount, checkWhole } from './Util';

/** From this size on, a buffer borrows a byte string's array rather than copying it. */
const BORROW_MINIMUM = 64 * 1024;

/** An immutable sequence of bytes. */
export class ByteString {
  private readonly data: NodeBuffer;
  private _utf8: string | null = null;

  /** @internal Takes `data` without copying: nothing may change it afterwards. */
  constructor(data: Uint8Array) {
    this.data = asNodeBuffer(data);
  }

  utf8(): string {
    checkCapacity(this.size, STRING_CAPACITY);
    return (this._utf8 ??= decodeUtf8(this.internalArray(), 0, this.size));
  }

  string(charset: Charset): string {
    if (!(charset instanceof Charset)) throw wrongType('charset', 'a Charset', charset);
    checkCapacity(this.size, STRING_CAPACITY);
    return charset.decode(this.internalArray());
  }

  base64(includePadding = true): string {
    return encodeBase64(this.internalArray(), includePadding, 'base64');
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

  /** @internal */
  digest(digester: Digester): ByteString {
    return new ByteString(digester.update(this.data).digest());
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

  base64Url(includePadding = true): string {
    return encodeBase64(this.internalArray(), includePadding, 'base64url');
  }

  hex(): string {
    return this.internalArray().toString('hex');
  }

  toAsciiLowercase(): ByteString {
    return this.flipCase(0x41, 0x5a);
  }

  toAsciiUppercase(): ByteString {
    return this.flipCase(0x61, 0x7a);
  }

  private flipCase(first: number, last: number): ByteString {
    const data = this.internalArray();
    let copy: NodeBuffer | null = null;
    for (let i = 0; i < data.length; i++) {
      if (data[i] >= first && data[i] <= last) (copy ??= NodeBuffer.from(data))[i] ^= 0x20;
    }
    return copy === null ? this : new ByteString(copy);
  }

  substring(beginIndex = 0, endIndex: number = this.size): ByteString {
    checkWhole('beginIndex', beginIndex);
    checkWhole('endIndex', endIndex);
    if (beginIndex < 0) throw new IllegalArgumentException('beginIndex < 0');
    if (endIndex > this.size) throw new IllegalArgumentException(`endIndex > length(${this.size})`);
    if (endIndex < beginIndex) throw new IllegalArgumentException('endIndex < beginIndex');
    if (beginIndex === 0 && endIndex === this.size) return this;
    return new ByteString(NodeBuffer.from(this.internalArray().subarray(beginIndex, endIndex)));
  }

  /** Returns -128 to 127. */
  getByte(index: number): number {
    const byte = this.data[index] as number | undefined;
    if (byte === undefined) {
      throw new ArrayIndexOutOfBoundsException(`Index ${index} out of bounds for length ${this.size}`);
    }
    return (byte << 24) >> 24;
  }

  get size(): number {
    return this.data.length;
  }

  toByteArray(): Uint8Array {
    return new Uint8Array(this.data);
  }

  /** @internal The bytes themselves, to be read only. */
  internalArray(): NodeBuffer {
    return this.data;
  }

  /** Writes a copy of the bytes to `out`, which stays open. */
  write(out: Writable): Promise<void> {
    const chunks = this.size === 0 ? [] : [this.toByteArray()];
    return writeChunks(out, () => chunks.pop() ?? null);
  }

  /** @internal */
  writeToBuffer(buffer: Buffer, offset: number, byteCount: number): void {
    if (byteCount >= BORROW_MINIMUM) buffer.borrow(this.data, offset, byteCount);
    else buffer.writeBytes(this.data, offset, byteCount);
  }

  /** False, rather than an error, if either range is out of bounds. */
  rangeEquals(offset: number, other: ByteString | Uint8Array, otherOffset: number, byteCount: number): boolean {
    if (other instanceof ByteString) return other.rangeEquals(otherOffset, this.data, offset, byteCount);
    if (!isUint8Array(other)) throw wrongType('other', 'a ByteString or a Uint8Array', other);
    return (
      offset >= 0 &&
      offset <= this.size - byteCount &&
      otherOffset >= 0 &&
      otherOffset <= other.length - byteCount &&
      arrayRangeEquals(this.data, offset, other, otherOffset, byteCount)
    );
  }

  copyInto(offset: number, target: Uint8Array, targetOffset: number, byteCount: number): void {
    checkOffsetAndCount(this.size, offset, byteCount);
    checkArrayRange('target', target, targetOffset, byteCount);
    copyBytes(this.data, offset, offset + byteCount, target, targetOffset);
  }

  startsWith(prefix: ByteString | Uint8Array): boolean {
    return this.rangeEquals(0, prefix, 0, sizeOf(prefix));
  }

  endsWith(suffix: ByteString | Uint8Array): boolean {
    return this.rangeEquals(this.size - sizeOf(suffix), suffix, 0, sizeOf(suffix));
  }

  indexOf(other: ByteString | Uint8Array, fromIndex = 0): number {
    if (fromIndex > this.size) return -1;
    return this.internalArray().indexOf(arrayOf(other), Math.max(fromIndex, 0));
  }

  lastIndexOf(other: ByteString | Uint8Array, fromIndex: number = this.size): number {
    if (fromIndex < 0) return -1;
    return this.internalArray().lastIndexOf(arrayOf(other), Math.min(fromIndex, this.size));
  }

  /** With `constantTime`, the time taken does not reveal where equally long values differ. */
  equals(other: unknown, constantTime = false): boolean {
    if (other === this) return true;
    if (!(other instanceof ByteString) || other.size !== this.size) return false;
    if (constantTime) return nodeCrypto().timingSafeEqual(this.internalArray(), other.internalArray());
    return this.rangeEquals(0, other, 0, this.size);
  }

  /** Orders by unsigned bytes. Returns -1, 0 or 1. */
  compareTo(other: ByteString): number {
    requireByteString('other', other);
    return NodeBuffer.compare(this.internalArray(), other.internalArray());
  }

  /** A short description such as `[text=Hello]` or `[hex=0000ffff]`. */
  toString(): string {
    return describeBytes(this.substring(0, Math.min(this.size, DESCRIBED_BYTES)), this.size);
  }

  /** @internal */
  [INSPECT](): string {
    return `ByteString ${this.toString()}`;
  }

  static readonly EMPTY: ByteString = new ByteString(NodeBuffer.alloc(0));

  /** Copies the given bytes. */
  static of(...data: number[]): ByteString;
  static of(data: Uint8Array, offset?: number, byteCount?: number): ByteString;
  static of(...args: (Uint8Array | number | undefined)[]): ByteString {
    const [data] = args;
    if (!isUint8Array(data)) {
      for (const byte of args) if (!Number.isInteger(byte)) throw wrongType('data', 'bytes or a Uint8Array', byte);
      return new ByteString(NodeBuffer.from(args as number[]));
    }
    const [, offset = 0, byteCount = data.length - offset] = args as (number | undefined)[];
    checkOffsetAndCount(data.length, offset, byteCount);
    return new ByteString(NodeBuffer.from(data.subarray(offset, offset + byteCount)));
  }

  static encodeUtf8(string: string): ByteString {
    requireString('string', string);
    const result = new ByteString(encodeUtf8(string));
    result._utf8 = string;
    return result;
  }

  static encodeString(string: string, charset: Charset = Charset.UTF_8): ByteString {
    requireString('string', string);
    return new ByteString(charset.encode(string));
  }

  /** Returns null if `string` is not Base64. */
  static decodeBase64(string: string): ByteString | null {
    requireString('string', string);
    const decoded = decodeBase64ToArray(string);
    return decoded === null ? null : new ByteString(decoded);
  }

  static decodeHex(string: string, ignoreWhitespace = false): ByteString {
    requireString('string', string);
    const digits = ignoreWhitespace ? string.replace(/[ \r\n\t]+/g, '') : string;
    const odd = digits.length % 2 === 1;
    if (odd && !ignoreWhitespace) throw new IllegalArgumentException(`Unexpected hex string: ${string}`);
    const bad = /[^0-9a-fA-F]/.exec(digits);
    if (bad !== null) throw new IllegalArgumentException(`Unexpected hex digit: ${bad[0]}`);
    if (odd) throw new IllegalArgumentException(`Expected an even number of hex digits but was: ${digits.length}`);
    return new ByteString(NodeBuffer.from(digits, 'hex'));
  }

  /** Reads exactly `byteCount` bytes, and leaves the rest in the stream. */
  static async read(input: Readable, byteCount: number): Promise<ByteString> {
    checkByteCount(byteCount);
    checkCapacity(byteCount, ARRAY_CAPACITY);
    const chunks: Uint8Array[] = [];
    await readChunks(input, byteCount, (chunk) => chunks.push(chunk));
    return new ByteString(NodeBuffer.concat(chunks));
  }
}

export function requireByteString(name: string, value: ByteString): void {
  if (!(value instanceof ByteString)) throw wrongType(name, 'a ByteString', value);
}

function sizeOf(bytes: ByteString | Uint8Array): number {
  return bytes instanceof ByteString ? bytes.size : arrayOf(bytes).length;
}

function arrayOf(bytes: ByteString | Uint8Array): Uint8Array {
  if (bytes instanceof ByteString) return bytes.internalArray();
  if (!isUint8Array(bytes)) throw wrongType('other', 'a ByteString or a Uint8Array', bytes);
  return bytes;
}

/** Enough for the 64 code points that a description shows, and to tell whether more follow. */
export const DESCRIBED_BYTES = 65 * 4;

/** Describes `size` bytes, given the first `DESCRIBED_BYTES` of them. */
export function describeBytes(prefix: ByteString, size: number): string {
  if (size === 0) return '[size=0]';
  const characters = [...prefix.utf8()];
  const shown = characters.slice(0, 64);
  const binary = shown.some((c) => {
    const codePoint = c.codePointAt(0)!;
    return codePoint === REPLACEMENT_CODE_POINT || (c !== '\n' && c !== '\r' && isIsoControl(codePoint));
  });
  if (binary) return size <= 64 ? `[hex=${prefix.hex()}]` : `[size=${size} hex=${prefix.substring(0, 64).hex()}…]`;
  const text = shown.join('').replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('\r', '\\r');
  return characters.length > 64 ? `[size=${size} text=${text}…]` : `[text=${text}]`;
}
