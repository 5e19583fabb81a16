import { AutoCloseable } from '../java/Closeable';
import { Condition } from '../java/Condition';
import { IOException } from '../java/exceptions';
import { Buffer } from '../okio/Buffer';
import type { Sink } from '../okio/Sink';
import { Timeout } from '../okio/Timeout';
import { INSPECT } from './arguments';
import type { ChunkConsumer, Done } from './consumers';
import { streamException } from './streamException';

/** A Node or web stream as a sink. The stream may keep the chunks that it is given. */
export class ChunkSink extends AutoCloseable implements Sink {
  private readonly consumer: ChunkConsumer;
  private readonly writeTimeout = new Timeout();
  private readonly changed = new Condition();
  /** How many chunks the stream has yet to deal with. */
  private pending = 0;
  private over = false;
  private failure: Error | null = null;
  private failureReported = false;
  private closed = false;

  constructor(connect: (over: Done) => ChunkConsumer) {
    super();
    this.consumer = connect((error) => {
      this.over = true;
      this.update(error);
    });
  }

  async write(source: Buffer, byteCount: number): Promise<void> {
    this.checkWritable();
    const outgoing = new Buffer();
    outgoing.moveFrom(source, byteCount);
    while (outgoing.size > 0) {
      this.writeTimeout.throwIfReached();
      this.checkWritable();
      this.pending++;
      let wantsMore: boolean;
      try {
        wantsMore = this.consumer.write(outgoing.readChunk(), this.onWritten);
      } catch (e) {
        this.onWritten(e);
        wantsMore = false;
      }
      if (!wantsMore) await this.flush();
    }
  }

  private readonly onWritten = (error?: unknown): void => {
    this.pending--;
    this.update(error);
  };

  /** Waits until the stream has dealt with every chunk. */
  flush(): Promise<void> {
    return this.until(() => this.pending === 0 || this.over);
  }

  timeout(): Timeout {
    return this.writeTimeout;
  }

  /** Ends the stream and waits for it to finish. If that fails or times out, the stream is destroyed. */
  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    if (this.failureReported) return this.consumer.abort(this.failure!);
    try {
      await this.flush();
      if (!this.over) this.consumer.end();
      await this.until(() => this.over);
    } catch (e) {
      this.consumer.abort(e as Error);
      throw e;
    }
  }

  override toString(): string {
    return `sink(${this.consumer.kind})`;
  }

  [INSPECT](): string {
    return this.toString();
  }

  private update(error: unknown): void {
    if (error) this.failure ??= streamException(error);
    this.changed.signalAll();
  }

  private async until(reached: () => boolean): Promise<void> {
    while (this.failure === null && !reached()) await this.writeTimeout.awaitSignal(this.changed);
    this.checkFailure();
  }

  private checkWritable(): void {
    this.checkFailure();
    if (this.closed || this.over) throw new IOException('closed');
  }

  private checkFailure(): void {
    if (this.failure === null) return;
    this.failureReported = true;
    throw this.failure;
  }
}
