import type { Buffer } from '@okhttp-ts/okio';
import { lazy, nodeZlib, ZlibEngine } from '@okhttp-ts/okio/internal';
import { failure, type FrameDecoder, type FrameHeader, MAX_BLOCK_SIZE } from './frames';

const ZSTD_E_CONTINUE = 0;

/** Holds any block. Decoding is synchronous, so all streams share it. */
const scratch = lazy(() => new Uint8Array(MAX_BLOCK_SIZE + 1));

/** The reference decoder, which `node:zlib` has from Node 22.15. */
export class NativeDecoder implements FrameDecoder {
  private constructor(private readonly engine: ZlibEngine) {}

  /** Returns null if this Node has none. */
  static create(): NativeDecoder | null {
    const zlib = nodeZlib() as { createZstdDecompress?: (options: { chunkSize: number }) => object };
    return zlib.createZstdDecompress
      ? new NativeDecoder(new ZlibEngine(zlib.createZstdDecompress({ chunkSize: 64 })))
      : null;
  }

  header({ bytes }: FrameHeader): void {
    this.run(bytes);
  }

  block(block: Uint8Array, output: Buffer): void {
    output.writeBytes(scratch(), 0, this.run(block));
  }

  checksum(checksum: Uint8Array): void {
    this.run(checksum);
  }

  /** Returns how much of `scratch` it filled. */
  private run(part: Uint8Array): number {
    const complaint = this.engine.run(ZSTD_E_CONTINUE, part, 0, part.length, scratch(), 0, scratch().length);
    if (complaint !== null) throw failure(complaint.message, Object.assign(new Error(complaint.message), complaint));
    return this.engine.produced;
  }

  close(): void {
    this.engine.close();
  }
}
