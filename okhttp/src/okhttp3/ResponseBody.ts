import { Readable } from 'node:stream';
import {
  AutoCloseable,
  Buffer,
  type BufferedSource,
  ByteString,
  type Charset,
  IOException,
  Okio,
} from '@okhttp-ts/okio';
import { INSPECT, isPending, isPromise, isUint8Array, wrongType } from '@okhttp-ts/okio/internal';
import { charsetOrUtf8, chooseCharset, toMediaTypeOrNull } from './internal/internal';
import { bufferAll, MAX_ARRAY_BYTES, MAX_STRING_BYTES } from './internal/node/bufferAll';
import { webByteStream } from './internal/node/webByteStream';
import { closeQuietly } from './internal/UtilCommon';
import { readBomAsCharset } from './internal/UtilJvm';
import type { MediaType } from './MediaType';

/**
 * The content of a response: a stream that can be read once, and that holds a connection until it
 * is closed. `string`, `json`, `bytes`, `byteString` and `for await` close it when they finish.
 */
export abstract class ResponseBody extends AutoCloseable implements AsyncIterable<Uint8Array> {
  declare private reader: Readable | undefined;

  abstract contentType(): MediaType | null;

  /** The number of bytes, or -1 if that is unknown. */
  abstract contentLength(): number;

  /** The bytes as a Node stream. Destroying it closes this body. */
  byteStream(): Readable {
    return this.source().inputStream();
  }

  /** The bytes as a web stream. Canceling it closes this body. */
  stream(): ReadableStream<Uint8Array> {
    const chunks = this[Symbol.asyncIterator]();
    return webByteStream({ next: () => chunks.next(), cancel: () => this.close() });
  }

  /** The content as an Okio stream. Closing it closes the body. */
  abstract source(): BufferedSource;

  /** Reads the whole body into memory. */
  bytes(): Promise<Uint8Array> {
    return this.consumeSource((buffer) => buffer.readByteArray(), false);
  }

  /** Reads the whole body into memory. */
  byteString(): Promise<ByteString> {
    return this.consumeSource((buffer) => buffer.readByteString(), false);
  }

  private async consumeSource<T>(
    consumer: (buffer: Buffer, source: BufferedSource) => T | Promise<T>,
    asText: boolean,
  ): Promise<T> {
    const contentLength = this.contentLength();
    const limit = asText ? MAX_STRING_BYTES : MAX_ARRAY_BYTES;
    if (contentLength > limit) {
      // Upstream's `string` always closes. Its `bytes` leaves the body open here.
      if (asText) await this.close();
      throw new IOException(`Cannot buffer entire body for content length: ${contentLength}`);
    }

    const source = this.source();
    let size: number;
    let result: T | Promise<T>;
    try {
      // A small body has usually arrived with its headers, and is then read without waiting at all.
      const loading = bufferAll(source, limit);
      if (isPromise(loading)) await loading;
      size = source.buffer.size;
      result = consumer(source.buffer, source);
      if (isPromise(result)) result = await result;
    } catch (e) {
      await closeQuietly(source);
      throw e;
    }
    const closing = source.close();
    if (isPending(closing)) await closing;

    if (!asText && contentLength !== -1 && contentLength !== size) {
      throw new IOException(`Content-Length (${contentLength}) and stream length (${size}) disagree`);
    }
    return result;
  }

  /** The text as a Node stream of strings, decoded as `string` would. */
  charStream(): Readable {
    if (this.reader !== undefined) return this.reader;
    const source = this.source();
    this.reader = Readable.from(decodeChunks(source, this.charset()), { objectMode: false, encoding: 'utf8' });
    return this.reader.once('close', () => void closeQuietly(source));
  }

  /** Reads the whole body as text: by its byte-order mark, else its declared charset, else as UTF-8. */
  string(): Promise<string> {
    return this.consumeSource((buffer, source) => {
      const first = buffer.size === 0 ? 1 : buffer.getByte(0);
      // No byte-order mark starts with a positive byte.
      if (first > 0) return buffer.readString(this.charset());
      return readBomAsCharset(source, this.charset()).then((charset) => buffer.readString(charset));
    }, true);
  }

  /** Reads the whole body as JSON. Nothing checks that it is a `T`. */
  async json<T = unknown>(): Promise<T> {
    return JSON.parse(await this.string()) as T;
  }

  /** Yields the bytes as they arrive. Leaving the loop early closes this body. */
  [Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    return this.source()[Symbol.asyncIterator]();
  }

  private charset(): Charset {
    return charsetOrUtf8(this.contentType());
  }

  /** Releases the connection. This need not be awaited. */
  close(): Promise<void> {
    return closeQuietly(this.source());
  }

  /** @internal */
  [INSPECT](): string {
    return `ResponseBody{contentType=${String(this.contentType())}, contentLength=${this.contentLength()}}`;
  }

  declare static readonly EMPTY: ResponseBody;

  static create(content: string | Uint8Array | ByteString, contentType?: MediaType | string | null): ResponseBody;
  static create(content: BufferedSource, contentType?: MediaType | string | null, contentLength?: number): ResponseBody;
  static create(
    content: string | Uint8Array | ByteString | BufferedSource,
    type?: MediaType | string | null,
    contentLength = -1,
  ): ResponseBody {
    const contentType = toMediaTypeOrNull(type);
    if (typeof content === 'string') {
      const [charset, finalContentType] = chooseCharset(contentType);
      return ResponseBody.create(charset.encode(content), finalContentType);
    }
    if (content instanceof ByteString || isUint8Array(content)) {
      const buffer = new Buffer();
      buffer.write(content);
      return new SourceResponseBody(buffer, contentType, buffer.size);
    }
    if (typeof content?.read !== 'function')
      throw wrongType('content', 'a string, Uint8Array, ByteString or BufferedSource', content);
    return new SourceResponseBody(
      content.buffer instanceof Buffer ? content : Okio.buffer(content),
      contentType,
      contentLength,
    );
  }
}

async function* decodeChunks(source: BufferedSource, defaultCharset: Charset): AsyncGenerator<string> {
  const decoder = (await readBomAsCharset(source, defaultCharset)).newDecoder();
  for await (const chunk of source) yield decoder.decode(chunk, false);
  yield decoder.decode(new Uint8Array(0), true);
}

class SourceResponseBody extends ResponseBody {
  constructor(
    private readonly content: BufferedSource,
    private readonly mediaType: MediaType | null,
    private readonly length: number,
  ) {
    super();
  }

  contentType(): MediaType | null {
    return this.mediaType;
  }

  contentLength(): number {
    return this.length;
  }

  source(): BufferedSource {
    return this.content;
  }
}

Object.assign(ResponseBody, { EMPTY: new SourceResponseBody(new Buffer(), null, 0) });
