import { IllegalArgumentException } from '../java/exceptions';
import { requireString } from '../node/arguments';
import { NodeBuffer } from '../node/bytes';
import { checkWhole } from './Util';

/** Facts about text in UTF-8, without encoding it. */
export const Utf8 = {
  /** The number of bytes that `writeUtf8` produces for the same arguments. */
  size(string: string, beginIndex = 0, endIndex?: number): number {
    return NodeBuffer.byteLength(wellFormed(stringRange(string, beginIndex, endIndex)));
  },
};

export const REPLACEMENT_CODE_POINT = 0xfffd;

export function isIsoControl(codePoint: number): boolean {
  return codePoint <= 0x1f || (codePoint >= 0x7f && codePoint <= 0x9f);
}

export function stringRange(string: string, beginIndex: number, endIndex: number | undefined): string {
  requireString('string', string);
  endIndex ??= string.length;
  if (beginIndex === 0 && endIndex === string.length) return string;
  checkWhole('beginIndex', beginIndex);
  checkWhole('endIndex', endIndex);
  if (beginIndex < 0) throw new IllegalArgumentException(`beginIndex < 0: ${beginIndex}`);
  if (endIndex < beginIndex) throw new IllegalArgumentException(`endIndex < beginIndex: ${endIndex} < ${beginIndex}`);
  if (endIndex > string.length) {
    throw new IllegalArgumentException(`endIndex > string.length: ${endIndex} > ${string.length}`);
  }
  return string.slice(beginIndex, endIndex);
}

/** The JVM encodes a lone surrogate as `?`, where Node would use U+FFFD. */
export function wellFormed(string: string): string {
  return string.isWellFormed() ? string : string.replace(/\p{Surrogate}/gu, '?');
}

export function encodeUtf8(string: string): NodeBuffer {
  return NodeBuffer.from(wellFormed(string));
}

/** Decodes as the JVM does: like Node, except that an encoded surrogate becomes a single U+FFFD. */
export function decodeUtf8(data: NodeBuffer, start: number, end: number): string {
  const decoded = data.toString('utf8', start, end);
  if (!decoded.includes('\ufffd')) return decoded;

  let result = '';
  for (let i = start; i < end - 1; i++) {
    if (data[i] !== 0xed || (data[i + 1] & 0xe0) !== 0xa0) continue;
    result += data.toString('utf8', start, i) + '\ufffd';
    start = i + 2 < end && (data[i + 2] & 0xc0) === 0x80 ? i + 3 : i + 2;
    i = start - 1;
  }
  return result === '' ? decoded : result + data.toString('utf8', start, end);
}
