import { IllegalArgumentException, IllegalStateException } from '../java/exceptions';
import { copyBytes, NodeBuffer } from '../node/bytes';
import { SegmentPool } from './SegmentPool';

/**
 * One link in a buffer's circular list: the bytes of `data` from `pos` up to `limit`.
 *
 * An `owner` has an array of exactly `SIZE` bytes and may append to it. Other segments only read,
 * and may wrap an array of any size, which is how a socket's chunk joins a buffer uncopied. The
 * bytes of a `shared` segment are visible elsewhere and must stay as they are.
 */
export class Segment {
  static readonly SIZE = 8192;
  /** Splitting off fewer bytes than this copies them, which avoids chains of tiny segments. */
  static readonly SHARE_MINIMUM = 1024;

  next: Segment | null = null;
  prev: Segment | null = null;

  constructor(
    readonly data: NodeBuffer = NodeBuffer.alloc(Segment.SIZE),
    public pos = 0,
    public limit = 0,
    public shared = false,
    public owner = true,
  ) {}

  sharedCopy(): Segment {
    this.shared = true;
    return new Segment(this.data, this.pos, this.limit, true, false);
  }

  unsharedCopy(): Segment {
    if (this.data.length === Segment.SIZE) return new Segment(NodeBuffer.from(this.data), this.pos, this.limit);
    const bytes = NodeBuffer.from(this.data.subarray(this.pos, this.limit));
    return new Segment(bytes, 0, bytes.length, false, false);
  }

  /** Unlinks this segment. Returns its successor, or null if it was the only one. */
  pop(): Segment | null {
    const next = this.next!;
    this.prev!.next = next;
    next.prev = this.prev;
    this.next = this.prev = null;
    return next === this ? null : next;
  }

  /** Links `segment` in after this one, and returns it. */
  push(segment: Segment): Segment {
    segment.prev = this;
    segment.next = this.next;
    this.next!.prev = segment;
    this.next = segment;
    return segment;
  }

  /** Moves the first `byteCount` bytes to a new segment just before this one, and returns that. */
  split(byteCount: number): Segment {
    if (!(byteCount > 0 && byteCount <= this.limit - this.pos)) {
      throw new IllegalArgumentException('byteCount out of range');
    }
    let prefix: Segment;
    if (byteCount < Segment.SHARE_MINIMUM) {
      prefix = SegmentPool.take();
      copyBytes(this.data, this.pos, this.pos + byteCount, prefix.data, 0);
    } else if (this.owner) {
      prefix = this.sharedCopy();
    } else {
      // Neither half can write or be pooled, so splitting shares nothing new.
      prefix = new Segment(this.data, this.pos, this.limit, this.shared, false);
    }
    prefix.limit = prefix.pos + byteCount;
    this.pos += byteCount;
    return this.prev!.push(prefix);
  }

  /** Merges this tail into its predecessor if it fits there. */
  compact(): void {
    const prev = this.prev!;
    if (prev === this) throw new IllegalStateException('cannot compact');
    const byteCount = this.limit - this.pos;
    if (byteCount > prev.room()) return;
    this.writeTo(prev, byteCount);
    this.pop();
    SegmentPool.recycle(this);
  }

  /** How many more bytes `writeTo` could move into this segment. */
  room(): number {
    return this.owner ? Segment.SIZE - this.limit + (this.shared ? 0 : this.pos) : -1;
  }

  writeTo(sink: Segment, byteCount: number): void {
    if (!sink.owner) throw new IllegalStateException('only owner can write');
    if (sink.limit + byteCount > Segment.SIZE) {
      if (byteCount > sink.room()) throw new IllegalArgumentException();
      sink.data.copyWithin(0, sink.pos, sink.limit);
      sink.limit -= sink.pos;
      sink.pos = 0;
    }
    copyBytes(this.data, this.pos, this.pos + byteCount, sink.data, sink.limit);
    sink.limit += byteCount;
    this.pos += byteCount;
  }
}
