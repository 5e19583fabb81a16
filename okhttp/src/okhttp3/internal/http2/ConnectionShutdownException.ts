import { IOException } from '@okhttp-ts/okio';
import { nameException } from '@okhttp-ts/okio/internal';

/** The connection takes no new streams, so the request was not sent and is safe to retry elsewhere. */
export class ConnectionShutdownException extends IOException {
  static {
    nameException(this, 'okhttp3.internal.http2.ConnectionShutdownException');
  }
}
