import {
  type Awaitable,
  Buffer,
  type BufferedSource,
  ByteString,
  IllegalArgumentException,
  Options,
  ProtocolException,
} from '@okhttp-ts/okio';
import { isPending } from '@okhttp-ts/okio/internal';
import { toLongOrDefault } from '../../internal/UtilCommon';

export const DEFAULT_MAX_EVENT_SIZE = 100 * 1024 * 1024;

const CR = 0x0d;
const LF = 0x0a;
const BOM = ByteString.decodeHex('efbbbf');
const DATA = ByteString.encodeUtf8('data:');

/** The ways that a line can start. Without its colon, a name must be the whole line. */
const PREFIXES = ['data', 'id', 'event', 'retry'].flatMap((name) =>
  [': ', ':', ''].map((separator) => ({ name, separator, size: name.length + separator.length })),
);
/** The most that a line can hold besides its value. */
const MAX_OVERHEAD = BOM.size + 'event: '.length;

/**
 * Parses `text/event-stream`. It waits for a whole line and then reads it synchronously, and never
 * looks past a line's end, so an event is delivered as soon as its last byte arrives.
 */
export class ServerSentEventReader {
  private lastId: string | null = null;
  private atStart = true;
  /** True if the last line ended with CR, which an LF may yet follow. */
  private afterCr = false;

  constructor(
    private readonly source: BufferedSource,
    private readonly callback: ServerSentEventReader.Callback,
    private readonly maxEventSize = DEFAULT_MAX_EVENT_SIZE,
  ) {}

  /** Reads up to the next blank line, and reports the event if it had data. Returns false at the end of the stream. */
  async processNextEvent(): Promise<boolean> {
    const { buffer } = this.source;
    let id = this.lastId;
    let type: string | null = null;
    const data = new Buffer();

    for (;;) {
      let length = this.lineLength(0);
      if (length === -1) length = await this.awaitLine(data);
      if (length === -1) return this.endOfStream();
      length -= this.skipBom();

      if (length === 0) {
        this.skipLineEnd();
        const delivery = this.completeEvent(id, type, data);
        if (isPending(delivery)) await delivery;
        return true;
      }

      const prefix = this.readPrefix();
      length -= prefix?.size ?? 0;
      const field = prefix?.separator === '' && length > 0 ? undefined : prefix?.name;
      this.checkSize(field === 'data' ? data.size + length : length);

      switch (field) {
        case 'data':
          this.readData(data, length);
          break;
        case 'id':
          id = buffer.readUtf8(length) || null;
          break;
        case 'event':
          type = buffer.readUtf8(length) || null;
          break;
        case 'retry': {
          const retryMs = this.readRetryMs(length);
          if (retryMs !== -1) this.callback.onRetryChange(retryMs);
          break;
        }
        default:
          buffer.skip(length);
      }
      this.skipLineEnd();
    }
  }

  private completeEvent(id: string | null, type: string | null, data: Buffer): Awaitable<unknown> {
    if (data.size === 0) return;
    this.lastId = id;
    data.skip(1); // Each line was stored behind a newline, the first one too.
    return this.callback.onEvent(id, type, data.readUtf8());
  }

  static readonly options: Options = Options.of(...PREFIXES.map((it) => ByteString.encodeUtf8(it.name + it.separator)));

  private readPrefix(): (typeof PREFIXES)[number] | undefined {
    return PREFIXES[this.source.buffer.select(ServerSentEventReader.options)];
  }

  private readData(data: Buffer, length: number): void {
    data.writeByte(LF);
    this.source.buffer.readFully(data, length);
  }

  private readRetryMs(length: number): number {
    return toLongOrDefault(this.source.buffer.readUtf8(length), -1);
  }

  /** The length of the next line, or -1 if its end has not arrived. The first `searched` bytes have none. */
  private lineLength(searched: number): number {
    const { buffer } = this.source;
    if (this.afterCr && buffer.size > 0) {
      this.afterCr = false;
      if (buffer.getByte(0) === LF) buffer.skip(1);
    }
    // Two searches for one byte are many times faster than one for either.
    const lf = buffer.indexOf(LF, searched);
    const cr = buffer.indexOf(CR, searched, lf === -1 ? buffer.size : lf);
    return cr === -1 ? lf : cr;
  }

  private async awaitLine(data: Buffer): Promise<number> {
    const { buffer } = this.source;
    for (;;) {
      const searched = buffer.size;
      this.checkSize((buffer.rangeEquals(0, DATA) ? data.size : 0) + searched - MAX_OVERHEAD);
      if (!(await this.source.request(searched + 1))) return -1;
      const length = this.lineLength(searched);
      if (length !== -1) return length;
    }
  }

  private skipLineEnd(): void {
    this.afterCr = this.source.buffer.readByte() === CR;
  }

  /** Returns how many bytes it skipped. */
  private skipBom(): number {
    const found = this.atStart && this.source.buffer.rangeEquals(0, BOM);
    this.atStart = false;
    if (!found) return 0;
    this.source.buffer.skip(BOM.size);
    return BOM.size;
  }

  /** An unfinished event is dropped. A stream that stops within a field's value fails, with upstream's exceptions. */
  private endOfStream(): false {
    const { buffer } = this.source;
    this.skipBom();
    const prefix = this.readPrefix();
    if (prefix === undefined || prefix.separator === '' || (prefix.separator === ':' && buffer.size === 0))
      return false;
    if (prefix.name === 'data') throw new IllegalArgumentException('byteCount < 0: -1');
    buffer.readUtf8LineStrict(); // Throws, because there is no line end.
    return false;
  }

  private checkSize(size: number): void {
    if (size > this.maxEventSize) {
      throw new ProtocolException(`event exceeds the maxEventSize of ${this.maxEventSize} bytes`);
    }
  }
}

export namespace ServerSentEventReader {
  export interface Callback {
    /** A promise holds back the next event. */
    onEvent(id: string | null, type: string | null, data: string): Awaitable<unknown>;

    onRetryChange(timeMs: number): void;
  }
}
