import { Buffer, GzipSink, GzipSource, Okio } from '@okhttp-ts/okio';
import { bufferOf, hex } from './shared/fixtures';

describe('okio.GzipKotlinTest', () => {
  const [header, rest] = ['1f8b0800000000000000', 'f3c8540400dac59e7903000000'];

  test('sink', async () => {
    const data = new Buffer();
    await Okio.use(Okio.buffer(new GzipSink(data)), (sink) => sink.writeUtf8('Hi!'));
    expect(data.readByteString().hex()).toBe(header + rest);
  });

  test.each([
    ['source', header],
    ['extraLongXlen', `1f8b0804000000000000ffff${'00'.repeat(0xffff)}`],
  ])('%s', async (_, start) => {
    await using source = Okio.buffer(new GzipSource(bufferOf(hex(start + rest))));
    expect(await source.readUtf8()).toBe('Hi!');
  });
});
