import {
  type Awaitable,
  Buffer,
  type BufferedSource,
  ByteString,
  type Closeable,
  EOFException,
  IllegalStateException,
  IOException,
  ProtocolException,
  TimeUnit,
} from '@okhttp-ts/okio';
import { andThen, isPending, NodeBuffer, READ_SIZE, RealBufferedSource } from '@okhttp-ts/okio/internal';
import { closeQuietly } from '../UtilCommon';
import { MessageInflater, messageTooLarge } from './MessageInflater';
import {
  B0_FLAG_FIN,
  B0_FLAG_RSV1,
  B0_FLAG_RSV2,
  B0_FLAG_RSV3,
  B0_MASK_OPCODE,
  B1_FLAG_MASK,
  B1_MASK_LENGTH,
  CLOSE_NO_STATUS_CODE,
  OPCODE_BINARY,
  OPCODE_CONTINUATION,
  OPCODE_CONTROL_CLOSE,
  OPCODE_CONTROL_PING,
  OPCODE_CONTROL_PONG,
  OPCODE_FLAG_CONTROL,
  OPCODE_TEXT,
  PAYLOAD_BYTE_MAX,
  PAYLOAD_LONG,
  PAYLOAD_SHORT,
  WebSocketProtocol,
} from './WebSocketProtocol';

const NO_MESSAGE = -1;

/**
 * Reads RFC 6455 frames. It waits only for bytes that are not buffered yet, so a burst of messages
 * costs no promises.
 */
export class WebSocketReader implements Closeable {
  private readonly isClient: boolean;
  readonly source: BufferedSource;
  private readonly frameCallback: WebSocketReader.FrameCallback;
  private readonly perMessageDeflate: boolean;
  private readonly noContextTakeover: boolean;
  private readonly maxMessageSize: number;

  private closed = false;
  private receivedCloseFrame = false;

  /** True from a frame's header until its payload has been read. */
  private hasHeader = false;
  private opcode = 0;
  private frameLength = 0;
  private isFinalFrame = false;
  private isControlFrame = false;
  private readingCompressedMessage = false;
  /** The opcode of the first frame of the message that is being read. */
  private messageOpcode = NO_MESSAGE;
  /** True once the current `processNextFrame` has made its last callback. */
  private delivered = false;

  /** Holds a message that is fragmented or compressed. */
  private readonly messageFrameBuffer = new Buffer();
  private messageInflater: MessageInflater | null = null;
  private readonly maskKey = new Uint8Array(4);

  constructor(options: {
    isClient: boolean;
    source: BufferedSource;
    frameCallback: WebSocketReader.FrameCallback;
    perMessageDeflate: boolean;
    noContextTakeover: boolean;
    maxMessageSize?: number;
  }) {
    this.isClient = options.isClient;
    this.source = options.source;
    this.frameCallback = options.frameCallback;
    this.perMessageDeflate = options.perMessageDeflate;
    this.noContextTakeover = options.noContextTakeover;
    this.maxMessageSize = options.maxMessageSize ?? Infinity;
  }

  /** Delivers one control frame, or one whole message and the control frames between its fragments. */
  processNextFrame(): Promise<void> {
    return this.processFrames(() => false);
  }

  /** Repeats `processNextFrame` for as long as `more` says. It awaits only what is really pending. */
  async processFrames(more: () => boolean): Promise<void> {
    const { source } = this;
    do {
      if (this.closed) throw new IllegalStateException('closed');
      for (this.delivered = false; !this.delivered;) {
        if ((this.hasHeader || this.readHeader()) && source.buffer.size >= this.frameLength) {
          this.hasHeader = false;
          const result = this.isControlFrame ? this.readControlFrame() : this.readMessageFrame();
          if (isPending(result)) await result;
          continue;
        }

        // The read timeout applies within a frame, but not to the wait for one.
        const timeout = !this.hasHeader && source.buffer.size === 0 ? source.timeout() : null;
        const timeoutNanos = timeout?.timeoutNanos() ?? 0;
        timeout?.clearTimeout();
        try {
          const read = this.fill();
          if ((typeof read === 'number' ? read : await read) === -1) throw new EOFException();
        } finally {
          timeout?.timeout(timeoutNanos, TimeUnit.NANOSECONDS);
        }
      }
    } while (more());
  }

