// Just enough DER to find the parts of a certificate that Node's X509Certificate does not expose.
import { CertificateParsingException } from './exceptions';

export interface Element {
  /** The whole identifier byte: class, constructed bit and number. */
  readonly tag: number;
  readonly content: Buffer;
  /** The content with its tag and length. */
  readonly encoded: Buffer;
}

/** Reads the element that `bytes` starts with. */
export function element(bytes: Buffer): Element {
  const tag = bytes[0];
  let length = bytes[1];
  let start = 2;
  if (length > 0x80 && length <= 0x84 && bytes.length >= (start += length - 0x80))
    length = bytes.readUIntBE(2, start - 2);
  else if (length >= 0x80) length = Infinity;
  if ((tag & 0x1f) === 0x1f || !(start + length <= bytes.length))
    throw new CertificateParsingException('malformed DER');
  return { tag, content: bytes.subarray(start, start + length), encoded: bytes.subarray(0, start + length) };
}

export function children(parent: Element | undefined): Element[] {
  if (parent === undefined || (parent.tag & 0x20) === 0) throw new CertificateParsingException('malformed DER');
  const result: Element[] = [];
  for (let rest = parent.content; rest.length > 0; rest = rest.subarray(result.at(-1)!.encoded.length)) {
    result.push(element(rest));
  }
  return result;
}

export function objectIdentifier({ content }: Element): string {
  const arcs: bigint[] = [];
  let arc = 0n;
  for (const byte of content) {
    arc = (arc << 7n) | BigInt(byte & 0x7f);
    if (byte >= 0x80) continue;
    // The first number holds two arcs.
    if (arcs.length > 0) arcs.push(arc);
    else if (arc < 80n) arcs.push(arc / 40n, arc % 40n);
    else arcs.push(2n, arc - 80n);
    arc = 0n;
  }
  return arcs.join('.');
}

/** A UTCTime or GeneralizedTime, in milliseconds since 1970. */
export function time({ tag, content }: Element): number {
  let text = content.toString('latin1');
  if (tag === 0x17) text = (text < '50' ? '20' : '19') + text;
  const parts = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)Z$/.exec(text);
  const result = parts === null ? NaN : Date.parse(`${parts.slice(1, 4).join('-')}T${parts.slice(4).join(':')}Z`);
  if (Number.isNaN(result)) throw new CertificateParsingException(`malformed time: ${text}`);
  return result;
}
