const PRIME_1 = 0x9e3779b185ebca87n;
const PRIME_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME_3 = 0x165667b19e3779f9n;
const PRIME_4 = 0x85ebca77c2b2ae63n;
const PRIME_5 = 0x27d4eb2f165667c5n;

const STRIPE_SIZE = 32;

/** The XXH64 hash with seed zero, whose low half is the checksum of a Zstandard frame. */
export class Xxh64 {
  private readonly lanes = BigUint64Array.of(PRIME_1 + PRIME_2, PRIME_2, 0n, -PRIME_1);
  /** The bytes that do not yet fill a stripe. */
  private rest = new Uint8Array(0);
  private byteCount = 0;

  update(bytes: Uint8Array): void {
    const all = new Uint8Array(this.rest.length + bytes.length);
    all.set(this.rest);
    all.set(bytes, this.rest.length);
    const end = all.length - (all.length % STRIPE_SIZE);
    const view = new DataView(all.buffer);
    const { lanes } = this;
    for (let at = 0; at < end; at += 8) {
      const lane = (at >> 3) & 3;
      lanes[lane] = round(lanes[lane], view.getBigUint64(at, true));
    }
    this.rest = all.slice(end);
    this.byteCount += bytes.length;
  }

  digest(): bigint {
    const { lanes, rest } = this;
    let hash = PRIME_5;
    if (this.byteCount >= STRIPE_SIZE) {
      hash = rotate(lanes[0], 1n) + rotate(lanes[1], 7n) + rotate(lanes[2], 12n) + rotate(lanes[3], 18n);
      for (const lane of lanes) hash = (hash ^ round(0n, lane)) * PRIME_1 + PRIME_4;
    }
    hash += BigInt(this.byteCount);

    const view = new DataView(rest.buffer);
    let at = 0;
    for (; at + 8 <= rest.length; at += 8) {
      hash = rotate(hash ^ round(0n, view.getBigUint64(at, true)), 27n) * PRIME_1 + PRIME_4;
    }
    for (; at + 4 <= rest.length; at += 4) {
      hash = rotate(hash ^ (BigInt(view.getUint32(at, true)) * PRIME_1), 23n) * PRIME_2 + PRIME_3;
    }
    for (; at < rest.length; at++) hash = rotate(hash ^ (BigInt(rest[at]) * PRIME_5), 11n) * PRIME_1;

    return fold(fold(fold(hash, 33n) * PRIME_2, 29n) * PRIME_3, 32n);
  }
}

/** Spelled out with constant shifts and `asUintN`, which V8 compiles to 64-bit arithmetic. */
function round(lane: bigint, word: bigint): bigint {
  const sum = BigInt.asUintN(64, lane + BigInt.asUintN(64, word * PRIME_2));
  return BigInt.asUintN(64, (BigInt.asUintN(64, sum << 31n) | BigInt.asUintN(64, sum >> 33n)) * PRIME_1);
}

function rotate(value: bigint, bits: bigint): bigint {
  const word = BigInt.asUintN(64, value);
  return BigInt.asUintN(64, (word << bits) | (word >> (64n - bits)));
}

function fold(value: bigint, bits: bigint): bigint {
  const word = BigInt.asUintN(64, value);
  return word ^ (word >> bits);
}
