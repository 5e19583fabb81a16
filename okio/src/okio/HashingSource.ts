import { andThen, type Awaitable } from '../node/Awaitable';
import { Digester } from '../node/Digester';
import type { Buffer } from './Buffer';
import { ByteString } from './ByteString';
import { ForwardingSource } from './ForwardingSource';
import { requireSource, type Source } from './Source';

/** Hashes the bytes that are read from another source. */
export class HashingSource extends ForwardingSource {
  private readonly digester: Digester;

  /** @internal */
  constructor(source: Source, digester: Digester) {
    super(source);
    requireSource(source);
    this.digester = digester;
  }

  override read(sink: Buffer, byteCount: number): Awaitable<number> {
    return andThen(super.read(sink, byteCount), (count) => {
      if (count !== -1) this.digester.updateFrom(sink, sink.size - count, count);
      return count;
    });
  }

  /** The hash of the bytes supplied since this was last read: reading it starts a new one. */
  get hash(): ByteString {
    return new ByteString(this.digester.digest());
  }

  static md5(source: Source): HashingSource {
    return new HashingSource(source, Digester.hash('md5'));
  }

  static sha1(source: Source): HashingSource {
    return new HashingSource(source, Digester.hash('sha1'));
  }

  static sha256(source: Source): HashingSource {
    return new HashingSource(source, Digester.hash('sha256'));
  }

  static sha512(source: Source): HashingSource {
    return new HashingSource(source, Digester.hash('sha512'));
  }

  static hmacSha1(source: Source, key: ByteString): HashingSource {
    return new HashingSource(source, Digester.hmac('sha1', key));
  }

  static hmacSha256(source: Source, key: ByteString): HashingSource {
    return new HashingSource(source, Digester.hmac('sha256', key));
  }

  static hmacSha512(source: Source, key: ByteString): HashingSource {
    return new HashingSource(source, Digester.hmac('sha512', key));
  }
}
