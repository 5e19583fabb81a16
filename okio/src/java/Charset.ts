import { decodeUtf8, encodeUtf8 } from '../okio/Utf8';
import { asNodeBuffer, NodeBuffer } from '../node/bytes';

export class Charset {
  static readonly UTF_8 = new Charset('UTF-8', (bytes) => decodeUtf8(asNodeBuffer(bytes), 0, bytes.length), encodeUtf8);
  static readonly ISO_8859_1 = new Charset(
    'ISO-8859-1',
    (bytes) => asNodeBuffer(bytes).toString('latin1'),
    (string) => NodeBuffer.from(string.replace(/[^\0-\xff]/gu, '?'), 'latin1'),
  );

  private constructor(
    readonly name: string,
    readonly decode: (bytes: Uint8Array) => string,
    readonly encode: (string: string) => Uint8Array,
  ) {}

  toString(): string {
    return this.name;
  }
}
