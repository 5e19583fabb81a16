import * as nodeStream from 'node:stream';
import { types } from 'node:util';
import { ProtocolException } from '@okhttp-ts/okio';
import { NodeBuffer, nodeCrypto } from '@okhttp-ts/okio/internal';
import type { Headers } from '../../okhttp3/Headers';
import { BlobContent, isBlob, isStream } from '../../okhttp3/internal/node/streamBodies';
import { MediaType } from '../../okhttp3/MediaType';
import { RequestBody } from '../../okhttp3/RequestBody';

/** Node has this for web streams too, but its typings leave it out. */
export const { isDisturbed } = nodeStream as unknown as { isDisturbed(this: void, stream: object): boolean };

/** Turns any of fetch's body types into a `RequestBody`, and gives `headers` its default `Content-Type`. */
export function toRequestBody(body: unknown, headers: Headers.Builder): RequestBody {
  const typed = (defaultType: string): MediaType | null => {
    if (defaultType !== '' && headers.get('Content-Type') === null) headers.add('Content-Type', defaultType);
    const type = headers.get('Content-Type');
    return type === null || /[^\x20-\x7e]/.test(type) ? null : MediaType.parse(type);
  };

  if (typeof body === 'object') {
    // Bytes are copied, because the caller may change them as soon as fetch returns.
    if (types.isAnyArrayBuffer(body)) return RequestBody.create(new Uint8Array(body).slice(), typed(''));
    if (ArrayBuffer.isView(body)) {
      return RequestBody.create(new Uint8Array(body.buffer, body.byteOffset, body.byteLength).slice(), typed(''));
    }
    if (isBlob(body)) return RequestBody.of(new BlobContent([body]), typed(body.type));
    if (isStream(body)) return streamBody(body, typed(''), headers.get('Content-Length'));

    const kind = (body as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
    if (kind === 'URLSearchParams') typed('application/x-www-form-urlencoded;charset=UTF-8');
    if (kind === 'FormData') {
      const boundary = nodeCrypto().randomUUID();
      const type = typed(`multipart/form-data; boundary=${boundary}`);
      return RequestBody.of(new BlobContent(formDataPieces(body as FormData, boundary)), type);
    }
  }
  return RequestBody.create(NodeBuffer.from(String(body)), typed('text/plain;charset=UTF-8'));
}

function streamBody(
  stream: AsyncIterable<Uint8Array | string>,
  type: MediaType | null,
  contentLength: string | null,
): RequestBody {
  if (contentLength !== null && !/^\d{1,15}$/.test(contentLength)) {
    throw new ProtocolException('invalid content-length header');
  }
  return RequestBody.create(stream, type, Number(contentLength ?? -1));
}

function formDataPieces(form: FormData, boundary: string): (Uint8Array | Blob)[] {
  const withCrlf = (text: string): string => text.replace(/\r\n?|\n/g, '\r\n');
  const quoted = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const pieces: (string | Blob)[] = [];
  for (const [name, value] of form) {
    const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(withCrlf(name))}`;
    if (typeof value === 'string') {
      pieces.push(`${head}\r\n\r\n${withCrlf(value)}\r\n`);
    } else {
      const type = value.type || 'application/octet-stream';
      pieces.push(`${head}; filename=${quoted(value.name)}\r\nContent-Type: ${type}\r\n\r\n`, value as Blob, '\r\n');
    }
  }
  pieces.push(`--${boundary}--\r\n`);
  return pieces.map((piece) => (typeof piece === 'string' ? NodeBuffer.from(piece) : piece));
}

/**
 * The body of a `Request`, which shows only a stream. If it was made from a value, this reads that
 * back, so that it is sent with its length and can follow a redirect.
 */
export async function contentOf(request: Request): Promise<Uint8Array | ReadableStream> {
  let copy: Request;
  try {
    // The standard refuses this mode for exactly those bodies that were made from a stream.
    copy = new Request(request, { mode: 'no-cors', method: 'POST', cache: 'default', signal: null } as RequestInit);
  } catch {
    return request.body!;
  }
  return new Uint8Array(await copy.arrayBuffer());
}
