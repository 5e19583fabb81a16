import type { Buffer, BufferedSource } from '@okhttp-ts/okio';
import { isPromise, KeepAlive } from '@okhttp-ts/okio/internal';
import type { Exchange } from '../../okhttp3/internal/connection/Exchange';
import { bufferAll, fillBuffer } from '../../okhttp3/internal/node/bufferAll';
import type { Chunks } from '../../okhttp3/internal/node/webByteStream';
import { closeQuietly } from '../../okhttp3/internal/UtilCommon';
import type { Response } from '../../okhttp3/Response';
import { terminated } from './errors';

const READ_AHEAD_SIZE = 64 * 1024;

const abandoned = new FinalizationRegistry<BufferedSource>((source) => void closeQuietly(source));

/**
 * A response body as fetch's callers treat it, who may never read or close it. So a small one is
 * read ahead, which frees its connection, and a large one is closed when it is collected.
 */
export class FetchBody implements Chunks {
  private readonly source: BufferedSource;
  private readonly exchange: Exchange | null;
  private ended = false;
  private wanted = false;
  private failure: { cause: unknown } | null = null;
  /** A read ahead that is waiting for the network. It never rejects. */
  private readingAhead: Promise<void> | null = null;

  constructor(
    response: Response,
    private readonly signal: AbortSignal | null,
  ) {
    this.source = response.body.source();
    this.exchange = response.exchange;
    if (this.exchange !== null) this.exchange.readingAhead = true;
    this.readAhead();
  }

  private readAhead(): void {
    const { source } = this;
    try {
      while (!this.wanted && !this.ended) {
        if (source.buffer.size >= READ_AHEAD_SIZE) return this.closeWhenAbandoned();
        const more = fillBuffer(source);
        if (isPromise(more)) {
          this.readingAhead = more.then(
            (result) => {
              this.readingAhead = null;
              this.ended = !result;
              this.readAhead();
            },
            (cause: unknown) => void (this.failure = { cause }),
          );
          return;
        }
        this.ended = !more;
      }
    } catch (cause) {
      this.failure = { cause };
    }
  }

  private stopReadingAhead(): void {
    this.wanted = true;
    if (this.exchange !== null) this.exchange.readingAhead = false;
  }

  closeWhenAbandoned(): void {
    abandoned.register(this, this.source);
  }

  /** Buffers the whole body, which may be at most `limit` bytes, for `consume`. */
  async readAll<T>(limit: number, consume: (buffer: Buffer) => T): Promise<T> {
    this.stopReadingAhead();
    try {
      if (this.readingAhead !== null) await KeepAlive.during(this.readingAhead);
      this.check();
      if (!this.ended) await bufferAll(this.source, limit);
    } catch (e) {
      throw this.failed(e);
    }
    try {
      return consume(this.source.buffer);
    } finally {
      void this.cancel();
    }
  }

  async next(): Promise<IteratorResult<Uint8Array>> {
    const { source } = this;
    this.stopReadingAhead();
    try {
      if (this.signal?.aborted) throw this.signal.reason;
      // What arrived before a stall or a failure is delivered first.
      if (source.buffer.size === 0) {
        if (this.readingAhead !== null) await KeepAlive.during(this.readingAhead);
        if (source.buffer.size === 0) this.check();
        while (source.buffer.size === 0 && !this.ended) this.ended = !(await fillBuffer(source));
      }
    } catch (e) {
      throw this.failed(e);
    }
    if (source.buffer.size > 0) return { done: false, value: source.buffer.readChunk() };
    await this.cancel();
    return { done: true, value: undefined };
  }

  cancel(): Promise<void> {
    this.stopReadingAhead();
    return closeQuietly(this.source);
  }

  private check(): void {
    if (this.signal?.aborted) throw this.signal.reason;
    if (this.failure !== null) throw this.failure.cause;
  }

  private failed(cause: unknown): unknown {
    void this.cancel();
    return this.signal?.aborted ? this.signal.reason : terminated(cause);
  }
}
