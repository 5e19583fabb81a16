import type { Socket } from 'node:net';

/** TLS passes on a write of up to this size in one piece. */
const RECORD_SIZE = 16 * 1024;

/**
 * True if the kernel has taken all of the write that was just started on `socket`. Node reports that
 * at once without TLS, but with it only at the end of the turn, when the socket may have closed.
 */
export function hasLeftTls(socket: Socket, byteCount: number): boolean {
  const { _handle } = socket as { _handle?: { _parent?: { writeQueueSize?: number } } | null };
  return byteCount <= RECORD_SIZE && _handle?._parent?.writeQueueSize === 0;
}
