import { Charset } from '@okhttp-ts/okio';
import { decodeUtf8, encodeUtf8, hexDigitValue } from '@okhttp-ts/okio/internal';

const HEX_DIGITS = '0123456789ABCDEF';

/** For each ASCII code, 1 if it must be percent-encoded. Controls always must. */
export type EncodeSet = Uint8Array;

function encodeSetOf(characters: string): EncodeSet {
  const result = new Uint8Array(0x80).fill(1, 0, 0x20).fill(1, 0x7f);
  for (let i = 0; i < characters.length; i++) result[characters.charCodeAt(i)] = 1;
  return result;
}

export const USERNAME_ENCODE_SET = encodeSetOf(' "\':;<=>@[]^`{}|/\\?#');
export const PASSWORD_ENCODE_SET = USERNAME_ENCODE_SET;
export const PATH_SEGMENT_ENCODE_SET = encodeSetOf(' "<>^`{}|/\\?#');
export const PATH_SEGMENT_ENCODE_SET_URI = encodeSetOf('[]');
export const QUERY_ENCODE_SET = encodeSetOf(' "\'<>#');
export const QUERY_COMPONENT_REENCODE_SET = encodeSetOf(' "\'<>#&=');
export const QUERY_COMPONENT_ENCODE_SET = encodeSetOf(' !"#$&\'(),/:;<=>?@[]\\^`{|}~');
export const QUERY_COMPONENT_ENCODE_SET_URI = encodeSetOf('\\^`{|}');
export const FORM_ENCODE_SET = encodeSetOf(' !"#$&\'()+,/:;<=>?@[\\]^`{|}~');
export const FRAGMENT_ENCODE_SET = encodeSetOf('');
export const FRAGMENT_ENCODE_SET_URI = encodeSetOf(' "#<>\\^`{|}');

export interface CanonicalizeOptions {
  /** `%` starts an escape, and tabs and line breaks are dropped. */
  readonly alreadyEncoded?: boolean;
  /** With `alreadyEncoded`, a `%` that starts no valid escape is encoded. */
  readonly strict?: boolean;
  /** `+` reads as a space, so a plus sign has to be encoded. */
  readonly plusIsSpace?: boolean;
  /** Characters beyond ASCII stay as they are. */
  readonly unicodeAllowed?: boolean;
  /** UTF-8 unless given. */
  readonly charset?: Charset | null;
}

const SPACE = 0x20;
const PERCENT = 0x25;
const PLUS = 0x2b;

/** Percent-encodes what `encodeSet` and `options` call for, and nothing else. */
export function canonicalize(input: string, encodeSet: EncodeSet, options: CanonicalizeOptions = {}): string {
  const { alreadyEncoded, strict, plusIsSpace, unicodeAllowed } = options;
  const charset = options.charset ?? Charset.UTF_8;
  let result = '';
  let copied = 0;

  for (let i = 0; i < input.length; i++) {
    const c = input.charCodeAt(i);
    if (c === PLUS && plusIsSpace) {
      if (alreadyEncoded) continue;
    } else if (c === PERCENT) {
      if (alreadyEncoded && (!strict || isPercentEncoded(input, i))) continue;
    } else if (c < 0x80 ? encodeSet[c] === 0 : unicodeAllowed) {
      continue;
    }

    const start = i;
    result += input.slice(copied, start);
    if (input.codePointAt(i)! > 0xffff) i++;
    copied = i + 1;

    if (alreadyEncoded && (c === 0x09 || c === 0x0a || c === 0x0c || c === 0x0d)) continue;
    if (c === SPACE && encodeSet === FORM_ENCODE_SET) {
      result += '+';
    } else if (c < 0x80 && (charset === Charset.UTF_8 || (c === PLUS && plusIsSpace))) {
      result += escapeByte(c);
    } else {
      for (const byte of charset.encode(input.slice(start, copied))) result += escapeByte(byte);
    }
  }

  if (copied === 0) return input;
  // Upstream builds a changed string in UTF-8, where half a surrogate pair turns into '?'.
  if (unicodeAllowed && !input.isWellFormed()) return canonicalize(encodeUtf8(input).toString(), encodeSet, options);
  return result + input.slice(copied);
}

function escapeByte(byte: number): string {
  return `%${HEX_DIGITS[byte >> 4]}${HEX_DIGITS[byte & 0xf]}`;
}

/** Decodes escapes as UTF-8. A `%` that starts no valid escape stays. */
export function percentDecode(encoded: string, plusIsSpace = false): string {
  if (!encoded.includes('%') && !(plusIsSpace && encoded.includes('+'))) return encoded;

  const bytes = encodeUtf8(encoded);
  let size = 0;
  for (let i = 0; i < bytes.length; i++) {
    let byte = bytes[i];
    if (byte === PERCENT && i + 2 < bytes.length) {
      const high = hexDigitValue(bytes[i + 1]);
      const low = hexDigitValue(bytes[i + 2]);
      if (high !== -1 && low !== -1) {
        byte = (high << 4) | low;
        i += 2;
      }
    } else if (byte === PLUS && plusIsSpace) {
      byte = SPACE;
    }
    bytes[size++] = byte;
  }
  return decodeUtf8(bytes, 0, size);
}

function isPercentEncoded(input: string, pos: number): boolean {
  return (
    pos + 2 < input.length &&
    hexDigitValue(input.charCodeAt(pos + 1)) !== -1 &&
    hexDigitValue(input.charCodeAt(pos + 2)) !== -1
  );
}
