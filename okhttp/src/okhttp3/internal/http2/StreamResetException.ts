import { IOException } from '@okhttp-ts/okio';
import { nameException } from '@okhttp-ts/okio/internal';
import type { ErrorCode } from './ErrorCode';

/** One HTTP/2 stream ended early. Its connection may well be healthy. */
export class StreamResetException extends IOException {
  constructor(readonly errorCode: ErrorCode) {
    super(`stream was reset: ${errorCode.name}`);
  }

  static {
    nameException(this, 'okhttp3.internal.http2.StreamResetException');
  }
}
