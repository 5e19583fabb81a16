import { IllegalArgumentException } from '../java/exceptions';
import { Segment } from './Segment';

const free: Segment[] = [];

/** Spare segments. Allocating an array outside the JavaScript heap is slow enough to avoid. */
export const SegmentPool = {
  /** Upstream keeps 64 KiB in each of several buckets. One event loop has one bucket for everything. */
  MAX_SIZE: 512 * 1024,

  get byteCount(): number {
    return free.length * Segment.SIZE;
  },

  take(): Segment {
    return free.pop() ?? new Segment();
  },

  recycle(segment: Segment): void {
    if (segment.next !== null || segment.prev !== null) throw new IllegalArgumentException('Failed requirement.');
    if (segment.shared || !segment.owner || free.length * Segment.SIZE >= SegmentPool.MAX_SIZE) return;
    segment.pos = segment.limit = 0;
    free.push(segment);
  },
};
