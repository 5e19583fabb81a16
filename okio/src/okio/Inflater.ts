import { DataFormatException } from '../java/DataFormatException';
import { IllegalStateException } from '../java/exceptions';
import { INSPECT } from '../node/arguments';
import { nodeZlib } from '../node/lazy';
import { NO_BYTES, Z_FINISH, Z_SYNC_FLUSH, ZLIB_OPTIONS, ZlibEngine } from '../node/ZlibEngine';
import { checkArrayRange } from './Util';

/** Setting zlib up costs more than inflating a small reply, so a few raw engines are kept. */
const spareEngines: ZlibEngine[] = [];
const MAX_SPARE_ENGINES = 8;
const probeOutput = new Uint8Array(1);

/** The state of one decompression, like `java.util.zip.Inflater`. Read through it with `InflaterSource`. */
export class Inflater {
  private engine: ZlibEngine | null = null;
  private input: Uint8Array = NO_BYTES;
  private inputPos = 0;
  private inputLimit = 0;
  private consumed = 0;
  private produced = 0;
  /** Null when only asking zlib can tell. */
  private atEnd: boolean | null = false;
  private dictionaryNeeded = false;
  private ended = false;
  /** @internal True if the last call filled its output, so that more may follow without more input. */
  outputPending = false;

  /** @param nowrap true for raw DEFLATE data, without zlib's header and checksum. */
  constructor(private readonly nowrap = false) {}

  /** `input` is not copied, and must stay unchanged until it has been consumed or replaced. */
  setInput(input: Uint8Array, offset = 0, byteCount: number = input.length - offset): void {
    checkArrayRange('input', input, offset, byteCount);
    this.input = input;
    this.inputPos = offset;
    this.inputLimit = offset + byteCount;
  }

  /** The number of input bytes not yet consumed. */
  get remaining(): number {
    return this.inputLimit - this.inputPos;
  }

  needsInput(): boolean {
    return this.inputPos === this.inputLimit;
  }

  needsDictionary(): boolean {
    return this.dictionaryNeeded;
  }

  /** True once the end of the compressed data has been reached. */
  finished(): boolean {
    // Node hides zlib's status, but complains if asked to finish a stream that is incomplete.
    return (this.atEnd ??=
      this.engine !== null && this.engine.run(Z_FINISH, NO_BYTES, 0, 0, probeOutput, 0, 1) === null);
  }

  /** Returns how many bytes it wrote to `output`. Fails with `DataFormatException` on corrupt data. */
  inflate(output: Uint8Array, offset = 0, byteCount: number = output.length - offset): number {
    checkArrayRange('output', output, offset, byteCount);
    this.checkOpen();
    if (byteCount === 0 || this.atEnd === true || this.dictionaryNeeded) return 0;

    const engine = (this.engine ??= this.newEngine());
    const failure = engine.run(Z_SYNC_FLUSH, this.input, this.inputPos, this.remaining, output, offset, byteCount);
    if (failure !== null) {
      this.atEnd = this.outputPending = false;
      if (failure.code !== 'Z_NEED_DICT')
        throw Object.assign(new DataFormatException(failure.message), { code: failure.code });
      this.dictionaryNeeded = true;
      return 0;
    }
    this.inputPos += engine.consumed;
    this.consumed += engine.consumed;
    this.produced += engine.produced;
    this.outputPending = engine.produced === byteCount;
    // With both input and room left over, only the end can have stopped zlib.
    this.atEnd = this.outputPending ? false : this.needsInput() ? null : true;
    return engine.produced;
  }

  /** The number of compressed bytes consumed so far. */
  get bytesRead(): number {
    return this.consumed;
  }

  /** The number of uncompressed bytes produced so far. */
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
    this.atEnd = this.dictionaryNeeded = this.outputPending = false;
  }

  /** Releases zlib's memory, without waiting for garbage collection. */
  end(): void {
    const engine = this.engine;
    this.finished();
    this.ended = true;
    this.engine = null;
    this.setInput(NO_BYTES);
    if (engine === null) return;
    if (!this.nowrap || spareEngines.length === MAX_SPARE_ENGINES) return engine.close();
    engine.reset();
    spareEngines.push(engine);
  }

  /** @internal */
  [INSPECT](): string {
    return `Inflater { bytesRead: ${this.consumed}, bytesWritten: ${this.produced} }`;
  }

  private newEngine(): ZlibEngine {
    if (!this.nowrap) return new ZlibEngine(nodeZlib().createInflate({ ...ZLIB_OPTIONS, windowBits: 15 }));
    return spareEngines.pop() ?? new ZlibEngine(nodeZlib().createInflateRaw(ZLIB_OPTIONS));
  }

  private checkOpen(): void {
    if (this.ended) throw new IllegalStateException('Inflater has been closed');
  }
}
