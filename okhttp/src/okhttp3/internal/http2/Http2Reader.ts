import { type Awaitable, Buffer, type BufferedSource, ByteString, EOFException, IOException } from '@okhttp-ts/okio';
import { andThen, BULK_READ_SIZE, RealBufferedSource } from '@okhttp-ts/okio/internal';
import { Level } from '../../../java/Logger';
import { HEADER_LIMIT } from '../HeadersCommon';
import { ErrorCode } from './ErrorCode';
import type { Header } from './Header';
import { headerLimitExceeded, Hpack } from './Hpack';
import { frameLogger as logger, Http2 } from './Http2';
import { Settings } from './Settings';

const FRAME_HEADER_SIZE = 9;
/** The most that the CONTINUATION frames of one block may take on the wire, their frame headers included. */
const CONTINUATION_LIMIT = 4 * HEADER_LIMIT;

/**
 * Parses frames and hands them to a handler. It waits until a frame has arrived in full, so a
 * handler never has to, and it does not wait at all for a frame that is buffered already.
 */
export class Http2Reader {
  private readonly buffer: Buffer;
  /** The fragments of the current header block, joined. */
  private readonly continuation = new Buffer();
  private readonly hpackReader = new Hpack.Reader(this.continuation, 4096);

  constructor(
    private readonly source: BufferedSource,
    private readonly client: boolean,
  ) {
    this.buffer = source.buffer;
  }

  async readConnectionPreface(handler: Http2Reader.Handler): Promise<void> {
    if (this.client) {
      if (!(await this.nextFrame(true, handler))) throw new IOException('Required SETTINGS preface not received');
      return;
    }
    const preface = await this.source.readByteString(Http2.CONNECTION_PREFACE.size);
    logger.fine(`<< CONNECTION ${preface.hex()}`);
    if (!preface.equals(Http2.CONNECTION_PREFACE)) {
      throw new IOException(`Expected a connection header but was ${preface.utf8()}`);
    }
  }

  /** Returns false if the source has ended instead. */
  nextFrame(requireSettings: boolean, handler: Http2Reader.Handler): Awaitable<boolean> {
    const buffer = this.buffer;
    if (buffer.size < FRAME_HEADER_SIZE) {
      return this.request(FRAME_HEADER_SIZE).then((arrived) => arrived && this.nextFrame(requireSettings, handler));
    }

    const lengthAndType = buffer.readInt();
    const length = lengthAndType >>> 8;
    if (length > Http2.INITIAL_MAX_FRAME_SIZE) throw new IOException(`FRAME_SIZE_ERROR: ${length}`);
    const type = lengthAndType & 0xff;
    const flags = buffer.readByte() & 0xff;
    const streamId = readInt31(buffer);
    if (type !== Http2.TYPE_WINDOW_UPDATE) logFrame(streamId, length, type, flags);

    if (requireSettings && type !== Http2.TYPE_SETTINGS) {
      throw new IOException(`Expected a SETTINGS frame but was ${Http2.formattedType(type)}`);
    }

    if (buffer.size >= length) return this.readPayload(handler, length, type, flags, streamId);
    // A truncated frame is read as far as it goes, and then the buffer throws EOFException.
    return this.request(length).then(() => this.readPayload(handler, length, type, flags, streamId));
  }

  /** Like the source's own `request`, but takes all that the socket has at each read. */
  private async request(byteCount: number): Promise<boolean> {
    const source = this.source;
    if (!(source instanceof RealBufferedSource)) return source.request(byteCount);
    while (this.buffer.size < byteCount) {
      if ((await source.fill(BULK_READ_SIZE)) === -1) return false;
    }
    return true;
  }

  private readPayload(
    handler: Http2Reader.Handler,
    length: number,
    type: number,
    flags: number,
    streamId: number,
  ): Awaitable<true> {
    switch (type) {
      case Http2.TYPE_DATA:
        this.readData(handler, length, flags, streamId);
        break;
      case Http2.TYPE_HEADERS:
        return this.readHeaders(handler, length, flags, streamId);
      case Http2.TYPE_PRIORITY:
        this.readPriority(handler, length, streamId);
        break;
      case Http2.TYPE_RST_STREAM:
        this.readRstStream(handler, length, streamId);
        break;
      case Http2.TYPE_SETTINGS:
        this.readSettings(handler, length, flags, streamId);
        break;
      case Http2.TYPE_PUSH_PROMISE:
        return this.readPushPromise(handler, length, flags, streamId);
      case Http2.TYPE_PING:
        this.readPing(handler, length, flags, streamId);
        break;
      case Http2.TYPE_GOAWAY:
        this.readGoAway(handler, length, streamId);
        break;
      case Http2.TYPE_WINDOW_UPDATE:
        this.readWindowUpdate(handler, length, flags, streamId);
        break;
      default:
        this.buffer.skip(length);
    }
    return true;
  }

