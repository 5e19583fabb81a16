import { Protocol, Request, Response, ResponseBody } from '@okhttp-ts/okhttp';
import type { ByteString } from '@okhttp-ts/okio';

/** A response that no server sent, for a `CompressionInterceptor` to decode. */
export function encodedResponse(encoding: string | null, body: ByteString, code = 200, message = 'OK'): Response {
  const builder = new Response.Builder()
    .request(new Request({ url: 'https://example.com/' }))
    .protocol(Protocol.HTTP_2)
    .code(code)
    .message(message)
    .body(ResponseBody.create(body, 'text/plain'));
  return (encoding === null ? builder : builder.header('Content-Encoding', encoding)).build();
}
