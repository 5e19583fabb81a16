import type { Hash, Hmac } from 'node:crypto';
import { IllegalArgumentException, IllegalStateException } from '../java/exceptions';
import type { Buffer } from '../okio/Buffer';
import type { ByteString } from '../okio/ByteString';
import { INSPECT, wrongType } from './arguments';
import { viewOf } from './bytes';
import { nodeCrypto } from './lazy';

/** A hash or HMAC of `node:crypto`, or a function that makes one each time that hashing starts over. */
export type HashFunction = Hash | Hmac | (() => Hash | Hmac);

/** Like the JDK's `MessageDigest` and `Mac`, and unlike Node's hashes, this starts over after each result. */
export class Digester {
  private current: Hash | Hmac | null;
  private readonly create: () => Hash | Hmac;

  constructor(hash: HashFunction) {
    if (typeof hash === 'function') {
      this.create = hash;
      this.current = hash();
    } else {
      if (typeof hash?.digest !== 'function') throw wrongType('hash', 'a Hash, an Hmac or a function', hash);
      const initial = 'copy' in hash ? hash.copy() : null;
      this.create = () => {
        if (initial !== null) return initial.copy();
        throw new IllegalStateException('an Hmac yields one result: pass a function that creates it');
      };
      this.current = hash;
    }
  }

  static hash(algorithm: string): Digester {
    return new Digester(() => nodeCrypto().createHash(algorithm));
  }

  static hmac(algorithm: string, key: ByteString): Digester {
    if (typeof key?.internalArray !== 'function') throw wrongType('key', 'a ByteString', key);
    if (key.size === 0) throw new IllegalArgumentException('Empty key');
    return new Digester(() => nodeCrypto().createHmac(algorithm, key.internalArray()));
  }

  update(data: Uint8Array): this {
    (this.current ??= this.create()).update(data);
    return this;
  }

  updateFrom(buffer: Buffer, offset: number, byteCount: number): this {
    buffer.forEachRange(offset, byteCount, (data, start, end) => this.update(viewOf(data, start, end)));
    return this;
  }

  digest(): Uint8Array {
    const hash = this.current ?? this.create();
    this.current = null;
    return hash.digest();
  }

  [INSPECT](): string {
    return 'Digester';
  }
}
