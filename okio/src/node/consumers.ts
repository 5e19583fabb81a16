import { finished, type Writable } from 'node:stream';
import { ignore } from './Awaitable';

export type Done = (error?: unknown) => void;

/** One way of delivering chunks. It is given a function to call when its stream has ended or failed. */
export interface ChunkConsumer {
  readonly kind: string;
  /** Calls `done` when the stream has dealt with `chunk`. Returns false if it wants no more until then. */
  write(chunk: Uint8Array, done: Done): boolean;
  end(): void;
  abort(reason: Error): void;
}

export class WritableConsumer implements ChunkConsumer {
  readonly kind = 'Writable';
  /** Leaves the stream open, for its owner to go on with. */
  readonly release: () => void;

  constructor(
    private readonly stream: Writable,
    private readonly over: Done,
  ) {
    this.release = finished(stream, { readable: false }, over);
  }

  write(chunk: Uint8Array, done: Done): boolean {
    return this.stream.write(chunk, done);
  }

  end(): void {
    // As with Node's own pipes, the standard streams stay open.
    const { fd } = this.stream as { fd?: unknown };
    const standard = (fd === 1 && this.stream === process.stdout) || (fd === 2 && this.stream === process.stderr);
    if (!standard) return void this.stream.end();
    this.release();
    this.over();
  }

  abort(): void {
    this.stream.destroy();
  }
}

export class WebStreamConsumer implements ChunkConsumer {
  readonly kind = 'WritableStream';
  private readonly writer: WritableStreamDefaultWriter<Uint8Array>;

  constructor(stream: WritableStream<Uint8Array>, over: Done) {
    this.writer = stream.getWriter();
    this.writer.closed.then(() => over(), failing(over));
  }

  write(chunk: Uint8Array, done: Done): boolean {
    this.writer.write(chunk).then(() => done(), failing(done));
    return (this.writer.desiredSize ?? 0) > 0;
  }

  end(): void {
    // `closed` reports the outcome.
    this.writer.close().catch(ignore);
  }

  abort(reason: Error): void {
    this.writer.abort(reason).catch(ignore);
  }
}

/** A web stream can fail with no reason at all. */
function failing(done: Done): (reason: unknown) => void {
  return (reason) => done(reason || 'stream aborted');
}
