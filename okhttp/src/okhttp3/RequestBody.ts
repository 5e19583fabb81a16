import type { FileHandle } from 'node:fs/promises';
import {
  type Awaitable,
  Buffer,
  type BufferedSink,
  ByteString,
  FileSystem,
  HashingSink,
  IOException,
  Okio,
  Path,
} from '@okhttp-ts/okio';
import {
  BULK_READ_SIZE,
  checkOffsetAndCount,
  ignore,
  INSPECT,
  isUint8Array,
  wrongType,
} from '@okhttp-ts/okio/internal';
import { chooseCharset, toMediaTypeOrNull } from './internal/internal';
import { RELEASE } from './internal/node/HeldBodies';
import { BlobContent, type Content, isBlob, isStream, StreamContent } from './internal/node/streamBodies';
import { MediaType } from './MediaType';

/** From this size on, an array is sent from where it is, without a copy. */
const BORROW_MINIMUM = 16 * 1024;

/** The content of a request. Use `create`, or extend this to stream content as it is produced. */
export abstract class RequestBody {
  abstract contentType(): MediaType | null;

  /** The number of bytes that `writeTo` writes, or -1 if that is unknown. */
  contentLength(): Awaitable<number> {
    return -1;
  }

  /** Writes the content. A retry or a redirect calls this again, unless `isOneShot`. */
  abstract writeTo(sink: BufferedSink): Awaitable<void>;

  /** True if writing may go on after `writeTo` returns, until the sink is closed. Needs HTTP/2. */
  isDuplex(): boolean {
    return false;
  }

  /** True if `writeTo` works only once, which rules out retries and follow-ups that need it. */
  isOneShot(): boolean {
    return false;
  }

  /** Hashes the content by writing it, which uses up a one-shot body. */
  async sha256(): Promise<ByteString> {
    const hashing = HashingSink.sha256(Okio.blackhole());
    await Okio.use(Okio.buffer(hashing), (sink) => this.writeTo(sink));
    return hashing.hash;
  }

  /** @internal */
  [RELEASE]?(): void;

  /** @internal */
  [INSPECT](): string {
    return `RequestBody{contentType=${String(this.contentType())}}`;
  }

  declare static readonly EMPTY: RequestBody;

  /** Text is encoded in the charset of `contentType`. If that names none, UTF-8 is used and added to it. */
  static create(content: string | ByteString | Path, contentType?: MediaType | string | null): RequestBody;
  /** The array is not copied: leave it unchanged while the request is in use. */
  static create(
    content: Uint8Array,
    contentType?: MediaType | string | null,
    offset?: number,
    byteCount?: number,
  ): RequestBody;
  /** Sends the rest of an open file, once, and then closes it. */
  static create(content: FileHandle, contentType?: MediaType | string | null): RequestBody;
  static create(content: Path, fileSystem: FileSystem, contentType?: MediaType | string | null): RequestBody;
  /** A `Blob` or `File` can be sent repeatedly. Its own type is the default. */
  static create(content: Blob, contentType?: MediaType | string | null): RequestBody;
  /**
   * Sends a Node stream, web stream or async iterable, once. The call destroys, cancels or returns
   * from it when it ends or is canceled, whether or not it got as far as sending it.
   *
   * @param contentLength the exact number of bytes, or -1 to send them in chunks.
   */
  static create(
    content: AsyncIterable<Uint8Array | string> | ReadableStream<Uint8Array | string>,
    contentType?: MediaType | string | null,
    contentLength?: number,
  ): RequestBody;
  static create(
    content: string | ByteString | Uint8Array | Path | FileHandle | Blob | AsyncIterable<unknown> | ReadableStream,
    second?: FileSystem | MediaType | string | null,
    third?: number | MediaType | string | null,
    byteCount?: number,
  ): RequestBody {
    if (second instanceof FileSystem) {
      if (!(content instanceof Path)) throw wrongType('content', 'a Path', content);
      return new FileRequestBody(content, second, toMediaTypeOrNull(third as MediaType | undefined));
    }
    const contentType = toMediaTypeOrNull(second);
    if (typeof content === 'string') {
      const [charset, finalContentType] = chooseCharset(contentType);
      return new BytesRequestBody(charset.encode(content), finalContentType);
    }
    if (content instanceof ByteString) return new BytesRequestBody(content.internalArray(), contentType);
    if (content instanceof Path) return new FileRequestBody(content, FileSystem.SYSTEM, contentType);
    if (!isUint8Array(content)) {
      if (isBlob(content)) {
        return RequestBody.of(
          new BlobContent([content]),
          second === undefined ? MediaType.parse(content.type) : contentType,
        );
      }
      if (isStream(content)) return RequestBody.of(new StreamContent(content, (third as number) ?? -1), contentType);
      const handle = content as FileHandle;
      if (typeof handle?.fd === 'number' && 'readFile' in handle) return new FileHandleRequestBody(handle, contentType);
      throw wrongType('content', 'a string, ByteString, Uint8Array, Path, FileHandle, Blob or stream', content);
    }

    const offset = (third as number | undefined) ?? 0;
    byteCount ??= content.length - offset;
    checkOffsetAndCount(content.length, offset, byteCount);
    return new BytesRequestBody(content.subarray(offset, offset + byteCount), contentType);
  }

