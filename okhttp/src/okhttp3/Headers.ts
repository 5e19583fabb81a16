import { IllegalArgumentException, IndexOutOfBoundsException } from '@okhttp-ts/okio';
import { INSPECT, requireString, wrongType } from '@okhttp-ts/okio/internal';
import { types } from 'node:util';
import { CaseInsensitiveMap, CaseInsensitiveSet } from './internal/caseInsensitive';
import { listEquals } from './internal/equality';
import {
  commonHeadersGet,
  headersCheckName,
  headersCheckSingleLine,
  headersCheckValue,
} from './internal/HeadersCommon';
import { toHttpDateOrNull, toHttpDateString } from './internal/http/DateFormatting';
import { equalsIgnoreCase, trim } from './internal/strings';
import { isSensitiveHeader } from './internal/UtilCommon';

/**
 * The header fields of a message, immutable and in order. Names keep their case but match without
 * it, a name may repeat, and a value is never split at its commas.
 */
export class Headers implements Iterable<[string, string]> {
  /** @internal Takes the array without copying or checking it. */
  constructor(/** @internal */ readonly namesAndValues: readonly string[]) {}

  /** The last value of `name`. */
  get(name: string): string | null {
    return commonHeadersGet(this.namesAndValues, name);
  }

  /** Null if the header is absent or is not an HTTP date. */
  getDate(name: string): Date | null {
    const value = this.get(name);
    return value === null ? null : toHttpDateOrNull(value);
  }

  /** The number of lines, counting a repeated name each time. */
  get size(): number {
    return this.namesAndValues.length >> 1;
  }

  name(index: number): string {
    return this.field('name', index, 0);
  }

  value(index: number): string {
    return this.field('value', index, 1);
  }

  private field(kind: string, index: number, offset: number): string {
    if (Number.isInteger(index) && index >= 0 && index < this.size) return this.namesAndValues[index * 2 + offset];
    throw new IndexOutOfBoundsException(`${kind}[${index}]`);
  }

  /** The distinct names, sorted, each in its first spelling. `has` ignores case. */
  names(): ReadonlySet<string> {
    const spellings = new Map<string, string>();
    for (const [name] of [...this].reverse()) spellings.set(name.toLowerCase(), name);
    return new CaseInsensitiveSet([...spellings.keys()].sort().map((key) => spellings.get(key)!));
  }

  /** Every value of `name`, in order. */
  values(name: string): readonly string[] {
    requireString('name', name);
    const all = this.namesAndValues;
    const result: string[] = [];
    for (let i = 0; i < all.length; i += 2) {
      if (equalsIgnoreCase(name, all[i])) result.push(all[i + 1]);
    }
    return Object.freeze(result);
  }

  /** The size of these headers in HTTP/1.1. */
  byteCount(): number {
    return this.namesAndValues.reduce((sum, it) => sum + it.length + 2, 0);
  }

  *[Symbol.iterator](): Iterator<[string, string]> {
    const all = this.namesAndValues;
    for (let i = 0; i < all.length; i += 2) yield [all[i], all[i + 1]];
  }

  newBuilder(): Headers.Builder {
    const result = new Headers.Builder();
    result.namesAndValues = this.namesAndValues.slice();
    return result;
  }

  /** Order and case both count. */
  equals(other: unknown): boolean {
    return other instanceof Headers && listEquals(this.namesAndValues, other.namesAndValues);
  }

  /** One line for each header, with credentials and cookies redacted. */
  toString(): string {
    return [...this].map(([name, value]) => `${name}: ${isSensitiveHeader(name) ? '██' : value}\n`).join('');
  }

  /** @internal */
  [INSPECT](): string {
    return `Headers {${this.size === 0 ? '' : '\n'}${this.toString().replace(/^(?=.)/gm, '  ')}}`;
  }

  /** The values by lower-case name, sorted by name. `get` and `has` ignore case. */
  toMultimap(): ReadonlyMap<string, readonly string[]> {
    const result = new CaseInsensitiveMap([...this.names()].map((name) => [name.toLowerCase(), [] as string[]]));
    for (const [name, value] of this) result.get(name)!.push(value);
    return result;
  }

