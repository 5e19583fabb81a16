// What MockWebServer needs of OkHttp. Nothing here carries a compatibility promise.
export { type BlockingQueue, LinkedBlockingQueue } from './java/BlockingQueue';
export { TaskRunner } from './okhttp3/internal/concurrent/TaskRunner';
export type { RealBufferedSocket } from './okhttp3/internal/connection/BufferedSocket';
export { HttpMethod } from './okhttp3/internal/http/HttpMethod';
export { ErrorCode } from './okhttp3/internal/http2/ErrorCode';
export { Header } from './okhttp3/internal/http2/Header';
export { Http2Connection } from './okhttp3/internal/http2/Http2Connection';
export type { Http2Stream } from './okhttp3/internal/http2/Http2Stream';
export { Settings } from './okhttp3/internal/http2/Settings';
export { addHeaderLenient } from './okhttp3/internal/internal';
export { implementing, type OrFunction } from './okhttp3/internal/OneMethod';
export { Platform } from './okhttp3/internal/platform/Platform';
export { checkListener } from './okhttp3/internal/ws/checkListener';
export { RealWebSocket } from './okhttp3/internal/ws/RealWebSocket';
export { WebSocketExtensions } from './okhttp3/internal/ws/WebSocketExtensions';
export { WebSocketProtocol } from './okhttp3/internal/ws/WebSocketProtocol';
