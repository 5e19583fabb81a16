// The string operations of Kotlin's standard library whose results differ from JavaScript's.

export function equalsIgnoreCase(a: string, b: string | null): boolean {
  if (b === null || a.length !== b.length) return false;
  if (a === b) return true;
  for (let i = 0; i < a.length; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    if (x === y) continue;
    if ((x | y) >= 0x80) {
      if (a[i].toUpperCase().toLowerCase() !== b[i].toUpperCase().toLowerCase()) return false;
    } else if ((x ^ y) !== 0x20 || (x | 0x20) < 0x61 || (x | 0x20) > 0x7a) {
      return false;
    }
  }
  return true;
}

function isWhitespace(c: number): boolean {
  if (c < 0x80) return c <= 0x20 && (c >= 0x1c || (c >= 0x09 && c <= 0x0d));
  return c !== 0xfeff && /\s/.test(String.fromCharCode(c));
}

/** Trims a range of `string` as Kotlin does: U+001C to U+001F count as space, and U+FEFF does not. */
export function trim(string: string, start = 0, end: number = string.length): string {
  while (start < end && isWhitespace(string.charCodeAt(start))) start++;
  while (start < end && isWhitespace(string.charCodeAt(end - 1))) end--;
  return string.slice(start, end);
}

/** A signed decimal that fits in 64 bits, or null. Beyond 2^53 the result is rounded. */
export function toLongOrNull(string: string): number | null {
  if (!/^[+-]?\d+$/.test(string)) return null;
  const value = Number(string);
  if (Math.abs(value) < 9e18) return value || 0;
  return Math.abs(value) < 1e19 && BigInt.asIntN(64, BigInt(string)) === BigInt(string) ? value : null;
}

export function listToString(list: readonly unknown[]): string {
  return `[${list.map(String).join(', ')}]`;
}
