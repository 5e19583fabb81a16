import { type Buffer, type ByteString, ProtocolException } from '@okhttp-ts/okio';
import { BitString } from './BitString';
import { DerHeader } from './DerHeader';

const END_OF_DATA = new DerHeader(DerHeader.TAG_CLASS_UNIVERSAL, DerHeader.TAG_END_OF_CONTENTS, false, -1);

/** Decodes ASN.1 in its distinguished encoding (X.690). The input is in memory, so nothing waits. */
export class DerReader {
  private readonly totalSize: number;
  /** Where the current value ends, or -1 outside any. */
  private limit = -1;
  private readonly typeHintStack: unknown[] = [];
  /** The names of the enclosing values, for messages. */
  private readonly path: string[] = [];
  private constructed = false;
  private peekedHeader: DerHeader | null = null;

  constructor(private readonly source: Buffer) {
    this.totalSize = source.size;
  }

  private get byteCount(): number {
    return this.totalSize - this.source.size;
  }

  /** An earlier member of the current sequence, which decides the type of a later one. */
  get typeHint(): unknown {
    return this.typeHintStack.at(-1) ?? null;
  }

  set typeHint(value: unknown) {
    this.typeHintStack[this.typeHintStack.length - 1] = value;
  }

  private get bytesLeft(): number {
    return this.limit === -1 ? -1 : this.limit - this.byteCount;
  }

  hasNext(): boolean {
    return this.peekHeader() !== null;
  }

  /** The next value's header, or null at the end of the enclosing value. */
  peekHeader(): DerHeader | null {
    this.peekedHeader ??= this.readHeader();
    return this.peekedHeader.isEndOfData ? null : this.peekedHeader;
  }

  readHeader(): DerHeader {
    if (this.limit === -1 ? this.source.exhausted() : this.byteCount === this.limit) return END_OF_DATA;
    const identifier = this.readUnsignedByte();
    const tag = (identifier & 0x1f) === 0x1f ? Number(this.readVariableLengthLong()) : identifier & 0x1f;
    return new DerHeader(identifier & 0xc0, tag, (identifier & 0x20) !== 0, this.readLength());
  }

  private readLength(): number {
    const first = this.readUnsignedByte();
    if (first < 0x80) return first;
    const size = first - 0x80;
    if (size === 0) throw new ProtocolException('indefinite length not permitted for DER');
    if (size > 8) throw new ProtocolException('length encoded with more than 8 bytes is not supported');

    const leading = this.readUnsignedByte();
    if (leading === 0 || (size === 1 && leading < 0x80)) throw new ProtocolException('invalid encoding for length');
    const length = this.source.readByteArray(size - 1).reduce((sum, byte) => sum * 256 + byte, leading);
    if (size === 8 && leading >= 0x80) throw new ProtocolException('length > Long.MAX_VALUE');
    return length;
  }

  /** Consumes a header, and lets `block` read the content that it announces. */
  read<T>(name: string | null, block: (header: DerHeader) => T): T {
    const header = this.peekHeader();
    if (header === null) throw new ProtocolException('expected a value');
    this.peekedHeader = null;

    const { limit, constructed } = this;
    const end = this.byteCount + header.length;
    if (limit !== -1 && end > limit) throw new ProtocolException('enclosed object too large');

    this.limit = end;
    this.constructed = header.constructed;
    if (name !== null) this.path.push(name);
    try {
      const result = block(header);
      if (this.byteCount > end) throw new ProtocolException(`unexpected byte count at ${this}`);
      return result;
    } finally {
      this.peekedHeader = null;
      this.limit = limit;
      this.constructed = constructed;
      if (name !== null) this.path.pop();
    }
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

  readBoolean(): boolean {
    this.requireLength(1);
    return this.source.readByte() !== 0;
  }

  readBigInteger(): bigint {
    this.requireLength(Infinity);
    const bytes = this.source.readByteString(this.bytesLeft);
    return BigInt.asIntN(bytes.size * 8, BigInt(`0x${bytes.hex()}`));
  }

  readLong(): bigint {
    this.requireLength(8);
    return this.readBigInteger();
  }

  readBitString(): BitString {
    this.requirePrimitive('bit strings');
    if (this.bytesLeft < 1) throw new ProtocolException('malformed bit string');
    const unusedBitsCount = this.readUnsignedByte();
    return new BitString(this.readUnknown(), unusedBitsCount);
  }

  readOctetString(): ByteString {
    this.requirePrimitive('octet strings');
    return this.readUnknown();
  }

  readUtf8String(): string {
    this.requirePrimitive('strings');
    return this.source.readUtf8(this.bytesLeft);
  }

  readObjectIdentifier(): string {
    // The first number holds two arcs, of which the first is at most 2.
    const both = this.readVariableLengthLong();
    const first = both < 80n ? both / 40n : 2n;
    return [first, both - first * 40n, ...this.readArcs()].join('.');
  }

  readRelativeObjectIdentifier(): string {
    return this.readArcs().join('.');
  }

  private readArcs(): bigint[] {
    const result: bigint[] = [];
    while (this.byteCount < this.limit) result.push(this.readVariableLengthLong());
    return result;
  }

  /** Seven bits to a byte, with the high bit set on all but the last. */
  private readVariableLengthLong(): bigint {
    for (let result = 0n; ;) {
      const byte = this.readUnsignedByte();
      result = (result << 7n) | BigInt(byte & 0x7f);
      if (byte < 0x80) return result;
    }
  }

  /** The rest of the current value. */
  readUnknown(): ByteString {
    return this.source.readByteString(this.bytesLeft);
  }

  private readUnsignedByte(): number {
    return this.source.readByte() & 0xff;
  }

  private requireLength(max: number): void {
    const { bytesLeft } = this;
    if (bytesLeft < 1 || bytesLeft > max) throw new ProtocolException(`unexpected length: ${bytesLeft} at ${this}`);
  }

  private requirePrimitive(kind: string): void {
    if (this.limit === -1 || this.constructed) throw new ProtocolException(`constructed ${kind} not supported for DER`);
  }

  toString(): string {
    return this.path.join(' / ');
  }
}