  private readHeaders(handler: Http2Reader.Handler, length: number, flags: number, streamId: number): Awaitable<true> {
    if (streamId === 0) throw new IOException('PROTOCOL_ERROR: TYPE_HEADERS streamId == 0');
    const padding = this.readPadding(flags);
    if (flags & Http2.FLAG_PRIORITY) {
      this.readPriority(handler, 5, streamId);
      length -= 5;
    }
    return andThen(this.readHeaderBlock(length, padding, flags, streamId), (headerBlock): true => {
      handler.headers((flags & Http2.FLAG_END_STREAM) !== 0, streamId, -1, headerBlock);
      return true;
    });
  }

  private readHeaderBlock(length: number, padding: number, flags: number, streamId: number): Awaitable<Header[]> {
    this.takeFragment(Http2Reader.lengthWithoutPadding(length, flags, padding));
    this.buffer.skip(padding);
    return flags & Http2.FLAG_END_HEADERS ? this.decodeHeaderBlock() : this.readContinuation(streamId);
  }

  private async readContinuation(streamId: number): Promise<Header[]> {
    const buffer = this.buffer;
    for (let flags = 0, byteCount = 0; !(flags & Http2.FLAG_END_HEADERS);) {
      if (buffer.size < FRAME_HEADER_SIZE) await this.request(FRAME_HEADER_SIZE);
      const lengthAndType = buffer.readInt();
      const length = lengthAndType >>> 8;
      const type = lengthAndType & 0xff;
      flags = buffer.readByte() & 0xff;
      logFrame(streamId, length, type, flags);
      if (type !== Http2.TYPE_CONTINUATION) throw new IOException(`${type} != TYPE_CONTINUATION`);
      if (readInt31(buffer) !== streamId) throw new IOException('TYPE_CONTINUATION streamId changed');

      byteCount += FRAME_HEADER_SIZE + length;
      if (byteCount > CONTINUATION_LIMIT) throw headerLimitExceeded();
      if (buffer.size < length) await this.request(length);
      this.takeFragment(length);
    }
    return this.decodeHeaderBlock();
  }

  private takeFragment(byteCount: number): void {
    if (this.buffer.size < byteCount) throw new EOFException();
    this.continuation.moveFrom(this.buffer, byteCount);
  }

  private decodeHeaderBlock(): Header[] {
    this.hpackReader.readHeaders();
    return this.hpackReader.getAndResetHeaderList();
  }

  private readPadding(flags: number): number {
    return flags & Http2.FLAG_PADDED ? this.buffer.readByte() & 0xff : 0;
  }

  private readData(handler: Http2Reader.Handler, length: number, flags: number, streamId: number): void {
    if (streamId === 0) throw new IOException('PROTOCOL_ERROR: TYPE_DATA streamId == 0');
    if (flags & Http2.FLAG_COMPRESSED) {
      throw new IOException('PROTOCOL_ERROR: FLAG_COMPRESSED without SETTINGS_COMPRESS_DATA');
    }
    const padding = this.readPadding(flags);
    const dataLength = Http2Reader.lengthWithoutPadding(length, flags, padding);
    handler.data((flags & Http2.FLAG_END_STREAM) !== 0, streamId, this.buffer, dataLength);
    this.buffer.skip(padding);
    if (dataLength < length) handler.padding?.(streamId, length - dataLength);
  }

  private readPriority(handler: Http2Reader.Handler, length: number, streamId: number): void {
    if (length !== 5) throw new IOException(`TYPE_PRIORITY length: ${length} != 5`);
    if (streamId === 0) throw new IOException('TYPE_PRIORITY streamId == 0');
    const dependency = this.buffer.readInt();
    const weight = (this.buffer.readByte() & 0xff) + 1;
    handler.priority(streamId, dependency & 0x7fffffff, weight, dependency < 0);
  }

  private readRstStream(handler: Http2Reader.Handler, length: number, streamId: number): void {
    if (length !== 4) throw new IOException(`TYPE_RST_STREAM length: ${length} != 4`);
    if (streamId === 0) throw new IOException('TYPE_RST_STREAM streamId == 0');
    handler.rstStream(streamId, this.readErrorCode('TYPE_RST_STREAM'));
  }

  private readErrorCode(frameType: string): ErrorCode {
    const code = this.buffer.readInt();
    const errorCode = ErrorCode.fromHttp2(code);
    if (errorCode === null) throw new IOException(`${frameType} unexpected error code: ${code}`);
    return errorCode;
  }

  private readSettings(handler: Http2Reader.Handler, length: number, flags: number, streamId: number): void {
    if (streamId !== 0) throw new IOException('TYPE_SETTINGS streamId != 0');
    if (flags & Http2.FLAG_ACK) {
      if (length !== 0) throw new IOException('FRAME_SIZE_ERROR ack frame should be empty!');
      return handler.ackSettings();
    }
    if (length % 6 !== 0) throw new IOException(`TYPE_SETTINGS length % 6 != 0: ${length}`);

    const settings = new Settings();
    for (let left = length; left > 0; left -= 6) {
      const id = this.buffer.readShort() & 0xffff;
      const value = this.buffer.readInt();
      if (id === Settings.ENABLE_PUSH && value !== 0 && value !== 1) {
        throw new IOException('PROTOCOL_ERROR SETTINGS_ENABLE_PUSH != 0 or 1');
      }
      if (id === Settings.INITIAL_WINDOW_SIZE && value < 0) {
        throw new IOException('PROTOCOL_ERROR SETTINGS_INITIAL_WINDOW_SIZE > 2^31 - 1');
      }
      if (id === Settings.MAX_FRAME_SIZE && (value < Http2.INITIAL_MAX_FRAME_SIZE || value > 0xffffff)) {
        throw new IOException(`PROTOCOL_ERROR SETTINGS_MAX_FRAME_SIZE: ${value}`);
      }
      settings.set(id, value);
    }
    handler.settings(false, settings);
  }

