import { TextDecoder } from 'node:util';
import { REPLACEMENT } from './Codec';

/**
 * A legacy charset as its difference from one of Node's decoders, which follow the web or ICU where
 * the JVM follows the national standard. A code is a character's bytes as a big-endian number.
 *
 * Lists are hexadecimal: `81 8d-90` is five values, and `a1-a3=ff61` maps three to U+FF61, U+FF62, U+FF63.
 */
export interface CodeTableSpec {
  /** The label of Node's decoder. */
  readonly label: string;
  /** The bytes that begin a longer code. A single-byte charset has none. */
  readonly leads?: string;
  /** Codes that the JVM maps otherwise, or, without `=`, not at all. */
  readonly patches?: string;
  /** Has a say after the patches and before Node. */
  readonly override?: (code: number, table: CodeTable) => number | undefined;
  /** Characters and their codes, where encoding is not the inverse of decoding with the lowest code preferred. */
  readonly encodes?: string;
  /** Codes that are decoded but never written. */
  readonly decodeOnly?: string;
  /** False if the JVM leaves out what Node maps to private-use characters. */
  readonly privateUse?: boolean;
}

/** Maps between codes and characters of the Basic Multilingual Plane, asking Node about each code once. */
export class CodeTable {
  private readonly decoder: TextDecoder;
  private readonly leads: ReadonlyMap<number, number>;
  private readonly chars: Map<number, number>;

  constructor(private readonly spec: CodeTableSpec) {
    this.decoder = new TextDecoder(spec.label, { ignoreBOM: true });
    this.leads = expand(spec.leads);
    this.chars = expand(spec.patches);
  }

  isLead(byte: number): boolean {
    return this.leads.has(byte);
  }

  /** Returns U+FFFD for a code that has no character. */
  charOf(code: number): number {
    if (code < 0x80) return code;
    let char = this.chars.get(code);
    if (char === undefined) this.chars.set(code, (char = this.spec.override?.(code, this) ?? this.askNode(code)));
    return char;
  }

  private askNode(code: number): number {
    if (code <= 0xff && this.leads.size > 0) return REPLACEMENT;
    // Unless it is streaming, some releases of Node decode windows-1252 as ISO-8859-1.
    const text = this.decoder.decode(Uint8Array.from(bytesOf(code)), { stream: true }) + this.decoder.decode();
    if (text.length !== 1 || (this.spec.privateUse === false && /\p{Co}/u.test(text))) return REPLACEMENT;
    return text.charCodeAt(0);
  }

  /** Maps each character to its code, given the codes that are longer than two bytes. */
  invert(longCodes: Iterable<number>): Map<number, number> {
    const result = expand(this.spec.encodes);
    const decodeOnly = expand(this.spec.decodeOnly);
    const add = (code: number): void => {
      const char = this.charOf(code);
      if (char !== REPLACEMENT && !result.has(char) && !decodeOnly.has(code)) result.set(char, code);
    };
    for (let byte = 0; byte <= 0xff; byte++) add(byte);
    for (const lead of this.leads.keys()) for (let trail = 0x40; trail < 0xff; trail++) add((lead << 8) | trail);
    for (const code of longCodes) add(code);
    return result;
  }
}

export function bytesOf(code: number): number[] {
  return code <= 0xff ? [code] : [...bytesOf(code >>> 8), code & 0xff];
}

function expand(list = ''): Map<number, number> {
  const result = new Map<number, number>();
  for (const [, from, to = from, target] of list.matchAll(/(\w+)(?:-(\w+))?(?:=(\w+))?/g)) {
    const first = parseInt(from, 16);
    for (let key = first; key <= parseInt(to, 16); key++) {
      result.set(key, target === undefined ? REPLACEMENT : parseInt(target, 16) + key - first);
    }
  }
  return result;
}
