import { viewOf } from '../../node/bytes';
import { lazy, nodeZlib } from '../../node/lazy';

/** The checksum of gzip and zip. */
export class CRC32 {
  private value = 0;

  update(content: Uint8Array, offset = 0, byteCount: number = content.length - offset): void {
    if (byteCount > 0) this.value = crc32()(viewOf(content, offset, offset + byteCount), this.value);
  }

  /** Unsigned. */
  getValue(): number {
    return this.value;
  }

  reset(): void {
    this.value = 0;
  }
}

// `node:zlib` has had this function since 20.15.
const crc32 = lazy(() => (nodeZlib().crc32 as typeof portableCrc32 | undefined) ?? portableCrc32);

const table = lazy(() =>
  Int32Array.from({ length: 256 }, (_, remainder) => {
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    return remainder;
  }),
);

export function portableCrc32(data: Uint8Array, value: number): number {
  const remainders = table();
  let crc = ~value;
  for (let i = 0; i < data.length; i++) crc = remainders[(crc ^ data[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
