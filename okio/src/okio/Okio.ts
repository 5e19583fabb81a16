import type { Socket as NetSocket } from 'node:net';
import type { Closeable } from '../java/Closeable';
import { addSuppressed, EOFException, IOException } from '../java/exceptions';
import { wrongType } from '../node/arguments';
import { andThen, type Awaitable, ignore } from '../node/Awaitable';
import { Buffer } from './Buffer';
import type { BufferedSink } from './BufferedSink';
import type { BufferedSource } from './BufferedSource';
import { ForwardingSource } from './ForwardingSource';
import { DefaultSocket } from './internal/DefaultSocket';
import { RealBufferedSink } from './RealBufferedSink';
import { RealBufferedSource } from './RealBufferedSource';
import type { Sink } from './Sink';
import type { Socket } from './Socket';
import type { Source } from './Source';
import { Timeout } from './Timeout';
import { checkByteCount } from './Util';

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

  /**
   * The next `byteCount` bytes of `source`. Reading fails with `EOFException` if it has fewer and,
   * given `throwIfSourceIsLonger`, with `IOException` if it has more.
   */
  static limit(source: Source, byteCount: number, throwIfSourceIsLonger = false): Source {
    return new LimitSource(source, byteCount, throwIfSourceIsLonger);
  }

  /** Takes over the reading and writing of a Node socket. */
  static socket(socket: NetSocket): Socket {
    return DefaultSocket.of(socket);
  }
}

class LimitSource extends ForwardingSource {
  private bytesReceived = 0;

  constructor(
    delegate: Source,
    private readonly byteCount: number,
    private readonly throwIfSourceIsLonger: boolean,
  ) {
    super(delegate);
    checkByteCount(byteCount);
  }

  override read(sink: Buffer, byteCount: number): Awaitable<number> {
    const remaining = this.byteCount - this.bytesReceived;
    if (remaining < 0) throw new IOException(this.mismatch());
    // Asking for one byte too many is what reveals a longer source.
    const allowed = this.throwIfSourceIsLonger ? remaining + 1 : remaining;
    if (allowed === 0) return -1;

    return andThen(super.read(sink, Math.min(byteCount, allowed)), (count) => {
      if (count === -1) {
        if (remaining > 0) throw new EOFException(this.mismatch());
        return -1;
      }
      this.bytesReceived += count;
      if (count <= remaining) return count;
      truncateToSize(sink, sink.size - (count - remaining));
      throw new IOException(this.mismatch());
    });
  }

  private mismatch(): string {
    return `expected ${this.byteCount} bytes but got ${this.bytesReceived}`;
  }
}

function truncateToSize(buffer: Buffer, size: number): void {
  const all = new Buffer();
  all.moveFrom(buffer, buffer.size);
  buffer.moveFrom(all, size);
  all.clear();
}
