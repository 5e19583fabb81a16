import type { Readable } from 'node:stream';
import type { Charset } from '../java/Charset';
import type { Awaitable } from '../node/Awaitable';
import type { Buffer } from './Buffer';
import type { ByteString } from './ByteString';
import type { Options } from './Options';
import type { Sink } from './Sink';
import type { Source } from './Source';
import type { TypedOptions } from './TypedOptions';

/**
 * A source with a buffer, and so with typed reads. A read that needs more bytes than the stream
 * has fails with `EOFException`. Integers are signed and, unless named `Le`, big-endian.
 *
 * To parse quickly, wait once with `require`, then read from `buffer` synchronously.
 */
export interface BufferedSource extends Source, AsyncDisposable, AsyncIterable<Uint8Array> {
  /** The bytes that have arrived and are not yet read. */
  readonly buffer: Buffer;

  /** Waits for a byte or for the end, and returns true if it was the end. */
  exhausted(): Awaitable<boolean>;
  /** Waits until `buffer` holds `byteCount` bytes, and fails if the stream ends first. */
  require(byteCount: number): Awaitable<void>;
  /** Like `require`, but returns false if the stream ends first. */
  request(byteCount: number): Awaitable<boolean>;

  /** Returns -128 to 127. */
  readByte(): Awaitable<number>;
  readShort(): Awaitable<number>;
  readShortLe(): Awaitable<number>;
  readInt(): Awaitable<number>;
  readIntLe(): Awaitable<number>;
  readLong(): Awaitable<bigint>;
  readLongLe(): Awaitable<bigint>;
  /** Reads an optional `-` and the digits that follow. */
  readDecimalLong(): Awaitable<bigint>;
  /** Reads hex digits as the 64 bits of a signed value: sixteen `f` give -1. */
  readHexadecimalUnsignedLong(): Awaitable<bigint>;
  /** Discards `byteCount` bytes. Throws `EOFException` if there are fewer. */
  skip(byteCount: number): Awaitable<void>;

  /** Reads `byteCount` bytes, or all that remain. So do the other methods where it is optional. */
  readByteString(byteCount?: number): Awaitable<ByteString>;
  /** Consumes the first option that the stream starts with and returns its index, or -1. */
  select(options: Options): Awaitable<number>;
  select<T>(options: TypedOptions<T>): Awaitable<T | null>;
  /** Reads exactly `byteCount` bytes, or by default all that remain. */
  readByteArray(byteCount?: number): Awaitable<Uint8Array>;
  /** Reads at least one byte and returns the count, or -1 at the end. */
  read(sink: Buffer, byteCount: number): Awaitable<number>;
  read(sink: Uint8Array, offset?: number, byteCount?: number): Awaitable<number>;
  /** Fills `sink`, or moves `byteCount` bytes to it. Throws `EOFException` if there are fewer. */
  readFully(sink: Uint8Array): Awaitable<void>;
  readFully(sink: Buffer, byteCount: number): Awaitable<void>;
  /** Writes the rest of the stream to `sink`, and returns its length. */
  readAll(sink: Sink): Awaitable<number>;

  /** Decodes exactly `byteCount` bytes, or by default all that remain. */
  readUtf8(byteCount?: number): Awaitable<string>;
  /** Reads a line ended by LF, CRLF or the end of the stream. Returns null when none is left. */
  readUtf8Line(): Awaitable<string | null>;
  /** Reads a line of at most `limit` bytes that must end in LF or CRLF. */
  readUtf8LineStrict(limit?: number): Awaitable<string>;
  /** Malformed input reads as U+FFFD. */
  readUtf8CodePoint(): Awaitable<number>;
  readString(charset: Charset): Awaitable<string>;
  readString(byteCount: number, charset: Charset): Awaitable<string>;

  /** Finds a byte or a sequence that starts in `[fromIndex, toIndex)`, or returns -1. Consumes nothing. */
  indexOf(target: number | ByteString, fromIndex?: number, toIndex?: number): Awaitable<number>;
  /** Finds the first byte that is one of `targetBytes`, or returns -1. Consumes nothing. */
  indexOfElement(targetBytes: ByteString, fromIndex?: number): Awaitable<number>;
  /** True if `bytes` come `offset` bytes ahead. Nothing is consumed. */
  rangeEquals(offset: number, bytes: ByteString, bytesOffset?: number, byteCount?: number): Awaitable<boolean>;

  /** A source that reads ahead without consuming. It is valid until this one is next read. */
  peek(): BufferedSource;
  /** The rest of this source as a Node stream, which closes it when done. */
  inputStream(): Readable;
}
