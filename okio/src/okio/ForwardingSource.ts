import { AutoCloseable } from '../java/Closeable';
import type { Awaitable } from '../node/Awaitable';
import type { Buffer } from './Buffer';
import type { Source } from './Source';
import type { Timeout } from './Timeout';

/** A source that passes every call on. Extend it to observe or alter a stream. */
export abstract class ForwardingSource extends AutoCloseable implements Source {
  constructor(readonly delegate: Source) {
    super();
  }

  read(sink: Buffer, byteCount: number): Awaitable<number> {
    return this.delegate.read(sink, byteCount);
  }

  timeout(): Timeout {
    return this.delegate.timeout();
  }

  close(): Awaitable<void> {
    return this.delegate.close();
  }

  override toString(): string {
    return `${this.constructor.name}(${String(this.delegate)})`;
  }
}
