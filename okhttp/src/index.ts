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
} from './java/exceptions';
export { InetAddress } from './java/InetAddress';
export { InetSocketAddress } from './java/InetSocketAddress';
export { Level, Logger, type LogHandler, type LogRecord } from './java/Logger';
export { Proxy } from './java/Proxy';
export { ProxySelector } from './java/ProxySelector';
export { ServerSocket, ServerSocketFactory } from './java/ServerSocket';
export { Socket, SocketFactory } from './java/Socket';
export {
  CertificateException,
  CertificateParsingException,
  GeneralSecurityException,
  NoSuchAlgorithmException,
  SSLException,
  SSLHandshakeException,
  SSLPeerUnverifiedException,
  SSLProtocolException,
} from './java/ssl/exceptions';
export type { HostnameVerifier } from './java/ssl/HostnameVerifier';
export { SSLContext } from './java/ssl/SSLContext';
export type { SSLSession } from './java/ssl/SSLSession';
export type { SSLSessionContext } from './java/ssl/SSLSessionContext';
export { SSLSocket } from './java/ssl/SSLSocket';
export { SSLSocketFactory } from './java/ssl/SSLSocketFactory';
export { X500Principal } from './java/ssl/X500Principal';
export type { X509KeyManager } from './java/ssl/X509KeyManager';
export { X509TrustManager } from './java/ssl/X509TrustManager';
export { Address } from './okhttp3/Address';
export { Authenticator } from './okhttp3/Authenticator';
export { Cache } from './okhttp3/Cache';
export { CacheControl } from './okhttp3/CacheControl';
export type { Call } from './okhttp3/Call';
export type { Callback } from './okhttp3/Callback';
export { CertificatePinner } from './okhttp3/CertificatePinner';
export { Challenge } from './okhttp3/Challenge';
export { CipherSuite } from './okhttp3/CipherSuite';
export { CompressionInterceptor } from './okhttp3/CompressionInterceptor';
export type { Connection } from './okhttp3/Connection';
export { ConnectionPool } from './okhttp3/ConnectionPool';
export { ConnectionSpec } from './okhttp3/ConnectionSpec';
export { Cookie } from './okhttp3/Cookie';
export { CookieJar } from './okhttp3/CookieJar';
export { Credentials } from './okhttp3/Credentials';
export { Dispatcher } from './okhttp3/Dispatcher';
export { Dns } from './okhttp3/Dns';
export { DnsCache } from './okhttp3/DnsCache';
export { EventListener } from './okhttp3/EventListener';
export { FormBody } from './okhttp3/FormBody';
export { Gzip } from './okhttp3/Gzip';
export { Handshake } from './okhttp3/Handshake';
export { Headers } from './okhttp3/Headers';
export { HttpUrl } from './okhttp3/HttpUrl';
export type { Interceptor } from './okhttp3/Interceptor';
export { ConnectionShutdownException } from './okhttp3/internal/http2/ConnectionShutdownException';
export { ErrorCode } from './okhttp3/internal/http2/ErrorCode';
export { StreamResetException } from './okhttp3/internal/http2/StreamResetException';
export type { OrFunction } from './okhttp3/internal/OneMethod';
export type { TagType, TagValue } from './okhttp3/internal/Tags';
export type { CertificateChainCleaner } from './okhttp3/internal/tls/CertificateChainCleaner';
export { MediaType } from './okhttp3/MediaType';
export { MultipartBody } from './okhttp3/MultipartBody';
export { MultipartReader } from './okhttp3/MultipartReader';
export { OkHttp } from './okhttp3/OkHttp';
export { OkHttpClient } from './okhttp3/OkHttpClient';
export { Protocol } from './okhttp3/Protocol';
export { Request } from './okhttp3/Request';
export { RequestBody } from './okhttp3/RequestBody';
export { Response } from './okhttp3/Response';
export { ResponseBody } from './okhttp3/ResponseBody';
export { Route } from './okhttp3/Route';
export { TlsVersion } from './okhttp3/TlsVersion';
export { TrailersSource } from './okhttp3/TrailersSource';
export type { WebSocket } from './okhttp3/WebSocket';
export { WebSocketListener } from './okhttp3/WebSocketListener';
