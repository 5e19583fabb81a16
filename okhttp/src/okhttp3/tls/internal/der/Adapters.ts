// The adapters of ASN.1's built-in types, and the ways to combine them. Import it as a namespace.
import { ByteString, IllegalArgumentException, ProtocolException } from '@okhttp-ts/okio';
import { AnyValue } from './AnyValue';
import { BasicDerAdapter, type Codec } from './BasicDerAdapter';
import { BitString } from './BitString';
import { type DerAdapter, derAdapter } from './DerAdapter';
import { DerHeader } from './DerHeader';
import type { DerReader } from './DerReader';

function universal<T>(
  name: string,
  tag: number,
  decode: Codec<T>['decode'],
  encode: Codec<T>['encode'],
): BasicDerAdapter<T> {
  return new BasicDerAdapter(name, DerHeader.TAG_CLASS_UNIVERSAL, tag, { decode, encode });
}

function text<T = string>(
  name: string,
  tag: number,
  parse: (text: string) => T,
  format: (value: T) => string,
): BasicDerAdapter<T> {
  return universal(
    name,
    tag,
    (reader) => parse(reader.readUtf8String()),
    (writer, value) => writer.writeUtf8(format(value)),
  );
}

export const BOOLEAN = universal(
  'BOOLEAN',
  1,
  (reader) => reader.readBoolean(),
  (writer, value) => writer.writeBoolean(value),
);
export const INTEGER_AS_LONG = universal(
  'INTEGER',
  2,
  (reader) => reader.readLong(),
  (writer, value) => writer.writeLong(value),
);
export const INTEGER_AS_BIG_INTEGER = universal(
  'INTEGER',
  2,
  (reader) => reader.readBigInteger(),
  (writer, value) => writer.writeBigInteger(value),
);
export const BIT_STRING = universal(
  'BIT STRING',
  3,
  (reader) => reader.readBitString(),
  (writer, value) => writer.writeBitString(value),
);
export const OCTET_STRING = universal(
  'OCTET STRING',
  4,
  (reader) => reader.readOctetString(),
  (writer, value) => writer.writeOctetString(value),
);
export const NULL = universal(
  'NULL',
  5,
  () => null,
  () => undefined,
);
export const OBJECT_IDENTIFIER = universal(
  'OBJECT IDENTIFIER',
  6,
  (reader) => reader.readObjectIdentifier(),
  (writer, value) => writer.writeObjectIdentifier(value),
);
export const UTF8_STRING = text('UTF8', 12, String, String);
export const PRINTABLE_STRING = text('PRINTABLE STRING', 19, String, String);
export const IA5_STRING = text('IA5 STRING', 22, String, String);

/** Milliseconds since 1970, written to the second with a year from 1950 to 2049. */
export const UTC_TIME = text('UTC TIME', 23, parseUtcTime, formatUtcTime);

export function parseUtcTime(string: string): number {
  return parseTime(`${string < '50' ? '20' : '19'}${string}`, `Failed to parse UTCTime ${string}`);
}

export function formatUtcTime(date: number): string {
  return formatGeneralizedTime(date).slice(2);
}

/** Milliseconds since 1970, written to the second. */
export const GENERALIZED_TIME = text('GENERALIZED TIME', 24, parseGeneralizedTime, formatGeneralizedTime);

export const ANY_VALUE: DerAdapter<AnyValue> = derAdapter({
  matches: () => true,
  read: (reader) =>
    reader.read('ANY', (it) => new AnyValue(it.tagClass, it.tag, it.constructed, it.length, reader.readUnknown())),
  write(writer, value) {
    writer.write('ANY', value.tagClass, value.tag, () => {
      writer.writeOctetString(value.bytes);
      writer.constructed = value.constructed;
    });
  },
});

export function parseGeneralizedTime(string: string): number {
  return parseTime(string, `Failed to parse GeneralizedTime ${string}`);
}

export function formatGeneralizedTime(date: number): string {
  return new Date(date).toISOString().replace(/[-:T]|\.\d+/g, '');
}

function parseTime(string: string, failure: string): number {
  const iso = string.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)Z$/, '$1-$2-$3T$4:$5:$6Z');
  const result = iso === string ? NaN : Date.parse(iso);
  if (Number.isNaN(result)) throw new ProtocolException(failure);
  return result;
}

