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
