// What generated programs cannot reach in one public call. Probes.java is its twin.
import { Cookie, Headers, type HttpUrl, MultipartReader, Protocol, Request, Response } from '@okhttp-ts/okhttp';
import { Buffer, type ByteString } from '@okhttp-ts/okio';
import { CacheStrategy } from '../../../okhttp/src/okhttp3/internal/cache/CacheStrategy';
import { StatusLine } from '../../../okhttp/src/okhttp3/internal/http/StatusLine';
import { Header } from '../../../okhttp/src/okhttp3/internal/http2/Header';
import { Hpack } from '../../../okhttp/src/okhttp3/internal/http2/Hpack';

function pairs(namesAndValues: string[]): [string, string][] {
  return namesAndValues.flatMap((it, i) => (i % 2 === 0 ? [[it, namesAndValues[i + 1]]] : []));
}

/** Names and values, unchecked, as they come from the network. */
export function headers(namesAndValues: string[]): Headers {
  const builder = new Headers.Builder();
  for (const [name, value] of pairs(namesAndValues)) builder.addLenient(name, value);
  return builder.build();
}

export function cookie(now: number, url: HttpUrl, setCookie: string): Cookie | null {
  return Cookie.parseAt(now, url, setCookie);
}

export function statusLine(line: string): StatusLine {
  return StatusLine.parse(line);
}

export function response(url: string, code: number, headers: Headers, sentAt: number, receivedAt: number): Response {
  return new Response.Builder()
    .request(new Request.Builder().url(url).build())
    .protocol(Protocol.HTTP_1_1)
    .code(code)
    .message('')
    .headers(headers)
    .sentRequestAtMillis(sentAt)
    .receivedResponseAtMillis(receivedAt)
    .build();
}

/** The headers of the network request and of the cached response that the cache would use. */
export function cacheDecision(now: number, requestHeaders: Headers, cached: Response): (Headers | null)[] {
  const request = cached.request.newBuilder().headers(requestHeaders).build();
  const strategy = new CacheStrategy.Factory(now, request, cached).compute();
  return [strategy.networkRequest?.headers ?? null, strategy.cacheResponse?.headers ?? null];
}

export async function multipart(boundary: string, body: string): Promise<unknown[]> {
  const result = [];
  const reader = new MultipartReader(new Buffer().writeUtf8(body), boundary);
  for (let part; (part = await reader.nextPart());) result.push(part.headers, await part.body.readByteString());
  return result;
}

/** An HPACK writer and reader, whose tables last from one block to the next. */
export function hpack(headerTableSize: number): object {
  const written = new Buffer();
  const unread = new Buffer();
  const writer = new Hpack.Writer(written);
  const reader = new Hpack.Reader(unread, headerTableSize);
  let failed = false;
  return {
    resize(size: number) {
      writer.resizeHeaderTable(size);
      return writer.dynamicTableByteCount;
    },
    encode(namesAndValues: string[]) {
      writer.writeHeaders(pairs(namesAndValues).map(([name, value]) => new Header(name, value)));
      return written.readByteString();
    },
    decode(block: ByteString) {
      if (failed) return null; // A connection would be closed by now.
      failed = true;
      unread.write(block);
      reader.readHeaders();
      failed = false;
      return [...reader.getAndResetHeaderList().map((it) => [it.name, it.value]), reader.dynamicTableByteCount];
    },
  };
}
