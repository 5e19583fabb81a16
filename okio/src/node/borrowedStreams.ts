// Transfers to and from Node streams that stay open afterwards, as `Buffer` and `ByteString` offer them.
import type { Readable, Writable } from 'node:stream';
import { Condition } from '../java/Condition';
import { EOFException } from '../java/exceptions';
import { encodeUtf8 } from '../okio/Utf8';
import { wrongType } from './arguments';
import { isUint8Array } from './bytes';
import { WritableConsumer } from './consumers';
import { END, NOT_YET, ReadableProducer } from './producers';
import { streamException } from './streamException';

export function isReadable(value: unknown): value is Readable {
  return typeof (value as Readable)?.read === 'function' && typeof (value as Readable).on === 'function';
}

export function isWritable(value: unknown): value is Writable {
  return typeof (value as Writable)?.write === 'function' && typeof (value as Writable).on === 'function';
}

/** Passes exactly `byteCount` bytes to `accept`, or with `Infinity` all that there are. */
export async function readChunks(
  input: Readable,
  byteCount: number,
  accept: (chunk: Uint8Array) => void,
): Promise<void> {
  if (!isReadable(input)) throw wrongType('input', 'a Readable', input);
  const changed = new Condition();
  const producer = new ReadableProducer(input, () => changed.signalAll());
  try {
    while (byteCount > 0) {
      const next = producer.poll();
      if (next === NOT_YET) {
        await changed.await();
      } else if (next === END) {
        if (byteCount === Infinity) return;
        throw new EOFException();
      } else {
        const chunk = typeof next === 'string' ? encodeUtf8(next) : next;
        if (!isUint8Array(chunk)) throw wrongType('chunk', 'a Uint8Array or a string', chunk);
        if (chunk.length > byteCount) input.unshift(chunk.subarray(byteCount));
        accept(chunk.subarray(0, byteCount));
        byteCount -= chunk.length;
      }
    }
  } finally {
    // A stream that has failed may not have emitted its error yet.
    if (!input.errored) producer.release();
  }
}

/** Writes each chunk once `out` has dealt with the one before. */
export async function writeChunks(out: Writable, next: () => Uint8Array | null): Promise<void> {
  if (!isWritable(out)) throw wrongType('out', 'a Writable', out);
  let settle: (error?: unknown) => void = () => {};
  const consumer = new WritableConsumer(out, (error) => settle(error));
  for (let chunk = next(); chunk !== null; chunk = next()) {
    const error = await new Promise<unknown>((resolve) => consumer.write(chunk, (settle = resolve)));
    // The consumer stays, to take the 'error' event that follows.
    if (error) throw streamException(error);
  }
  consumer.release();
}
