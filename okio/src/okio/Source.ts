import { wrongType } from '../node/arguments';
import type { Awaitable } from '../node/Awaitable';
import type { Buffer } from './Buffer';
import type { Timeout } from './Timeout';

/** A stream of bytes to read. Wrap it with `Okio.buffer` to read anything but raw bytes. */
export interface Source {
  /**
   * Moves between 1 and `byteCount` bytes to the end of `sink`, and returns how many, or -1 once
   * the stream has ended. Await each read before starting the next.
   */
  read(sink: Buffer, byteCount: number): Awaitable<number>;

  timeout(): Timeout;

  /** Releases what this source holds. Closing twice is harmless. */
  close(): Awaitable<void>;
}

/** A Node stream has a `read` too, but must go through `Okio.source`. */
export function requireSource(source: Source): void {
  if (typeof source?.read !== 'function' || ('pipe' in source && typeof source.pipe === 'function'))
    throw wrongType('source', 'a Source', source);
}