  private readPushPromise(
    handler: Http2Reader.Handler,
    length: number,
    flags: number,
    streamId: number,
  ): Awaitable<true> {
    if (streamId === 0) throw new IOException('PROTOCOL_ERROR: TYPE_PUSH_PROMISE streamId == 0');
    const padding = this.readPadding(flags);
    const promisedStreamId = readInt31(this.buffer);
    return andThen(this.readHeaderBlock(length - 4, padding, flags, streamId), (headerBlock): true => {
      handler.pushPromise(streamId, promisedStreamId, headerBlock);
      return true;
    });
  }

  private readPing(handler: Http2Reader.Handler, length: number, flags: number, streamId: number): void {
    if (length !== 8) throw new IOException(`TYPE_PING length != 8: ${length}`);
    if (streamId !== 0) throw new IOException('TYPE_PING streamId != 0');
    handler.ping((flags & Http2.FLAG_ACK) !== 0, this.buffer.readInt(), this.buffer.readInt());
  }

  private readGoAway(handler: Http2Reader.Handler, length: number, streamId: number): void {
    if (length < 8) throw new IOException(`TYPE_GOAWAY length < 8: ${length}`);
    if (streamId !== 0) throw new IOException('TYPE_GOAWAY streamId != 0');
    const lastStreamId = this.buffer.readInt();
    const errorCode = this.readErrorCode('TYPE_GOAWAY');
    handler.goAway(lastStreamId, errorCode, length > 8 ? this.buffer.readByteString(length - 8) : ByteString.EMPTY);
  }

  private readWindowUpdate(handler: Http2Reader.Handler, length: number, flags: number, streamId: number): void {
    let increment: number;
    try {
      if (length !== 4) throw new IOException(`TYPE_WINDOW_UPDATE length !=4: ${length}`);
      increment = readInt31(this.buffer);
      if (increment === 0) throw new IOException('windowSizeIncrement was 0');
    } catch (e) {
      logFrame(streamId, length, Http2.TYPE_WINDOW_UPDATE, flags);
      throw e;
    }
    if (logger.isLoggable(Level.FINE)) logger.fine(Http2.frameLogWindowUpdate(true, streamId, length, increment));
    handler.windowUpdate(streamId, increment);
  }

  close(): Awaitable<void> {
    return this.source.close();
  }

  static lengthWithoutPadding(length: number, flags: number, padding: number): number {
    // One byte holds the length of the padding.
    const remaining = flags & Http2.FLAG_PADDED ? length - 1 : length;
    if (padding > remaining) throw new IOException(`PROTOCOL_ERROR padding ${padding} > remaining length ${remaining}`);
    return remaining - padding;
  }
}

export namespace Http2Reader {
  export interface Handler {
    /** Must consume `length` bytes of `source`, which holds fewer only if the frame was cut short. */
    data(inFinished: boolean, streamId: number, source: Buffer, length: number): void;

    /** Follows `data` for a padded frame. These bytes count against the windows too. */
    padding?(streamId: number, byteCount: number): void;

    /** Opens a stream, or adds headers or trailers to one. */
    headers(inFinished: boolean, streamId: number, associatedStreamId: number, headerBlock: readonly Header[]): void;

    rstStream(streamId: number, errorCode: ErrorCode): void;

    settings(clearPrevious: boolean, settings: Settings): void;

    ackSettings(): void;

    ping(ack: boolean, payload1: number, payload2: number): void;

    /** The peer takes no new streams, and did not act on those after `lastGoodStreamId`. */
    goAway(lastGoodStreamId: number, errorCode: ErrorCode, debugData: ByteString): void;

    /** Stream 0 stands for the connection. */
    windowUpdate(streamId: number, windowSizeIncrement: number): void;

    /** @param weight from 1 to 256. */
    priority(streamId: number, streamDependency: number, weight: number, exclusive: boolean): void;

    pushPromise(streamId: number, promisedStreamId: number, requestHeaders: readonly Header[]): void;

    /** Never called: ALTSVC frames are skipped like other extensions. */
    alternateService(
      streamId: number,
      origin: string,
      protocol: ByteString,
      host: string,
      port: number,
      maxAge: number,
    ): void;
  }
}

/** Drops the reserved bit. */
function readInt31(buffer: Buffer): number {
  return buffer.readInt() & 0x7fffffff;
}

function logFrame(streamId: number, length: number, type: number, flags: number): void {
  if (logger.isLoggable(Level.FINE)) logger.fine(Http2.frameLog(true, streamId, length, type, flags));
}
