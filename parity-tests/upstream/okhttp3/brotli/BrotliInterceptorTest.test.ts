import { CompressionInterceptor, Gzip, IOException } from '@okhttp-ts/okhttp';
import { Brotli } from '@okhttp-ts/okhttp/brotli';
import { ByteString } from '@okhttp-ts/okio';
import { assertFails } from '../../../support/assertions';
import { encodedResponse } from '../../../support/encodedResponse';

const interceptor = new CompressionInterceptor(Brotli, Gzip);
const decode = (...args: Parameters<typeof encodedResponse>) =>
  interceptor.decompress(encodedResponse(...args)).body.string();
const hex = (...parts: string[]) => ByteString.decodeHex(parts.join(''));

describe('okhttp3.brotli.BrotliInterceptorTest', () => {
  test('testUncompressBrotli', async () => {
    const body = hex(
      '1bce00009c05ceb9f028d14e416230f718960a537b0922d2f7b6adef56532c08dff44551516690131494db6021c7e3616c82c1bc',
      '2416abb919aaa06e8d30d82cc2981c2f5c900bfb8ee29d5c03deb1c0dacff80eabe82ba64ed250a497162006824684db917963ec',
      'ebe041b352a3e62d629cc97b95cac24265b175171e5cb384cd0912aeb5b5dd9555f2dd1a9b20688201',
    );
    const text = await decode('br', body);
    expect(text).toContain('"brotli": true,');
    expect(text).toContain('"Accept-Encoding": "br"');
  });

  test('testUncompressGzip', async () => {
    const body = hex(
      '1f8b0800968f215d02ff558ec10e82301044ef7c45b3e75269d0c478e340e4a426e007086c4a636c9bb65e24fcbb5b484c3cec61',
      'deccecee9c3106eaa39dc3114e2cfa377296d8848f117d20369324500d03ba98d766b0a3368a0ce83d4f55581b14696c88894f31',
      'ba5e1b61bdfa79f7803eaf149a35619f29b3db0b298abcbd54b7b6b97640c965bbfec238d9f4109ceb6edb01d66ba54d62472964',
      '41531e445970f627215bb22f1017320dd5000000',
    );
    const text = await decode('gzip', body);
    expect(text).toContain('"gzipped": true,');
    expect(text).toContain('"Accept-Encoding": "br,gzip"');
  });

  test('testNoUncompress', async () => {
    expect(await decode(null, ByteString.encodeUtf8('XXXX'))).toBe('XXXX');
  });

  test('testFailsUncompress', async () => {
    const e = await assertFails(IOException, () => decode('br', hex('bb919aaa06e8')), 'Brotli stream decoding failed');
    expect((e.cause as Error).name).toBe('BrotliRuntimeException');
  });

  test('testSkipUncompressNoContentResponse', async () => {
    expect(await decode('br', ByteString.EMPTY, 204, 'NO CONTENT')).toBe('');
  });
});
