import { Buffer, ByteString } from '@okhttp-ts/okio';
import fc from 'fast-check';
import { Buffer as Bytes } from 'node:buffer';
import { JavaRandom } from '../../parity-tests/upstream/okio/shared/random';
import { Segment } from '../src/okio/Segment';

/** A buffer, and the plain array that it must always agree with. */
interface Pair {
  real: Buffer;
  model: Bytes;
}

interface Step {
  a: Pair;
  b: Pair;
  /** Random bytes, of a length that is often close to a segment's. */
  bytes: Bytes;
  /** A range of `a`. */
  offset: number;
  count: number;
  snapshots: [ByteString, Bytes][];
}

const append = (pair: Pair, bytes: Uint8Array) => void (pair.model = Bytes.concat([pair.model, bytes]));

function take(pair: Pair, count: number): Bytes {
  const taken = pair.model.subarray(0, count);
  pair.model = pair.model.subarray(count);
  return taken;
}

const same = (actual: Uint8Array, expected: Uint8Array) => expect(Bytes.compare(actual, expected)).toBe(0);

const OPERATIONS: Record<string, (step: Step) => void> = {
  write: ({ a, bytes }) => (append(a, bytes), a.real.write(bytes)),
  adopt: ({ a, bytes }) => (append(a, bytes), a.real.adopt(Bytes.from(bytes))),
  borrow({ a, bytes, snapshots }) {
    const lent = ByteString.of(bytes);
    snapshots.push([lent, bytes]);
    append(a, bytes);
    a.real.borrow(lent.internalArray());
  },
  writeUtf8({ a, bytes }) {
    const text = bytes.toString('latin1');
    append(a, Bytes.from(text));
    a.real.writeUtf8(text);
  },
  writeLong({ a, bytes }) {
    if (bytes.length < 8) return;
    append(a, bytes.subarray(0, 8));
    a.real.writeLong(bytes.readBigInt64BE());
  },
  move: ({ a, b, count }) => (append(b, take(a, count)), b.real.write(a.real, count)),
  writeAll: ({ a, b }) => (append(b, take(a, a.model.length)), void b.real.writeAll(a.real)),
  copyTo({ a, b, offset, count }) {
    append(b, a.model.subarray(offset, offset + count));
    a.real.copyTo(b.real, offset, count);
  },
  skip: ({ a, count }) => (take(a, count), a.real.skip(count)),
  readByteArray: ({ a, count }) => same(a.real.readByteArray(count), take(a, count)),
  readByteString: ({ a, count, snapshots }) => snapshots.push([a.real.readByteString(count), take(a, count)]),
  readChunk({ a }) {
    if (a.real.size === 0) return;
    const chunk = a.real.readChunk();
    same(chunk, take(a, chunk.length));
    // The chunk is the caller's, so changing it must change nothing else.
    chunk.fill(0);
  },
  readIntLe: ({ a }) => a.real.size < 4 || expect(a.real.readIntLe()).toBe(take(a, 4).readInt32LE()),
  snapshot({ a, offset, count, snapshots }) {
    snapshots.push([a.real.snapshot(offset + count).substring(offset), a.model.subarray(offset, offset + count)]);
  },
  writeSnapshot({ a, snapshots }) {
    const [byteString, bytes] = snapshots.at(-1)!;
    append(a, bytes);
    a.real.write(byteString);
  },
  search({ a, offset, count }) {
    if (count === 0) return;
    const needle = a.model.subarray(offset, offset + Math.min(count, 3));
    const from = offset >> 1;
    expect(a.real.getByte(offset)).toBe(needle.readInt8());
    expect(a.real.indexOf(needle[0], from)).toBe(a.model.indexOf(needle[0], from));
    expect(a.real.indexOf(ByteString.of(needle), from)).toBe(a.model.indexOf(needle, from));
    expect(a.real.rangeEquals(offset, ByteString.of(a.model, offset, count))).toBe(true);
  },
  equals: ({ a, b }) => expect(a.real.equals(b.real)).toBe(a.model.equals(b.model)),
  overwrite({ a, offset, count }) {
    a.model = Bytes.from(a.model).fill(7, offset, offset + count);
    using cursor = a.real.readAndWriteUnsafe();
    for (cursor.seek(offset); cursor.offset < offset + count; cursor.next()) {
      cursor.data!.fill(7, cursor.start, Math.min(cursor.end, cursor.start + offset + count - cursor.offset));
    }
  },
  truncate({ a, offset }) {
    a.model = a.model.subarray(0, offset);
    using cursor = a.real.readAndWriteUnsafe();
    cursor.resizeBuffer(offset);
  },
};

const size = fc.oneof(
  fc.nat(20),
  fc.nat(20_000),
  fc.integer({ min: Segment.SIZE - 9, max: Segment.SIZE + 9 }),
  fc.integer({ min: Segment.SHARE_MINIMUM - 1, max: Segment.SHARE_MINIMUM + 1 }),
);
const NOISE = Bytes.from(new JavaRandom().nextBytes(40_000));

test('two buffers, and all that was taken from them, agree with plain arrays under random operations', () => {
  const operation = fc.tuple(fc.constantFrom(...Object.keys(OPERATIONS)), fc.boolean(), size, size);
  fc.assert(
    fc.property(fc.array(operation, { maxLength: 50, size: 'max' }), (operations) => {
      const pairs = [0, 1].map((): Pair => ({ real: new Buffer(), model: Bytes.alloc(0) }));
      const snapshots: Step['snapshots'] = [[ByteString.EMPTY, Bytes.alloc(0)]];
      for (const [name, swap, x, y] of operations) {
        const [a, b] = swap ? pairs.toReversed() : pairs;
        const offset = x % (a.model.length + 1);
        const count = Math.min(y, a.model.length - offset);
        OPERATIONS[name]({ a, b, bytes: NOISE.subarray(x, x + y), offset, count, snapshots });
      }
      for (const { real, model } of pairs) {
        real.forEachRange(0, real.size, (_, start, end) => expect(end).toBeGreaterThan(start));
        same(real.readByteArray(), model);
        expect(real.head).toBeNull();
      }
      for (const [byteString, bytes] of snapshots) same(byteString.toByteArray(), bytes);
    }),
    { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 200) },
  );
});
