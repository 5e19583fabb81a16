import { type BufferedSink, IllegalArgumentException } from '@okhttp-ts/okio';
import { lazy } from '@okhttp-ts/okio/internal';

/** A row of the table that `tr46` ships: a code point or a range, its status, and what it maps to. */
export type IdnaRange = readonly [codePoints: number | readonly [number, number], status: number, mapping?: string];

const MAPPED = 1;
const DISALLOWED = 3;
const DISALLOWED_STD3_MAPPED = 5;
const IGNORED = 7;

/** The mapping step of UTS #46, non-transitional and without the STD3 rules. */
export class IdnaMappingTable {
  constructor(readonly ranges: () => readonly IdnaRange[]) {}

  /** Writes what `codePoint` maps to. If it is disallowed, this writes it unchanged and returns false. */
  map(codePoint: number, sink: BufferedSink): boolean {
    const [, status, mapping] = this.findRange(codePoint);
    if (status === MAPPED || status === DISALLOWED_STD3_MAPPED) sink.writeUtf8(mapping!);
    else if (status !== IGNORED) sink.writeUtf8CodePoint(codePoint);
    return status !== DISALLOWED;
  }

  private findRange(codePoint: number): IdnaRange {
    const ranges = this.ranges();
    const index = binarySearch(0, ranges.length, (i) => {
      const span = ranges[i][0];
      if (typeof span === 'number') return codePoint - span;
      return codePoint > span[1] ? 1 : Math.min(codePoint - span[0], 0);
    });
    if (index < 0) throw new IllegalArgumentException(`unexpected code point: ${codePoint}`);
    return ranges[index];
  }
}

/** The version of `tr46` is pinned to the one whose Unicode version is upstream's. */
export const IDNA_MAPPING_TABLE = new IdnaMappingTable(
  lazy(() => require('tr46/lib/mappingTable.json') as IdnaRange[]),
);

/**
 * Returns the index in `[position, limit)` for which `compare` gives 0, or else `-insertionPoint - 1`.
 * `compare` is negative if the target lies before the index.
 */
export function binarySearch(position: number, limit: number, compare: (index: number) => number): number {
  while (position < limit) {
    const middle = (position + limit - 1) >>> 1;
    const order = compare(middle);
    if (order === 0) return middle;
    if (order < 0) limit = middle;
    else position = middle + 1;
  }
  return -position - 1;
}
