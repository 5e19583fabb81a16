import { ByteString, Charset } from '@okhttp-ts/okio';
import { compareToTests, copyOfRangeTest, HORSEMAN, HORSEMAN_UTF8, REPRESENTATIONS } from './shared/byteString';
import { CollectingStream, forEachParameter, hex, inputStreamOf, utf8 } from './shared/fixtures';

describe('okio.ByteStringJavaTest', () => {
  forEachParameter(REPRESENTATIONS, (it, represent) => {
    copyOfRangeTest(it, 'ofByteBuffer', (bytes) => ByteString.of(bytes.subarray(2, 11)), 'llo, Worl');

    const readTest = (name: string, content: string, expected: string[], convert: (bytes: ByteString) => ByteString) =>
      it(name, async () => {
        const input = inputStreamOf(content);
        for (const text of expected) expect(convert(await ByteString.read(input, text.length))).toEqual(utf8(text));
      });
    readTest('read', 'abc', ['ab', 'c', ''], (bytes) => bytes);
    readTest('readAndToLowercase', 'ABC', ['ab', 'c', ''], (bytes) => bytes.toAsciiLowercase());
    readTest('readAndToUppercase', 'abc', ['AB', 'C', ''], (bytes) => bytes.toAsciiUppercase());

    it('write', async () => {
      const out = new CollectingStream();
      await represent(hex('616263')).write(out);
      expect(out.text).toBe('abc');
    });

    compareToTests(it, represent);

    // A `ByteBuffer` is a `Uint8Array` here. That cannot be read-only, so it is a copy.
    it('asByteBuffer', () => expect(represent(ByteString.of(0x41, 0x42, 0x43)).toByteArray()[1]).toBe(0x42));

    const units = (digits: number) =>
      [...HORSEMAN].map((c) => c.charCodeAt(0).toString(16).padStart(digits, '0')).join('');
    const lossy = '?? ?????? ????????? ????';
    for (const [name, charset, digits, decoded] of [
      ['Utf8', Charset.UTF_8, HORSEMAN_UTF8, HORSEMAN],
      ['Utf16be', Charset.UTF_16BE, units(4), HORSEMAN],
      ['Utf32be', Charset.UTF_32BE, units(8), HORSEMAN],
      ['AsciiIsLossy', Charset.US_ASCII, utf8(lossy).hex(), lossy],
    ] as const) {
      it(`encodeDecodeString${name}`, () => {
        const bytes = represent(ByteString.encodeString(HORSEMAN, charset));
        expect(bytes.hex()).toBe(digits);
        expect(bytes.string(charset)).toBe(decoded);
      });
    }

    it('decodeMalformedStringReturnsReplacementCharacter', () =>
      expect(represent(hex('04')).string(Charset.UTF_16BE)).toBe('\ufffd'));
  });
});
