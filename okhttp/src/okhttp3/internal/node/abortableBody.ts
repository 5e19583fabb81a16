import { type Buffer, ForwardingSource, Okio, type Source } from '@okhttp-ts/okio';
import type { Response } from '../../Response';
import { RealResponseBody } from '../http/RealResponseBody';
import { closeQuietly } from '../UtilCommon';
import { abortException } from './abort';

/** Lets `signal` end a body from the cache, which outlives its call. A file does not stall, so it needs no listener. */
export function withAbortableBody(response: Response, signal: AbortSignal | null): Response {
  if (signal === null) return response;
  const { body } = response;
  const source = Okio.buffer(new AbortableSource(body.source(), signal));
  return response
    .newBuilder()
    .body(new RealResponseBody(response.header('Content-Type'), body.contentLength(), source))
    .build();
}

class AbortableSource extends ForwardingSource {
  private exhausted = false;

  constructor(
    delegate: Source,
    private readonly signal: AbortSignal,
  ) {
    super(delegate);
  }

  override async read(sink: Buffer, byteCount: number): Promise<number> {
    if (this.signal.aborted && !this.exhausted) {
      await closeQuietly(this.delegate);
      throw abortException(this.signal);
    }
    const read = await super.read(sink, byteCount);
    this.exhausted = read === -1;
    return read;
  }
}
