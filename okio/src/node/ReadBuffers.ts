import type { Buffer } from '../okio/Buffer';
import { NodeBuffer } from './bytes';

const SCRATCH_SIZE = 64 * 1024;
const SLAB_SIZE = 256 * 1024;
/** A read this long suggests that more bulk data follows. */
const BULK_MINIMUM = 16 * 1024;

/** Shared by all sockets: each read is copied out of it before the next can happen. */
let scratch: NodeBuffer | undefined;

/**
 * Chooses the memory that a socket reads into. Short reads are copied from a shared array to pooled
 * segments, and allocate nothing. Long reads land in fresh slabs, which segments adopt uncopied.
 */
export class ReadBuffers {
  next: NodeBuffer = (scratch ??= NodeBuffer.allocUnsafeSlow(SCRATCH_SIZE));

  /** Moves the `byteCount` bytes that were just read to `sink`, and prepares for the next read. */
  take(byteCount: number, sink: Buffer): void {
    const filled = this.next;
    if (byteCount < BULK_MINIMUM) {
      sink.writeBytes(filled, 0, byteCount);
      this.next = scratch!;
    } else if (filled === scratch) {
      sink.writeBytes(filled, 0, byteCount);
      if (byteCount === SCRATCH_SIZE) this.next = NodeBuffer.allocUnsafeSlow(SLAB_SIZE);
    } else {
      sink.adopt(filled, 0, byteCount);
      const roomy = filled.length - byteCount >= SCRATCH_SIZE;
      this.next = roomy ? filled.subarray(byteCount) : NodeBuffer.allocUnsafeSlow(SLAB_SIZE);
    }
  }
}
