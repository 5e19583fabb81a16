import { Readable, Writable } from 'node:stream';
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
        (error: Error) => this.destroy(error),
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
      settle(() => sink.write(chunk), callback);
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

function settle(operation: () => Awaitable<void>, callback: (error: Error | null) => void): void {
  new Promise<void>((resolve) => resolve(operation())).then(() => callback(null), callback);
}
