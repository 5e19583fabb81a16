import { type BufferedSource, EOFException } from '@okhttp-ts/okio';

const MAX_CODE_POINT_SIZE = 4;

/** True if the first `codePointLimit` code points look like text and not like a binary format. Consumes nothing. */
export async function isProbablyUtf8(source: BufferedSource, codePointLimit = Infinity): Promise<boolean> {
  const peek = source.peek();
  try {
    for (let i = 0; i < codePointLimit; i++) {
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

function isControlButNotWhitespace(c: number): boolean {
  return c < 0x09 || (c > 0x0d && c < 0x1c) || (c >= 0x7f && c <= 0x9f);
}
