import type { Buffer } from '@okhttp-ts/okio';
import type { Header } from './Header';

const SLOT_COUNT = 64;
const SLOT_SIZE = 64;

/**
 * The last short value received for each name of HPACK's static table. Some servers, nginx for one,
 * spell out the same values in every response, and comparing those costs less than decoding them.
 */
export class LiteralCache {
  /** Each slot holds a value as it was encoded, starting with the byte that gives its length. */
  private readonly encoded = new Uint8Array(SLOT_COUNT * SLOT_SIZE);
  private readonly headers = new Array<Header | null>(SLOT_COUNT).fill(null);
  private missed = false;

  /** Consumes the value at the front of `source` if it is the known one. If not, call `put` once it is decoded. */
  take(nameIndex: number, source: Buffer): Header | null {
    this.missed = false;
    if (source.head === null) return null;
    const { data, pos, limit } = source.head;
    const byteCount = 1 + (data[pos] & 0x7f);
    if (byteCount > SLOT_SIZE || pos + byteCount > limit) return null;

    const encoded = this.encoded;
    const slot = nameIndex * SLOT_SIZE;
    let same = 0;
    while (same < byteCount && encoded[slot + same] === data[pos + same]) same++;
    const header = this.headers[nameIndex];
    if (same === byteCount && header !== null) {
      source.skip(byteCount);
      return header;
    }

    for (let i = same; i < byteCount; i++) encoded[slot + i] = data[pos + i];
    this.headers[nameIndex] = null;
    this.missed = true;
    return null;
  }

  put(nameIndex: number, header: Header): void {
    if (this.missed) this.headers[nameIndex] = header;
  }
}
