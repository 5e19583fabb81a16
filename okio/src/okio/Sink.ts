import { wrongType } from '../node/arguments';
import type { Awaitable } from '../node/Awaitable';
import type { Buffer } from './Buffer';
import type { Timeout } from './Timeout';

/** A stream of bytes to write. Wrap it with `Okio.buffer` to write anything but raw bytes. */
export interface Sink {
  /** Takes `byteCount` bytes from the front of `source`. Await each write before starting the next. */
  write(source: Buffer, byteCount: number): Awaitable<void>;

  /** Sends everything held here or further down to its destination. */
  flush(): Awaitable<void>;

  timeout(): Timeout;

  /** Flushes, then releases what this sink holds. Closing twice is harmless. */
  close(): Awaitable<void>;
}

/** A Node stream has a `write` too, but must go through `Okio.sink`. */
export function requireSink(sink: Sink): void {
  if (typeof sink?.write !== 'function' || ('pipe' in sink && typeof sink.pipe === 'function'))
    throw wrongType('sink', 'a Sink', sink);
}
