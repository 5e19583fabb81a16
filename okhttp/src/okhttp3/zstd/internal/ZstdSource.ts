import { type Buffer, EOFException } from '@okhttp-ts/okio';
import type { Steps } from '@okhttp-ts/okio/internal';
import { DecompressingSource } from '../../internal/http/DecompressingSource';
import {
  BLOCK_HEADER_SIZE,
  CHECKSUM_SIZE,
  CORRUPT,
  failure,
  FRAME_MAGIC,
  type FrameDecoder,
  type FrameHeader,
  headerSize,
  isSkippable,
  parseHeader,
  peekBlockHeader,
  peekLittleEndian,
} from './frames';
import { FzstdDecoder } from './FzstdDecoder';
import { NativeDecoder } from './NativeDecoder';

/**
 * Decodes a series of Zstandard frames, one block at a time. It follows the framing itself, because
 * neither decoder reliably reports a stream that stops early, and `fzstd` cannot bound its output.
 */
export class ZstdSource extends DecompressingSource {
  private decoder: FrameDecoder | null = null;
  private frame: FrameHeader | null = null;
  private frameSize = 0;
  private afterLastBlock = false;
  /** What is left of a skippable frame. */
  private toSkip = 0;

  protected *decode(output: Buffer): Steps<boolean> {
    if (this.toSkip > 0) yield* this.skip();
    else if (this.frame === null) return yield* this.startFrame();
    else if (this.afterLastBlock) yield* this.endFrame(this.frame);
    else yield* this.readBlock(output);
    return true;
  }

  private *startFrame(): Steps<boolean> {
    const { input } = this;
    if (!(yield* this.request(1))) return false;
    yield* this.require(4);
    const magic = peekLittleEndian(input, 4);
    if (isSkippable(magic)) {
      yield* this.require(8);
      input.skip(4);
      this.toSkip = input.readIntLe() >>> 0;
      return true;
    }
    if (magic !== FRAME_MAGIC) throw failure('Unknown frame descriptor');

    yield* this.require(5);
    this.frame = parseHeader(yield* this.take(headerSize(input.getByte(4))));
    this.decoder ??= NativeDecoder.create() ?? new FzstdDecoder();
    this.decoder.header(this.frame);
    return true;
  }

  private *readBlock(output: Buffer): Steps<void> {
    yield* this.require(BLOCK_HEADER_SIZE);
    const { last, size } = peekBlockHeader(this.input);
    const block = yield* this.take(size);
    this.decoder!.block(block, output);
    this.frameSize += output.size;
    if (this.frameSize > this.frame!.contentSize) throw failure(CORRUPT);
    this.afterLastBlock = last;
  }

  private *endFrame({ contentSize, hasChecksum }: FrameHeader): Steps<void> {
    if (contentSize !== Infinity && contentSize !== this.frameSize) throw failure(CORRUPT);
    if (hasChecksum) {
      const checksum = yield* this.take(CHECKSUM_SIZE);
      this.decoder!.checksum(checksum);
    }
    this.frame = null;
    this.frameSize = 0;
    this.afterLastBlock = false;
  }

  private *skip(): Steps<void> {
    yield* this.require(1);
    const count = Math.min(this.toSkip, this.input.size);
    this.input.skip(count);
    this.toSkip -= count;
  }

  private *take(byteCount: number): Steps<Uint8Array> {
    yield* this.require(byteCount);
    return this.input.readByteArray(byteCount);
  }

  private *require(byteCount: number): Steps<void> {
    if (!(yield* this.request(byteCount))) throw new EOFException('EOF before end of stream');
  }

  protected release(): void {
    this.decoder?.close();
    this.decoder = null;
  }
}
