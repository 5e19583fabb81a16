import { Buffer, type BufferedSink, IllegalArgumentException, IOException } from '@okhttp-ts/okio';
import { Level } from '../../../java/Logger';
import type { ErrorCode } from './ErrorCode';
import type { Header } from './Header';
import { Hpack } from './Hpack';
import { frameLogger as logger, Http2 } from './Http2';
import { Outbox } from './Outbox';
import { Settings } from './Settings';

/** Encodes frames into the sink's buffer. No method waits: the outbox does the sending. */
export class Http2Writer {
  private readonly buffer: Buffer;
  private readonly hpackBuffer = new Buffer();
  private maxFrameSize: number = Http2.INITIAL_MAX_FRAME_SIZE;
  private closed = false;
  readonly hpackWriter: Hpack.Writer = new Hpack.Writer(this.hpackBuffer);

  constructor(
    sink: BufferedSink,
    private readonly client: boolean,
    private readonly outbox: Outbox = new Outbox(sink),
  ) {
    this.buffer = sink.buffer;
  }

  connectionPreface(): void {
    this.checkOpen();
    if (!this.client) return;
    logger.fine(`>> CONNECTION ${Http2.CONNECTION_PREFACE.hex()}`);
    this.buffer.write(Http2.CONNECTION_PREFACE);
    this.outbox.flush();
  }

  applyAndAckSettings(peerSettings: Settings): void {
    this.checkOpen();
    this.maxFrameSize = peerSettings.getMaxFrameSize(this.maxFrameSize);
    // The reader gives a size of 2 GiB or more as a negative number.
    if (peerSettings.headerTableSize !== -1) this.hpackWriter.resizeHeaderTable(peerSettings.headerTableSize >>> 0);
    this.frameHeader(0, 0, Http2.TYPE_SETTINGS, Http2.FLAG_ACK);
    this.flushControlFrame();
  }

  /** Announces, on the stream `streamId`, a response that will come unasked on `promisedStreamId`. */
  pushPromise(streamId: number, promisedStreamId: number, requestHeaders: readonly Header[]): void {
    this.checkOpen();
    this.hpackWriter.writeHeaders(requestHeaders);
    const length = Math.min(this.maxFrameSize - 4, this.hpackBuffer.size);
    this.frameHeader(streamId, length + 4, Http2.TYPE_PUSH_PROMISE, this.endHeadersFlag(length));
    this.buffer.writeInt(promisedStreamId & 0x7fffffff).moveFrom(this.hpackBuffer, length);
    this.writeContinuationFrames(streamId);
  }

  flush(): void {
    this.checkOpen();
    this.outbox.flush();
  }

  rstStream(streamId: number, errorCode: ErrorCode): void {
    this.checkOpen();
    this.frameHeader(streamId, 4, Http2.TYPE_RST_STREAM, Http2.FLAG_NONE);
    this.buffer.writeInt(errorCode.httpCode);
    this.flushControlFrame();
  }

  maxDataLength(): number {
    return this.maxFrameSize;
  }

  /** @param source may be null if `byteCount` is 0. */
  data(outFinished: boolean, streamId: number, source: Buffer | null, byteCount: number): void {
    this.checkOpen();
    this.dataFrame(streamId, outFinished ? Http2.FLAG_END_STREAM : Http2.FLAG_NONE, source, byteCount);
  }

  dataFrame(streamId: number, flags: number, buffer: Buffer | null, byteCount: number): void {
    this.frameHeader(streamId, byteCount, Http2.TYPE_DATA, flags);
    if (byteCount > 0) this.buffer.moveFrom(buffer!, byteCount);
  }

  settings(settings: Settings): void {
    this.checkOpen();
    this.frameHeader(0, settings.size() * 6, Http2.TYPE_SETTINGS, Http2.FLAG_NONE);
    for (let id = 0; id < Settings.COUNT; id++) {
      if (settings.isSet(id)) this.buffer.writeShort(id).writeInt(settings.get(id));
    }
    this.outbox.flush();
  }

