import { IllegalArgumentException, ProtocolException } from '@okhttp-ts/okio';
import { DerAdapter } from './DerAdapter';
import { DerHeader } from './DerHeader';
import type { DerReader } from './DerReader';
import type { DerWriter } from './DerWriter';

/** Reads and writes a value's content, without its header. */
export interface Codec<T> {
  decode(reader: DerReader): T;
  encode(writer: DerWriter, value: T): void;
}

/** The adapter of a type that always has the same tag. */
export class BasicDerAdapter<T> extends DerAdapter<T> {
  constructor(
    private readonly name: string,
    readonly tagClass: number,
    readonly tag: number,
    private readonly codec: Codec<T>,
    readonly isOptional = false,
    /** What an absent value stands for. It is never written. */
    readonly defaultValue: T | null = null,
    private readonly typeHint = false,
  ) {
    super();
    if (tagClass < 0 || tag < 0) throw new IllegalArgumentException('Failed requirement.');
  }

  matches(header: DerHeader): boolean {
    return header.tagClass === this.tagClass && header.tag === this.tag;
  }

  read(reader: DerReader): T {
    const header = reader.peekHeader();
    if (header === null || !this.matches(header)) {
      if (this.isOptional) return this.defaultValue as T;
      throw new ProtocolException(`expected ${this} but was ${header} at ${reader}`);
    }
    const result = reader.read(this.name, () => this.codec.decode(reader));
    if (this.typeHint) reader.typeHint = result;
    return result;
  }

  write(writer: DerWriter, value: T): void {
    if (this.typeHint) writer.typeHint = value;
    if (this.isOptional && sameValue(value, this.defaultValue)) return;
    writer.write(this.name, this.tagClass, this.tag, () => this.codec.encode(writer, value));
  }

  /** The same content under another tag: ASN.1's `IMPLICIT`. */
  withTag(tag: number, tagClass: number = DerHeader.TAG_CLASS_CONTEXT_SPECIFIC): BasicDerAdapter<T> {
    return new BasicDerAdapter(this.name, tagClass, tag, this.codec, this.isOptional, this.defaultValue, this.typeHint);
  }

  optional(): BasicDerAdapter<T | null>;
  optional(defaultValue: T): BasicDerAdapter<T>;
  optional(defaultValue: T | null = null): BasicDerAdapter<T | null> {
    return new BasicDerAdapter(this.name, this.tagClass, this.tag, this.codec, true, defaultValue, this.typeHint);
  }

  /** Makes the value known to the later members of its sequence. See `Adapters.usingTypeHint`. */
  asTypeHint(): BasicDerAdapter<T> {
    return new BasicDerAdapter(
      this.name,
      this.tagClass,
      this.tag,
      this.codec,
      this.isOptional,
      this.defaultValue,
      true,
    );
  }

  override toString(): string {
    return `${this.name} [${this.tagClass}/${this.tag}]`;
  }
}

/** Wraps the whole value, header and all, in another tag: ASN.1's `EXPLICIT`. */
export function withExplicitBox<T>(
  adapter: DerAdapter<T>,
  tag: number,
  tagClass: number = DerHeader.TAG_CLASS_CONTEXT_SPECIFIC,
  forceConstructed: boolean | null = null,
): BasicDerAdapter<T> {
  return new BasicDerAdapter('EXPLICIT', tagClass, tag, {
    decode: (reader) => adapter.read(reader),
    encode(writer, value) {
      adapter.write(writer, value);
      writer.constructed = forceConstructed ?? writer.constructed;
    },
  });
}

export function asSequenceOf<T>(adapter: DerAdapter<T>, name = 'SEQUENCE OF', tag = 16): BasicDerAdapter<readonly T[]> {
  return new BasicDerAdapter<readonly T[]>(name, DerHeader.TAG_CLASS_UNIVERSAL, tag, {
    decode(reader) {
      const result: T[] = [];
      while (reader.hasNext()) result.push(adapter.read(reader));
      return result;
    },
    encode(writer, values) {
      for (const value of values) adapter.write(writer, value);
      writer.constructed = true; // Even when empty.
    },
  });
}

export function asSetOf<T>(adapter: DerAdapter<T>): BasicDerAdapter<readonly T[]> {
  return asSequenceOf(adapter, 'SET OF', 17);
}

function sameValue(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((it, i) => sameValue(it, b[i]));
  return a === b || (a as { equals?(other: unknown): boolean } | null)?.equals?.(b) === true;
}
