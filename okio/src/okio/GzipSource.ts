import { AutoCloseable } from '../java/Closeable';
import { EOFException, IOException } from '../java/exceptions';
import { INSPECT } from '../node/arguments';
import type { Awaitable } from '../node/Awaitable';
import { eagerly, type Steps, wait } from '../node/eagerly';
import type { Buffer } from './Buffer';
import { Inflater } from './Inflater';
import { InflaterSource } from './InflaterSource';
import { CRC32 } from './internal/CRC32';
import { RealBufferedSource } from './RealBufferedSource';
import type { Source } from './Source';
import type { Timeout } from './Timeout';
import { checkByteCount } from './Util';

const FHCRC = 1 << 1;
const FEXTRA = 1 << 2;
const FNAME = 1 << 3;
const FCOMMENT = 1 << 4;

/**
 * Decompresses one gzip member, which must be all of the source. Its checksum has been verified by
 * the time that `read` returns -1. It answers without a promise when it need not wait.
 */
export class GzipSource extends AutoCloseable implements Source {
  private section: 'header' | 'body' | 'trailer' | 'done' = 'header';
  private readonly source: RealBufferedSource;
  private readonly inflater = new Inflater(true);
  private readonly inflaterSource: InflaterSource;
  private readonly crc = new CRC32();

  constructor(source: Source) {
    super();
    this.source = new RealBufferedSource(source);
    this.inflaterSource = new InflaterSource(this.source, this.inflater);
  }

  read(sink: Buffer, byteCount: number): Awaitable<number> {
    checkByteCount(byteCount);
    return byteCount === 0 ? 0 : eagerly(this.readSteps(sink, byteCount));
  }

  private *readSteps(sink: Buffer, byteCount: number): Steps<number> {
    if (this.section === 'header') {
      yield* this.consumeHeader();
      this.section = 'body';
    }

    if (this.section === 'body') {
      const count = yield* wait(this.inflaterSource.read(sink, byteCount));
      if (count !== -1) {
        this.updateCrc(sink, sink.size - count, count);
        return count;
      }
      this.section = 'trailer';
      // Nothing more is inflated, so the next stream may have zlib's state even if this is never closed.
      this.inflater.end();
    }

    if (this.section === 'trailer') {
      yield* this.consumeTrailer();
      this.section = 'done';
      // Reading the source to its end also lets it release what it holds.
      if (yield* wait(this.source.requestEagerly(1))) throw new IOException('gzip finished without exhausting source');
    }
    return -1;
  }

  private *consumeHeader(): Steps<void> {
    const buffer = this.source.buffer;
    yield* this.require(10);
    const flags = buffer.getByte(3);
    const skip = (byteCount: number): void => {
      if (flags & FHCRC) this.updateCrc(buffer, 0, byteCount);
      buffer.skip(byteCount);
    };

    checkEqual('ID1ID2', 0x1f8b, (buffer.getByte(0) << 8) | (buffer.getByte(1) & 0xff));
    skip(10);

    if (flags & FEXTRA) {
      yield* this.require(2);
      const fieldSize = 2 + (buffer.getByte(0) & 0xff) + ((buffer.getByte(1) & 0xff) << 8);
      yield* this.require(fieldSize);
      skip(fieldSize);
    }

    // The name and the comment end in a zero. They are dropped as they arrive, however long.
    for (const field of [FNAME, FCOMMENT]) {
      for (let end = -1; flags & field && end === -1;) {
        yield* this.require(1);
        end = buffer.indexOf(0);
        skip(end === -1 ? buffer.size : end + 1);
      }
    }

    if (flags & FHCRC) {
      yield* this.require(2);
      checkEqual('FHCRC', buffer.readShortLe(), (this.crc.getValue() << 16) >> 16);
      this.crc.reset();
    }
  }

  private *consumeTrailer(): Steps<void> {
    yield* this.require(4);
    checkEqual('CRC', this.source.buffer.readIntLe(), this.crc.getValue() | 0);
    yield* this.require(4);
    checkEqual('ISIZE', this.source.buffer.readIntLe(), this.inflater.bytesWritten | 0);
  }

  private *require(byteCount: number): Steps<void> {
    if (!(yield* wait(this.source.requestEagerly(byteCount)))) throw new EOFException();
  }

  timeout(): Timeout {
    return this.source.timeout();
  }

  close(): Awaitable<void> {
    return this.inflaterSource.close();
  }

  private updateCrc(buffer: Buffer, offset: number, byteCount: number): void {
    buffer.forEachRange(offset, byteCount, (data, start, end) => this.crc.update(data, start, end - start));
  }

  /** @internal */
  [INSPECT](): string {
    return `GzipSource { section: ${this.section} }`;
  }
}

function checkEqual(name: string, expected: number, actual: number): void {
  if (actual === expected) return;
  const hex = (value: number): string => (value >>> 0).toString(16).padStart(8, '0');
  throw new IOException(`${name}: actual 0x${hex(actual)} != expected 0x${hex(expected)}`);
}
