import type { Awaitable } from '../node/Awaitable';
import { Digester } from '../node/Digester';
import type { Buffer } from './Buffer';
import { ByteString } from './ByteString';
import { ForwardingSink } from './ForwardingSink';
import { requireSink, type Sink } from './Sink';

/** Hashes the bytes on their way to another sink. */
export class HashingSink extends ForwardingSink {
  private readonly digester: Digester;

  /** @internal */
  constructor(sink: Sink, digester: Digester) {
    super(sink);
    requireSink(sink);
    this.digester = digester;
  }

  override write(source: Buffer, byteCount: number): Awaitable<void> {
    this.digester.updateFrom(source, 0, byteCount);
    return super.write(source, byteCount);
  }

  /** The hash of what was written since this was last read: reading it starts a new one. */
  get hash(): ByteString {
    return new ByteString(this.digester.digest());
  }

  static md5(sink: Sink): HashingSink {
    return new HashingSink(sink, Digester.hash('md5'));
  }

  static sha1(sink: Sink): HashingSink {
    return new HashingSink(sink, Digester.hash('sha1'));
  }

  static sha256(sink: Sink): HashingSink {
    return new HashingSink(sink, Digester.hash('sha256'));
  }

  static sha512(sink: Sink): HashingSink {
    return new HashingSink(sink, Digester.hash('sha512'));
  }

  static hmacSha1(sink: Sink, key: ByteString): HashingSink {
    return new HashingSink(sink, Digester.hmac('sha1', key));
  }

  static hmacSha256(sink: Sink, key: ByteString): HashingSink {
    return new HashingSink(sink, Digester.hmac('sha256', key));
  }

  static hmacSha512(sink: Sink, key: ByteString): HashingSink {
    return new HashingSink(sink, Digester.hmac('sha512', key));
  }
}
