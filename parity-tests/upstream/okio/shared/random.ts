// The JVM's and Kotlin's generators, from whose output upstream's expected hashes come.

abstract class Generator {
  protected abstract nextWord(): number;

  nextInt(bound: number): number {
    return (this.nextWord() >>> 0) % bound;
  }

  /** The same bytes as the original gives, if `count` is a multiple of four. */
  nextBytes(count: number): Uint8Array {
    const words = new Int32Array((count + 3) >> 2);
    for (let i = 0; i < words.length; i++) words[i] = this.nextWord();
    return new Uint8Array(words.buffer, 0, count);
  }
}

const HALF = 0xffffff;
// Looking a global up is slow in Jest's sandbox.
const { floor, imul } = Math;

/** A 48-bit linear congruential generator, kept in two halves. */
export class JavaRandom extends Generator {
  private high = 0x5de;
  private low: number;

  constructor(seed = 0) {
    super();
    this.low = 0xece66d ^ seed;
  }

  protected nextWord(): number {
    const product = this.low * 0xece66d + 0xb;
    const carry = floor(product / 0x1000000);
    this.high = (imul(this.high, 0xece66d) + imul(this.low, 0x5de) + carry) & HALF;
    this.low = product - carry * 0x1000000;
    return (this.high << 8) | (this.low >>> 16);
  }
}

/** Marsaglia's xorwow, with seed 0. */
export class KotlinRandom extends Generator {
  private state = [0, 0, 0, 0, -1];
  private counter = 0;

  constructor() {
    super();
    for (let i = 0; i < 64; i++) this.nextWord();
  }

  protected nextWord(): number {
    const oldest = this.state.shift()!;
    const newest = this.state[3];
    const mixed = oldest ^ (oldest >>> 2);
    const next = mixed ^ (mixed << 1) ^ newest ^ (newest << 4);
    this.state.push(next);
    this.counter = (this.counter + 362437) | 0;
    return (next + this.counter) | 0;
  }
}
