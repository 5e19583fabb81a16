import { NumberFormatException } from '@okhttp-ts/okio';

/** Parses as strictly as the JVM: a sign, digits, and nothing else. */
export function parseInteger(text: string, radix: 10 | 16 = 10): number {
  const value = (radix === 10 ? /^[+-]?\d+$/ : /^[+-]?[\da-f]+$/i).test(text) ? parseInt(text, radix) : NaN;
  if (Number.isSafeInteger(value)) return value;
  throw new NumberFormatException(`For input string: "${text}"${radix === 10 ? '' : ` under radix ${radix}`}`);
}
