import { IllegalArgumentException } from '../java/exceptions';
import { copyBytes, NodeBuffer, viewOf } from '../node/bytes';
import type { Digester } from '../node/Digester';
import type { Buffer } from './Buffer';
import { ByteString } from './ByteString';
import { Segment } from './Segment';
import { checkArrayRange, checkOffsetAndCount, checkWhole } from './Util';

/**
 * A byte string that shares the arrays of a buffer's segments.
 *
 * For `n` segments, `directory` holds the `n` sizes of this string up to and including each, and
 * then the `n` positions at which their bytes start in their arrays.
 */
export class SegmentedByteString extends ByteString {
  constructor(
    readonly segments: readonly NodeBuffer[],
    readonly directory: readonly number[],
  ) {
    super(ByteString.EMPTY.internalArray());
  }

  /** @internal */
  override digest(digester: Digester): ByteString {
    this.forEachSegment(0, this.size, (data, start, end) => void digester.update(viewOf(data, start, end)));
    return new ByteString(digester.digest());
  }

  override substring(beginIndex = 0, endIndex: number = this.size): ByteString {
    checkWhole('beginIndex', beginIndex);
    checkWhole('endIndex', endIndex);
    if (beginIndex < 0) throw new IllegalArgumentException(`beginIndex=${beginIndex} < 0`);
    if (endIndex > this.size) throw new IllegalArgumentException(`endIndex=${endIndex} > length(${this.size})`);
    if (endIndex < beginIndex) throw new IllegalArgumentException(`endIndex=${endIndex} < beginIndex=${beginIndex}`);
    if (beginIndex === 0 && endIndex === this.size) return this;
    return SegmentedByteString.ofRanges((add) => this.forEachSegment(beginIndex, endIndex, add));
  }

  override getByte(index: number): number {
    checkOffsetAndCount(this.size, index, 1);
    const s = this.segment(index);
    return this.segments[s].readInt8(this.positionOf(s, index));
  }

  override get size(): number {
    return this.directory[this.segments.length - 1];
  }

  override toByteArray(): Uint8Array {
    const result = new Uint8Array(this.size);
    this.copyInto(0, result, 0, this.size);
    return result;
  }

  override writeToBuffer(buffer: Buffer, offset: number, byteCount: number): void {
    checkOffsetAndCount(this.size, offset, byteCount);
    this.forEachSegment(offset, offset + byteCount, (data, start, end) => {
      buffer.append(new Segment(data, start, end, true, false));
    });
  }

  override rangeEquals(
    offset: number,
    other: ByteString | Uint8Array,
    otherOffset: number,
    byteCount: number,
  ): boolean {
    const that = other instanceof ByteString ? other : new ByteString(other);
    if (offset < 0 || offset > this.size - byteCount) return false;
    if (otherOffset < 0 || otherOffset > that.size - byteCount) return false;
    return this.forEachSegment(offset, offset + byteCount, (data, start, end) => {
      otherOffset += end - start;
      return that.rangeEquals(otherOffset - (end - start), data, start, end - start);
    });
  }

  override copyInto(offset: number, target: Uint8Array, targetOffset: number, byteCount: number): void {
    checkOffsetAndCount(this.size, offset, byteCount);
    checkArrayRange('target', target, targetOffset, byteCount);
    this.forEachSegment(offset, offset + byteCount, (data, start, end) => {
      copyBytes(data, start, end, target, targetOffset);
      targetOffset += end - start;
    });
  }

  override internalArray(): NodeBuffer {
    if (this.segments.length === 1) return this.segments[0].subarray(this.directory[1], this.directory[1] + this.size);
    const result = NodeBuffer.allocUnsafe(this.size);
    this.copyInto(0, result, 0, this.size);
    return result;
  }

  /** Shares the ranges that `list` adds. Nothing may change their bytes afterwards. */
  static ofRanges(list: (add: (data: NodeBuffer, start: number, end: number) => void) => void): ByteString {
    const segments: NodeBuffer[] = [];
    const sizes: number[] = [];
    const positions: number[] = [];
    let size = 0;
    list((data, start, end) => {
      segments.push(data);
      sizes.push((size += end - start));
      positions.push(start);
    });
    return size === 0 ? ByteString.EMPTY : new SegmentedByteString(segments, sizes.concat(positions));
  }

  /** The index of the segment that holds the byte at `index`. */
  private segment(index: number): number {
    let low = 0;
    for (let high = this.segments.length - 1; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.directory[middle] > index) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  private positionOf(s: number, index: number): number {
    return this.directory[this.segments.length + s] + index - (s === 0 ? 0 : this.directory[s - 1]);
  }

  /** Stops, and returns false, if `action` does. */
  private forEachSegment(
    beginIndex: number,
    endIndex: number,
    action: (data: NodeBuffer, start: number, end: number) => boolean | void,
  ): boolean {
    for (let s = this.segment(beginIndex), index = beginIndex; index < endIndex; index = this.directory[s++]) {
      const start = this.positionOf(s, index);
      if (action(this.segments[s], start, start + Math.min(endIndex, this.directory[s]) - index) === false)
        return false;
    }
    return true;
  }
}
