import type { ByteString } from '@okhttp-ts/okio';

/** Bits that need not fill their last byte. */
export class BitString {
  constructor(
    readonly byteString: ByteString,
    readonly unusedBitsCount: number,
  ) {}
}
