import { ByteString } from '@okhttp-ts/okio';
import { decodeUtf8, encodeUtf8, NodeBuffer } from '@okhttp-ts/okio/internal';

/**
 * Bytes held as a string, one to each character. HPACK works on these: they are cheap to make,
 * compare and look up, and ASCII text is its own encoding.
 */
export type Octets = string;

export function isAscii(string: string): boolean {
  let bits = 0;
  for (let i = 0; i < string.length; i++) bits |= string.charCodeAt(i);
  return bits < 0x80;
}

/** Text is encoded as UTF-8. */
export function octetsOf(value: string | ByteString): Octets {
  if (typeof value !== 'string') return value.internalArray().toString('latin1');
  return isAscii(value) ? value : encodeUtf8(value).toString('latin1');
}

export function octetsToUtf8(octets: Octets): string {
  return isAscii(octets) ? octets : decodeUtf8(NodeBuffer.from(octets, 'latin1'), 0, octets.length);
}

export function octetsToByteString(octets: Octets): ByteString {
  return new ByteString(NodeBuffer.from(octets, 'latin1'));
}

/** Changes `A` to `Z` only. */
export function toAsciiLowercase(octets: Octets): Octets {
  for (let i = 0; i < octets.length; i++) {
    const c = octets.charCodeAt(i);
    if (c >= 0x41 && c <= 0x5a) return octets.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
  }
  return octets;
}