  /** Buffers more bytes, or returns -1 if there are none. */
  private fill(): Awaitable<number> {
    const { source } = this;
    const buffered = source.buffer.size;
    if (source instanceof RealBufferedSource) return source.fill(Math.max(READ_SIZE, this.frameLength - buffered));
    return andThen(source.request(buffered + 1), (more) => (more ? 1 : -1));
  }

  /** Checks as much of the header as has arrived. Consumes it and returns true if that was all of it. */
  private readHeader(): boolean {
    if (this.receivedCloseFrame) throw new IOException('closed');
    const { buffer } = this.source;
    if (buffer.size < 1) return false;

    const b0 = buffer.getByte(0);
    const opcode = (this.opcode = b0 & B0_MASK_OPCODE);
    this.isFinalFrame = (b0 & B0_FLAG_FIN) !== 0;
    this.isControlFrame = (b0 & OPCODE_FLAG_CONTROL) !== 0;
    if (this.isControlFrame && !this.isFinalFrame) throw new ProtocolException('Control frames must be final.');

    const startsMessage = opcode === OPCODE_TEXT || opcode === OPCODE_BINARY;
    const compressed = (b0 & B0_FLAG_RSV1) !== 0;
    if (compressed && !(startsMessage && this.perMessageDeflate)) throw new ProtocolException('Unexpected rsv1 flag');
    if (startsMessage) this.readingCompressedMessage = compressed;
    if (b0 & B0_FLAG_RSV2) throw new ProtocolException('Unexpected rsv2 flag');
    if (b0 & B0_FLAG_RSV3) throw new ProtocolException('Unexpected rsv3 flag');
    if (buffer.size < 2) return false;

    const b1 = buffer.getByte(1);
    const isMasked = (b1 & B1_FLAG_MASK) !== 0;
    if (isMasked === this.isClient) {
      throw new ProtocolException(
        isMasked ? 'Server-sent frames must not be masked.' : 'Client-sent frames must be masked.',
      );
    }

    let length = b1 & B1_MASK_LENGTH;
    const lengthEnd = length === PAYLOAD_LONG ? 10 : length === PAYLOAD_SHORT ? 4 : 2;
    if (buffer.size < lengthEnd) return false;
    if (lengthEnd === 10 && buffer.getByte(2) < 0) {
      throw new ProtocolException(`Frame length 0x${buffer.snapshot(10).substring(2).hex()} > 0x7FFFFFFFFFFFFFFF`);
    }
    if (lengthEnd > 2) length = 0;
    for (let i = 2; i < lengthEnd; i++) length = length * 256 + (buffer.getByte(i) & 0xff);
    if (this.isControlFrame && length > PAYLOAD_BYTE_MAX) {
      throw new ProtocolException(`Control frame must be less than ${PAYLOAD_BYTE_MAX}B.`);
    }
    if (isMasked && buffer.size < lengthEnd + 4) return false;

    buffer.skip(lengthEnd);
    if (isMasked) buffer.readFully(this.maskKey);
    this.frameLength = length;
    if (!this.isControlFrame) this.checkMessageHeader(startsMessage);
    return (this.hasHeader = true);
  }

  /** Refuses a frame that is out of place or too large before its payload is waited for. */
  private checkMessageHeader(startsMessage: boolean): void {
    if (this.messageOpcode === NO_MESSAGE) {
      if (!startsMessage) throw new ProtocolException(`Unknown opcode: ${this.opcode.toString(16)}`);
      this.messageOpcode = this.opcode;
    } else if (this.opcode !== OPCODE_CONTINUATION) {
      throw this.expectedContinuation();
    }

    // Data that does not compress may grow, by an eighth at worst.
    const { maxMessageSize } = this;
    const limit = this.readingCompressedMessage ? maxMessageSize * 1.125 + 1024 : maxMessageSize;
    if (this.messageFrameBuffer.size + this.frameLength > limit) throw messageTooLarge(maxMessageSize);
  }

