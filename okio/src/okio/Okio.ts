import type { Socket as NetSocket } from 'node:net';
import type { Closeable } from '../java/Closeable';
import { EOFException, IOException } from '../java/exceptions';
import { wrongType } from '../node/arguments';
import { andThen, type Awaitable, ignore } from '../node/Awaitable';
import type { Cipher } from '../node/Cipher';
import { Digester, type HashFunction } from '../node/Digester';
import { webReadableOf, webWritableOf } from '../node/streamsOf';
import { use } from '../node/use';
import { Buffer } from './Buffer';
import type { BufferedSink } from './BufferedSink';
import type { BufferedSource } from './BufferedSource';
import { CipherSink } from './CipherSink';
import { CipherSource } from './CipherSource';
import { FileSystem } from './FileSystem';
import { ForwardingSource } from './ForwardingSource';
import { HashingSink } from './HashingSink';
import { HashingSource } from './HashingSource';
import * as JvmOkio from './JvmOkio';
import type { InputStream, OutputStream } from './JvmOkio';
import { Path } from './Path';
import { RealBufferedSink } from './RealBufferedSink';
import { RealBufferedSource } from './RealBufferedSource';
import type { Sink } from './Sink';
import type { Socket } from './Socket';
import type { Source } from './Source';
import { Timeout } from './Timeout';
import { checkByteCount } from './Util';
import { openZip } from './ZlibOkio';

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
  static use<T extends Closeable | null, R>(closeable: T, block: (closeable: T) => Awaitable<R>): Promise<R> {
    return use(closeable, block);
  }

  /**
   * The next `byteCount` bytes of `source`. Reading fails with `EOFException` if it has fewer and,
   * given `throwIfSourceIsLonger`, with `IOException` if it has more.
   */
  static limit(source: Source, byteCount: number, throwIfSourceIsLonger = false): Source {
    return new LimitSource(source, byteCount, throwIfSourceIsLonger);
  }

  /** Writes to a Node or web stream. Closing the sink ends the stream, and waits for it to finish. */
  static sink(out: OutputStream): Sink & AsyncDisposable;
  /** Opens a file for writing, and empties it unless told to `append`. */
  static sink(file: Path | string, append?: boolean): Promise<Sink>;
  static sink(out: OutputStream | Path | string, append = false): Awaitable<Sink> {
    if (!isPath(out)) return JvmOkio.sink(out);
    return append ? Okio.appendingSink(out) : FileSystem.SYSTEM.sink(out);
  }

  static appendingSink(file: Path | string): Promise<Sink> {
    return FileSystem.SYSTEM.appendingSink(file);
  }

  /** Reads a Node stream, a web stream or an iterable of chunks. Closing the source destroys it. */
  static source(input: InputStream): Source & AsyncDisposable;
  /** Opens a file for reading. */
  static source(file: Path | string): Promise<Source>;
  static source(input: InputStream | Path | string): Awaitable<Source> {
    return isPath(input) ? FileSystem.SYSTEM.source(input) : JvmOkio.source(input);
  }

  /** Takes over the reading and writing of a Node socket, which must be connected or connecting. */
  static socket(socket: NetSocket): Socket {
    return JvmOkio.asOkioSocket(socket);
  }

  /** Two sockets that lead to each other, each direction buffering up to `maxBufferSize` bytes. */
  static inMemorySocketPair(maxBufferSize: number): [Socket, Socket] {
    return JvmOkio.inMemorySocketPair(maxBufferSize);
  }

  static cipherSink<C extends Cipher>(sink: Sink, cipher: C): CipherSink<C> {
    return new CipherSink(new RealBufferedSink(sink), cipher);
  }

  static cipherSource<C extends Cipher>(source: Source, cipher: C): CipherSource<C> {
    return new CipherSource(new RealBufferedSource(source), cipher);
  }

  /** Hashes with any algorithm of `node:crypto`. */
  static hashingSink(sink: Sink, hash: HashFunction): HashingSink {
    return new HashingSink(sink, new Digester(hash));
  }

  static hashingSource(source: Source, hash: HashFunction): HashingSource {
    return new HashingSource(source, new Digester(hash));
  }

  /** Reads the directory of a zip file, and returns its entries as a read-only file system. */
  static openZip(fileSystem: FileSystem, zipPath: Path | string): Promise<FileSystem> {
    return openZip(fileSystem, zipPath);
  }

  /** The rest of `source` as a web stream, which closes it at the end, on failure and when canceled. */
  static toReadableStream(source: Source): ReadableStream<Uint8Array> {
    return webReadableOf(source instanceof RealBufferedSource ? source : new RealBufferedSource(source));
  }

  /** `sink` as a web stream, which closes it when closed or aborted, and on failure. */
  static toWritableStream(sink: Sink): WritableStream<Uint8Array> {
    return webWritableOf(sink instanceof RealBufferedSink ? sink : new RealBufferedSink(sink));
  }
}

function isPath(value: unknown): value is Path | string {
  return typeof value === 'string' || value instanceof Path;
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
