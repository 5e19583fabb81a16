import { Buffer, type ByteString } from '@okhttp-ts/okio';
import type { DerHeader } from './DerHeader';
import { DerReader } from './DerReader';
import { DerWriter } from './DerWriter';

/**
 * Encodes and decodes one ASN.1 type.
 *
 * Upstream's `withExplicitBox`, `asSequenceOf` and `asSetOf` are functions beside `BasicDerAdapter`:
 * they construct that subclass, which this file cannot import.
 */
export abstract class DerAdapter<T> {
  /** True if this can decode the value that starts with `header`. */
  abstract matches(header: DerHeader): boolean;

  abstract read(reader: DerReader): T;

  fromDer(byteString: ByteString): T {
    const buffer = new Buffer();
    buffer.write(byteString);
    return this.read(new DerReader(buffer));
  }

  abstract write(writer: DerWriter, value: T): void;

  toDer(value: T): ByteString {
    const buffer = new Buffer();
    this.write(new DerWriter(buffer), value);
    return buffer.readByteString();
  }
}

/** An adapter made of three functions. */
export function derAdapter<T>(methods: Pick<DerAdapter<T>, 'matches' | 'read' | 'write'>): DerAdapter<T> {
  return new (class extends DerAdapter<T> {
    matches = methods.matches;
    read = methods.read;
    write = methods.write;
  })();
}
