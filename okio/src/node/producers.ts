import { finished, type Readable } from 'node:stream';
import { type Awaitable, ignore, isPromise } from './Awaitable';
import { NodeBuffer } from './bytes';
import { streamException } from './streamException';

export const END = Symbol('end');
export const NOT_YET = Symbol('not yet');

/** One way of getting chunks. It is given a function to call when `poll` may have a new answer. */
export interface ChunkProducer {
  readonly kind: string;
  /** True if a chunk's memory may be written to again once the next has been asked for. */
  readonly reusesChunks: boolean;
  /** Returns a chunk, `END` or `NOT_YET`, or throws the stream's failure. */
  poll(): unknown;
  close(): Awaitable<void>;
}

export class ReadableProducer implements ChunkProducer {
  readonly kind = 'Readable';
  readonly reusesChunks = false;
  /** Undefined until the stream is over, then its error or null. */
  private outcome: Error | null | undefined;
  private listening = false;
  private readonly stopWatching: () => void;

  constructor(
    private readonly stream: Readable,
    private readonly wake: () => void,
  ) {
    // From the start, so that a file that fails to open is not an unhandled 'error' event.
    this.stopWatching = finished(stream, { writable: false }, (error) => {
      this.outcome = error ?? null;
      wake();
    });
  }

  poll(): unknown {
    const stream = this.stream;
    if (!this.listening) stream.on('readable', this.wake);
    this.listening = true;

    const chunk: unknown = stream.read();
    if (typeof chunk === 'string' && stream.readableEncoding) return NodeBuffer.from(chunk, stream.readableEncoding);
    if (chunk !== null) return chunk;
    if (this.outcome) throw streamException(this.outcome);
    return this.outcome === null ? END : NOT_YET;
  }

  /** Leaves the stream open, for its owner to go on with. */
  release(): void {
    this.stream.off('readable', this.wake);
    this.stopWatching();
  }

  close(): void {
    this.stream.destroy();
  }
}

export class IteratorProducer implements ChunkProducer {
  private state: 'idle' | 'waiting' | 'done' = 'idle';
  private result: IteratorResult<unknown> | null = null;
  private failure: Error | null = null;

  constructor(
    readonly kind: string,
    readonly reusesChunks: boolean,
    private readonly iterator: AsyncIterator<unknown> | Iterator<unknown>,
    private readonly wake: () => void,
  ) {}

  poll(): unknown {
    if (this.state === 'idle' && this.result === null) this.advance();
    if (this.failure !== null) throw this.failure;
    if (this.state !== 'idle') return this.state === 'done' ? END : NOT_YET;
    const chunk: unknown = this.result!.value;
    this.result = null;
    return chunk;
  }

  private advance(): void {
    const received = (result: IteratorResult<unknown>): void => {
      this.state = result?.done ? 'done' : 'idle';
      this.result = result;
      this.wake();
    };
    const failed = (error: unknown): void => {
      this.state = 'done';
      this.failure = streamException(error);
      this.wake();
    };

    this.state = 'waiting';
    try {
      const next = this.iterator.next();
      if (isPromise(next)) next.then(received, failed);
      else received(next);
    } catch (e) {
      failed(e);
    }
  }

  async close(): Promise<void> {
    if (this.state === 'done') return;
    const waiting = this.state === 'waiting';
    try {
      const returning = Promise.resolve(this.iterator.return?.());
      // A generator returns only after the step that it is in, which may never end.
      if (waiting) returning.catch(ignore);
      else await returning;
    } catch (e) {
      throw streamException(e);
    }
  }
}

/** Unlike the stream's own iterator, this can cancel while a read is pending. */
export function webStreamIterator(stream: ReadableStream<unknown>): AsyncIterator<unknown> {
  const reader = stream.getReader();
  return {
    next: () => reader.read() as Promise<IteratorResult<unknown>>,
    async return() {
      // It rejects if the stream has failed already, which is no concern of a reader that is leaving.
      await reader.cancel().catch(ignore);
      return { done: true, value: undefined };
    },
  };
}
