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
export {
  BindException,
  ConnectException,
  NoRouteToHostException,
  NullPointerException,
  UnknownHostException,
  UnknownServiceException,
} from '../java/exceptions';
export { InetAddress } from '../java/InetAddress';
export { InetSocketAddress } from '../java/InetSocketAddress';
export { Level, Logger, type LogHandler, type LogRecord } from '../java/Logger';
export { Proxy } from '../java/Proxy';
export { ServerSocket, ServerSocketFactory } from '../java/ServerSocket';
export { Socket, SocketFactory } from '../java/Socket';
export { Authenticator } from '../okhttp3/Authenticator';
export type { Call } from '../okhttp3/Call';
export type { Callback } from '../okhttp3/Callback';
export { CompressionInterceptor } from '../okhttp3/CompressionInterceptor';
export type { Connection } from '../okhttp3/Connection';
export { CookieJar } from '../okhttp3/CookieJar';
export { Dispatcher } from '../okhttp3/Dispatcher';
export { EventListener } from '../okhttp3/EventListener';
export { Gzip } from '../okhttp3/Gzip';
export type { Interceptor } from '../okhttp3/Interceptor';
export { ConnectionShutdownException } from '../okhttp3/internal/http2/ConnectionShutdownException';
export { ErrorCode } from '../okhttp3/internal/http2/ErrorCode';
export { StreamResetException } from '../okhttp3/internal/http2/StreamResetException';
export type { OrFunction } from '../okhttp3/internal/OneMethod';
export { OkHttp } from '../okhttp3/OkHttp';
export { OkHttpClient } from '../okhttp3/OkHttpClient';
export { TrailersSource } from '../okhttp3/TrailersSource';
export { Address } from '../okhttp3/Address';
export { ConnectionPool } from '../okhttp3/ConnectionPool';
export { Route } from '../okhttp3/Route';
