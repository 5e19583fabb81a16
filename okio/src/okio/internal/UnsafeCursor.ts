import '../../java/Closeable';
import { ArrayIndexOutOfBoundsException, IllegalArgumentException, IllegalStateException } from '../../java/exceptions';
import { wrongType } from '../../node/arguments';
import type { Buffer } from '../Buffer';
import { Segment } from '../Segment';
import { SegmentPool } from '../SegmentPool';
import { checkWhole } from '../Util';

/**
 * Direct access to a buffer's memory, one range at a time: `data` from `start` up to `end`, which
 * are the buffer's bytes from `offset` on. A range may have any size.
 *
 * Nothing checks its use. Touch no other part of `data`, write only through a cursor from
 * `readAndWriteUnsafe`, leave the buffer alone meanwhile, and keep no `data` after moving on.
 */
export class UnsafeCursor implements Disposable {
  buffer: Buffer | null = null;
  readWrite = false;
  private segment: Segment | null = null;
  offset = -1;
  data: Uint8Array | null = null;
  start = -1;
  end = -1;

  /** Moves to the next range. Returns its size, or -1 at the end. */
  next(): number {
    if (this.offset === this.attached().size) throw new IllegalStateException('no more bytes');
    return this.seek(this.offset === -1 ? 0 : this.offset + this.end - this.start);
  }

  /** Moves to `offset`. Returns the size of the range there, or -1 before the start and at the end. */
  seek(offset: number): number {
    const buffer = this.attached();
    checkWhole('offset', offset);
    if (offset < -1 || offset > buffer.size) {
      throw new ArrayIndexOutOfBoundsException(`offset=${offset} > size=${buffer.size}`);
    }
    if (offset === -1 || offset === buffer.size) return this.moveTo(null, offset, -1);

    // Walk from whichever is nearest: the front, the back or the current segment.
    let segment = buffer.head!;
    let segmentOffset = offset < buffer.size - offset ? 0 : buffer.size;
    if (this.segment !== null && (offset - this.offset) ** 2 < (offset - segmentOffset) ** 2) {
      segment = this.segment;
      segmentOffset = this.offset - (this.start - segment.pos);
    }
    for (; segmentOffset > offset; segmentOffset -= segment.limit - segment.pos) segment = segment.prev!;
    for (; segmentOffset + segment.limit - segment.pos <= offset; segment = segment.next!) {
      segmentOffset += segment.limit - segment.pos;
    }

    if (this.readWrite && segment.shared) {
      const copy = segment.push(segment.unsharedCopy());
      if (buffer.head === segment) buffer.head = copy;
      segment.pop();
      segment = copy;
    }
    return this.moveTo(segment, offset, segment.pos + offset - segmentOffset);
  }

  /**
   * Shrinks or grows the buffer at its end, and returns its old size. The cursor moves to the new
   * end or to the first new byte. New bytes are arbitrary, and must be overwritten.
   */
  resizeBuffer(newSize: number): number {
    const buffer = this.writable('resizeBuffer');
    if (!Number.isInteger(newSize)) throw wrongType('newSize', 'an integer', newSize);
    if (newSize < 0) throw new IllegalArgumentException(`newSize < 0: ${newSize}`);

    const oldSize = buffer.size;
    if (newSize <= oldSize) this.moveTo(null, newSize, -1);
    while (buffer.size > newSize) {
      const tail = buffer.head!.prev!;
      const count = Math.min(buffer.size - newSize, tail.limit - tail.pos);
      tail.limit -= count;
      buffer.size -= count;
      // Appending here would overwrite bytes that a snapshot or copy still shows.
      if (tail.shared) tail.owner = false;
      if (tail.pos === tail.limit) {
        buffer.head = tail.pop();
        SegmentPool.recycle(tail);
      }
    }
    while (buffer.size < newSize) {
      const tail = buffer.writableSegment(1);
      const count = Math.min(newSize - buffer.size, Segment.SIZE - tail.limit);
      tail.limit += count;
      if (buffer.size === oldSize) this.moveTo(tail, oldSize, tail.limit - count);
      buffer.size += count;
    }
    return oldSize;
  }

  /** Grows the buffer by one range of at least `minByteCount` bytes, moves to it and returns its size. */
  expandBuffer(minByteCount: number): number {
    checkWhole('minByteCount', minByteCount);
    if (minByteCount <= 0) throw new IllegalArgumentException(`minByteCount <= 0: ${minByteCount}`);
    if (minByteCount > Segment.SIZE) throw new IllegalArgumentException(`minByteCount > Segment.SIZE: ${minByteCount}`);
    const buffer = this.writable('expandBuffer');

    const tail = buffer.writableSegment(minByteCount);
    const start = tail.limit;
    tail.limit = Segment.SIZE;
    const count = this.moveTo(tail, buffer.size, start);
    buffer.size += count;
    return count;
  }

  /** Detaches this cursor, which can then be used again. */
  close(): void {
    this.attached();
    this.buffer = null;
    this.moveTo(null, -1, -1);
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** @internal */
  attach(buffer: Buffer, readWrite: boolean): this {
    if (this.buffer !== null) throw new IllegalStateException('already attached to a buffer');
    this.buffer = buffer;
    this.readWrite = readWrite;
    return this;
  }

  private moveTo(segment: Segment | null, offset: number, start: number): number {
    this.segment = segment;
    this.offset = offset;
    this.data = segment?.data ?? null;
    this.start = start;
    this.end = segment?.limit ?? -1;
    return segment === null ? -1 : this.end - start;
  }

  private attached(): Buffer {
    if (this.buffer === null) throw new IllegalStateException('not attached to a buffer');
    return this.buffer;
  }

  private writable(method: string): Buffer {
    const buffer = this.attached();
    if (!this.readWrite) throw new IllegalStateException(`${method}() only permitted for read/write buffers`);
    return buffer;
  }
}
