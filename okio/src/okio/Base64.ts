import { NodeBuffer } from '../node/bytes';

/** Reads either alphabet and skips whitespace. Returns null where Node's decoder would guess. */
export function decodeBase64ToArray(string: string): NodeBuffer | null {
  let limit = string.length;
  while (limit > 0 && '=\n\r \t'.includes(string[limit - 1])) limit--;
  const digits = string.slice(0, limit).replace(/[\n\r \t]+/g, '');
  if (digits.length % 4 === 1 || /[^\w+/-]/.test(digits)) return null;
  return NodeBuffer.from(digits, 'base64');
}

export function encodeBase64(data: NodeBuffer, includePadding: boolean, alphabet: 'base64' | 'base64url'): string {
  const digits = data.toString(alphabet);
  return includePadding
    ? digits.padEnd(Math.ceil(data.length / 3) * 4, '=')
    : digits.slice(0, Math.ceil((data.length * 4) / 3));
}
