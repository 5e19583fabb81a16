import type { Awaitable, Socket } from '@okhttp-ts/okio';

/**
 * Takes over an exchange once the response headers are out, to read and write its two streams in
 * any order. This is the server's side of a duplex call or a protocol upgrade.
 */
export interface SocketHandler {
  handle(socket: Socket): Awaitable<void>;
}
