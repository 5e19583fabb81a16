import type { Awaitable, BufferedSink } from '@okhttp-ts/okio';

/** A response body that is produced as it is sent. */
export interface MockResponseBody {
  /** The length in bytes, or -1 if unknown. */
  readonly contentLength: number;

  writeTo(sink: BufferedSink): Awaitable<void>;
}
