import { Buffer, type ByteString, IllegalArgumentException } from '@okhttp-ts/okio';
import type { BitString } from './BitString';

/** Encodes ASN.1 in its distinguished encoding (X.690). */
export class DerWriter {
  /** A length precedes its content, so each open value collects in a buffer of its own. */
  private readonly stack: Buffer[];
  private readonly typeHintStack: unknown[] = [];
  private readonly path: string[] = [];
  /** Whether the value being written holds further values. Writing one sets it. */
  constructed = false;

  constructor(sink: Buffer) {
    this.stack = [sink];
  }

  /** An earlier member of the current sequence, which decides the type of a later one. */
  get typeHint(): unknown {
    return this.typeHintStack.at(-1) ?? null;
  }

  set typeHint(value: unknown) {
    this.typeHintStack[this.typeHintStack.length - 1] = value;
  }

  /** Writes a value whose content comes from `block`. */
  write(name: string, tagClass: number, tag: number, block: (content: Buffer) => void): void {
    const content = new Buffer();
    this.stack.push(content);
    this.path.push(name);
    this.constructed = false;
    try {
      block(content);
    } finally {
      this.stack.pop();
      this.path.pop();
    }

    const sink = this.sink();
    sink.writeByte(tagClass | (this.constructed ? 0x20 : 0) | Math.min(tag, 0x1f));
    if (tag >= 0x1f) this.writeVariableLengthLong(BigInt(tag));
    this.constructed = true;

    const length = digits(BigInt(content.size), 8n);
    if (content.size >= 0x80) sink.writeByte(0x80 | length.length);
    for (const byte of length) sink.writeByte(byte);
    sink.writeAll(content);
  }

  /** Runs `block` with a type hint of its own. */
  withTypeHint<T>(block: () => T): T {
    this.typeHintStack.push(null);
    try {
      return block();
    } finally {
      this.typeHintStack.pop();
    }
  }

  private sink(): Buffer {
    return this.stack.at(-1)!;
  }

  writeBoolean(b: boolean): void {
    this.sink().writeByte(b ? 0xff : 0);
  }

  /** Two's complement, in as few bytes as hold the sign. */
  writeBigInteger(value: bigint): void {
    let bits = 8;
    while (BigInt.asIntN(bits, value) !== value) bits += 8;
    while (bits > 0) this.sink().writeByte(Number((value >> BigInt((bits -= 8))) & 0xffn));
  }

  writeLong(v: bigint): void {
    this.writeBigInteger(BigInt.asIntN(64, v));
  }

  writeBitString(bitString: BitString): void {
    this.sink().writeByte(bitString.unusedBitsCount).write(bitString.byteString);
  }

  writeOctetString(byteString: ByteString): void {
    this.sink().write(byteString);
  }

  writeUtf8(value: string): void {
    this.sink().writeUtf8(value);
  }

  writeObjectIdentifier(s: string): void {
    const [first, second, ...rest] = arcs(s, 2);
    for (const arc of [first * 40n + second, ...rest]) this.writeVariableLengthLong(arc);
  }

  writeRelativeObjectIdentifier(s: string): void {
    for (const arc of arcs(s, 1)) this.writeVariableLengthLong(arc);
  }

  private writeVariableLengthLong(v: bigint): void {
    digits(v, 7n).forEach((digit, i, all) => this.sink().writeByte(i < all.length - 1 ? 0x80 | digit : digit));
  }

  toString(): string {
    return this.path.join(' / ');
  }
}

/** `value` in digits of `bits` bits, the most significant first. Zero has one digit. */
function digits(value: bigint, bits: bigint): number[] {
  const last = Number(BigInt.asUintN(Number(bits), value));
  return value >> bits === 0n ? [last] : [...digits(value >> bits, bits), last];
}

function arcs(identifier: string, minimum: number): bigint[] {
  const parts = identifier.split('.');
  if (parts.length < minimum || !parts.every((it) => /^\d+$/.test(it))) {
    throw new IllegalArgumentException(`malformed object identifier: ${identifier}`);
  }
  return parts.map(BigInt);
}
