import { AutoCloseable } from '../java/Closeable';
import type { Awaitable } from '../node/Awaitable';
import type { Buffer } from './Buffer';
import type { Sink } from './Sink';
import type { Timeout } from './Timeout';

/** A sink that passes every call on. Extend it to observe or alter a stream. */
export abstract class ForwardingSink extends AutoCloseable implements Sink {
  constructor(readonly delegate: Sink) {
    super();
  }

  write(source: Buffer, byteCount: number): Awaitable<void> {
    return this.delegate.write(source, byteCount);
  }

  flush(): Awaitable<void> {
    return this.delegate.flush();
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
