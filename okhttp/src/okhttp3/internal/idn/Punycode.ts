const PREFIX = 'xn--';

// The parameters of RFC 3492, section 5.
const BASE = 36;
const TMIN = 1;
const TMAX = 26;
const SKEW = 38;
const DAMP = 700;
const INITIAL_BIAS = 72;
const INITIAL_N = 0x80;

const DIGITS = 'abcdefghijklmnopqrstuvwxyz0123456789';
const MAX_INT = 0x7fffffff;

/** RFC 3492, applied to each label of a domain name. Both directions return null for what they cannot convert. */
export const Punycode = {
  encode(string: string): string | null {
    return mapLabels(string, encodeLabel);
  },

  decode(string: string): string | null {
    return mapLabels(string, decodeLabel);
  },
};

function mapLabels(string: string, convert: (label: string) => string | null): string | null {
  const labels = string.split('.').map(convert);
  return labels.includes(null) ? null : labels.join('.');
}

function encodeLabel(label: string): string | null {
  if (!requiresEncode(label)) return label;

  const input = codePoints(label);
  const basic = input.filter((c) => c < INITIAL_N);
  let result = PREFIX + fromCodePoints(basic) + (basic.length > 0 ? '-' : '');

  let n = INITIAL_N;
  let delta = 0;
  let bias = INITIAL_BIAS;
  let handled = basic.length;
  for (const next of new Set(input.filter((c) => c >= INITIAL_N).sort((a, b) => a - b))) {
    delta += (next - n) * (handled + 1);
    for (const c of input) {
      if (c < next) delta++;
      if (delta > MAX_INT) return null;
      if (c !== next) continue;

      let q = delta;
      for (let k = BASE; q >= threshold(k, bias); k += BASE) {
        const t = threshold(k, bias);
        result += DIGITS[t + ((q - t) % (BASE - t))];
        q = Math.floor((q - t) / (BASE - t));
      }
      result += DIGITS[q];
      bias = adapt(delta, handled + 1, handled === basic.length);
      delta = 0;
      handled++;
    }
    delta++;
    n = next + 1;
  }
  return result;
}

function decodeLabel(label: string): string | null {
  if (!/^xn--/i.test(label)) return label;
  const encoded = label.slice(PREFIX.length);
  if (/[^a-zA-Z0-9-]/.test(encoded)) return null;

  const delimiter = encoded.lastIndexOf('-');
  const output = codePoints(encoded.slice(0, Math.max(delimiter, 0)));
  const digits = encoded.slice(delimiter + 1).toLowerCase();

  let n = INITIAL_N;
  let i = 0;
  let bias = INITIAL_BIAS;
  for (let pos = 0; pos < digits.length;) {
    const previous = i;
    for (let k = BASE, weight = 1; ; k += BASE) {
      if (pos === digits.length) return null;
      const digit = DIGITS.indexOf(digits[pos++]);
      i += digit * weight;
      if (i > MAX_INT) return null;
      const t = threshold(k, bias);
      if (digit < t) break;
      weight *= BASE - t;
      if (weight > MAX_INT) return null;
    }

    const count = output.length + 1;
    bias = adapt(i - previous, count, previous === 0);
    n += Math.floor(i / count);
    if (n > 0x10ffff) return null;
    i %= count;
    output.splice(i++, 0, n);
  }
  return fromCodePoints(output);
}

function threshold(k: number, bias: number): number {
  return Math.min(Math.max(k - bias, TMIN), TMAX);
}

function adapt(delta: number, numpoints: number, first: boolean): number {
  delta = Math.floor(delta / (first ? DAMP : 2));
  delta += Math.floor(delta / numpoints);
  let k = 0;
  for (; delta > ((BASE - TMIN) * TMAX) / 2; k += BASE) delta = Math.floor(delta / (BASE - TMIN));
  return k + Math.floor(((BASE - TMIN + 1) * delta) / (delta + SKEW));
}

function requiresEncode(label: string): boolean {
  return /[^\0-\x7f]/.test(label);
}

function codePoints(string: string): number[] {
  return Array.from(string, (char) => replaceSurrogate(char.codePointAt(0)!));
}

function fromCodePoints(values: readonly number[]): string {
  return values.map((c) => String.fromCodePoint(replaceSurrogate(c))).join('');
}

function replaceSurrogate(codePoint: number): number {
  return codePoint >= 0xd800 && codePoint <= 0xdfff ? 0x3f : codePoint;
}
