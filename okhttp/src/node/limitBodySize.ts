import {
  type Awaitable,
  Buffer,
  ForwardingSource,
  IllegalArgumentException,
  IOException,
  Okio,
  type Source,
} from '@okhttp-ts/okio';
import { andThen, nameException, requireNumber } from '@okhttp-ts/okio/internal';
import type { Interceptor } from '../okhttp3/Interceptor';
import { closeQuietly } from '../okhttp3/internal/UtilCommon';
import { ResponseBody } from '../okhttp3/ResponseBody';

/** A response body was larger than `limitBodySize` allows. */
export class BodyTooLargeException extends IOException {
  constructor(readonly maxByteCount: number) {
    super(`response body exceeds the limit of ${maxByteCount} bytes`);
  }

  static {
    nameException(this, 'okhttp3.BodyTooLargeException');
  }
}

/**
 * An application interceptor under which reading more than `maxByteCount` decoded bytes of a body
 * fails with `BodyTooLargeException`. Add it before any `CompressionInterceptor`.
 */
export function limitBodySize(maxByteCount: number): Interceptor {
  requireNumber('maxByteCount', maxByteCount);
  if (maxByteCount < 0) throw new IllegalArgumentException(`maxByteCount < 0: ${maxByteCount}`);
  return {
    async intercept(chain) {
      const response = await chain.proceed(chain.request());
      const { body } = response;
      const length = body.contentLength();
      const source = Okio.buffer(new LimitedSource(body.source(), Math.floor(maxByteCount), length));
      return response
        .newBuilder()
        .body(ResponseBody.create(source, body.contentType(), length))
        .build();
    },
  };
}

class LimitedSource extends ForwardingSource {
  private byteCount = 0;
  /** Holds each read back until it is known to be within the limit. */
  private readonly incoming = new Buffer();

  constructor(
    delegate: Source,
    private readonly limit: number,
    private readonly declaredLength: number,
  ) {
    super(delegate);
  }

  override read(sink: Buffer, byteCount: number): Awaitable<number> {
    this.check(Math.max(this.byteCount, this.declaredLength));
    return andThen(this.delegate.read(this.incoming, Math.min(byteCount, this.limit - this.byteCount + 1)), (read) => {
      if (read <= 0) return read;
      this.check((this.byteCount += read));
      return this.incoming.read(sink, read);
    });
  }

  private check(size: number): void {
    if (size <= this.limit) return;
    void closeQuietly(this.delegate);
    throw new BodyTooLargeException(this.limit);
  }
}
