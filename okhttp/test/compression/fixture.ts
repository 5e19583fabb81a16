import type { CompressionInterceptor } from '@okhttp-ts/okhttp';
import { type Buffer as OkioBuffer, Okio, type Source, Timeout } from '@okhttp-ts/okio';

export const SQUARES = Array.from({ length: 40 }, (_, i) => `${i} squared is ${i * i}\n`).join('');

/** `SQUARES` from `zstd -19`, with its size and checksum. Node 20 has no encoder. */
export const ZSTD_SQUARES = Buffer.from(
  [
    'KLUv/WTAAQ0FAFLNHRSQJ80BgPui1bvba7fRki3WJJbHqLN1MxGN+WyK2c7mamu2Is03ZqYKO9M4i5zMpHGdxujXouhWWK9adSuo',
    'X2s6jXYSuwhJpx2nzuA3Cm5lvNridsTPhhOVs+QiwjlusvFRsY1drY30zdTJhTAMiICgADgQDIQEJ6gRaCTeXt/Q0zEQXtgHna8Q',
    '3EgHmnKVGMbiiky+OBwNtVKLGKkGnwkz5Q==',
  ].join(''),
  'base64',
);

/** A frame header with no content size or checksum. */
export const zstdHeader = (windowLog = 17) => Buffer.of(0x28, 0xb5, 0x2f, 0xfd, 0, (windowLog - 10) << 3);

export function zstdBlock(
  type: 'raw' | 'repeat' | 'compressed',
  content: Uint8Array,
  last = false,
  size = content.length,
) {
  const header = Buffer.alloc(3);
  header.writeUIntLE((size << 3) | (['raw', 'repeat', 'compressed'].indexOf(type) << 1) | Number(last), 0, 3);
  return Buffer.concat([header, content]);
}

/** Gives out `bytes`, at most `pieceSize` for each read. */
export class PieceSource implements Source {
  position = 0;
  closed = false;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly pieceSize = 8192,
  ) {}

  async read(sink: OkioBuffer, byteCount: number) {
    const piece = this.bytes.subarray(this.position, this.position + Math.min(byteCount, this.pieceSize));
    this.position += piece.length;
    sink.write(piece);
    return piece.length || -1;
  }

  timeout = () => Timeout.NONE;
  close = () => void (this.closed = true);
}

export function decode(
  algorithm: CompressionInterceptor.DecompressionAlgorithm,
  bytes: Uint8Array,
  pieceSize?: number,
) {
  const decoded = Okio.buffer(algorithm.decompress(Okio.buffer(new PieceSource(bytes, pieceSize))));
  return Okio.use(decoded, (it) => it.readUtf8());
}
