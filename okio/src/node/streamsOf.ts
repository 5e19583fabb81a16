import { Readable, Writable } from 'node:stream';
import { IllegalStateException, IOException } from '../java/exceptions';
import type { BufferedSink } from '../okio/BufferedSink';
import type { BufferedSource } from '../okio/BufferedSource';
import { type Awaitable, ignore } from './Awaitable';

/**
 * Iterates over the rest of `source`, and closes it however the iteration ends.
 *
 * @param fill reads more into the source's buffer, and returns -1 at the end.
 */
export function chunksOf(
  source: BufferedSource,
  fill: () => Awaitable<number> = () => -1,
): AsyncIterableIterator<Uint8Array> {
  let done = false;
  const finish = async (): Promise<IteratorResult<Uint8Array>> => {
    done = true;
    await source.close();
    return { done: true, value: undefined };
  };
  return {
    async next() {
      if (done) return { done: true, value: undefined };
      try {
        while (source.buffer.size === 0) {
          const read = fill();
          if ((typeof read === 'number' ? read : await read) === -1) return await finish();
        }
      } catch (e) {
        await finish().catch(ignore);
        throw e;
      }
      return { done: false, value: source.buffer.readChunk() };
    },
    return: finish,
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

export function readableOf(source: BufferedSource): Readable {
  const chunks = source[Symbol.asyncIterator]();
  return new Readable({
    read() {
      chunks.next().then(
        (next) => this.push(next.done ? null : next.value),
        (error: Error) => this.destroy(closedAsIoException(error)),
      );
    },
    destroy(error, callback) {
      settle(
        () => source.close(),
        (closeError) => callback(error ?? closeError),
      );
    },
  });
}

export function writableOf(sink: BufferedSink): Writable {
  return new Writable({
    write(chunk: Uint8Array, _encoding, callback) {
      settle(
        () => sink.write(chunk),
        (error) => callback(error && closedAsIoException(error)),
      );
    },
    final(callback) {
      settle(() => sink.close(), callback);
    },
    destroy(error, callback) {
      settle(
        () => sink.close(),
        (closeError) => callback(error ?? closeError),
      );
    },
  });
}

export function webReadableOf(source: BufferedSource): ReadableStream<Uint8Array> {
  const chunks = source[Symbol.asyncIterator]();
  let canceled = false;
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const next = await chunks.next();
        if (canceled) return;
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      },
      async cancel() {
        canceled = true;
        await source.close();
      },
    },
    // Nothing is read until it is asked for.
    { highWaterMark: 0 },
  );
}

export function webWritableOf(sink: BufferedSink): WritableStream<Uint8Array> {
  return new WritableStream<Uint8Array>({
    async write(chunk) {
      try {
        await sink.write(chunk);
      } catch (e) {
        // A web stream whose write fails calls neither `close` nor `abort`.
        settle(() => sink.close(), ignore);
        throw e;
      }
    },
    close: async () => sink.close(),
    abort: async () => sink.close(),
  });
}

/** Using a closed Okio stream is a bug, but for a Java stream it is an I/O failure. */
function closedAsIoException(error: Error): Error {
  return error instanceof IllegalStateException && error.message === 'closed'
    ? new IOException('closed', error)
    : error;
}

function settle(operation: () => Awaitable<void>, callback: (error: Error | null) => void): void {
  new Promise<void>((resolve) => resolve(operation())).then(() => callback(null), callback);
}
