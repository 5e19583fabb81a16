import { CompressionInterceptor, Gzip, IOException } from '@okhttp-ts/okhttp';
import { Brotli } from '@okhttp-ts/okhttp/brotli';
import { ByteString } from '@okhttp-ts/okio';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { assertFails } from '../../../support/assertions';
import { encodedResponse } from '../../../support/encodedResponse';

const interceptor = new CompressionInterceptor(Brotli, Gzip);
const decode = (...args: Parameters<typeof encodedResponse>) =>
  interceptor.decompress(encodedResponse(...args)).body.string();
const echo = (flag: string, encodings: string) =>
  JSON.stringify({ [flag]: true, headers: { 'Accept-Encoding': encodings } }, null, 2);

describe('okhttp3.brotli.BrotliInterceptorTest', () => {
  test('testUncompressBrotli', async () => {
    const text = echo('brotli', 'br');
    expect(await decode('br', ByteString.of(...brotliCompressSync(text)))).toBe(text);
  });

  test('testUncompressGzip', async () => {
    const text = echo('gzipped', 'br,gzip');
    expect(await decode('gzip', ByteString.of(...gzipSync(text)))).toBe(text);
  });

  test('testNoUncompress', async () => {
    expect(await decode(null, ByteString.encodeUtf8('XXXX'))).toBe('XXXX');
  });

  test('testFailsUncompress', async () => {
    const e = await assertFails(
      IOException,
      () => decode('br', ByteString.decodeHex('bb919aaa06e8')),
      'Brotli stream decoding failed',
    );
    expect((e.cause as Error).name).toBe('BrotliRuntimeException');
  });

  test('testSkipUncompressNoContentResponse', async () => {
    expect(await decode('br', ByteString.EMPTY, 204, 'NO CONTENT')).toBe('');
  });
});
