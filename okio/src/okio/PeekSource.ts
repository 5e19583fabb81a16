import { IllegalArgumentException, IllegalStateException } from '../java/exceptions';
import { andThen, type Awaitable } from '../node/Awaitable';
import type { Buffer } from './Buffer';
import type { BufferedSource } from './BufferedSource';
import type { Segment } from './Segment';
import type { Source } from './Source';
import type { Timeout } from './Timeout';

/** Copies out of another source's buffer, and notices if that source has moved on meanwhile. */
export class PeekSource implements Source {
  private readonly buffer: Buffer;
  private expectedSegment: Segment | null;
  private expectedPos: number;
  private closed = false;
  private pos = 0;

  constructor(private readonly upstream: BufferedSource) {
    this.buffer = upstream.buffer;
    this.expectedSegment = this.buffer.head;
    this.expectedPos = this.buffer.head?.pos ?? -1;
  }

  read(sink: Buffer, byteCount: number): Awaitable<number> {
    if (byteCount < 0) throw new IllegalArgumentException(`byteCount < 0: ${byteCount}`);
    if (this.closed) throw new IllegalStateException('closed');
    const expected = this.expectedSegment;
    if (expected !== null && (expected !== this.buffer.head || expected.pos !== this.expectedPos)) {
      throw new IllegalStateException('Peek source is invalid because upstream source was used');
    }
    if (byteCount === 0) return 0;

    return andThen(this.upstream.request(this.pos + 1), (available) => {
      if (!available) return -1;
      if (this.expectedSegment === null) {
        this.expectedSegment = this.buffer.head;
        this.expectedPos = this.buffer.head!.pos;
      }
      const count = Math.min(byteCount, this.buffer.size - this.pos);
      this.buffer.copyTo(sink, this.pos, count);
      this.pos += count;
      return count;
    });
  }

  timeout(): Timeout {
    return this.upstream.timeout();
  }

  close(): void {
    this.closed = true;
  }
}
