import {
  Buffer,
  type BufferedSink,
  IllegalArgumentException,
  type InputStream,
  IOException,
  Okio,
  type Source,
} from '@okhttp-ts/okio';
import { BULK_READ_SIZE, isPromise, isUint8Array, requireNumber, setImmediate } from '@okhttp-ts/okio/internal';
import { closeQuietly } from '../UtilCommon';
import { HeldBodies, RELEASE, type Releasable } from './HeldBodies';

/** What a request body sends, where that is a value that upstream has no overload for. */
export interface Content extends Releasable {
  readonly length: number;
  readonly oneShot: boolean;
  writeTo(sink: BufferedSink): Promise<void>;
}

/** True for a `Blob` or `File` of any realm or library. */
export function isBlob(value: unknown): value is Blob {
  const blob = value as Partial<Blob> | null | undefined;
  return typeof blob?.stream === 'function' && typeof blob.size === 'number' && typeof blob.type === 'string';
}

/** True for a Node stream, a web stream or any other async iterable. */
export function isStream(value: unknown): value is AsyncIterable<Uint8Array | string> {
  return typeof value === 'object' && value !== null && (Symbol.asyncIterator in value || 'getReader' in value);
}

export class StreamContent implements Content {
  readonly oneShot = true;
  private readonly source: Source;
  private written = false;
  private released = false;

  constructor(
    stream: InputStream,
    readonly length: number,
  ) {
    requireNumber('contentLength', length);
    if (!Number.isSafeInteger(length) || length < -1) throw new IllegalArgumentException(`contentLength: ${length}`);
    // Such a stream would pass for an empty body.
    if ((stream as { readableEnded?: boolean }).readableEnded) {
      throw new IllegalArgumentException('content has already been read to its end');
    }
    // At once, so that a stream that fails before it is sent has someone to report to.
    this.source = Okio.source(stream);
  }

  async writeTo(sink: BufferedSink): Promise<void> {
    if (this.written || this.released) throw new IOException('a one-shot request body cannot be used again');
    this.written = true;
    try {
      HeldBodies.of(sink)?.add(this);
      await pump(this.source, sink);
    } catch (e) {
      throw this.released ? new IOException('Canceled') : e;
    } finally {
      this[RELEASE]();
    }
  }

  [RELEASE](): void {
    if (this.released) return;
    this.released = true;
    void closeQuietly(this.source);
  }
}

/** Arrays and blobs, one after another. Each write reads the blobs afresh. */
export class BlobContent implements Content {
  readonly oneShot = false;
  readonly length: number;

  constructor(private readonly pieces: readonly (Uint8Array | Blob)[]) {
    this.length = pieces.reduce((sum, piece) => sum + (isUint8Array(piece) ? piece.length : piece.size), 0);
  }

  async writeTo(sink: BufferedSink): Promise<void> {
    for (const piece of this.pieces) {
      if (isUint8Array(piece)) await sink.write(piece);
      else await new StreamContent(piece.stream() as InputStream, piece.size).writeTo(sink);
    }
  }
}

const IDLE = Symbol('idle');

/** Like `writeAll`, but flushes whenever the source pauses, so that the server gets a live stream as it is made. */
async function pump(source: Source, sink: BufferedSink): Promise<void> {
  const chunk = new Buffer();
  let onIdle: ((idle: typeof IDLE) => void) | null = null;
  let scheduled = false;
  const turnEnded = (): void => {
    scheduled = false;
    onIdle?.(IDLE);
  };

  for (;;) {
    let read = source.read(chunk, BULK_READ_SIZE);
    if (isPromise(read)) {
      const pending = read;
      if (!scheduled) setImmediate(turnEnded);
      scheduled = true;
      const first = await new Promise<number | typeof IDLE>((resolve, reject) => {
        onIdle = resolve;
        pending.then(resolve, reject);
      });
      if (first === IDLE) await sink.flush();
      read = first === IDLE ? await pending : first;
    }
    if (read === -1) return;
    await sink.write(chunk, read);
  }
}
