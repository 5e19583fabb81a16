import { Buffer } from '@okhttp-ts/okio';
import { bufferOf, bufferWithRandomLayout, bufferWithSegments, code } from './fixtures';
import { JavaRandom } from './random';

const LARGE = new JavaRandom().nextBytes(512 * 1024);

export const BUFFER_FACTORIES: Record<string, () => Buffer> = {
  Empty: () => new Buffer(),
  SmallBuffer: () => bufferOf('abcde'),
  SmallSegmentedBuffer: () => bufferWithSegments('abc', 'defg', 'hijkl'),
  LargeBuffer: () => bufferOf(LARGE),
  LargeBufferWithRandomLayout: () => bufferWithRandomLayout(new JavaRandom(), LARGE),
  // Only the port has segments that wrap an array of any size.
  AdoptedArrays: () => {
    const buffer = new Buffer();
    buffer.adopt(LARGE.slice(0, 20_000), 7, 19_000);
    buffer.borrow(LARGE, 3, 2_000);
    return buffer;
  },
};

/** The same bytes and layout, sharing nothing. */
export function deepCopy(buffer: Buffer): Buffer {
  const result = new Buffer();
  for (let s = buffer.head!; result.size < buffer.size; s = s.next!) result.append(s.unsharedCopy());
  return result;
}

/** Overwrites the cursor's range, if it has one, and all that follow. */
export function fillRest(cursor: Buffer.UnsafeCursor, letter: string) {
  do cursor.data?.fill(code(letter), cursor.start, cursor.end);
  while (cursor.next() !== -1);
}
