import { MediaType, RequestBody } from '@okhttp-ts/okhttp';
import { type Awaitable, Buffer, type BufferedSink } from '@okhttp-ts/okio';

/** What `body` writes. */
export async function contentOf(body: RequestBody): Promise<Buffer> {
  const buffer = new Buffer();
  await body.writeTo(buffer);
  return buffer;
}

/** A body that is whatever `write` writes. */
export function bodyOf(
  write: (sink: BufferedSink) => Awaitable<unknown>,
  { type = null as string | null, length = -1 as Awaitable<number>, oneShot = false } = {},
): RequestBody {
  return new (class extends RequestBody {
    contentType = () => (type === null ? null : MediaType.get(type));
    override contentLength = () => length;
    override isOneShot = () => oneShot;
    writeTo = async (sink: BufferedSink) => void (await write(sink));
  })();
}
