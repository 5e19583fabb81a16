import { ByteString } from '@okhttp-ts/okio';

/** The bytes of `java.util.Random(0)`, from which upstream's expected masks and keys come. */
export class SeededRandom {
  private state = 0x5deece66dn;

  nextBytes(bytes: Uint8Array): void {
    for (let i = 0; i < bytes.length; i++) {
      if (i % 4 === 0) this.state = BigInt.asUintN(48, this.state * 0x5deece66dn + 11n);
      bytes[i] = Number((this.state >> BigInt(16 + 8 * (i % 4))) & 0xffn);
    }
  }
}

export function binaryData(length: number): ByteString {
  const bytes = new Uint8Array(length);
  new SeededRandom().nextBytes(bytes);
  return ByteString.of(bytes);
}
