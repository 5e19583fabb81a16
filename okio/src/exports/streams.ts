export { AutoCloseable, type Closeable } from '../java/Closeable';
export { Charset } from '../java/Charset';
export { Condition } from '../java/Condition';
export { DataFormatException } from '../java/DataFormatException';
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
} from '../java/exceptions';
export { System } from '../java/System';
export { TimeUnit } from '../java/TimeUnit';
export type { Awaitable } from '../node/Awaitable';
export { AsyncTimeout } from '../okio/AsyncTimeout';
export { Buffer } from '../okio/Buffer';
export type { BufferedSink } from '../okio/BufferedSink';
export type { BufferedSource } from '../okio/BufferedSource';
export { ByteString } from '../okio/ByteString';
export { Deflater } from '../okio/Deflater';
export { DeflaterSink } from '../okio/DeflaterSink';
export { ForwardingSink } from '../okio/ForwardingSink';
export { ForwardingSource } from '../okio/ForwardingSource';
export { ForwardingTimeout } from '../okio/ForwardingTimeout';
export { GzipSink } from '../okio/GzipSink';
export { GzipSource } from '../okio/GzipSource';
export { HashingSink } from '../okio/HashingSink';
export { HashingSource } from '../okio/HashingSource';
export { Inflater } from '../okio/Inflater';
export { InflaterSource } from '../okio/InflaterSource';
export { Okio } from '../okio/Okio';
export { Options } from '../okio/Options';
export { Pipe } from '../okio/Pipe';
export type { Sink } from '../okio/Sink';
export type { Socket } from '../okio/Socket';
export type { Source } from '../okio/Source';
export { Timeout } from '../okio/Timeout';
export { TypedOptions } from '../okio/TypedOptions';
export { Utf8 } from '../okio/Utf8';
