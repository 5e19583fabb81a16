import { GzipSource } from '@okhttp-ts/okio';
import type { CompressionInterceptor } from './CompressionInterceptor';

/** The `gzip` encoding, for a `CompressionInterceptor`. */
export const Gzip: CompressionInterceptor.DecompressionAlgorithm = {
  encoding: 'gzip',
  decompress: (compressedSource) => new GzipSource(compressedSource),
};
