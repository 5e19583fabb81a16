import { ResponseBody } from '@okhttp-ts/okhttp';
import { Buffer, type BufferedSource, ByteString, ForwardingSource, IOException, Okio } from '@okhttp-ts/okio';
import { once } from 'node:events';
import { buffer as bytesOf } from 'node:stream/consumers';
import { assertFails } from '../../support/assertions';

const TEXT = 'eile oli oliiviõli';
const HELLO = '68656c6c6f';
const HELLO_16_LE = 'fffe680065006c006c006f00';
const HELLO_32_BE = HELLO.replace(/../g, '000000$&');
const HELLO_WITH_BOM = `efbbbf${HELLO}`;

function body(hex: string, charset?: string) {
  return ResponseBody.create(ByteString.decodeHex(hex), charset && `any/thing; charset=${charset}`);
}

function customBody(length: number, source: () => BufferedSource): ResponseBody {
  return new (class extends ResponseBody {
    contentType = () => null;
    contentLength = () => length;
    source = source;
  })();
}

/** A body over a source that calls `close`. */
function watchedBody(close: () => void, hex = HELLO) {
  class Watched extends ForwardingSource {
    override close = close;
  }
  return customBody(5, () => Okio.buffer(new Watched(body(hex).source())));
}

async function expectClosedBy(use: (body: ResponseBody) => unknown, hex?: string) {
  const close = jest.fn();
  await use(watchedBody(close, hex));
  expect(close).toHaveBeenCalled();
}

describe('okhttp3.ResponseBodyTest', () => {
  test('sourceEmpty', async () => {
    const source = body('').source();
    expect(await source.exhausted()).toBe(true);
    expect(await source.readUtf8()).toBe('');
  });

  test('sourceClosesUnderlyingSource', () => expectClosedBy((it) => it.source().close()));

  test('throwingUnderlyingSourceClosesQuietly', async () => {
    const broken = watchedBody(() => {
      throw new IOException('Broken!');
    });
    expect(await broken.source().readUtf8()).toBe('hello');
    await expect(broken.close()).resolves.toBeUndefined();
  });

  const utf8 = ByteString.encodeUtf8(TEXT);
  const ebcdic = 'text/plain; charset=EBCDIC';
  const expectBytes = async (it: ResponseBody) => expect([...(await it.bytes())]).toEqual([...utf8.toByteArray()]);

  test('unicodeText', () => expect(ResponseBody.create(TEXT).string()).resolves.toBe(TEXT));
  test('unicodeTextWithCharset', () =>
    expect(ResponseBody.create(TEXT, 'text/plain; charset=UTF-8').string()).resolves.toBe(TEXT));
  test('unicodeByteString', () => expect(ResponseBody.create(TEXT).byteString()).resolves.toEqual(utf8));
  test('unicodeByteStringWithCharset', () =>
    expect(ResponseBody.create(utf8, ebcdic).byteString()).resolves.toEqual(utf8));
  test('unicodeBytes', () => expectBytes(ResponseBody.create(TEXT)));
  test('unicodeBytesWithCharset', () => expectBytes(ResponseBody.create(utf8.toByteArray(), ebcdic)));
});

describe('okhttp3.ResponseBodyJvmTest', () => {
  const decodings: Record<string, [hex: string, text: string, charset?: string]> = {
    Empty: ['', ''],
    LooksLikeBomButTooShort: ['000048', '\0\0H'],
    DefaultsToUtf8: [HELLO, 'hello'],
    ExplicitCharset: [HELLO_32_BE, 'hello', 'utf-32be'],
    BomOverridesExplicitCharset: [`0000feff${HELLO_32_BE}`, 'hello', 'utf-8'],
    BomUtf8: [HELLO_WITH_BOM, 'hello'],
    BomUtf16Be: [`feff${HELLO.replace(/../g, '00$&')}`, 'hello'],
    BomUtf16Le: [HELLO_16_LE, 'hello'],
    BomUtf32Be: [`0000feff${HELLO_32_BE}`, 'hello'],
    BomUtf32Le: [`fffe0000${HELLO.replace(/../g, '$&000000')}`, 'hello'],
  };
  for (const [name, [hex, text, charset]] of Object.entries(decodings)) {
    test(`string${name}`, async () => expect(await body(hex, charset).string()).toBe(text));
    test(`reader${name}`, async () => expect((await body(hex, charset).charStream().toArray()).join('')).toBe(text));
  }

  test('stringClosesUnderlyingSource', () => expectClosedBy(async (it) => expect(await it.string()).toBe('hello')));

  test('readerClosedBeforeBomClosesUnderlyingSource', () => {
    return expectClosedBy((it) => once(it.charStream().destroy(), 'close'), HELLO_16_LE);
  });

  test('readerClosedAfterBomClosesUnderlyingSource', () => {
    return expectClosedBy(async (it) => {
      const reader = it.charStream();
      await once(reader, 'readable');
      expect(reader.read(1)).toBe('h');
      await once(reader.destroy(), 'close');
    }, HELLO_16_LE);
  });

  test('sourceSeesBom', async () => {
    const source = body(HELLO_WITH_BOM).source();
    for (const byte of [0xef, 0xbb, 0xbf]) expect((await source.readByte()) & 0xff).toBe(byte);
    expect(await source.readUtf8()).toBe('hello');
  });

  const readers: Record<string, (body: ResponseBody) => Promise<ByteString>> = {
    bytes: async (it) => ByteString.of(...(await it.bytes())),
    byteString: (it) => it.byteString(),
    byteStream: async (it) => ByteString.of(...(await bytesOf(it.byteStream()))),
  };
  for (const [name, read] of Object.entries(readers)) {
    test(`${name}Empty`, async () => expect(await read(body(''))).toEqual(ByteString.EMPTY));

    test(`${name}SeesBom`, async () => {
      const content = await read(body(HELLO_WITH_BOM));
      expect(content.substring(0, 3).hex()).toBe('efbbbf');
      expect(content.substring(3).utf8()).toBe('hello');
    });

    if (name === 'byteStream') continue;
    test(`${name}ClosesUnderlyingSource`, () => expectClosedBy(async (it) => expect((await read(it)).size).toBe(5)));

    test(`${name}ThrowsWhenLengthsDisagree`, () => {
      const short = customBody(10, () => new Buffer().writeUtf8('hello'));
      return assertFails(IOException, () => read(short), 'Content-Length (10) and stream length (5) disagree');
    });

    test(`${name}ThrowsMoreThanIntMaxValue`, async () => {
      const source = jest.fn();
      const message = 'Cannot buffer entire body for content length: 2147483648';
      await assertFails(IOException, () => read(customBody(2 ** 31, source)), message);
      expect(source).not.toHaveBeenCalled();
    });
  }

  test('byteStreamClosesUnderlyingSource', () => expectClosedBy((it) => once(it.byteStream().destroy(), 'close')));

  test('unicodeTextWithUnsupportedEncoding', async () => {
    expect(await ResponseBody.create(TEXT, 'text/plain; charset=unknown').string()).toBe(TEXT);
  });
});
