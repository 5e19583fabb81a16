import type { Writable } from 'node:stream';
import type { Appendable } from '../java/Appendable';
import type { Charset } from '../java/Charset';
import type { Awaitable } from '../node/Awaitable';
import type { Buffer } from './Buffer';
import type { ByteString } from './ByteString';
import type { Sink } from './Sink';
import type { Source } from './Source';

/**
 * A sink with a buffer, and so with typed writes.
 *
 * The typed writers are synchronous and chain. They start complete segments on their way, and a
 * failure surfaces at the next awaited call. Only awaited calls apply backpressure, so a loop that
 * writes a lot should await `emitCompleteSegments` now and then.
 */
export interface BufferedSink extends Sink, AsyncDisposable {
  /** The bytes that have not been handed on yet. */
  readonly buffer: Buffer;

  write(source: Buffer | Source, byteCount: number): Awaitable<void>;
  write(source: ByteString | Uint8Array, offset?: number, byteCount?: number): Awaitable<void>;
  /** Writes the rest of `source`, and returns its length. */
  writeAll(source: Source): Awaitable<number>;

  writeUtf8(string: string, beginIndex?: number, endIndex?: number): this;
  writeUtf8CodePoint(codePoint: number): this;
  writeString(string: string, charset: Charset): this;
  writeString(string: string, beginIndex: number, endIndex: number, charset: Charset): this;
  writeByte(b: number): this;
  writeShort(s: number): this;
  writeShortLe(s: number): this;
  writeInt(i: number): this;
  writeIntLe(i: number): this;
  writeLong(v: number | bigint): this;
  writeLongLe(v: number | bigint): this;
  writeDecimalLong(v: number | bigint): this;
  writeHexadecimalUnsignedLong(v: number | bigint): this;

  /** Hands everything buffered to the underlying sink, without flushing that. */
  emit(): Awaitable<void>;
  /** Like `emit`, but keeps a last segment that still has room. */
  emitCompleteSegments(): Awaitable<void>;
  /** This sink as a Node stream. Ending it closes this. */
  outputStream(): Writable;
  /** Writes text as UTF-8, also where a surrogate pair is split between two pieces. */
  utf8Appendable(): Appendable;
}
