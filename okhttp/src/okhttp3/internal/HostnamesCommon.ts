import { Buffer } from '@okhttp-ts/okio';
import { hexDigitValue } from '@okhttp-ts/okio/internal';
import { IDNA_MAPPING_TABLE } from './idn/IdnaMappingTable';
import { Punycode } from './idn/Punycode';

const VERIFY_AS_IP_ADDRESS = /^(?:[0-9a-fA-F]*:[0-9a-fA-F:.]*|[\d.]+)$/;

/** True if `host` has the look of an IP address. It need not be a valid one. */
export function canParseAsIpAddress(host: string): boolean {
  return VERIFY_AS_IP_ADDRESS.test(host);
}

/** DNS allows 63 characters in a label and 253 in a name, which may end with a dot. */
export function containsInvalidLabelLengths(host: string): boolean {
  if (host.length === 0 || host.length > 253) return true;
  for (let start = 0; start < host.length;) {
    let end = host.indexOf('.', start);
    if (end === -1) end = host.length;
    if (end === start || end - start > 63) return true;
    start = end + 1;
  }
  return false;
}

/** True if `host` has a character that would be unsafe in a `Host` header. */
export function containsInvalidHostnameAsciiCodes(host: string): boolean {
  return /[^!-~]|[#%/:?@[\\\]]/.test(host);
}

/** Decodes an IPv6 address such as `1111:2222::8888` or `::ffff:10.0.0.1`. */
export function decodeIpv6(input: string, pos: number, limit: number): Uint8Array | null {
  const address = new Uint8Array(16);
  let size = 0;
  let gap = -1;
  let groupStart = -1;

  while (pos < limit) {
    if (size === 16) return null;

    if (pos + 2 <= limit && input.startsWith('::', pos)) {
      if (gap !== -1) return null;
      // The gap stands for one group at least.
      gap = size += 2;
      pos += 2;
      if (pos === limit) break;
    } else if (size !== 0) {
      if (input[pos] === '.') {
        // What was read as a group was the start of an IPv4 address.
        if (!decodeIpv4Suffix(input, groupStart, limit, address, size - 2)) return null;
        size += 2;
        break;
      }
      if (input[pos++] !== ':') return null;
    }

    let group = 0;
    for (groupStart = pos; pos < limit; pos++) {
      const digit = hexDigitValue(input.charCodeAt(pos));
      if (digit === -1) break;
      group = (group << 4) | digit;
    }
    if (pos === groupStart || pos - groupStart > 4 || size === 16) return null;
    address[size++] = group >> 8;
    address[size++] = group;
  }

  if (size === 16) return address;
  if (gap === -1) return null;
  const gapEnd = gap + 16 - size;
  return address.copyWithin(gapEnd, gap, size).fill(0, gap, gapEnd);
}

/** Decodes exactly four decimal bytes, without leading zeros, into `address`. */
export function decodeIpv4Suffix(
  input: string,
  pos: number,
  limit: number,
  address: Uint8Array,
  addressOffset: number,
): boolean {
  const parts = input.slice(pos, limit).split('.', 5);
  if (parts.length !== 4 || addressOffset + 4 > address.length) return false;
  if (!parts.every((part) => /^(?:0|[1-9]\d{0,2})$/.test(part) && Number(part) <= 255)) return false;
  address.set(parts.map(Number), addressOffset);
  return true;
}

/** Formats an IPv6 address as RFC 5952 asks: the first longest run of two or more zero groups is `::`. */
export function inet6AddressToAscii(address: Uint8Array): string {
  const groups: string[] = [];
  let run = 0;
  let longestRun = 1;
  let longestRunEnd = -1;
  for (let i = 0; i < 16; i += 2) {
    const group = (address[i] << 8) | address[i + 1];
    groups.push(group.toString(16));
    run = group === 0 ? run + 1 : 0;
    if (run > longestRun) {
      longestRun = run;
      longestRunEnd = groups.length;
    }
  }
  if (longestRunEnd === -1) return groups.join(':');
  return `${groups.slice(0, longestRunEnd - longestRun).join(':')}::${groups.slice(longestRunEnd).join(':')}`;
}

/** Unwraps an IPv4-mapped IPv6 address. */
export function canonicalizeInetAddress(address: Uint8Array): Uint8Array {
  return isMappedIpv4Address(address) ? address.slice(12) : address;
}

function isMappedIpv4Address(address: Uint8Array): boolean {
  return address.length === 16 && address.subarray(0, 12).every((byte, i) => byte === (i < 10 ? 0 : 0xff));
}

export function inet4AddressToAscii(address: Uint8Array): string {
  return address.join('.');
}

/** Returns `host` as lower-case ASCII, or as a canonical IP address without brackets. Null if it is invalid. */
export function toCanonicalHost(host: string): string | null {
  if (host.includes(':')) {
    const margin = host.startsWith('[') && host.endsWith(']') ? 1 : 0;
    const decoded = decodeIpv6(host, margin, host.length - margin);
    if (decoded === null) return null;
    const address = canonicalizeInetAddress(decoded);
    return address.length === 16 ? inet6AddressToAscii(address) : inet4AddressToAscii(address);
  }

  const result = idnToAscii(host);
  if (result === null || containsInvalidHostnameAsciiCodes(result) || containsInvalidLabelLengths(result)) return null;
  return result;
}

// Normalizing and Punycode take quadratic time, and neither shrinks this much text to a valid name.
const MAX_MAPPED_LENGTH = 4096;

/** Applies the mapping, normalization and Punycode steps of UTS #46. */
export function idnToAscii(host: string): string | null {
  // All that the table does to ASCII is lower its case.
  const mapped = /[^\0-\x7f]/.test(host) ? mapCodePoints(host) : host.toLowerCase();
  if (mapped === null || mapped.length > MAX_MAPPED_LENGTH) return null;

  const decoded = Punycode.decode(mapped.normalize('NFC'));
  if (decoded === null || decoded !== decoded.normalize('NFC')) return null;
  return Punycode.encode(decoded);
}

function mapCodePoints(host: string): string | null {
  const mapped = new Buffer();
  for (const char of host) {
    if (!IDNA_MAPPING_TABLE.map(char.codePointAt(0)!, mapped) || mapped.size > MAX_MAPPED_LENGTH) return null;
  }
  return mapped.readUtf8();
}
