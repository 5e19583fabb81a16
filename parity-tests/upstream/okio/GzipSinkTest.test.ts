import { Buffer, GzipSink, GzipSource, Okio } from '@okhttp-ts/okio';
import { failingCloseTest, UNIX } from './shared/compression';
import { bufferOf } from './shared/fixtures';

describe('okio.GzipSinkTest', () => {
  test('gzipGunzip', async () => {
    const data = new Buffer();
    await Okio.use(new GzipSink(data), (sink) => bufferOf(UNIX).readAll(sink));
    expect(await Okio.buffer(new GzipSource(data)).readUtf8()).toBe(UNIX);
  });

  failingCloseTest((sink) => new GzipSink(sink));
});
