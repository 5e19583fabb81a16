import type { BufferedSource, Source } from '@okhttp-ts/okio';
import { wrongType } from '@okhttp-ts/okio/internal';
import type { Interceptor } from './Interceptor';
import { decodedSource } from './internal/http/decodedSource';
import { promisesBody } from './internal/http/HttpHeaders';
import { equalsIgnoreCase } from './internal/strings';
import type { Response } from './Response';
import { ResponseBody } from './ResponseBody';

/**
 * Offers content encodings and decodes the reply, in place of the built-in gzip. A request that has
 * its own `Accept-Encoding` is left alone.
 */
export class CompressionInterceptor implements Interceptor {
  readonly algorithms: readonly CompressionInterceptor.DecompressionAlgorithm[];
  /** @internal */
  readonly acceptEncoding: string;

  /** @param algorithms in order of preference. */
  constructor(...algorithms: CompressionInterceptor.DecompressionAlgorithm[]) {
    for (const it of algorithms) {
      if (typeof it?.decompress !== 'function') throw wrongType('algorithms', 'decompression algorithms', it);
    }
    this.algorithms = algorithms;
    this.acceptEncoding = algorithms.map((it) => it.encoding).join(', ');
  }

  async intercept(chain: Interceptor.Chain): Promise<Response> {
    const request = chain.request();
    if (this.algorithms.length === 0 || request.header('Accept-Encoding') !== null) return chain.proceed(request);
    return this.decompress(
      await chain.proceed(request.newBuilder().header('Accept-Encoding', this.acceptEncoding).build()),
    );
  }

  /** @internal */
  decompress(response: Response): Response {
    const encoding = response.header('Content-Encoding');
    const algorithm = encoding === null ? null : this.lookupDecompressor(encoding);
    if (algorithm === null || !promisesBody(response)) return response;

    return response
      .newBuilder()
      .removeHeader('Content-Encoding')
      .removeHeader('Content-Length')
      .body(ResponseBody.create(decodedSource(response.body, algorithm), response.body.contentType(), -1))
      .build();
  }

  /** @internal */
  lookupDecompressor(encoding: string): CompressionInterceptor.DecompressionAlgorithm | null {
    return this.algorithms.find((it) => equalsIgnoreCase(it.encoding, encoding)) ?? null;
  }
}

export namespace CompressionInterceptor {
  /** One content encoding, such as `Gzip`. */
  export interface DecompressionAlgorithm {
    /** The name in `Accept-Encoding` and `Content-Encoding`. */
    readonly encoding: string;
    /** Closing the result must close `compressedSource`. */
    decompress(compressedSource: BufferedSource): Source;
  }
}
