import { NodeBuffer } from '../../node/bytes';

/** Decodes text that arrives in pieces. */
export interface CharsetDecoder {
  /** Decodes what it can. A character that is cut short waits for the next call, unless this is the `last`. */
  decode(bytes: Uint8Array, last: boolean): string;
}

/** What a charset does. As on the JVM, bad bytes decode to U+FFFD and a character that is missing encodes to `?`. */
export interface Codec {
  /** Null if the charset can only be decoded. */
  readonly encode: ((string: string) => Uint8Array) | null;
  newDecoder(): CharsetDecoder;
}

export const REPLACEMENT = 0xfffd;

/** Decodes the front of `bytes`, or all of them if they are the `last`, and says how many it used. */
export type DecodeStep = (bytes: Uint8Array, last: boolean) => [text: string, byteCount: number];

/** A decoder that offers `step` its leftovers again with the next bytes. */
export function carryingDecoder(step: DecodeStep): CharsetDecoder {
  let carried: Uint8Array | null = null;
  return {
    decode(bytes, last) {
      if (carried !== null) bytes = NodeBuffer.concat([carried, bytes]);
      const [text, byteCount] = step(bytes, last);
      carried = byteCount < bytes.length ? Uint8Array.from(bytes.subarray(byteCount)) : null;
      return text;
    },
  };
}

/** Builds a string of at most `capacity` UTF-16 units. */
export class TextBuilder {
  private readonly data: NodeBuffer;
  private size = 0;

  constructor(capacity: number) {
    this.data = NodeBuffer.allocUnsafe(capacity * 2);
  }

  append(codePoint: number): void {
    if (codePoint > 0xffff) {
      this.append(0xd7c0 + (codePoint >> 10));
      codePoint = 0xdc00 | (codePoint & 0x3ff);
    }
    this.data[this.size++] = codePoint;
    this.data[this.size++] = codePoint >> 8;
  }

  toString(): string {
    return this.data.toString('utf16le', 0, this.size);
  }
}
