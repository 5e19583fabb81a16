import { type BufferedSource, IllegalStateException, Okio, type Source, Timeout } from '@okhttp-ts/okio';
import { ignore } from '@okhttp-ts/okio/internal';
import type { MediaType } from '../MediaType';
import type { Response } from '../Response';
import { ResponseBody } from '../ResponseBody';

const MESSAGE = [
  'Unreadable ResponseBody! These Response objects have bodies that are stripped:',
  ' * Response.cacheResponse',
  ' * Response.networkResponse',
  ' * Response.priorResponse',
  ' * EventSourceListener',
  ' * WebSocketListener',
  '(It is safe to call contentType() and contentLength() on these response bodies.)',
].join('\n');

const unreadable: Source = {
  read() {
    throw new IllegalStateException(MESSAGE);
  },
  timeout: () => Timeout.NONE,
  close: ignore,
};

/** Keeps what is known about a body whose bytes belong to another response. */
export class UnreadableResponseBody extends ResponseBody {
  constructor(
    private readonly mediaType: MediaType | null,
    private readonly _contentLength: number,
  ) {
    super();
  }

  contentType(): MediaType | null {
    return this.mediaType;
  }

  contentLength(): number {
    return this._contentLength;
  }

  source(): BufferedSource {
    return Okio.buffer(unreadable);
  }
}

export function stripBody(response: Response): Response {
  const body = new UnreadableResponseBody(response.body.contentType(), response.body.contentLength());
  return response.newBuilder().body(body).build();
}
