import type { Awaitable } from '../node/Awaitable';

// Node 20 gained these symbols in 20.4, under the same registered names.
const symbols = Symbol as { asyncDispose?: symbol; dispose?: symbol };
symbols.asyncDispose ??= Symbol.for('nodejs.asyncDispose');
symbols.dispose ??= Symbol.for('nodejs.dispose');

/** Something that holds a resource until it is closed. */
export interface Closeable {
  close(): Awaitable<void>;
}

/** A base class that makes `await using` call `close()`. */
export abstract class AutoCloseable implements Closeable, AsyncDisposable {
  abstract close(): Awaitable<void>;

  async [Symbol.asyncDispose](): Promise<void> {
    await this.close();
  }
}
