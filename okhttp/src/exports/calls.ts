export {
  type Awaitable,
  Charset,
  EOFException,
  Exception,
  FileNotFoundException,
  IllegalArgumentException,
  IllegalStateException,
  InterruptedIOException,
  IOException,
  ProtocolException,
  SocketException,
  SocketTimeoutException,
  TimeUnit,
} from '@okhttp-ts/okio';
export * from '../java/exceptions';
export { InetAddress } from '../java/InetAddress';
export { InetSocketAddress } from '../java/InetSocketAddress';
export { Level, Logger, type LogHandler, type LogRecord } from '../java/Logger';
export { Proxy } from '../java/Proxy';
export { ServerSocket, ServerSocketFactory } from '../java/ServerSocket';
export { Socket, SocketFactory } from '../java/Socket';
