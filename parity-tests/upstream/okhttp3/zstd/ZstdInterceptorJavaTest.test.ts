import { CompressionInterceptor, Gzip } from '@okhttp-ts/okhttp';
import { Brotli } from '@okhttp-ts/okhttp/brotli';
import { Zstd } from '@okhttp-ts/okhttp/zstd';

describe('okhttp3.zstd.ZstdInterceptorJavaTest', () => {
  test('testConstructor', () => {
    expect(new CompressionInterceptor(Zstd, Gzip, Brotli).acceptEncoding).toBe('zstd, gzip, br');
  });
});
