import { type Buffer, EOFException } from '@okhttp-ts/okio';

/** True if the first `codePointLimit` code points look like text and not like a binary format. Consumes nothing. */
export function isProbablyUtf8(buffer: Buffer, codePointLimit = Infinity): boolean {
  const sample = buffer.copy();
  try {
    for (let i = 0; i < codePointLimit && !sample.exhausted(); i++) {
      if (isControlButNotWhitespace(sample.readUtf8CodePoint())) return false;
    }
    return true;
  } catch (e) {
    if (e instanceof EOFException) return false; // The last sequence is cut short.
    throw e;
  }
}

function isControlButNotWhitespace(c: number): boolean {
  return c < 0x09 || (c > 0x0d && c < 0x1c) || (c >= 0x7f && c <= 0x9f);
}