/** An object whose properties are encoded in the order of `members`. `construct` may give it a class. */
export function sequence<F extends object, T extends F = F>(
  name: string,
  members: { readonly [K in keyof F]: DerAdapter<F[K]> },
  construct: (fields: F) => T = (fields) => fields as T,
): BasicDerAdapter<T> {
  const keys = Object.keys(members) as (keyof F)[];
  return universal<T>(
    name,
    16,
    (reader) =>
      reader.withTypeHint(() => {
        const fields = {} as F;
        for (const key of keys) fields[key] = members[key].read(reader);
        if (reader.hasNext()) throw new ProtocolException(`unexpected ${reader.peekHeader()} at ${reader}`);
        return construct(fields);
      }),
    (writer, value) =>
      writer.withTypeHint(() => {
        for (const key of keys) members[key].write(writer, value[key]);
        writer.constructed = true; // Even when every member is left out.
      }),
  );
}

/** A value, with the adapter that was chosen for it. */
export type Choice = readonly [adapter: DerAdapter<unknown>, value: unknown];

export function choice(...choices: DerAdapter<unknown>[]): DerAdapter<Choice> {
  return derAdapter<Choice>({
    matches: () => true,
    read(reader) {
      const header = requireHeader(reader);
      const adapter = choices.find((it) => it.matches(header));
      if (adapter === undefined)
        throw new ProtocolException(`expected a matching choice but was ${header} at ${reader}`);
      return [adapter, adapter.read(reader)];
    },
    write: (writer, [adapter, value]) => adapter.write(writer, value),
  });
}

/** A value whose type depends on an earlier member of its sequence. If `chooser` knows none, the value stays encoded. */
export function usingTypeHint(chooser: (typeHint: unknown) => DerAdapter<unknown> | null): DerAdapter<unknown> {
  return derAdapter<unknown>({
    matches: () => true,
    write(writer, value) {
      const adapter = chooser(writer.typeHint);
      if (adapter === null) writer.writeOctetString(value as ByteString);
      else adapter.write(writer, value);
    },
    read(reader) {
      const adapter = chooser(reader.typeHint);
      return adapter === null ? reader.readUnknown() : adapter.read(reader);
    },
  });
}

/** An adapter, and which values to write with it. Null means that it only reads. */
export type AnyChoice = readonly [writes: ((value: unknown) => boolean) | null, adapter: DerAdapter<unknown>];

const defaultAnyChoices: readonly AnyChoice[] = [
  [(it) => typeof it === 'boolean', BOOLEAN],
  [(it) => typeof it === 'bigint', INTEGER_AS_BIG_INTEGER],
  [(it) => it instanceof BitString, BIT_STRING],
  [(it) => it instanceof ByteString, OCTET_STRING],
  [(it) => it === null, NULL],
  [null, OBJECT_IDENTIFIER],
  [null, UTF8_STRING],
  [(it) => typeof it === 'string', PRINTABLE_STRING],
  [null, IA5_STRING],
  [null, UTC_TIME],
  [(it) => typeof it === 'number', GENERALIZED_TIME],
  [(it) => it instanceof AnyValue, ANY_VALUE],
];

/** Chooses by tag when it reads, and by the value's type when it writes. */
export function any(
  choices = defaultAnyChoices,
  isOptional = false,
  optionalValue: unknown = null,
): DerAdapter<unknown> {
  return derAdapter<unknown>({
    matches: () => true,
    write(writer, value) {
      if (isOptional && value === optionalValue) return;
      const adapter = choices.find(([writes]) => writes?.(value))?.[1];
      if (adapter === undefined) throw new IllegalArgumentException(`unexpected value at ${writer}`);
      adapter.write(writer, value);
    },
    read(reader) {
      if (isOptional && !reader.hasNext()) return optionalValue;
      const header = requireHeader(reader);
      const adapter = choices.find(([, it]) => it.matches(header))?.[1];
      if (adapter === undefined) throw new ProtocolException(`expected any but was ${header} at ${reader}`);
      return adapter.read(reader);
    },
  });
}

function requireHeader(reader: DerReader): DerHeader {
  const header = reader.peekHeader();
  if (header === null) throw new ProtocolException(`expected a value at ${reader}`);
  return header;
}
