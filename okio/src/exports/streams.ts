export { AutoCloseable, type Closeable } from '../java/Closeable';
export { Charset } from '../java/Charset';
export { Condition } from '../java/Condition';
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
export { ForwardingSink } from '../okio/ForwardingSink';
export { ForwardingSource } from '../okio/ForwardingSource';
export { ForwardingTimeout } from '../okio/ForwardingTimeout';
export { Okio } from '../okio/Okio';
export { Options } from '../okio/Options';
export type { Sink } from '../okio/Sink';
export type { Socket } from '../okio/Socket';
export type { Source } from '../okio/Source';
export { Timeout } from '../okio/Timeout';
export { TypedOptions } from '../okio/TypedOptions';
export { Utf8 } from '../okio/Utf8';
