import { constants } from 'node:buffer';
import { type Awaitable, Buffer, type BufferedSource, IOException } from '@okhttp-ts/okio';
import { BULK_READ_SIZE, READ_SIZE, RealBufferedSource } from '@okhttp-ts/okio/internal';

/** The most bytes of a body that can be read as one array, and as one string. */
export const MAX_ARRAY_BYTES: number = Math.min(0x7fffffff, constants.MAX_LENGTH);
export const MAX_STRING_BYTES: number = constants.MAX_STRING_LENGTH;

/** Reads more of `source` into its buffer, at once if that needs no waiting. Returns false at the end. */
export function fillBuffer(source: BufferedSource): Awaitable<boolean> {
  if (source instanceof Buffer) return false;
  if (!(source instanceof RealBufferedSource) || source.closed) return source.request(source.buffer.size + 1);
  const read = source.fill(source.buffer.size < 8 * READ_SIZE ? READ_SIZE : BULK_READ_SIZE);
  // If the source was closed meanwhile, that must not look like its end.
  return typeof read === 'number'
    ? read !== -1
    : read.then((count) => (source.closed ? source.request(1) : count !== -1));
}

/** Reads the rest of `source` into its buffer, and gives up as soon as that exceeds `limit`. */
export function bufferAll(source: BufferedSource, limit: number): Awaitable<void> {
  for (;;) {
    checkSize(source, limit);
    const more = fillBuffer(source);
    if (more === false) return;
    if (more !== true) return bufferRest(source, limit, more);
  }
}

async function bufferRest(source: BufferedSource, limit: number, more: Awaitable<boolean>): Promise<void> {
  while (more === true || (await more)) {
    checkSize(source, limit);
    more = fillBuffer(source);
  }
}

function checkSize(source: BufferedSource, limit: number): void {
  if (source.buffer.size <= limit) return;
  const holder = limit === MAX_STRING_BYTES ? 'a string' : 'an array';
  throw new IOException(`Cannot buffer entire body: ${holder} holds at most ${limit} bytes. Stream it instead.`);
}
