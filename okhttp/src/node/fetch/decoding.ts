import { ProtocolException } from '@okhttp-ts/okio';
import { Brotli } from '../../okhttp3/brotli/Brotli';
import type { CompressionInterceptor } from '../../okhttp3/CompressionInterceptor';
import { decodedSource } from '../../okhttp3/internal/http/decodedSource';
import { promisesBody } from '../../okhttp3/internal/http/HttpHeaders';
import { RealResponseBody } from '../../okhttp3/internal/http/RealResponseBody';
import type { Response } from '../../okhttp3/Response';
import { Deflate } from '../Deflate';
import { GunzipSource } from './GunzipSource';

const MAX_ENCODINGS = 5;

const Gzip: CompressionInterceptor.DecompressionAlgorithm = {
  encoding: 'gzip',
  decompress: (source) => new GunzipSource(source),
};

const ALGORITHMS = new Map<string, CompressionInterceptor.DecompressionAlgorithm>([
  ['gzip', Gzip],
  ['x-gzip', Gzip],
  ['deflate', Deflate],
  ['br', Brotli],
]);

/** Undoes every content encoding, whoever asked for it. If any is unknown, this returns `response` itself. */
export function decode(response: Response): Response {
  if (response.header('Content-Encoding') === null || !promisesBody(response)) return response;
  const encodings = response.headers.values('Content-Encoding').join().toLowerCase().split(',');
  if (encodings.length > MAX_ENCODINGS) {
    throw new ProtocolException(`too many content encodings: ${encodings.length} (at most ${MAX_ENCODINGS})`);
  }
  const algorithms = encodings.map((encoding) => ALGORITHMS.get(encoding.trim()));
  if (algorithms.includes(undefined)) return response;

  const contentType = response.header('Content-Type');
  const body = algorithms.reduceRight(
    (encoded, algorithm) => new RealResponseBody(contentType, -1, decodedSource(encoded, algorithm!)),
    response.body,
  );
  return response.newBuilder().removeHeader('Content-Encoding').removeHeader('Content-Length').body(body).build();
}
