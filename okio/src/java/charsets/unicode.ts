import { asNodeBuffer, NodeBuffer } from '../../node/bytes';
import { decodeUtf8, encodeUtf8 } from '../../okio/Utf8';
import { carryingDecoder, type Codec, REPLACEMENT, TextBuilder } from './Codec';

const BOM = 0xfeff;

export interface UnicodeForm {
  /** The byte order to write, and to read unless a mark says otherwise. */
  readonly littleEndian: boolean;
  /** What a leading byte-order mark means: it sets the order, it is dropped if it agrees, or it is text. */
  readonly readBom: 'obey' | 'drop' | 'keep';
  readonly writeBom: boolean;
}

export const utf8: Codec = {
  encode: encodeUtf8,
  newDecoder: () =>
    carryingDecoder((bytes, last) => {
      const end = last ? bytes.length : endOfWholeUtf8(bytes);
      return [decodeUtf8(asNodeBuffer(bytes), 0, end), end];
    }),
};

function endOfWholeUtf8(bytes: Uint8Array): number {
  for (let count = 1; count <= 3 && count <= bytes.length; count++) {
    const byte = bytes[bytes.length - count];
    if ((byte & 0xc0) === 0x80) continue;
    // A first byte has as many leading ones as its sequence has bytes.
    return Math.clz32(~byte << 24) > count ? bytes.length - count : bytes.length;
  }
  return bytes.length;
}

export function utf16(form: UnicodeForm): Codec {
  return {
    encode(string) {
      const bytes = NodeBuffer.from(withBom(string, form), 'utf16le');
      return form.littleEndian ? bytes : bytes.swap16();
    },
    newDecoder: () =>
      unitDecoder(form, 2, (unitAt, pos, limit, text) => {
        const unit = unitAt(pos);
        if (unit < 0xd800 || unit > 0xdbff) {
          text.append(isSurrogate(unit) ? REPLACEMENT : unit);
          return 2;
        }
        if (pos + 4 > limit) return 0;
        // The JVM drops the unit after a high surrogate, even if that is no low surrogate.
        const low = unitAt(pos + 2);
        text.append(low >> 10 === 0x37 ? 0x10000 + ((unit & 0x3ff) << 10) + (low & 0x3ff) : REPLACEMENT);
        return 4;
      }),
  };
}

export function utf32(form: UnicodeForm): Codec {
  return {
    encode(string) {
      const bytes = NodeBuffer.alloc((string.length + 1) * 4);
      let size = 0;
      for (const char of withBom(string, form)) size = bytes.writeUInt32BE(char.codePointAt(0)!, size);
      return form.littleEndian ? bytes.subarray(0, size).swap32() : bytes.subarray(0, size);
    },
    newDecoder: () =>
      unitDecoder(form, 4, (unitAt, pos, _limit, text) => {
        const unit = unitAt(pos);
        text.append(unit > 0x10ffff ? REPLACEMENT : unit);
        return 4;
      }),
  };
}

function withBom(string: string, form: UnicodeForm): string {
  return (form.writeBom && string !== '' ? '\ufeff' : '') + string.toWellFormed();
}

function isSurrogate(unit: number): boolean {
  return unit >= 0xd800 && unit <= 0xdfff;
}

/** Appends the character at `pos`, and returns its size in bytes, or 0 if it is cut short. */
type ReadCharacter = (unitAt: (pos: number) => number, pos: number, limit: number, text: TextBuilder) => number;

function unitDecoder(form: UnicodeForm, width: 2 | 4, read: ReadCharacter): ReturnType<Codec['newDecoder']> {
  let { littleEndian } = form;
  let expectBom = form.readBom !== 'keep';

  return carryingDecoder((bytes, last) => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const unitAt = (pos: number, little = littleEndian): number =>
      width === 2 ? view.getUint16(pos, little) : view.getUint32(pos, little);

    let pos = 0;
    if (expectBom && bytes.length >= width) {
      expectBom = false;
      if (form.readBom === 'obey' && unitAt(0, !littleEndian) === BOM) littleEndian = !littleEndian;
      if (unitAt(0) === BOM) pos = width;
    }

    const text = new TextBuilder((bytes.length >> 1) + 1);
    while (pos + width <= bytes.length) {
      const size = read(unitAt, pos, bytes.length, text);
      if (size === 0) break;
      pos += size;
    }
    if (last && pos < bytes.length) text.append(REPLACEMENT);
    return [text.toString(), last ? bytes.length : pos];
  });
}
