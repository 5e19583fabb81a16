import { gzipSync } from 'node:zlib';
import { CompressionInterceptor, Gzip, IOException } from '@okhttp-ts/okhttp';
import { Zstd } from '@okhttp-ts/okhttp/zstd';
import { ByteString } from '@okhttp-ts/okio';
import { assertFails } from '../../../support/assertions';
import { encodedResponse } from '../../../support/encodedResponse';

const interceptor = new CompressionInterceptor(Zstd, Gzip);
const decode = (...args: Parameters<typeof encodedResponse>) => interceptor.decompress(encodedResponse(...args));
const utf8 = (text: string) => ByteString.encodeUtf8(text);

describe('okhttp3.zstd.ZstdInterceptorTest', () => {
  test('testDecompressZstd', async () => {
    // Node 20 has no encoder, so this is the output of the zstd command.
    const response = decode('zstd', ByteString.decodeHex('28b52ffd005881000068656c6c6f207a73746420776f726c64'));
    expect(response.header('Content-Encoding')).toBeNull();
    expect(await response.body.string()).toBe('hello zstd world');
  });

  test('testDecompressGzip', async () => {
    const response = decode('gzip', ByteString.of(gzipSync('hello gzip world')));
    expect(response.header('Content-Encoding')).toBeNull();
    expect(await response.body.string()).toBe('hello gzip world');
  });

  test('testNoDecompress', async () => {
    const response = decode(null, utf8('hello not compressed world'));
    expect(response.header('Content-Encoding')).toBeNull();
    expect(await response.body.string()).toBe('hello not compressed world');
  });

  test('testUnknownAlgorithm', async () => {
    const response = decode('deflate', utf8('hello unknown algorithm world'));
    expect(response.header('Content-Encoding')).toBe('deflate');
    expect(await response.body.string()).toBe('hello unknown algorithm world');
  });

  test('testFailsDecompress', async () => {
    const response = decode('zstd', utf8('this is not valid zstd'));
    expect(response.header('Content-Encoding')).toBeNull();
    await assertFails(IOException, () => response.body.string(), 'zstd decompress failed: Unknown frame descriptor');
  });

  test('testSkipDecompressNoContentResponse', async () => {
    expect(await decode('zstd', ByteString.EMPTY, 204, 'NO CONTENT').body.string()).toBe('');
  });
});
