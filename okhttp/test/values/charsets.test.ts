// The expected bytes and text are Java 17's. `values.live.test.ts` compares whole tables.
import { Charset, FormBody, RequestBody, ResponseBody } from '@okhttp-ts/okhttp';
import { ByteString, UnsupportedCharsetException, UnsupportedOperationException } from '@okhttp-ts/okio';
import fc from 'fast-check';
import { contentOf } from '../../../parity-tests/support/requestBodies';

const response = (hex: string, charset: string) =>
  ResponseBody.create(ByteString.decodeHex(hex), `text/plain; charset=${charset}`);
const requestHex = async (text: string, charset: string) =>
  (await contentOf(RequestBody.create(text, `text/plain; charset=${charset}`))).readByteString().hex();

test.each([
  ['windows-1252', '€“é”', '8093e994'],
  ['latin1', '\x80é', '80e9'],
  ['ISO-8859-9', '\x80ğ', '80f0'],
  ['KOI8-R', 'мир', 'cdc9d2'],
  ['GBK', '中文€', 'd6d0cec4a2e3'],
  ['GBK', '\ue78d\ue815', 'a6d9fe50'],
  ['gb2312', '中・', 'd6d0a1a4'],
  ['GB18030', '中\x80🍩', 'd6d0813081309439ba33'],
  ['Big5', '中文あ•', 'a4a4a4e5c6a6a145'],
  ['Shift_JIS', '日本ｱ〜\x7f', '93fa967bb181607f'],
  ['MS932', '①～', '87408160'],
  ['EUC-JP', '日ｱ丂', 'c6fc8eb18fb0a1'],
  ['EUC-KR', '한글€', 'c7d1b1dba2e6'],
  ['windows-949', '똠', '8c63'],
  ['UTF-16', 'a🍩', 'feff0061d83cdf69'],
  ['UTF-16LE', 'a', '6100'],
  ['UTF-32', 'a🍩', '000000610001f369'],
])('%s is read and written', async (charset, text, hex) => {
  expect(await response(hex, charset).string()).toBe(text);
  expect((await response(hex, charset).charStream().toArray()).join('')).toBe(text);
  expect(await requestHex(text, charset)).toBe(hex);
});

test.each([
  ['windows-1252', '6181', 'a\ufffd'],
  ['US-ASCII', '61e9', 'a\ufffd'],
  ['GBK', '8022d622d6', '\ufffd"\ufffd"\ufffd'],
  ['Shift_JIS', '8740', '\ufffd@'],
  ['EUC-JP', 'a12261', '\ufffda'],
  ['UTF-16BE', 'd8000061006200', '\ufffdb\ufffd'],
  ['UTF-32BE', '0011000000', '\ufffd\ufffd'],
])('bad bytes in %s are replaced as on the JVM', async (charset, hex, text) => {
  expect(await response(hex, charset).string()).toBe(text);
});

test('a character that the charset lacks is a question mark, as on the JVM', async () => {
  for (const charset of ['US-ASCII', 'ISO-8859-1', 'windows-1252', 'EUC-KR'])
    expect(await requestHex('a🍩\ud800', charset)).toBe('613f3f');
});

test('every decoder gives the same text at every split', () => {
  const awkward = fc.constantFrom(
    0,
    0x30,
    0x41,
    0x81,
    0x8f,
    0x9f,
    0xa1,
    0xb0,
    0xd8,
    0xdc,
    0xe2,
    0xed,
    0xf0,
    0xfe,
    0xff,
  );
  for (const charset of Charset.availableCharsets().values()) {
    const property = fc.property(fc.array(awkward, { maxLength: 9 }), (values) => {
      const splits = values.map((_, i) => [values.slice(0, i), values.slice(i)]);
      const texts = [[values], ...splits, [...values.map((it) => [it]), []]].map((chunks) => {
        const decoder = charset.newDecoder();
        return chunks.map((chunk, i) => decoder.decode(Uint8Array.from(chunk), i === chunks.length - 1)).join('');
      });
      expect(new Set(texts).size).toBe(1);
    });
    fc.assert(property, { seed: 3, numRuns: 60 });
  }
});

test('charsets are found by their Java aliases, in any case', () => {
  expect(Charset.forName('utf8')).toBe(Charset.UTF_8);
  expect(Charset.forName('KS_C_5601-1987').name).toBe('EUC-KR');
  for (const name of ['', 'utf-wtf', '\u212aoi8-r'])
    expect(() => Charset.forName(name)).toThrow(UnsupportedCharsetException);
});

describe('a charset that cannot be encoded', () => {
  test.each(['ISO-2022-JP', 'Big5-HKSCS', 'IBM037', 'cp437', 'ISO-8859-16'])('%s is refused in a request', (name) => {
    const create = () => RequestBody.create('a', `text/plain; charset=${name}`);
    expect(create).toThrow(UnsupportedOperationException);
    expect(create).toThrow(`Cannot encode text as ${name}`);
  });

  test('is refused in a form', () => {
    expect(() => new FormBody.Builder(Charset.forName('ISO-2022-JP'))).toThrow(UnsupportedOperationException);
  });

  test('can label bytes', () =>
    expect(RequestBody.create(Uint8Array.of(0xc1), 'text/plain; charset=IBM037').contentLength()).toBe(1));

  test('is decoded if Node can, and otherwise read as UTF-8', async () => {
    expect(await response('1b2442467c1b2842', 'ISO-2022-JP').string()).toBe('日');
    expect(await response('a4a48740', 'Big5-HKSCS').string()).toBe('中\ufffd@');
    expect(await response('c3a9', 'IBM037').string()).toBe('é');
  });
});

test('a name that is no charset gets UTF-8, as upstream', () => {
  const body = RequestBody.create('é', 'text/plain; charset=unknown');
  expect(`${body.contentType()}`).toBe('text/plain; charset=unknown; charset=utf-8');
  expect(body.contentLength()).toBe(2);
});
