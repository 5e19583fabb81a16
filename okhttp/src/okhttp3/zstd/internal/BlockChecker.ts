import { BLOCK_HEADER_SIZE, CORRUPT, failure, littleEndian, MAX_BLOCK_SIZE, TOO_LARGE } from './frames';
import { BitReader, buildTable, type FseTable, highestBit, readTable } from './fse';

const repeat = (count: number, value: number): number[] => new Array<number>(count).fill(value);

/** The codes for literal lengths, offsets and match lengths, with the format's predefined tables. */
const CODES = [
  {
    maxLog: 9,
    symbolCount: 36,
    predefined: buildTable(6, [
      4,
      3,
      ...repeat(11, 2),
      1,
      1,
      1,
      ...repeat(9, 2),
      3,
      2,
      ...repeat(5, 1),
      ...repeat(4, -1),
    ]),
  },
  {
    maxLog: 8,
    symbolCount: 32,
    predefined: buildTable(5, [...repeat(6, 1), 2, 2, 2, ...repeat(15, 1), ...repeat(5, -1)]),
  },
  {
    maxLog: 9,
    symbolCount: 53,
    predefined: buildTable(6, [1, 4, 3, ...repeat(6, 2), ...repeat(37, 1), ...repeat(7, -1)]),
  },
];

const LITERAL_BITS = [...repeat(16, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16];
const MATCH_BITS = [...repeat(32, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16];
const LITERAL_BASES = basesOf(LITERAL_BITS, 0);
const MATCH_BASES = basesOf(MATCH_BITS, 3);
/** `fzstd` misreads longer offsets, which reach back 64 MiB or more. */
const MAX_OFFSET_BITS = 25;

/**
 * Checks the copy instructions in the blocks of one frame, because `fzstd` follows them blindly:
 * a few corrupt bytes would make it invent output, or copy for minutes.
 */
export class BlockChecker {
  private readonly tables: (FseTable | undefined)[] = [];
  private readonly recentOffsets = [1, 4, 8];
  private frameSize = 0;

  constructor(private readonly windowSize: number) {}

  /** Throws unless `block`, which includes its header, decodes within its limits. */
  check(block: Uint8Array): void {
    const header = littleEndian(block, 0, BLOCK_HEADER_SIZE);
    const isCompressed = ((header >> 1) & 3) === 2;
    const size = isCompressed ? this.checkCompressed(block.subarray(BLOCK_HEADER_SIZE)) : header >> 3;
    ensure(size <= Math.min(this.windowSize, MAX_BLOCK_SIZE));
    this.frameSize += size;
  }

  /** Returns the decoded size. */
  private checkCompressed(content: Uint8Array): number {
    const reader = new BitReader(content, 0);
    const literals = skipLiterals(reader);
    let count = reader.forward(8);
    if (count === 255) count = reader.forward(16) + 0x7f00;
    else if (count >= 128) count = ((count - 128) << 8) + reader.forward(8);
    if (count === 0) {
      ensure(reader.position === content.length * 8);
      return literals;
    }

    const modes = reader.forward(8);
    ensure((modes & 3) === 0);
    CODES.forEach(({ maxLog, symbolCount, predefined }, i) => {
      const mode = (modes >> (6 - 2 * i)) & 3;
      if (mode === 0) this.tables[i] = predefined;
      else if (mode === 1) this.tables[i] = buildTable(0, [...repeat(reader.forward(8), 0), 1]);
      else if (mode === 2) this.tables[i] = readTable(reader, maxLog, symbolCount);
      ensure(this.tables[i] !== undefined && this.tables[i].symbols[0] < symbolCount);
    });
    return literals + this.checkSequences(content.subarray(reader.position >> 3), count, literals);
  }

  /** Returns how many bytes the matches copy. */
  private checkSequences(stream: Uint8Array, count: number, literals: number): number {
    const last = stream.at(-1) ?? 0;
    ensure(last !== 0);
    const reader = new BitReader(stream, (stream.length - 1) * 8 + highestBit(last));
    const [literalTable, offsetTable, matchTable] = this.tables as FseTable[];
    let literalState = reader.backward(literalTable.log);
    let offsetState = reader.backward(offsetTable.log);
    let matchState = reader.backward(matchTable.log);

    let literalsUsed = 0;
    let matched = 0;
    for (let left = count; left > 0; left--) {
      const offsetCode = offsetTable.symbols[offsetState];
      const matchCode = matchTable.symbols[matchState];
      const literalCode = literalTable.symbols[literalState];
      if (offsetCode > MAX_OFFSET_BITS) throw failure(this.frameSize >= 2 ** offsetCode ? TOO_LARGE : CORRUPT);
      const offsetValue = (1 << offsetCode) + reader.backward(offsetCode);
      const matchLength = MATCH_BASES[matchCode] + reader.backward(MATCH_BITS[matchCode]);
      const literalLength = LITERAL_BASES[literalCode] + reader.backward(LITERAL_BITS[literalCode]);

      literalsUsed += literalLength;
      const offset = this.resolveOffset(offsetValue, literalLength);
      ensure(offset > 0 && offset <= Math.min(this.windowSize, this.frameSize + literalsUsed + matched));
      matched += matchLength;

      if (left === 1) break;
      literalState = literalTable.bases[literalState] + reader.backward(literalTable.bits[literalState]);
      matchState = matchTable.bases[matchState] + reader.backward(matchTable.bits[matchState]);
      offsetState = offsetTable.bases[offsetState] + reader.backward(offsetTable.bits[offsetState]);
    }
    ensure(reader.position === 0 && literalsUsed <= literals);
    return matched;
  }

  /** The values 1 to 3 stand for recent offsets. */
  private resolveOffset(value: number, literalLength: number): number {
    const recent = this.recentOffsets;
    const index = value > 3 ? 4 : literalLength === 0 ? value : value - 1;
    const offset = index === 4 ? value - 3 : index === 3 ? recent[0] - 1 : recent[index];
    if (index > 1) recent[2] = recent[1];
    if (index > 0) recent[1] = recent[0];
    return (recent[0] = offset);
  }
}

/** Returns how many literals the section holds. */
function skipLiterals(reader: BitReader): number {
  const type = reader.forward(2);
  let count: number;
  let storedSize: number;
  if (type < 2) {
    count = reader.forward(reader.forward(1) === 0 ? 5 : reader.forward(1) === 0 ? 12 : 20);
    storedSize = type === 0 ? count : 1;
  } else {
    const width = [10, 10, 14, 18][reader.forward(2)];
    count = reader.forward(width);
    storedSize = reader.forward(width);
  }
  reader.position += storedSize * 8;
  return count;
}

function basesOf(bits: readonly number[], first: number): number[] {
  const bases = [first];
  for (const it of bits) bases.push(bases.at(-1)! + (1 << it));
  return bases;
}

function ensure(condition: boolean): void {
  if (!condition) throw failure(CORRUPT);
}
