import { type BufferedSink, GzipSink, Okio } from '@okhttp-ts/okio';
import type { MediaType } from '../../MediaType';
import { RequestBody } from '../../RequestBody';
import { RELEASE } from '../node/HeldBodies';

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

  /** Upstream closes the sink after a failure too, which gives the server a well-formed request with half the content. */
  async writeTo(sink: BufferedSink): Promise<void> {
    const gzipSink = Okio.buffer(new GzipSink(sink));
    await this.delegate.writeTo(gzipSink);
    await gzipSink.close();
  }

  override isOneShot(): boolean {
    return this.delegate.isOneShot();
  }

  override [RELEASE](): void {
    this.delegate[RELEASE]?.();
  }
}
