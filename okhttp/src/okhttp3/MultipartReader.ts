import {
  AutoCloseable,
  type Awaitable,
  type Buffer,
  type BufferedSource,
  ByteString,
  EOFException,
  IllegalArgumentException,
  IllegalStateException,
  Okio,
  Options,
  ProtocolException,
  type Source,
  Timeout,
} from '@okhttp-ts/okio';
import { INSPECT, requireString, wrongType } from '@okhttp-ts/okio/internal';
import type { Headers } from './Headers';
import { HeadersReader } from './internal/http1/HeadersReader';
import { ResponseBody } from './ResponseBody';

/**
 * Reads the parts of an RFC 2046 multipart body as they arrive, with `nextPart` or `for await`.
 * A part can be read until the next is asked for. Close the reader when done.
 */
export class MultipartReader extends AutoCloseable implements AsyncIterable<MultipartReader.Part> {
  private readonly source: BufferedSource;
  readonly boundary: string;
  /** Opens the first part, unless there is a preamble. */
  private readonly dashDashBoundary: ByteString;
  /** Ends a part or the preamble. */
  private readonly crlfDashDashBoundary: ByteString;

  private partCount = 0;
  private closed = false;
  private noMoreParts = false;
  private currentPart: Source | null = null;

  constructor(source: BufferedSource, boundary: string);
  /** Takes the boundary from the body's `Content-Type`, or throws `ProtocolException`. */
  constructor(response: ResponseBody);
  constructor(source: BufferedSource | ResponseBody, boundary?: string | null) {
    super();
    if (source instanceof ResponseBody) {
      boundary = source.contentType()?.parameter('boundary') ?? null;
      if (boundary === null) throw new ProtocolException('expected the Content-Type to have a boundary parameter');
      source = source.source();
    }
    if (typeof source?.select !== 'function') throw wrongType('source', 'a BufferedSource or a ResponseBody', source);
    requireString('boundary', boundary);
    this.source = source;
    this.boundary = boundary;
    this.dashDashBoundary = ByteString.encodeUtf8(`--${boundary}`);
    this.crlfDashDashBoundary = ByteString.encodeUtf8(`\r\n--${boundary}`);
  }

  /** Skips what is left of the current part, and returns the next, or null after the last. */
  async nextPart(): Promise<MultipartReader.Part | null> {
    const { source } = this;
    this.checkNotClosed();
    if (this.noMoreParts) return null;

    if (this.partCount === 0 && (await source.rangeEquals(0, this.dashDashBoundary))) {
      await source.skip(this.dashDashBoundary.size);
    } else {
      for (let byteCount; (byteCount = await this.currentPartBytesRemaining(8192)) > 0;) await source.skip(byteCount);
      await source.skip(this.crlfDashDashBoundary.size);
    }

    let option = await source.select(AFTER_BOUNDARY_OPTIONS);
    if (option === NO_MORE_PARTS) {
      if (this.partCount === 0) throw new ProtocolException('expected at least 1 part');
      this.noMoreParts = true;
      return null;
    }
    while (option >= WHITESPACE) option = await source.select(AFTER_BOUNDARY_OPTIONS);
    if (option !== MORE_PARTS) throw new ProtocolException('unexpected characters after boundary');
    this.partCount++;

    const headers = await new HeadersReader(source).readHeaders();
    this.checkNotClosed();
    this.currentPart = this.newPartSource();
    return new MultipartReader.Part(headers, Okio.buffer(this.currentPart));
  }

  private newPartSource(): Source {
    const timeout = new Timeout();
    const checkCurrent = (): void => {
      if (this.currentPart !== partSource) throw new IllegalStateException('closed');
    };
    const partSource: Source = {
      close: () => {
        if (this.currentPart === partSource) this.currentPart = null;
      },
      read: (sink: Buffer, byteCount: number) => {
        if (byteCount < 0) throw new IllegalArgumentException(`byteCount < 0: ${byteCount}`);
        checkCurrent();
        return this.source.timeout().intersectWith(timeout, async () => {
          const limit = await this.currentPartBytesRemaining(byteCount);
          checkCurrent();
          return limit === 0 ? -1 : this.source.read(sink, limit);
        });
      },
      timeout: () => timeout,
    };
    return partSource;
  }

  /** How many bytes of this part can be read now, up to `maxByteCount`. It is 0 at the part's end. */
  private async currentPartBytesRemaining(maxByteCount: number): Promise<number> {
    const toIndex = Math.min(this.source.buffer.size, maxByteCount) + 1;
    const boundaryIndex = await this.source.indexOf(this.crlfDashDashBoundary, 0, toIndex);
    if (boundaryIndex !== -1) return boundaryIndex;
    if (this.source.buffer.size < toIndex) throw new EOFException();
    return Math.min(toIndex, maxByteCount);
  }

  private checkNotClosed(): void {
    if (this.closed) throw new IllegalStateException('closed');
  }

  close(): Awaitable<void> {
    if (this.closed) return;
    this.closed = true;
    this.currentPart = null;
    return this.source.close();
  }

  /** Yields the remaining parts, and closes this reader when the loop ends in any way. */
  async *[Symbol.asyncIterator](): AsyncGenerator<MultipartReader.Part, void> {
    try {
      for (let part; (part = await this.nextPart()) !== null;) yield part;
    } finally {
      await this.close();
    }
  }

  /** @internal */
  [INSPECT](): string {
    return `MultipartReader(${this.boundary})`;
  }
}

export namespace MultipartReader {
  export class Part extends AutoCloseable {
    constructor(
      readonly headers: Headers,
      readonly body: BufferedSource,
    ) {
      super();
    }

    close(): Awaitable<void> {
      return this.body.close();
    }

    /** @internal */
    [INSPECT](): string {
      return `MultipartReader.Part(${this.headers.get('Content-Disposition') ?? this.headers.get('Content-Type') ?? ''})`;
    }
  }
}

const AFTER_BOUNDARY_OPTIONS = Options.of(...['\r\n', '--', ' ', '\t'].map((it) => ByteString.encodeUtf8(it)));
const MORE_PARTS = 0;
const NO_MORE_PARTS = 1;
const WHITESPACE = 2;
