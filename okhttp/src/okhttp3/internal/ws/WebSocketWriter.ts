import {
  type Awaitable,
  Buffer,
  type BufferedSink,
  ByteString,
  type Closeable,
  IllegalArgumentException,
  IOException,
} from '@okhttp-ts/okio';
import { andThen, NodeBuffer } from '@okhttp-ts/okio/internal';
import { closeQuietly } from '../UtilCommon';
import { MessageDeflater } from './MessageDeflater';
import type { Random } from './Random';
import {
  B0_FLAG_FIN,
  B0_FLAG_RSV1,
  B1_FLAG_MASK,
  OPCODE_CONTROL_CLOSE,
  OPCODE_CONTROL_PING,
  OPCODE_CONTROL_PONG,
  PAYLOAD_BYTE_MAX,
  PAYLOAD_LONG,
  PAYLOAD_SHORT,
  PAYLOAD_SHORT_MAX,
  WebSocketProtocol,
} from './WebSocketProtocol';

/**
 * Writes RFC 6455 frames. Each joins the sink's buffer whole, so frames never interleave. A caller
 * that passes `flush = false` sends several in one write, and must flush the sink itself.
 */
export class WebSocketWriter implements Closeable {
  private readonly isClient: boolean;
  readonly sink: BufferedSink;
  readonly random: Random;
  private readonly perMessageDeflate: boolean;
  private readonly noContextTakeover: boolean;
  private readonly minimumDeflateSize: number;

  /** Where a message is compressed. */
  private readonly messageBuffer = new Buffer();
  private writerClosed = false;
  private messageDeflater: MessageDeflater | null = null;
  private readonly maskKey = new Uint8Array(4);

  constructor(options: {
    isClient: boolean;
    sink: BufferedSink;
    random: Random;
    perMessageDeflate: boolean;
    noContextTakeover: boolean;
    minimumDeflateSize: number;
  }) {
    this.isClient = options.isClient;
    this.sink = options.sink;
    this.random = options.random;
    this.perMessageDeflate = options.perMessageDeflate;
    this.noContextTakeover = options.noContextTakeover;
    this.minimumDeflateSize = options.minimumDeflateSize;
  }

  writePing(payload: ByteString): Awaitable<void> {
    return this.writeControlFrame(OPCODE_CONTROL_PING, payload, true);
  }

  writePong(payload: ByteString, flush = true): Awaitable<void> {
    return this.writeControlFrame(OPCODE_CONTROL_PONG, payload, flush);
  }

  /** With code 0 and no reason, the frame is empty. */
  writeClose(code: number, reason: ByteString | null): Awaitable<void> {
    const payload = new Buffer();
    if (code !== 0) WebSocketProtocol.validateCloseCode(code);
    if (code !== 0 || reason !== null) payload.writeShort(code).write(reason ?? ByteString.EMPTY);
    try {
      return this.writeControlFrame(OPCODE_CONTROL_CLOSE, payload.readByteString(), true);
    } finally {
      this.writerClosed = true;
    }
  }

  private writeControlFrame(opcode: number, payload: ByteString, flush: boolean): Awaitable<void> {
    if (this.writerClosed) throw new IOException('closed');
    if (payload.size > PAYLOAD_BYTE_MAX) {
      throw new IllegalArgumentException(`Payload size must be less than or equal to ${PAYLOAD_BYTE_MAX}`);
    }
    return this.writeFrame(B0_FLAG_FIN | opcode, payload, flush);
  }

  writeMessageFrame(formatOpcode: number, data: ByteString, flush = true): Awaitable<void> {
    if (this.writerClosed) throw new IOException('closed');
    const b0 = B0_FLAG_FIN | formatOpcode;
    if (!this.perMessageDeflate || data.size < this.minimumDeflateSize) return this.writeFrame(b0, data, flush);

    const { messageBuffer } = this;
    messageBuffer.write(data);
    this.messageDeflater ??= new MessageDeflater(this.noContextTakeover);
    return andThen(this.messageDeflater.deflate(messageBuffer), () =>
      this.writeFrame(b0 | B0_FLAG_RSV1, messageBuffer.readByteString(), flush),
    );
  }

  private writeFrame(b0: number, payload: ByteString, flush: boolean): Awaitable<void> {
    const { buffer } = this.sink;
    const { size } = payload;
    const flags = (b0 << 8) | (this.isClient ? B1_FLAG_MASK : 0);
    if (size <= PAYLOAD_BYTE_MAX) buffer.writeShort(flags | size);
    else if (size <= PAYLOAD_SHORT_MAX) buffer.writeShort(flags | PAYLOAD_SHORT).writeShort(size);
    else buffer.writeShort(flags | PAYLOAD_LONG).writeLong(size);

    if (this.isClient) this.writeMasked(buffer, payload);
    else buffer.write(payload);
    if (flush) return this.sink.flush();
  }

  private writeMasked(buffer: Buffer, payload: ByteString): void {
    const { maskKey } = this;
    const { size } = payload;
    this.random.nextBytes(maskKey);
    buffer.writeBytes(maskKey, 0, 4);
    if (size > PAYLOAD_BYTE_MAX) {
      const masked = NodeBuffer.allocUnsafe(size);
      payload.copyInto(0, masked, 0, size);
      WebSocketProtocol.toggleMask(masked, maskKey);
      buffer.adopt(masked);
    } else if (size > 0) {
      // A short payload is masked on its way into the buffer, with no array in between.
      const bytes = payload.internalArray();
      buffer.writableSegment(size);
      buffer.writeInPlace((data, at) => {
        for (let i = 0; i < size; i++) data[at + i] = bytes[i] ^ maskKey[i & 3];
        return size;
      });
    }
  }

  async close(): Promise<void> {
    if (this.messageDeflater !== null) await closeQuietly(this.messageDeflater);
    await closeQuietly(this.sink);
  }
}
