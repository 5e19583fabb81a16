// The outline of Zstandard's format (RFC 8878), and what a decoder of its contents must offer.
import { type Buffer, IOException } from '@okhttp-ts/okio';

export const FRAME_MAGIC = 0xfd2fb528;
export const MAX_BLOCK_SIZE = 128 * 1024;
export const BLOCK_HEADER_SIZE = 3;
export const CHECKSUM_SIZE = 4;
/** The reference decoder's default. */
const MAX_WINDOW_SIZE = 128 * 1024 * 1024;

export const CORRUPT = 'Data corruption detected';
export const TOO_LARGE = 'Frame requires too much memory for decoding';

export interface FrameHeader {
  readonly bytes: Uint8Array;
  /** How far back the content may refer. */
  readonly windowSize: number;
  /** The decoded size, or Infinity if the header does not say. */
  readonly contentSize: number;
  readonly hasChecksum: boolean;
}

/** Takes the parts of frames, each one whole and in order. */
export interface FrameDecoder {
  header(header: FrameHeader): void;
  /** `block` includes its own header. */
  block(block: Uint8Array, output: Buffer): void;
  checksum(checksum: Uint8Array): void;
  close(): void;
}

/** `reason` is in the reference decoder's words, whichever decoder is at work. */
export function failure(reason: string, cause?: unknown): IOException {
  return new IOException(`zstd decompress failed: ${reason}`, cause);
}

export function isSkippable(magic: number): boolean {
  return magic >>> 4 === 0x184d2a5;
}

/** The sizes of the optional fields, which the byte after the magic number announces. */
function fieldSizes(descriptor: number): { window: number; dictionary: number; content: number } {
  const singleSegment = (descriptor >> 5) & 1;
  return {
    window: 1 - singleSegment,
    dictionary: [0, 1, 2, 4][descriptor & 3],
    content: [singleSegment, 2, 4, 8][(descriptor >> 6) & 3],
  };
}

export function headerSize(descriptor: number): number {
  const { window, dictionary, content } = fieldSizes(descriptor);
  return 5 + window + dictionary + content;
}

export function parseHeader(bytes: Uint8Array): FrameHeader {
  const descriptor = bytes[4];
  const { window, dictionary, content } = fieldSizes(descriptor);
  if (descriptor & 8) throw failure('Unsupported frame parameter');
  if (littleEndian(bytes, 5 + window, dictionary) !== 0) throw failure('Dictionary mismatch');

  const contentSize =
    content === 0 ? Infinity : littleEndian(bytes, bytes.length - content, content) + (content === 2 ? 256 : 0);
  const windowSize = window === 0 ? contentSize : 2 ** (10 + (bytes[5] >> 3)) * (1 + (bytes[5] & 7) / 8);
  if (windowSize > MAX_WINDOW_SIZE) throw failure(TOO_LARGE);
  return { bytes, windowSize, contentSize, hasChecksum: (descriptor & 4) !== 0 };
}

/** Reads the header at the start of `input`, without consuming it. `size` is the block's on the wire. */
export function peekBlockHeader(input: Buffer): { last: boolean; size: number } {
  const bits = peekLittleEndian(input, BLOCK_HEADER_SIZE);
  const type = (bits >> 1) & 3;
  if (type === 3 || bits >> 3 > MAX_BLOCK_SIZE) throw failure(CORRUPT);
  // Type 1 is a single byte, and its size says how often to repeat it.
  return { last: (bits & 1) === 1, size: BLOCK_HEADER_SIZE + (type === 1 ? 1 : bits >> 3) };
}

export function peekLittleEndian(input: Buffer, byteCount: number): number {
  let value = 0;
  for (let i = byteCount - 1; i >= 0; i--) value = value * 256 + (input.getByte(i) & 0xff);
  return value;
}

export function littleEndian(bytes: Uint8Array, offset: number, byteCount: number): number {
  return bytes.subarray(offset, offset + byteCount).reduceRight((value, byte) => value * 256 + byte, 0);
}
