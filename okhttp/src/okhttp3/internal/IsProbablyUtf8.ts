import { type Buffer, type BufferedSource, EOFException } from '@okhttp-ts/okio';

const MAX_CODE_POINT_SIZE = 4;

/** True if the first `codePointLimit` code points look like text and not like a binary format. Consumes nothing. */
export async function isProbablyUtf8(source: BufferedSource, codePointLimit = Infinity): Promise<boolean> {
  const peek = source.peek();
  try {
    for (let left = codePointLimit; left > 0; left--) {
      left -= skipPlainAscii(peek.buffer, left - 1);
      const arrived = peek.buffer.size >= MAX_CODE_POINT_SIZE;
      if (!arrived && (await peek.exhausted())) break;
      const codePoint = arrived ? peek.buffer.readUtf8CodePoint() : await peek.readUtf8CodePoint();
      if (isControlButNotWhitespace(codePoint)) return false;
    }
    return true;
  } catch (e) {
    if (e instanceof EOFException) return false; // The last sequence is cut short.
    throw e;
  }
}

/** Skips up to `max` printable ASCII characters of the first segment, and returns how many. */
function skipPlainAscii(buffer: Buffer, max: number): number {
  if (buffer.head === null) return 0;
  const { data, pos, limit } = buffer.head;
  let count = 0;
  while (count < max && pos + count < limit && data[pos + count] >= 0x20 && data[pos + count] < 0x7f) count++;
  buffer.skip(count);
  return count;
}

function isControlButNotWhitespace(c: number): boolean {
  return c < 0x09 || (c > 0x0d && c < 0x1c) || (c >= 0x7f && c <= 0x9f);
}