  ping(ack: boolean, payload1: number, payload2: number): void {
    this.checkOpen();
    this.frameHeader(0, 8, Http2.TYPE_PING, ack ? Http2.FLAG_ACK : Http2.FLAG_NONE);
    this.buffer.writeInt(payload1).writeInt(payload2);
    this.flushControlFrame();
  }

  /** @param lastGoodStreamId the last stream of the peer's that was acted on, or 0. */
  goAway(lastGoodStreamId: number, errorCode: ErrorCode, debugData: Uint8Array): void {
    this.checkOpen();
    this.frameHeader(0, 8 + debugData.length, Http2.TYPE_GOAWAY, Http2.FLAG_NONE);
    this.buffer.writeInt(lastGoodStreamId).writeInt(errorCode.httpCode).write(debugData);
    this.outbox.flush();
  }

  windowUpdate(streamId: number, windowSizeIncrement: number): void {
    this.checkOpen();
    if (windowSizeIncrement === 0 || windowSizeIncrement > 0x7fffffff) {
      throw new IllegalArgumentException(
        `windowSizeIncrement == 0 || windowSizeIncrement > 0x7fffffffL: ${windowSizeIncrement}`,
      );
    }
    if (logger.isLoggable(Level.FINE)) logger.fine(Http2.frameLogWindowUpdate(false, streamId, 4, windowSizeIncrement));
    this.frameHeader(streamId, 4, Http2.TYPE_WINDOW_UPDATE, Http2.FLAG_NONE);
    this.buffer.writeInt(windowSizeIncrement);
    this.flushControlFrame();
  }

  frameHeader(streamId: number, length: number, type: number, flags: number): void {
    if (type !== Http2.TYPE_WINDOW_UPDATE && logger.isLoggable(Level.FINE)) {
      logger.fine(Http2.frameLog(false, streamId, length, type, flags));
    }
    if (length > this.maxFrameSize) {
      throw new IllegalArgumentException(`FRAME_SIZE_ERROR length > ${this.maxFrameSize}: ${length}`);
    }
    if ((streamId | 0) < 0) throw new IllegalArgumentException(`reserved bit set: ${streamId}`);
    this.buffer.writeInt((length << 8) | (type & 0xff));
    this.buffer.writeByte(flags).writeInt(streamId);
  }

  close(): Promise<void> {
    this.closed = true;
    return this.outbox.close();
  }

  /** Writes the part of a header block that its first frame had no room for. */
  private writeContinuationFrames(streamId: number): void {
    while (this.hpackBuffer.size > 0) {
      const length = Math.min(this.maxFrameSize, this.hpackBuffer.size);
      this.frameHeader(streamId, length, Http2.TYPE_CONTINUATION, this.endHeadersFlag(length));
      this.buffer.moveFrom(this.hpackBuffer, length);
    }
  }

  headers(outFinished: boolean, streamId: number, headerBlock: readonly Header[]): void {
    this.checkOpen();
    this.hpackWriter.writeHeaders(headerBlock);
    const length = Math.min(this.maxFrameSize, this.hpackBuffer.size);
    const flags = this.endHeadersFlag(length) | (outFinished ? Http2.FLAG_END_STREAM : Http2.FLAG_NONE);
    this.frameHeader(streamId, length, Http2.TYPE_HEADERS, flags);
    this.buffer.moveFrom(this.hpackBuffer, length);
    this.writeContinuationFrames(streamId);
  }

  private endHeadersFlag(fragmentLength: number): number {
    return fragmentLength === this.hpackBuffer.size ? Http2.FLAG_END_HEADERS : Http2.FLAG_NONE;
  }

  private flushControlFrame(): void {
    this.outbox.countControlFrame();
    this.outbox.flush();
  }

  private checkOpen(): void {
    if (this.closed) throw new IOException('closed');
  }
}
