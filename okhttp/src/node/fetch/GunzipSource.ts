import { type Buffer, IOException } from '@okhttp-ts/okio';
import { nodeZlib, Segment, type Steps, ZlibEngine } from '@okhttp-ts/okio/internal';
import { DecompressingSource } from '../../okhttp3/internal/http/DecompressingSource';

const STEP_SIZE = 64 * 1024;

/** Decodes gzip as fetch does. Okio's `GzipSource` refuses a second member, and padding after the last. */
export class GunzipSource extends DecompressingSource {
  private engine: ZlibEngine | null = null;
  private filledOutput = false;

  protected *decode(output: Buffer): Steps<boolean> {
    const more = this.filledOutput || (yield* this.request(1));
    const { constants, createGunzip } = nodeZlib();
    const engine = (this.engine ??= new ZlibEngine(createGunzip({ chunkSize: 64 })));
    const { head } = this.input;
    const offered = head === null ? 0 : Math.min(head.limit - head.pos, STEP_SIZE);

    const inflate = (into: Uint8Array, at: number, room: number): number => {
      // Finishing is what makes zlib report a stream that was cut short.
      const flush = more ? constants.Z_SYNC_FLUSH : constants.Z_FINISH;
      const failure = engine.run(flush, head?.data ?? into, head?.pos ?? 0, offered, into, at, room);
      if (failure !== null) throw Object.assign(new IOException(`gzip: ${failure.message}`), { code: failure.code });
      this.filledOutput = engine.produced === room;
      return engine.produced;
    };
    if (this.filledOutput) output.writeSlab(STEP_SIZE, (slab) => inflate(slab, 0, STEP_SIZE));
    else output.writeInPlace((segment, at) => inflate(segment, at, Segment.SIZE - at));

    const padding = engine.consumed === 0 && engine.produced === 0;
    this.input.skip(padding ? offered : engine.consumed);
    return more;
  }

  protected release(): void {
    this.engine?.close();
    this.engine = null;
  }
}
