import {
  type Awaitable,
  Buffer,
  type Closeable,
  IllegalArgumentException,
  Inflater,
  InflaterSource,
  ProtocolException,
} from '@okhttp-ts/okio';
import { eagerly, type Steps, wait } from '@okhttp-ts/okio/internal';

const OCTETS_TO_ADD_BEFORE_INFLATION = 0x0000ffff;

export class MessageInflater implements Closeable {
  private readonly deflatedBytes = new Buffer();
  private inflater: Inflater | null = null;
  private inflaterSource: InflaterSource | null = null;

  constructor(
    private readonly noContextTakeover: boolean,
    private readonly maxMessageSize = Infinity,
  ) {}

  /** Replaces the compressed message in `buffer` with its content (RFC 7692, 7.2.2). */
  inflate(buffer: Buffer): Awaitable<void> {
    return eagerly(this.inflateSteps(buffer));
  }

  private *inflateSteps(buffer: Buffer): Steps<void> {
    const { deflatedBytes, maxMessageSize } = this;
    if (deflatedBytes.size !== 0) throw new IllegalArgumentException('Failed requirement.');
    const inflater = (this.inflater ??= new Inflater(true));
    const inflaterSource = (this.inflaterSource ??= new InflaterSource(deflatedBytes, inflater));
    if (this.noContextTakeover) inflater.reset();

    deflatedBytes.writeAll(buffer);
    deflatedBytes.writeInt(OCTETS_TO_ADD_BEFORE_INFLATION);

    // The stream outlives the message, so the message ends where its input does.
    do {
      yield* wait(inflaterSource.readOrInflate(buffer, maxMessageSize - buffer.size + 1));
      if (buffer.size > maxMessageSize) throw messageTooLarge(maxMessageSize);
    } while (deflatedBytes.size > 0 && !inflater.finished());

    // The sender ended the stream. What follows that is not part of the next message.
    if (deflatedBytes.size > 0) {
      deflatedBytes.clear();
      yield* wait(this.close());
    }
  }

  close(): Awaitable<void> {
    const source = this.inflaterSource;
    this.inflaterSource = this.inflater = null;
    return source?.close();
  }
}

export function messageTooLarge(maxMessageSize: number): ProtocolException {
  return new ProtocolException(`Message is larger than maxWebSocketMessageSize (${maxMessageSize} bytes)`);
}
