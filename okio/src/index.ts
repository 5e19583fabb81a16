// Installs `FileSystem.SYSTEM`, whose class extends the one that exposes it.
import './okio/JvmSystemFileSystem';

export type { Appendable } from './java/Appendable';
export { Charset, UnsupportedCharsetException } from './java/Charset';
export type { CharsetDecoder } from './java/charsets/Codec';
export { ClassCastException } from './java/ClassCastException';
export { AutoCloseable, type Closeable } from './java/Closeable';
export { Condition } from './java/Condition';
export { DataFormatException } from './java/DataFormatException';
export {
  ArrayIndexOutOfBoundsException,
  AssertionError,
  EOFException,
  Exception,
  FileNotFoundException,
  IllegalArgumentException,
  IllegalStateException,
  IndexOutOfBoundsException,
  InterruptedIOException,
  IOException,
  NoSuchElementException,
  NumberFormatException,
  ProtocolException,
  RuntimeException,
  SocketException,
  SocketTimeoutException,
  UnsupportedOperationException,
} from './java/exceptions';
export { System } from './java/System';
export { TimeUnit } from './java/TimeUnit';
export type { Awaitable } from './node/Awaitable';
export type { Cipher } from './node/Cipher';
export type { HashFunction } from './node/Digester';
export { AsyncTimeout } from './okio/AsyncTimeout';
export { Buffer } from './okio/Buffer';
export type { BufferedSink } from './okio/BufferedSink';
export type { BufferedSource } from './okio/BufferedSource';
export { ByteString } from './okio/ByteString';
export { CipherSink } from './okio/CipherSink';
export { CipherSource } from './okio/CipherSource';
export { Deflater } from './okio/Deflater';
export { DeflaterSink } from './okio/DeflaterSink';
export { FileHandle } from './okio/FileHandle';
export { FileMetadata } from './okio/FileMetadata';
export { FileSystem } from './okio/FileSystem';
export { ForwardingFileSystem } from './okio/ForwardingFileSystem';
export { ForwardingSink } from './okio/ForwardingSink';
export { ForwardingSource } from './okio/ForwardingSource';
export { ForwardingTimeout } from './okio/ForwardingTimeout';
export { GzipSink } from './okio/GzipSink';
export { GzipSource } from './okio/GzipSource';
export { HashingSink } from './okio/HashingSink';
export { HashingSource } from './okio/HashingSource';
export { Inflater } from './okio/Inflater';
export { InflaterSource } from './okio/InflaterSource';
export type { UnsafeCursor } from './okio/internal/UnsafeCursor';
export type { InputStream, OutputStream } from './okio/JvmOkio';
export { Okio } from './okio/Okio';
export { Options } from './okio/Options';
export { Path } from './okio/Path';
export { Pipe } from './okio/Pipe';
export type { Sink } from './okio/Sink';
export type { Socket } from './okio/Socket';
export type { Source } from './okio/Source';
export { Throttler } from './okio/Throttler';
export { Timeout } from './okio/Timeout';
export { TypedOptions } from './okio/TypedOptions';
export { Unsigned } from './okio/Unsigned';
export { Utf8 } from './okio/Utf8';
