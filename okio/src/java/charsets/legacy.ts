// The byte layouts of the legacy charsets. They decide how many bytes one U+FFFD stands for, as the JVM's do.
import { TextDecoder } from 'node:util';
import { NodeBuffer } from '../../node/bytes';
import { lazy } from '../../node/lazy';
import { carryingDecoder, type Codec, REPLACEMENT, TextBuilder } from './Codec';
import { bytesOf, CodeTable, type CodeTableSpec } from './CodeTable';

const QUESTION_MARK = 0x3f;

interface Layout {
  /** Appends the character that starts with the non-ASCII byte at `pos`. Returns its size, or 0 if it is cut short. */
  read(table: CodeTable, bytes: Uint8Array, pos: number, text: TextBuilder): number;
  /** The codes of three or four bytes. */
  longCodes?(): Iterable<number>;
  /** The code of a character that is not in the table. */
  otherCode?(codePoint: number): number;
}

function tableCodec(spec: CodeTableSpec, layout: Layout): Codec {
  const table = lazy(() => new CodeTable(spec));
  const codes = lazy(() => table().invert(layout.longCodes?.() ?? []));

  return {
    encode(string) {
      const result: number[] = [];
      for (const char of string) {
        const c = char.codePointAt(0)!;
        if (c < 0x80) result.push(c);
        else result.push(...bytesOf(codes().get(c) ?? layout.otherCode?.(c) ?? QUESTION_MARK));
      }
      return NodeBuffer.from(result);
    },
    newDecoder: () =>
      carryingDecoder((bytes, last) => {
        const text = new TextBuilder(bytes.length);
        let pos = 0;
        for (let size = 1; size > 0 && pos < bytes.length; pos += size) {
          size = 1;
          if (bytes[pos] < 0x80) text.append(bytes[pos]);
          else size = layout.read(table(), bytes, pos, text);
        }
        if (last && pos < bytes.length) text.append(REPLACEMENT);
        return [text.toString(), last ? bytes.length : pos];
      }),
  };
}

export function singleByte(label: string, patches?: string): Codec {
  return tableCodec(
    { label, patches },
    {
      read(table, bytes, pos, text) {
        text.append(table.charOf(bytes[pos]));
        return 1;
      },
    },
  );
}

/** After a bad pair, the second byte is read again if it could begin a character. */
export function doubleByte(spec: CodeTableSpec): Codec {
  return tableCodec(spec, {
    read(table, bytes, pos, text) {
      if (!table.isLead(bytes[pos])) {
        text.append(table.charOf(bytes[pos]));
        return 1;
      }
      if (pos + 2 > bytes.length) return 0;
      const trail = bytes[pos + 1];
      const char = table.charOf((bytes[pos] << 8) | trail);
      text.append(char);
      return char === REPLACEMENT && (table.isLead(trail) || table.charOf(trail) !== REPLACEMENT) ? 1 : 2;
    },
  });
}

/** Any byte beyond ASCII takes the next with it, or the next two if it is 8F. */
export function eucJp(spec: CodeTableSpec): Codec {
  return tableCodec(spec, {
    read(table, bytes, pos, text) {
      const size = bytes[pos] === 0x8f ? 3 : 2;
      if (pos + size > bytes.length) return 0;
      text.append(size === 3 || table.isLead(bytes[pos]) ? table.charOf(codeAt(bytes, pos, size)) : REPLACEMENT);
      return size;
    },
    *longCodes() {
      for (let code = 0x8fa1a1; code <= 0x8ffefe; code++) if ((code & 0xff) > 0xa0) yield code;
    },
  });
}

// GB18030's four-byte codes count upwards: first the rest of the Basic Multilingual Plane, later the other planes.
const GB18030_BMP_COUNT = 39_420;
const GB18030_SUPPLEMENTARY_OFFSET = 189_000 - 0x10000;
const GB18030_REPLACEMENT = 0x8431a437;

export function gb18030(spec: CodeTableSpec): Codec {
  const codeOf = (index: number): number =>
    0x81308130 +
    Math.floor(index / 12_600) * 0x1000000 +
    (Math.floor(index / 1260) % 10) * 0x10000 +
    (Math.floor(index / 10) % 126) * 0x100 +
    (index % 10);
  const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;

  return tableCodec(spec, {
    read(table, bytes, pos, text) {
      const emit = (codePoint: number, size: number): number => (text.append(codePoint), size);
      const [a, b, c, d] = [bytes[pos], bytes[pos + 1], bytes[pos + 2], bytes[pos + 3]];
      if (!table.isLead(a)) return emit(REPLACEMENT, 1);
      if (b === undefined) return 0;
      if (b < 0x30) return emit(REPLACEMENT, 1);
      if (!isDigit(b)) return emit(table.charOf((a << 8) | b), 2);
      if (d === undefined) return 0;
      if (!table.isLead(c)) return emit(REPLACEMENT, 3);
      if (!isDigit(d)) return emit(REPLACEMENT, 4);

      const index = (((a - 0x81) * 10 + b - 0x30) * 126 + c - 0x81) * 10 + d - 0x30;
      if (index < GB18030_BMP_COUNT) return emit(table.charOf(codeAt(bytes, pos, 4)), 4);
      const codePoint = index - GB18030_SUPPLEMENTARY_OFFSET;
      return emit(codePoint >= 0x10000 && codePoint <= 0x10ffff ? codePoint : REPLACEMENT, 4);
    },
    longCodes: () => Array.from({ length: GB18030_BMP_COUNT }, (_, index) => codeOf(index)),
    otherCode(codePoint) {
      if (codePoint === REPLACEMENT) return GB18030_REPLACEMENT;
      return codePoint > 0xffff ? codeOf(codePoint + GB18030_SUPPLEMENTARY_OFFSET) : QUESTION_MARK;
    },
  });
}

/** A charset that is left to Node entirely, which has no encoder for it. */
export function nodeDecoder(label: string): Codec {
  return {
    encode: null,
    newDecoder() {
      const decoder = new TextDecoder(label);
      return { decode: (bytes, last) => decoder.decode(bytes, { stream: !last }) };
    },
  };
}

function codeAt(bytes: Uint8Array, pos: number, size: number): number {
  return bytes.subarray(pos, pos + size).reduce((code, byte) => code * 0x100 + byte);
}