  private expectedContinuation(): ProtocolException {
    return new ProtocolException(`Expected continuation opcode. Got: ${this.opcode.toString(16)}`);
  }

  private readControlFrame(): unknown {
    const payload = this.readPayload();
    this.delivered = this.messageOpcode === NO_MESSAGE;
    switch (this.opcode) {
      case OPCODE_CONTROL_PING:
        return this.frameCallback.onReadPing(payload);
      case OPCODE_CONTROL_PONG:
        return this.frameCallback.onReadPong(payload);
      case OPCODE_CONTROL_CLOSE:
        return this.readClose(payload);
      default:
        throw new ProtocolException(`Unknown control opcode: ${this.opcode.toString(16)}`);
    }
  }

  private readClose(payload: ByteString): Awaitable<void> {
    let code = CLOSE_NO_STATUS_CODE;
    let reason = '';
    if (payload.size === 1) throw new ProtocolException('Malformed close payload length of 1.');
    if (payload.size > 0) {
      code = payload.internalArray().readInt16BE(0);
      reason = payload.substring(2).utf8();
      const problem = WebSocketProtocol.closeCodeExceptionMessage(code);
      if (problem !== null) throw new ProtocolException(problem);
    }
    this.receivedCloseFrame = true;
    return andThen(this.frameCallback.onReadClose(code, reason), () => {
      if (!this.delivered) throw this.expectedContinuation();
    });
  }

  private readMessageFrame(): unknown {
    const isText = this.messageOpcode === OPCODE_TEXT;
    if (this.opcode === OPCODE_CONTINUATION || !this.isFinalFrame || this.readingCompressedMessage) {
      return this.readMessage(isText);
    }
    if (isText && this.isClient) return this.deliver(this.source.buffer.readUtf8(this.frameLength));
    const payload = this.readPayload();
    return this.deliver(isText ? payload.utf8() : payload);
  }

  /** Adds a frame to a message that is fragmented or compressed, and delivers that after its last. */
  private readMessage(isText: boolean): unknown {
    const message = this.messageFrameBuffer;
    // Copied, because a short fragment could otherwise keep a whole socket read in memory.
    message.write(this.copyPayload());
    if (!this.isFinalFrame) return;

    const deliver = (): unknown => this.deliver(isText ? message.readUtf8() : message.readByteString());
    if (!this.readingCompressedMessage) return deliver();
    this.messageInflater ??= new MessageInflater(this.noContextTakeover, this.maxMessageSize);
    return andThen(this.messageInflater.inflate(message), deliver);
  }

  private readPayload(): ByteString {
    if (this.frameLength === 0) return ByteString.EMPTY;
    return this.isClient ? this.source.buffer.readByteString(this.frameLength) : new ByteString(this.copyPayload());
  }

  private copyPayload(): Uint8Array {
    const payload = NodeBuffer.allocUnsafe(this.frameLength);
    this.source.buffer.readFully(payload);
    if (!this.isClient) WebSocketProtocol.toggleMask(payload, this.maskKey);
    return payload;
  }

  private deliver(message: string | ByteString): unknown {
    this.messageOpcode = NO_MESSAGE;
    this.delivered = true;
    return this.frameCallback.onReadMessage(message);
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    this.messageFrameBuffer.clear();
    if (this.messageInflater !== null) await closeQuietly(this.messageInflater);
    await closeQuietly(this.source);
  }
}

export namespace WebSocketReader {
  /** Reading pauses until a promise that one of these returns has settled. */
  export interface FrameCallback {
    onReadMessage(message: string | ByteString): unknown;
    onReadPing(payload: ByteString): unknown;
    onReadPong(payload: ByteString): unknown;
    onReadClose(code: number, reason: string): unknown;
  }
}
