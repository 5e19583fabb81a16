import type { Buffer } from '@okhttp-ts/okio';
import type { ErrorCode } from './ErrorCode';
import type { Header } from './Header';

/**
 * Follows the streams that a server pushes. A method returns true to cancel the stream, although
 * frames that are on their way still arrive. The connection's reader makes the calls, in order.
 */
export interface PushObserver {
  onRequest(streamId: number, requestHeaders: readonly Header[]): boolean;

  /** @param last true if no data follows. */
  onHeaders(streamId: number, responseHeaders: readonly Header[], last: boolean): boolean;

  onData(streamId: number, source: Buffer, byteCount: number, last: boolean): boolean;

  onReset(streamId: number, errorCode: ErrorCode): void;
}

export const PushObserver: { readonly CANCEL: PushObserver } = {
  CANCEL: {
    onRequest: () => true,
    onHeaders: () => true,
    onData(_streamId, source, byteCount) {
      source.skip(byteCount);
      return true;
    },
    onReset() {},
  },
};
