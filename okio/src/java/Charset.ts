import { INSPECT, requireString, wrongType } from '../node/arguments';
import { isUint8Array } from '../node/bytes';
import { lazy } from '../node/lazy';
import type { CharsetDecoder, Codec } from './charsets/Codec';
import { CHARSETS, OTHER_JVM_CHARSETS } from './charsets/registry';
import { IllegalArgumentException, nameException, UnsupportedOperationException } from './exceptions';

/**
 * A character encoding, under the JVM's names and with its tables. As there, bytes that make no
 * sense decode to U+FFFD, and a character that the charset lacks encodes to `?`.
 */
export class Charset {
  private static readonly all = CHARSETS.map(([name, , codec]) => new Charset(name, lazy(codec)));

  private static readonly byName = lazy(() => {
    const result = new Map<string, Charset>();
    CHARSETS.forEach(([name, aliases], i) => {
      for (const key of `${name} ${aliases}`.toLowerCase().trim().split(' ')) result.set(key, Charset.all[i]);
    });
    return result;
  });

  static readonly UTF_8: Charset = Charset.canonical('UTF-8');
  static readonly ISO_8859_1: Charset = Charset.canonical('ISO-8859-1');
  static readonly US_ASCII: Charset = Charset.canonical('US-ASCII');
  /** Writes a byte-order mark and big-endian text. Reads either order. */
  static readonly UTF_16: Charset = Charset.canonical('UTF-16');
  static readonly UTF_16BE: Charset = Charset.canonical('UTF-16BE');
  static readonly UTF_16LE: Charset = Charset.canonical('UTF-16LE');
  /** Writes big-endian text without a byte-order mark. Reads either order. */
  static readonly UTF_32: Charset = Charset.canonical('UTF-32');
  static readonly UTF_32BE: Charset = Charset.canonical('UTF-32BE');
  static readonly UTF_32LE: Charset = Charset.canonical('UTF-32LE');

  private constructor(
    /** The canonical name, such as `windows-1252`. */
    readonly name: string,
    private readonly codec: () => Codec,
  ) {}

  private static canonical(name: string): Charset {
    return Charset.all.find((charset) => charset.name === name)!;
  }

  private static lookup(charsetName: string): Charset | undefined {
    requireString('charsetName', charsetName);
    // Lower-casing would turn the Kelvin sign into a k.
    return charsetName.includes('\u212a') ? undefined : Charset.byName().get(charsetName.toLowerCase());
  }

  /** True if `forName` knows this name. */
  static isSupported(charsetName: string): boolean {
    return Charset.lookup(charsetName) !== undefined;
  }

  /** Finds a charset by any of its names, in any case, or throws `UnsupportedCharsetException`. */
  static forName(charsetName: string): Charset {
    const result = Charset.lookup(charsetName);
    if (result === undefined) throw new UnsupportedCharsetException(charsetName);
    return result;
  }

  /** Every charset, by its canonical name. */
  static availableCharsets(): ReadonlyMap<string, Charset> {
    return new Map(Charset.all.map((charset) => [charset.name, charset]));
  }

  /** @internal True if the JVM may have a charset of this name, which is missing here. */
  static isJvmOnly(charsetName: string): boolean {
    return !Charset.isSupported(charsetName) && OTHER_JVM_CHARSETS.test(charsetName);
  }

  /** False for the few charsets that can only be decoded. */
  canEncode(): boolean {
    return this.codec().encode !== null;
  }

  encode(string: string): Uint8Array {
    requireString('string', string);
    const { encode } = this.codec();
    if (encode === null) throw new UnsupportedOperationException(`Cannot encode text as ${this.name}`);
    return encode(string);
  }

  decode(bytes: Uint8Array): string {
    if (!isUint8Array(bytes)) throw wrongType('bytes', 'a Uint8Array', bytes);
    return this.newDecoder().decode(bytes, true);
  }

  /** A decoder for one stream of text, which may be split anywhere. */
  newDecoder(): CharsetDecoder {
    return this.codec().newDecoder();
  }

  equals(other: unknown): boolean {
    return other === this;
  }

  toString(): string {
    return this.name;
  }

  /** @internal */
  [INSPECT](): string {
    return `Charset(${this.name})`;
  }
}

/** No charset has the name that is this exception's message. */
export class UnsupportedCharsetException extends IllegalArgumentException {
  static {
    nameException(this, 'java.nio.charset.UnsupportedCharsetException');
  }
}
