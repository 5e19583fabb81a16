// Each read of a file is a trip through Node's thread pool, so files are read in pieces far larger than a segment.
import { Buffer } from '../okio/Buffer';
import type { Awaitable } from './Awaitable';
import { NodeBuffer } from './bytes';

const MIN_PIECE_SIZE = 64 * 1024;
export const MAX_PIECE_SIZE = 1024 * 1024;
const MAX_SPARES = 16;

/** Arrays of the smallest size that were not filled. Most files are small, and allocating is slow. */
const spares: NodeBuffer[] = [];

/** Lets `fill` put up to `size` bytes in an array, and appends those to `sink`. Returns the count, or -1. */
export async function readPiece(
  sink: Buffer,
  size: number,
  fill: (array: Uint8Array) => Awaitable<number>,
): Promise<number> {
  const small = size <= MIN_PIECE_SIZE;
  const array = (small && spares.pop()) || NodeBuffer.allocUnsafeSlow(small ? MIN_PIECE_SIZE : size);
  const count = await fill(array);
  if (count === array.length) {
    sink.adopt(array);
  } else {
    if (count > 0) sink.writeBytes(array, 0, count);
    if (small && spares.length < MAX_SPARES) spares.push(array);
  }
  return count;
}

/** Bytes read before they were asked for. The pieces grow for as long as they come back full. */
export class ReadAhead {
  readonly buffer: Buffer = new Buffer();
  pieceSize = MIN_PIECE_SIZE;

  /** Notes that a read gave `count` bytes, and returns that. */
  record(count: number): number {
    this.pieceSize = count < this.pieceSize ? MIN_PIECE_SIZE : Math.min(this.pieceSize * 2, MAX_PIECE_SIZE);
    return count;
  }

  reset(): void {
    this.buffer.clear();
    this.pieceSize = MIN_PIECE_SIZE;
  }
}
