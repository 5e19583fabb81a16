import {
  type Awaitable,
  Buffer,
  ByteString,
  type Closeable,
  Deflater,
  DeflaterSink,
  IllegalArgumentException,
} from '@okhttp-ts/okio';
import { eagerly, type Steps, wait } from '@okhttp-ts/okio/internal';

const EMPTY_DEFLATE_BLOCK = ByteString.of(0x00, 0x00, 0x00, 0xff, 0xff);
const LAST_OCTETS_COUNT_TO_REMOVE_AFTER_DEFLATION = 4;

export class MessageDeflater implements Closeable {
  private readonly deflatedBytes = new Buffer();
  private readonly deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
  private readonly deflaterSink = new DeflaterSink(this.deflatedBytes, this.deflater);

  constructor(private readonly noContextTakeover: boolean) {}

  /** Replaces the message in `buffer` with its compressed form (RFC 7692, 7.2.1). */
  deflate(buffer: Buffer): Awaitable<void> {
    return eagerly(this.deflateSteps(buffer));
  }

  private *deflateSteps(buffer: Buffer): Steps<void> {
    const { deflatedBytes, deflaterSink } = this;
    if (deflatedBytes.size !== 0) throw new IllegalArgumentException('Failed requirement.');
    if (this.noContextTakeover) this.deflater.reset();

    yield* wait(deflaterSink.write(buffer, buffer.size));
    yield* wait(deflaterSink.flush());

    // A message ends with an empty block, less the four bytes that the reader puts back.
    if (deflatedBytes.rangeEquals(deflatedBytes.size - EMPTY_DEFLATE_BLOCK.size, EMPTY_DEFLATE_BLOCK)) {
      buffer.write(deflatedBytes, deflatedBytes.size - LAST_OCTETS_COUNT_TO_REMOVE_AFTER_DEFLATION);
      deflatedBytes.clear();
    } else {
      buffer.writeAll(deflatedBytes.writeByte(0x00));
    }
  }

  close(): Awaitable<void> {
    return this.deflaterSink.close();
  }
}
