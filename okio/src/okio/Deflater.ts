import { IllegalArgumentException, IllegalStateException } from '../java/exceptions';
import { INSPECT } from '../node/arguments';
import { nodeZlib } from '../node/lazy';
import {
  NO_BYTES,
  Z_BLOCK,
  Z_FINISH,
  Z_FULL_FLUSH,
  Z_NO_FLUSH,
  Z_SYNC_FLUSH,
  ZLIB_OPTIONS,
  ZlibEngine,
} from '../node/ZlibEngine';
import { DEFAULT_COMPRESSION } from './internal/Zlib';
import { checkArrayRange } from './Util';

/** The state of one compression, like `java.util.zip.Deflater`. Write through it with `DeflaterSink`. */
export class Deflater {
  static readonly DEFAULT_COMPRESSION: number = DEFAULT_COMPRESSION;
  static readonly NO_COMPRESSION = 0;
  static readonly BEST_SPEED = 1;
  static readonly BEST_COMPRESSION = 9;

  static readonly NO_FLUSH: number = Z_NO_FLUSH;
  static readonly SYNC_FLUSH: number = Z_SYNC_FLUSH;
  static readonly FULL_FLUSH: number = Z_FULL_FLUSH;

  private engine: ZlibEngine | null = null;
  private level = DEFAULT_COMPRESSION;
  private engineLevel = DEFAULT_COMPRESSION;
  private input: Uint8Array = NO_BYTES;
  private inputPos = 0;
  private inputLimit = 0;
  private consumed = 0;
  private produced = 0;
  private finishing = false;
  private atEnd = false;
  private ended = false;

  /** @param nowrap true for raw DEFLATE data, without zlib's header and checksum. */
  constructor(
    level: number = DEFAULT_COMPRESSION,
    private readonly nowrap = false,
  ) {
    this.setLevel(level);
  }

  /** `input` is not copied, and must stay unchanged until it has been consumed or replaced. */
  setInput(input: Uint8Array, offset = 0, byteCount: number = input.length - offset): void {
    checkArrayRange('input', input, offset, byteCount);
    this.input = input;
    this.inputPos = offset;
    this.inputLimit = offset + byteCount;
  }

  /** From 0 to 9, or -1 for the default. It applies to the input that follows. */
  setLevel(level: number): void {
    if (!Number.isInteger(level) || level < -1 || level > 9) {
      throw new IllegalArgumentException('invalid compression level');
    }
    this.level = level;
  }

  /** @internal */
  get remaining(): number {
    return this.inputLimit - this.inputPos;
  }

  needsInput(): boolean {
    return this.inputPos === this.inputLimit;
  }

  /** Declares the current input to be the last. */
  finish(): void {
    this.finishing = true;
  }

  /** True once the end of the compressed data has been produced. */
  finished(): boolean {
    return this.atEnd;
  }

  /** Returns how many bytes it wrote to `output`. If that is all it had room for, call again. */
  deflate(
    output: Uint8Array,
    offset = 0,
    byteCount: number = output.length - offset,
    flush: number = Z_NO_FLUSH,
  ): number {
    checkArrayRange('output', output, offset, byteCount);
    if (flush !== Z_NO_FLUSH && flush !== Z_SYNC_FLUSH && flush !== Z_FULL_FLUSH) {
      throw new IllegalArgumentException(`invalid flush mode: ${flush}`);
    }
    this.checkOpen();
    if (byteCount === 0 || this.atEnd) return 0;

    const engine = (this.engine ??= this.newEngine());
    let count = 0;
    if (this.engineLevel !== this.level && !this.finishing) {
      // zlib changes level only between blocks.
      count = this.run(engine, Z_BLOCK, 0, output, offset, byteCount);
      if (count === byteCount) return count;
      engine.setParams((this.engineLevel = this.level), 0);
    }
    const mode = this.finishing ? Z_FINISH : flush;
    count += this.run(engine, mode, this.remaining, output, offset + count, byteCount - count);
    this.atEnd = this.finishing && count < byteCount;
    return count;
  }

  /** The number of uncompressed bytes consumed so far. */
  get bytesRead(): number {
    return this.consumed;
  }

  /** The number of compressed bytes produced so far. */
  get bytesWritten(): number {
    return this.produced;
  }

  getBytesRead(): number {
    return this.consumed;
  }

  getBytesWritten(): number {
    return this.produced;
  }

  /** Prepares for new, unrelated data. */
  reset(): void {
    this.checkOpen();
    this.engine?.reset();
    this.setInput(NO_BYTES);
    this.consumed = this.produced = 0;
    this.finishing = this.atEnd = false;
  }

  /** Releases zlib's memory, without waiting for garbage collection. */
  end(): void {
    this.engine?.close();
    this.engine = null;
    this.ended = true;
    this.setInput(NO_BYTES);
  }

  /** @internal */
  [INSPECT](): string {
    return `Deflater { bytesRead: ${this.consumed}, bytesWritten: ${this.produced} }`;
  }

  private run(
    engine: ZlibEngine,
    mode: number,
    inputCount: number,
    output: Uint8Array,
    at: number,
    room: number,
  ): number {
    const failure = engine.run(mode, this.input, this.inputPos, inputCount, output, at, room);
    if (failure !== null) throw new IllegalStateException(failure.message);
    this.inputPos += engine.consumed;
    this.consumed += engine.consumed;
    this.produced += engine.produced;
    return engine.produced;
  }

  private newEngine(): ZlibEngine {
    const options = { ...ZLIB_OPTIONS, level: (this.engineLevel = this.level) };
    return new ZlibEngine(this.nowrap ? nodeZlib().createDeflateRaw(options) : nodeZlib().createDeflate(options));
  }

  private checkOpen(): void {
    if (this.ended) throw new IllegalStateException('Deflater has been closed');
  }
}
