import type { CompressionInterceptor } from '../CompressionInterceptor';
import { BrotliSource } from './internal/BrotliSource';

/** The `br` encoding, for a `CompressionInterceptor`. */
export const Brotli: CompressionInterceptor.DecompressionAlgorithm = {
  encoding: 'br',
  decompress: (compressedSource) => new BrotliSource(compressedSource),
};
