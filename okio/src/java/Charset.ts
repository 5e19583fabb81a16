import { INSPECT, requireString, wrongType } from '../node/arguments';
import { asNodeBuffer, isUint8Array, NodeBuffer } from '../node/bytes';
import type { CharsetDecoder, Codec } from './charsets/Codec';
import { utf8, utf16, utf32 } from './charsets/unicode';
import { IllegalArgumentException } from './exceptions';

const latin1: Codec = {
  encode: (string) => NodeBuffer.from(string.replace(/[^\0-\xff]/gu, '?'), 'latin1'),
  newDecoder: () => ({ decode: (bytes) => asNodeBuffer(bytes).toString('latin1') }),
};

const ascii: Codec = {
  encode: (string) => NodeBuffer.from(string.replace(/[^\0-\x7f]/gu, '?'), 'latin1'),
  newDecoder: () => ({
    decode: (bytes) =>
      asNodeBuffer(bytes)
        .toString('latin1')
        .replace(/[^\0-\x7f]/g, '\ufffd'),
  }),
};

export class Charset {
  static readonly UTF_8 = new Charset('UTF-8', utf8);
  static readonly ISO_8859_1 = new Charset('ISO-8859-1', latin1);
  static readonly US_ASCII = new Charset('US-ASCII', ascii);
  static readonly UTF_16 = new Charset('UTF-16', utf16({ littleEndian: false, readBom: 'obey', writeBom: true }));
  static readonly UTF_16BE = new Charset('UTF-16BE', utf16({ littleEndian: false, readBom: 'keep', writeBom: false }));
  static readonly UTF_16LE = new Charset('UTF-16LE', utf16({ littleEndian: true, readBom: 'keep', writeBom: false }));
  static readonly UTF_32 = new Charset('UTF-32', utf32({ littleEndian: false, readBom: 'obey', writeBom: false }));
  static readonly UTF_32BE = new Charset('UTF-32BE', utf32({ littleEndian: false, readBom: 'drop', writeBom: false }));
  static readonly UTF_32LE = new Charset('UTF-32LE', utf32({ littleEndian: true, readBom: 'drop', writeBom: false }));

  private constructor(
    readonly name: string,
    private readonly codec: Codec,
  ) {}

  static isSupported(name: string): boolean {
    return Object.values(Charset).some((it) => it.name === name.toUpperCase());
  }

  static forName(name: string): Charset {
    const result = Object.values(Charset).find((it) => it.name === name.toUpperCase());
    if (result === undefined) throw new IllegalArgumentException(name);
    return result;
  }

  encode(string: string): Uint8Array {
    requireString('string', string);
    return this.codec.encode!(string);
  }

  decode(bytes: Uint8Array): string {
    if (!isUint8Array(bytes)) throw wrongType('bytes', 'a Uint8Array', bytes);
    return this.newDecoder().decode(bytes, true);
  }

  newDecoder(): CharsetDecoder {
    return this.codec.newDecoder();
  }

  toString(): string {
    return this.name;
  }

  /** @internal */
  [INSPECT](): string {
    return `Charset(${this.name})`;
  }
}
