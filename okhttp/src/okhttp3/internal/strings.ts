// The string operations of Kotlin's standard library whose results differ from JavaScript's.

export function equalsIgnoreCase(a: string, b: string | null): boolean {
  if (b === null || a.length !== b.length) return false;
  if (a === b) return true;
  for (let i = 0; i < a.length; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    if (x === y) continue;
    if ((x | y) >= 0x80) {
      if (foldCase(a[i]) !== foldCase(b[i])) return false;
    } else if ((x ^ y) !== 0x20 || (x | 0x20) < 0x61 || (x | 0x20) > 0x7a) {
      return false;
    }
  }
  return true;
}

/** The JVM maps one character to one, where JavaScript may give several: ß to SS, İ to i and a dot. */
function foldCase(char: string): string {
  const upper = char.toUpperCase();
  return (upper.length === 1 ? upper : char).toLowerCase()[0];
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

/**
 * Reads an optional sign and decimal digits of any script. Returns null for anything else, and for
 * what does not fit in 64 bits. The result is the nearest number.
 */
export function toLongOrNull(string: string): number | null {
  const negative = string[0] === '-';
  const start = negative || string[0] === '+' ? 1 : 0;
  if (start === string.length) return null;

  // Two halves keep the range check exact.
  let high = 0;
  let low = 0;
  for (let i = start; i < string.length; i++) {
    const digit = decimalDigit(string.charCodeAt(i));
    if (digit === -1) return null;
    low = low * 10 + digit;
    high = high * 10 + Math.floor(low / 1e9);
    low %= 1e9;
  }
  if (high > 9_223_372_036 || (high === 9_223_372_036 && low > (negative ? 854_775_808 : 854_775_807))) return null;
  const magnitude = high * 1e9 + low;
  return negative ? 0 - magnitude : magnitude;
}

function decimalDigit(c: number): number {
  if (c < 0x80) return c >= 0x30 && c <= 0x39 ? c - 0x30 : -1;
  // Unicode gives each script's digits consecutive codes, from zero up.
  let value = -1;
  while (/\p{Nd}/u.test(String.fromCharCode(c - value - 1))) value++;
  return value;
}

export function listToString(list: readonly unknown[]): string {
  return `[${list.map(String).join(', ')}]`;
}
