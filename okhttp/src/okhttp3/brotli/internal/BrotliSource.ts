import { type Buffer, IOException, RuntimeException } from '@okhttp-ts/okio';
import { nameException, nodeZlib, Segment, type Steps, ZlibEngine } from '@okhttp-ts/okio/internal';
import { DecompressingSource } from '../../internal/http/DecompressingSource';

/** The most that one call of the decoder takes or gives. */
const STEP_SIZE = 64 * 1024;
const NO_INPUT = { data: new Uint8Array(0), pos: 0, limit: 0 };

/** The cause of a decoding failure, under the name that it has upstream. */
class BrotliRuntimeException extends RuntimeException {
  static {
    nameException(this, 'org.brotli.dec.BrotliRuntimeException');
  }
}

/** Decodes one Brotli stream, which must be all of the source, with Node's decoder. */
export class BrotliSource extends DecompressingSource {
  private engine: ZlibEngine | null = null;
  /** True if the last step filled its output, so that the decoder may be holding more. */
  private outputPending = false;

  protected *decode(output: Buffer): Steps<boolean> {
    const exhausted = !this.outputPending && !(yield* this.request(1));
    const zlib = nodeZlib();
    const engine = (this.engine ??= new ZlibEngine(zlib.createBrotliDecompress({ chunkSize: 64 })));
    // Told to finish, the decoder complains unless it has seen the stream's end.
    const operation = exhausted ? zlib.constants.BROTLI_OPERATION_FINISH : zlib.constants.BROTLI_OPERATION_PROCESS;
    const { data, pos, limit } = this.input.head ?? NO_INPUT;
    const offered = Math.min(limit - pos, STEP_SIZE);

    const step = (array: Uint8Array, at = 0, room = STEP_SIZE): number => {
      const complaint = engine.run(operation, data, pos, offered, array, at, room);
      if (complaint !== null) throw failure(complaint.message, complaint.code);
      this.outputPending = engine.produced === room;
      return engine.produced;
    };
    if (this.outputPending) output.writeSlab(STEP_SIZE, step);
    else output.writeInPlace((array, at) => step(array, at, Segment.SIZE - at));

    this.input.skip(engine.consumed);
    if (offered > 0 && engine.consumed === 0 && engine.produced === 0) throw failure('Unused bytes after end');
    return !exhausted;
  }

  protected release(): void {
    this.engine?.close();
    this.engine = null;
  }
}

function failure(message: string, code?: string): IOException {
  return new IOException('Brotli stream decoding failed', Object.assign(new BrotliRuntimeException(message), { code }));
}
