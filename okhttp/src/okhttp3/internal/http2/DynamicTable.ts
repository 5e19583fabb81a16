import type { Header } from './Header';

/** The table of recent headers that HPACK's reader and writer each keep. It is a ring, so evicting moves nothing. */
export class DynamicTable {
  /** Its length is a power of two. */
  private ring: (Header | null)[] = new Array<Header | null>(8).fill(null);
  private nextHeaderIndex = 0;
  headerCount = 0;
  dynamicTableByteCount = 0;

  constructor(protected capacity: number) {}

  /** A copy in upstream's layout, which is filled from the back. */
  get dynamicTable(): readonly (Header | null)[] {
    const vacant = this.ring.length - this.headerCount;
    return this.ring.map((_, i) => (i < vacant ? null : this.entry(i - vacant)));
  }

  /** @param age 0 for the newest entry. It must be below `headerCount`. */
  protected entry(age: number): Header {
    return this.ring[this.slot(age)]!;
  }

  protected adjustDynamicTableByteCount(capacity: number): void {
    this.capacity = capacity;
    this.evictDownTo(capacity);
  }

  /** An entry that is larger than the whole table just empties it. */
  protected insertIntoDynamicTable(entry: Header): void {
    const size = entry.hpackSize;
    this.evictDownTo(this.capacity - size);
    if (size > this.capacity) return;

    const count = this.headerCount;
    if (count === this.ring.length) {
      this.ring = Array.from({ length: count * 2 }, (_, i) => (i < count ? this.entry(count - 1 - i) : null));
      this.nextHeaderIndex = count;
    }
    this.ring[this.nextHeaderIndex] = entry;
    this.nextHeaderIndex = this.slot(-2);
    this.headerCount++;
    this.dynamicTableByteCount += size;
  }

  private evictDownTo(byteCount: number): void {
    while (this.headerCount > 0 && this.dynamicTableByteCount > byteCount) {
      const oldest = this.slot(--this.headerCount);
      this.dynamicTableByteCount -= this.ring[oldest]!.hpackSize;
      this.ring[oldest] = null;
    }
  }

  private slot(age: number): number {
    return (this.nextHeaderIndex - 1 - age) & (this.ring.length - 1);
  }
}
