import type { CompressionInterceptor } from '../CompressionInterceptor';
import { ZstdSource } from './internal/ZstdSource';

/** The `zstd` encoding, for a `CompressionInterceptor`. */
export const Zstd: CompressionInterceptor.DecompressionAlgorithm = {
  encoding: 'zstd',
  decompress: (compressedSource) => new ZstdSource(compressedSource),
};
