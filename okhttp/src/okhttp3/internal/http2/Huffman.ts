import { type Buffer, type ByteString, IOException } from '@okhttp-ts/okio';
import { NodeBuffer } from '@okhttp-ts/okio/internal';
import { type Octets, octetsOf } from './Octets';

/**
 * The symbols of RFC 7541, appendix B, by the length of their codes. The code is canonical: counting
 * upwards through this table, shortest codes first, yields it.
 */
const SYMBOLS_BY_BIT_COUNT: Readonly<Record<number, Octets>> = {
  5: '012aceiost',
  6: ' %-./3456789=A_bdfghlmnpru',
  7: ':BCDEFGHIJKLMNOPQRSTUVWYjkqvwxyz',
  8: '&*,;XZ',
  10: '!"()?',
  11: "'+|",
  12: '#>',
  13: '\x00$@[]~',
  14: '^}',
  15: '<`{',
  19: '\\\xc3\xd0',
  20: '\x80\x82\x83\xa2\xb8\xc2\xe0\xe2',
  21: '\x99\xa1\xa7\xac\xb0\xb1\xb3\xd1\xd8\xd9\xe3\xe5\xe6',
  22: '\x81\x84\x85\x86\x88\x92\x9a\x9c\xa0\xa3\xa4\xa9\xaa\xad\xb2\xb5\xb9\xba\xbb\xbd\xbe\xc4\xc6\xe4\xe8\xe9',
  23: '\x01\x87\x89\x8a\x8b\x8c\x8d\x8f\x93\x95\x96\x97\x98\x9b\x9d\x9e\xa5\xa6\xa8\xae\xaf\xb4\xb6\xb7\xbc\xbf\xc5\xe7\xef',
  24: '\x09\x8e\x90\x91\x94\x9f\xab\xce\xd7\xe1\xec\xed',
  25: '\xc7\xcf\xea\xeb',
  26: '\xc0\xc1\xc8\xc9\xca\xcd\xd2\xd5\xda\xdb\xee\xf0\xf2\xf3\xff',
  27: '\xcb\xcc\xd3\xd4\xd6\xdd\xde\xdf\xf1\xf4\xf5\xf6\xf7\xf8\xfa\xfb\xfc\xfd\xfe',
  28: '\x02\x03\x04\x05\x06\x07\x08\x0b\x0c\x0e\x0f\x10\x11\x12\x13\x14\x15\x17\x18\x19\x1a\x1b\x1c\x1d\x1e\x1f\x7f\xdc\xf9',
  30: '\x0a\x0d\x16',
};

const CODES = new Int32Array(256);
const CODE_BIT_COUNTS = new Uint8Array(256);

/**
 * The decoding tree, flattened: 256 children to a node, the root first. A positive child is a leaf,
 * `bitCount << 8 | symbol`. A negative one is minus the offset of another node. Zero is end-of-string.
 */
const tree = new Int16Array(15 * 256);
let nodeCount = 1;

for (let bitCount = 1, code = 0; bitCount <= 30; bitCount++, code *= 2) {
  for (const symbol of SYMBOLS_BY_BIT_COUNT[bitCount] ?? '') addCode(symbol.charCodeAt(0), code++, bitCount);
}

const scratch = NodeBuffer.allocUnsafeSlow(4096);

/** HPACK's fixed Huffman code. */
export const Huffman = {
  encode(source: ByteString | Octets, sink: Buffer): void {
    const octets = typeof source === 'string' ? source : octetsOf(source);
    let accumulator = 0;
    let accumulatorBitCount = 0;

    for (let i = 0; i < octets.length; i++) {
      const symbol = octets.charCodeAt(i);
      // A long code goes in two steps, so that the accumulator stays within 32 bits.
      for (let left = CODE_BIT_COUNTS[symbol]; left > 0;) {
        const step = left > 16 ? 16 : left;
        left -= step;
        accumulator = (accumulator << step) | ((CODES[symbol] >> left) & ((1 << step) - 1));
        for (accumulatorBitCount += step; accumulatorBitCount >= 8;) {
          sink.writeByte(accumulator >> (accumulatorBitCount -= 8));
        }
      }
    }

    if (accumulatorBitCount > 0) {
      sink.writeByte((accumulator << (8 - accumulatorBitCount)) | (0xff >> accumulatorBitCount));
    }
  },

  encodedLength(bytes: ByteString | Octets): number {
    const octets = typeof bytes === 'string' ? bytes : octetsOf(bytes);
    let bitCount = 0;
    for (let i = 0; i < octets.length; i++) bitCount += CODE_BIT_COUNTS[octets.charCodeAt(i)];
    return Math.ceil(bitCount / 8);
  },

  /** Consumes `byteCount` bytes of `source`, and returns what they stand for. */
  decode(source: Buffer, byteCount: number): Octets {
    source.require(byteCount);
    // The shortest code has five bits.
    const out = byteCount * 8 <= scratch.length * 5 ? scratch : NodeBuffer.allocUnsafe(byteCount * 2);
    let length = 0;
    let node = 0;
    let accumulator = 0;
    let accumulatorBitCount = 0;

    while (byteCount > 0) {
      const { data, pos, limit } = source.head!;
      const count = Math.min(byteCount, limit - pos);
      for (let i = pos; i < pos + count; i++) {
        accumulator = (accumulator << 8) | data[i];
        for (accumulatorBitCount += 8; accumulatorBitCount >= 8;) {
          const child = childOf(node, accumulator >> (accumulatorBitCount - 8));
          if (child > 0) out[length++] = child;
          accumulatorBitCount -= child > 0 ? child >> 8 : 8;
          node = child > 0 ? 0 : -child;
        }
      }
      source.skip(count);
      byteCount -= count;
    }

    // The last few bits are short codes, then padding.
    for (; accumulatorBitCount > 0; node = 0) {
      const child = childOf(node, accumulator << (8 - accumulatorBitCount));
      if (child < 0 || child >> 8 > accumulatorBitCount) break;
      out[length++] = child;
      accumulatorBitCount -= child >> 8;
    }
    return out.toString('latin1', 0, length);
  },
};

function childOf(node: number, bits: number): number {
  const child = tree[node + (bits & 0xff)];
  if (child === 0) throw new IOException('COMPRESSION_ERROR: end-of-string symbol in a Huffman string');
  return child;
}

function addCode(symbol: number, code: number, codeBitCount: number): void {
  CODES[symbol] = code;
  CODE_BIT_COUNTS[symbol] = codeBitCount;

  let node = 0;
  let left = codeBitCount;
  for (; left > 8; left -= 8) node = -(tree[node + ((code >> (left - 8)) & 0xff)] ||= -256 * nodeCount++);
  const first = node + ((code << (8 - left)) & 0xff);
  tree.fill((left << 8) | symbol, first, first + (1 << (8 - left)));
}