  /** @internal */
  static of(content: Content, contentType: MediaType | null): RequestBody {
    return new ContentRequestBody(content, contentType);
  }
}

class BytesRequestBody extends RequestBody {
  constructor(
    private readonly bytes: Uint8Array,
    private readonly mediaType: MediaType | null,
  ) {
    super();
  }

  contentType(): MediaType | null {
    return this.mediaType;
  }

  override contentLength(): number {
    return this.bytes.length;
  }

  writeTo(sink: BufferedSink): Awaitable<void> {
    if (this.bytes.length < BORROW_MINIMUM || sink instanceof Buffer) return sink.write(this.bytes);
    const borrowed = new Buffer();
    borrowed.borrow(this.bytes);
    return sink.write(borrowed, borrowed.size);
  }
}

class FileHandleRequestBody extends RequestBody {
  constructor(
    private readonly handle: FileHandle,
    private readonly mediaType: MediaType | null,
  ) {
    super();
  }

  contentType(): MediaType | null {
    return this.mediaType;
  }

  override isOneShot(): boolean {
    return true;
  }

  writeTo(sink: BufferedSink): Promise<void> {
    const chunk = new Uint8Array(BULK_READ_SIZE);
    const failed = (e: Error): never => {
      throw new IOException(e.message, e);
    };
    return Okio.use(this.handle, async (handle) => {
      for (;;) {
        const { bytesRead } = await handle.read(chunk, 0, chunk.length, null).catch(failed);
        if (bytesRead === 0) return;
        await sink.write(chunk, 0, bytesRead);
      }
    });
  }

  override [RELEASE](): void {
    this.handle.close().catch(ignore);
  }
}

class FileRequestBody extends RequestBody {
  constructor(
    private readonly path: Path,
    private readonly fileSystem: FileSystem,
    private readonly mediaType: MediaType | null,
  ) {
    super();
  }

  contentType(): MediaType | null {
    return this.mediaType;
  }

  override async contentLength(): Promise<number> {
    return (await this.fileSystem.metadata(this.path)).size ?? -1;
  }

  async writeTo(sink: BufferedSink): Promise<void> {
    await Okio.use(await this.fileSystem.source(this.path), (source) => sink.writeAll(source));
  }
}

class ContentRequestBody extends RequestBody {
  constructor(
    private readonly content: Content,
    private readonly mediaType: MediaType | null,
  ) {
    super();
  }

  contentType(): MediaType | null {
    return this.mediaType;
  }

  override contentLength(): number {
    return this.content.length;
  }

  override isOneShot(): boolean {
    return this.content.oneShot;
  }

  writeTo(sink: BufferedSink): Promise<void> {
    return this.content.writeTo(sink);
  }

  override [RELEASE](): void {
    this.content[RELEASE]?.();
  }
}

Object.assign(RequestBody, { EMPTY: new BytesRequestBody(new Uint8Array(0), null) });
