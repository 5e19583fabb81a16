import { type BufferedSink, GzipSink, Okio } from '@okhttp-ts/okio';
import type { MediaType } from '../../MediaType';
import { RequestBody } from '../../RequestBody';

export class GzipRequestBody extends RequestBody {
  constructor(readonly delegate: RequestBody) {
    super();
  }

  contentType(): MediaType | null {
    return this.delegate.contentType();
  }

  /** The compressed size is known only once the body is written. */
  override contentLength(): number {
    return -1;
  }

  writeTo(sink: BufferedSink): Promise<void> {
    return Okio.use(Okio.buffer(new GzipSink(sink)), (gzipSink) => this.delegate.writeTo(gzipSink));
  }

  override isOneShot(): boolean {
    return this.delegate.isOneShot();
  }
}
