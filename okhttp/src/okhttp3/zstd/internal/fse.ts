// Finite State Entropy tables and bit streams, as RFC 8878 defines them in section 4.1.
import { CORRUPT, failure } from './frames';

/** For each state: its symbol, and the next state as a base plus so many bits of the stream. */
export interface FseTable {
  readonly log: number;
  readonly symbols: Uint8Array;
  readonly bits: Uint8Array;
  readonly bases: Uint16Array;
}

/** Reads the little-endian bits of `bytes`, at most 25 at a time. */
export class BitReader {
  constructor(
    private readonly bytes: Uint8Array,
    public position: number,
  ) {}

  peek(count: number): number {
    const { bytes, position } = this;
    const at = position >> 3;
    const word = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
    return (word >>> (position & 7)) & ((1 << count) - 1);
  }

  forward(count: number): number {
    const value = this.peek(count);
    this.position += count;
    return value;
  }

  backward(count: number): number {
    this.position -= count;
    return this.peek(count);
  }
}

/** Reads the description of a table, and moves on to the next whole byte. */
export function readTable(reader: BitReader, maxLog: number, symbolCount: number): FseTable {
  const log = reader.forward(4) + 5;
  if (log > maxLog) throw failure(CORRUPT);
  const weights: number[] = [];
  for (let left = 1 << log; left > 0;) {
    // The smallest values are one bit shorter.
    const width = highestBit(left + 1) + 1;
    const shortValues = (1 << width) - 2 - left;
    let value = reader.forward(width - 1);
    if (value >= shortValues && reader.forward(1) === 1) value += (1 << (width - 1)) - shortValues;

    weights.push(value - 1);
    left -= Math.abs(value - 1);
    for (let zeros = 3; value === 1 && zeros === 3 && weights.length <= symbolCount;) {
      zeros = reader.forward(2);
      for (let i = 0; i < zeros; i++) weights.push(0);
    }
    if (weights.length > symbolCount) throw failure(CORRUPT);
  }
  reader.position = (reader.position + 7) & ~7;
  return buildTable(log, weights);
}

/** `weights` gives each symbol's number of states. A rare symbol has -1, and one state at the table's end. */
export function buildTable(log: number, weights: readonly number[]): FseTable {
  const size = 1 << log;
  const table = { log, symbols: new Uint8Array(size), bits: new Uint8Array(size), bases: new Uint16Array(size) };
  let end = size;
  weights.forEach((weight, symbol) => weight === -1 && (table.symbols[--end] = symbol));

  let state = 0;
  weights.forEach((weight, symbol) => {
    for (let i = 0; i < weight; i++) {
      table.symbols[state] = symbol;
      do state = (state + (size >> 1) + (size >> 3) + 3) & (size - 1);
      while (state >= end);
    }
  });

  const counters = weights.map(Math.abs);
  for (state = 0; state < size; state++) {
    const counter = counters[table.symbols[state]]++;
    table.bits[state] = log - highestBit(counter);
    table.bases[state] = (counter << table.bits[state]) - size;
  }
  return table;
}

export function highestBit(value: number): number {
  return 31 - Math.clz32(value);
}
