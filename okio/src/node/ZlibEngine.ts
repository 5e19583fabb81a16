import { UnsupportedOperationException } from '../java/exceptions';

export const Z_NO_FLUSH = 0;
export const Z_SYNC_FLUSH = 2;
export const Z_FULL_FLUSH = 3;
export const Z_FINISH = 4;
export const Z_BLOCK = 5;

export const NO_BYTES = new Uint8Array(0);
/** The stream's own output array goes unused, so it gets the smallest that Node allows. */
export const ZLIB_OPTIONS = { chunkSize: 64 };

interface ZlibHandle {
  writeSync(
    flush: number,
    input: Uint8Array,
    inputOffset: number,
    inputLength: number,
    output: Uint8Array,
    outputOffset: number,
    outputLength: number,
  ): void;
  params(level: number, strategy: number): void;
  reset(): void;
  close(): void;
  onerror: (message: string, errno: number, code: string) => void;
}

/**
 * One call of zlib at a time, between arrays that the caller chooses, as the JDK offers it.
 *
 * Node's documented API has only whole-input calls and thread-pool streams, which can neither keep
 * a window between synchronous calls nor stop at a given output size. So this drives the native
 * handle of a `node:zlib` stream the way that `zlib.inflateSync` does.
 */
export class ZlibEngine {
  /** How much input the last call took, and how much output it gave. Zero if it failed. */
  consumed = 0;
  produced = 0;

  private failure: { message: string; code: string } | null = null;
  private readonly handle: ZlibHandle;
  /** The room left in the output, and the bytes left in the input. */
  private readonly left: Uint32Array;

  constructor(stream: object) {
    const { _handle, _writeState } = stream as { _handle?: ZlibHandle; _writeState?: Uint32Array };
    if (typeof _handle?.writeSync !== 'function' || _writeState === undefined) {
      throw new UnsupportedOperationException("this runtime's node:zlib cannot be driven synchronously");
    }
    this.handle = _handle;
    this.left = _writeState;
    _handle.onerror = (message, _errno, code) => (this.failure = { message, code });
  }

  /** Returns zlib's complaint, or null. The ranges must be in bounds: Node aborts otherwise. */
  run(
    flush: number,
    input: Uint8Array,
    inputOffset: number,
    inputLength: number,
    output: Uint8Array,
    outputOffset: number,
    outputLength: number,
  ): { message: string; code: string } | null {
    this.handle.writeSync(flush, input, inputOffset, inputLength, output, outputOffset, outputLength);
    const failure = this.failure;
    this.failure = null;
    this.produced = failure === null ? outputLength - this.left[0] : 0;
    this.consumed = failure === null ? inputLength - this.left[1] : 0;
    return failure;
  }

  setParams(level: number, strategy: number): void {
    this.handle.params(level, strategy);
  }

  reset(): void {
    this.handle.reset();
  }

  close(): void {
    this.handle.close();
  }
}
