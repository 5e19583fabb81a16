import type { ByteString } from '@okhttp-ts/okio';
import type { Request } from './Request';
import type { WebSocketListener } from './WebSocketListener';

/**
 * One end of a WebSocket. No method waits: outgoing messages join a queue, which holds up to 16 MiB,
 * and everything that comes in goes to the listener.
 */
export interface WebSocket {
  /** The request as it was given, without the headers of the upgrade. */
  request(): Request;

  /** The bytes of messages that have not reached the operating system yet, before compression and framing. */
  queueSize(): number;

  /**
   * Enqueues a text message for a string, or a binary message for bytes. A `Uint8Array` is copied.
   *
   * Returns false if this WebSocket is closing or has failed, or if the message does not fit in the
   * queue. That last case also closes the WebSocket, with code 1001.
   */
  send(message: string | ByteString | Uint8Array): boolean;

  /**
   * Sends a close frame after the messages that are enqueued. Returns false if one was enqueued
   * before, or if this WebSocket has failed.
   *
   * @param code a status code of RFC 6455, such as 1000.
   * @param reason up to 123 bytes of UTF-8.
   */
  close(code: number, reason?: string | null): boolean;

  /** Drops the connection at once, with any messages that are enqueued. */
  cancel(): void;
}

export namespace WebSocket {
  /** Opens web sockets. `OkHttpClient` is one. */
  export interface Factory {
    /** Starts connecting, and returns at once. Close or cancel the result when done with it. */
    newWebSocket(request: Request, listener: WebSocketListener.Like): WebSocket;
  }
}
