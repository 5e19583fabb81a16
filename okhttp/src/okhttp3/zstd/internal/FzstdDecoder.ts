import type { Decompress } from 'fzstd';
import type { Buffer } from '@okhttp-ts/okio';
import { lazy } from '@okhttp-ts/okio/internal';
import { BlockChecker } from './BlockChecker';
import { CORRUPT, failure, FRAME_MAGIC, type FrameDecoder, type FrameHeader, littleEndian } from './frames';
import { Xxh64 } from './Xxh64';

const fzstd = lazy(() => require('fzstd') as typeof import('fzstd'));

/** Decodes with `fzstd`, in JavaScript, and makes the checks that it leaves out. */
export class FzstdDecoder implements FrameDecoder {
  private frame: Decompress | null = null;
  private checker: BlockChecker | null = null;
  private hash: Xxh64 | null = null;
  private decoded: Uint8Array[] = [];

  header({ windowSize, contentSize, hasChecksum }: FrameHeader): void {
    this.checker = new BlockChecker(windowSize);
    this.hash = hasChecksum ? new Xxh64() : null;
    this.frame = new (fzstd().Decompress)((bytes) => this.decoded.push(bytes));
    this.frame.push(longHeader(Math.min(windowSize, contentSize)));
  }

  block(block: Uint8Array, output: Buffer): void {
    this.checker!.check(block);
    try {
      // fzstd lets go of earlier input only when it has pieces to join.
      this.frame!.push(block.subarray(0, 1));
      this.frame!.push(block.subarray(1));
    } catch (e) {
      throw failure(CORRUPT, e);
    }
    for (const bytes of this.decoded.splice(0)) {
      this.hash?.update(bytes);
      output.writeBytes(bytes, 0, bytes.length);
    }
  }

  checksum(checksum: Uint8Array): void {
    if (littleEndian(checksum, 0, checksum.length) !== Number(BigInt.asUintN(32, this.hash!.digest()))) {
      throw failure("Restored data doesn't match checksum");
    }
  }

  close(): void {
    this.frame = null;
  }
}

/** fzstd starts on a frame only when it has 18 bytes, which would hold back a short first block. So it gets this. */
function longHeader(windowSize: number): Uint8Array {
  const header = new Uint8Array(18);
  new DataView(header.buffer).setUint32(0, FRAME_MAGIC, true);
  header[4] = 0b1100_0011; // The widest fields for the content size and the dictionary, both left at zero.
  header[5] = Math.max(0, Math.ceil(Math.log2(windowSize)) - 10) << 3;
  return header;
}