  static readonly EMPTY: Headers = new Headers([]);

  /** Takes alternating names and values, or an object, a map or any other source of pairs. */
  static of(...namesAndValues: string[]): Headers;
  static of(headers: Headers.Like): Headers;
  static of(...args: (string | Headers.Like)[]): Headers {
    const [first] = args;
    if (args.length === 1 && typeof first === 'object' && first !== null) {
      if (first instanceof Headers) return first;
      args = (Symbol.iterator in first ? [...first] : Object.entries(first)).flatMap(([name, value]) => [name, value]);
    }
    if (args.length % 2 !== 0) throw new IllegalArgumentException('Expected alternating header names and values');

    const all = args.map((it, i) => {
      if (typeof it !== 'string')
        throw wrongType(i % 2 === 0 ? 'name' : `the value of ${String(args[i - 1])}`, 'a string', it);
      return trim(it);
    });
    for (let i = 0; i < all.length; i += 2) {
      headersCheckName(all[i]);
      headersCheckValue(all[i + 1], all[i]);
    }
    return new Headers(all);
  }
}

export namespace Headers {
  /** What may be given in place of `Headers`. */
  export type Like = Headers | Readonly<Record<string, string>> | Iterable<readonly [string, string]>;

  export class Builder {
    /** @internal */
    namesAndValues: string[] = [];

    /** @internal Adds a line from a peer or the cache, or a name and a value, unchecked. */
    addLenient(lineOrName: string, value?: string): this {
      if (value !== undefined) {
        this.namesAndValues.push(lineOrName, trim(value));
        return this;
      }
      const colon = lineOrName.indexOf(':', 1);
      if (colon !== -1) this.namesAndValues.push(lineOrName.slice(0, colon), trim(lineOrName, colon + 1));
      else this.namesAndValues.push('', trim(lineOrName, lineOrName.startsWith(':') ? 1 : 0));
      return this;
    }

    /** Adds a header, given as a `Name: value` line or as a name and a value. */
    add(line: string): this;
    add(name: string, value: string | Date): this;
    add(name: string, ...rest: (string | Date)[]): this {
      if (rest.length === 0) {
        requireString('line', name);
        const colon = name.indexOf(':');
        if (colon === -1) throw new IllegalArgumentException(`Unexpected header: ${name}`);
        return this.add(trim(name, 0, colon), name.slice(colon + 1));
      }
      return this.addLenient(name, checked(name, rest[0]));
    }

    /** Allows a value outside ASCII, which is sent as UTF-8. A line break is still refused. */
    addUnsafeNonAscii(name: string, value: string): this {
      headersCheckName(name);
      requireString('value', value);
      headersCheckSingleLine(trim(value), name);
      return this.addLenient(name, value);
    }

    addAll(headers: Headers.Like): this {
      if (typeof headers !== 'object' || headers === null) throw wrongType('headers', 'Headers or an object', headers);
      for (const [name, value] of Headers.of(headers)) this.addLenient(name, value);
      return this;
    }

    removeAll(name: string): this {
      if (this.get(name) === null) return this;
      this.namesAndValues = this.namesAndValues.filter((_, i, all) => !equalsIgnoreCase(name, all[i & ~1]));
      return this;
    }

    /** Replaces every value of `name`. */
    set(name: string, value: string | Date): this {
      const text = checked(name, value);
      return this.removeAll(name).addLenient(name, text);
    }

    get(name: string): string | null {
      return commonHeadersGet(this.namesAndValues, name);
    }

    build(): Headers {
      return new Headers(this.namesAndValues.slice());
    }

    /** @internal */
    [INSPECT](): string {
      return this.build()[INSPECT]().replace('Headers', 'Headers.Builder');
    }
  }
}

function checked(name: string, value: string | Date): string {
  const text = typeof value !== 'string' && types.isDate(value) ? toHttpDateString(value) : value;
  headersCheckName(name);
  headersCheckValue(text, name);
  return text;
}
