import type { Socket as NetSocket } from 'node:net';
import type { Closeable } from '../java/Closeable';
import { addSuppressed } from '../java/exceptions';
import { wrongType } from '../node/arguments';
import { type Awaitable, ignore } from '../node/Awaitable';
import type { BufferedSink } from './BufferedSink';
import type { BufferedSource } from './BufferedSource';
import { DefaultSocket } from './internal/DefaultSocket';
import { RealBufferedSink } from './RealBufferedSink';
import { RealBufferedSource } from './RealBufferedSource';
import type { Sink } from './Sink';
import type { Socket } from './Socket';
import type { Source } from './Source';
import { Timeout } from './Timeout';

/** Okio's top-level functions, under their Java names. */
export class Okio {
  private constructor() {}

  /** Adds a buffer and typed operations. A `Buffer`, being both, is taken as a source. */
  static buffer(source: Source): BufferedSource;
  static buffer(sink: Sink): BufferedSink;
  static buffer(stream: Source | Sink): BufferedSource | BufferedSink {
    if (typeof stream?.timeout !== 'function') throw wrongType('stream', 'a Source or a Sink', stream);
    return 'read' in stream ? new RealBufferedSource(stream) : new RealBufferedSink(stream);
  }

  /** A sink that discards what it is given. */
  static blackhole(): Sink {
    return {
      write: (source, byteCount) => source.skip(byteCount),
      flush: ignore,
      timeout: () => Timeout.NONE,
      close: ignore,
    };
  }

  /** Runs `block`, then closes `closeable`. If both fail, the block's failure is the one thrown. */
  static async use<T extends Closeable | null, R>(closeable: T, block: (closeable: T) => Awaitable<R>): Promise<R> {
    let result: R;
    try {
      result = await block(closeable);
    } catch (e) {
      try {
        await closeable?.close();
      } catch (closeFailure) {
        addSuppressed(e, closeFailure);
      }
      throw e;
    }
    await closeable?.close();
    return result;
  }

  /** Takes over the reading and writing of a Node socket. */
  static socket(socket: NetSocket): Socket {
    return DefaultSocket.of(socket);
  }
}
