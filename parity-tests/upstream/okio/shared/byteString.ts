import { ByteString } from '@okhttp-ts/okio';
import { bufferOf, hex, type It, oneBytePerSegment, utf8 } from './fixtures';

/** Each gives the same bytes in another representation. */
export type Representation = (bytes: ByteString) => ByteString;

export const REPRESENTATIONS: Record<string, Representation> = {
  BasicByteString: (bytes) => bytes,
  SegmentedByteString: (bytes) => bufferOf(bytes).snapshot(),
  OneBytePerSegment: oneBytePerSegment,
};

export const HORSEMAN = 'На берегу пустынных волн';
export const HORSEMAN_UTF8 =
  'd09dd0b020d0b1d0b5d180d0b5d0b3d18320d0bfd183d181d182d18bd0bdd0bdd18bd18520d0b2d0bed0bbd0bd';

export function compareToTests(it: It, represent: Representation) {
  for (const [name, ascending] of Object.entries({
    compareToSingleBytes: '00 01 7e 7f 80 81 fe ff',
    compareToMultipleBytes:
      ' 00 0000 000000 00000000 0000000000 0000000001 000001 00007f 0000ff 000100 000101 007f00 00ff00 010000 010001' +
      ' 01007f 0100ff 010100 01010000 0101000000 0101000001 010101 7f0000 7f0000ffff ffffff',
  })) {
    it(name, () => {
      const sorted = ascending.split(' ').map((digits) => represent(hex(digits)));
      const shuffled = sorted.map((_, i) => sorted[(i * 5 + 3) % sorted.length]);
      expect(shuffled).not.toEqual(sorted);
      expect(shuffled.sort((a, b) => a.compareTo(b))).toEqual(sorted);
    });
  }
}

export function arrayToByteStringTest() {
  test('arrayToByteString', () => {
    expect(ByteString.of(Uint8Array.of(1, 2, 3, 4))).toEqual(ByteString.of(1, 2, 3, 4));
  });
}

export function copyOfRangeTest(it: It, name: string, of: (bytes: Uint8Array) => ByteString, expected: string) {
  it(name, () => {
    const bytes = utf8('Hello, World!').toByteArray();
    const byteString = of(bytes);
    bytes[4] = 0x61;
    expect(byteString.utf8()).toBe(expected);
  });
}
