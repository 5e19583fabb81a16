import { AutoCloseable } from '../java/Closeable';
import { Condition } from '../java/Condition';
import { IOException } from '../java/exceptions';
import { Buffer } from '../okio/Buffer';
import { Utf8Appendable } from '../okio/internal/Utf8Appendable';
import type { Source } from '../okio/Source';
import { Timeout } from '../okio/Timeout';
import { checkByteCount } from '../okio/Util';
import { INSPECT, wrongType } from './arguments';
import type { Awaitable } from './Awaitable';
import { isUint8Array } from './bytes';
import { eagerly, type Steps } from './eagerly';
import { type ChunkProducer, END, NOT_YET } from './producers';

/** A Node stream, web stream or iterable as a source. It takes a chunk only when a read needs one. */
export class ChunkSource extends AutoCloseable implements Source {
  private readonly buffer = new Buffer();
  private readonly readTimeout = new Timeout();
  private readonly changed = new Condition();
  private readonly producer: ChunkProducer;
  private readonly text = new Utf8Appendable(this.buffer);
  private closed = false;

  constructor(connect: (wake: () => void) => ChunkProducer) {
    super();
    this.producer = connect(() => this.changed.signalAll());
  }

  read(sink: Buffer, byteCount: number): Awaitable<number> {
    checkByteCount(byteCount);
    return byteCount === 0 ? 0 : eagerly(this.readSteps(sink, byteCount));
  }

  private *readSteps(sink: Buffer, byteCount: number): Steps<number> {
    this.readTimeout.throwIfReached();
    while (this.buffer.size === 0) {
      if (this.closed) throw new IOException('closed');
      const chunk = this.producer.poll();
      if (chunk === NOT_YET) {
        yield this.readTimeout.awaitSignal(this.changed);
      } else if (typeof chunk === 'string') {
        this.text.append(chunk);
      } else {
        this.text.finish();
        if (chunk === END) break;
        if (!isUint8Array(chunk)) throw wrongType('chunk', 'a Uint8Array or a string', chunk);
        if (this.producer.reusesChunks) this.buffer.write(chunk);
        else this.buffer.borrow(chunk);
      }
    }
    return this.buffer.read(sink, byteCount);
  }

  timeout(): Timeout {
    return this.readTimeout;
  }

  /** Fails a pending read, and destroys, cancels or returns from what is being read. */
  close(): Awaitable<void> {
    if (this.closed) return;
    this.closed = true;
    this.buffer.clear();
    this.changed.signalAll();
    return this.producer.close();
  }

  override toString(): string {
    return `source(${this.producer.kind})`;
  }

  [INSPECT](): string {
    return this.toString();
  }
}
