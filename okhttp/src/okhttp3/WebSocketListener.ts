import type { Awaitable, ByteString } from '@okhttp-ts/okio';
import type { Response } from './Response';
import type { WebSocket } from './WebSocket';

/**
 * Receives the events of a WebSocket. Extend this, or pass a plain object with any of its methods.
 *
 * Nothing more is read until a promise from `onOpen` or `onMessage` settles. If either of those or
 * `onClosing` throws or rejects, the WebSocket fails with that error.
 */
export abstract class WebSocketListener {
  /** The peer has accepted the WebSocket. */
  onOpen(_webSocket: WebSocket, _response: Response): Awaitable<void> {}

  /** A text message arrives as a string, and a binary one as a `ByteString`. */
  onMessage(_webSocket: WebSocket, _message: string | ByteString): Awaitable<void> {}

  /** The peer will send no more. Call `close` to finish the handshake. */
  onClosing(_webSocket: WebSocket, _code: number, _reason: string): Awaitable<void> {}

  /** Both sides have closed. This is the last event. */
  onClosed(_webSocket: WebSocket, _code: number, _reason: string): Awaitable<void> {}

  /**
   * The WebSocket has broken, and messages in either direction may be lost. This is the last event.
   * If the server refused the upgrade, `response` is its answer, readable until this call finishes.
   */
  onFailure(_webSocket: WebSocket, _error: Error, _response: Response | null): Awaitable<void> {}
}

export namespace WebSocketListener {
  /** A subclass, or a plain object with any of the methods. A result that is no promise is ignored. */
  export type Like = {
    readonly [K in keyof WebSocketListener]?: (...args: Parameters<WebSocketListener[K]>) => unknown;
  };
}
