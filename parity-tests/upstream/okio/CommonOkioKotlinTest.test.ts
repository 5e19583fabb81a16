import { Buffer, Okio } from '@okhttp-ts/okio';
import { bufferedSinkOf, bufferOf } from './shared/fixtures';

describe('okio.CommonOkioKotlinTest', () => {
  test('sourceBuffer', async () => {
    const data = bufferOf('a');
    expect(await Okio.buffer(data).readUtf8()).toBe('a');
    expect(data.size).toBe(0);
  });

  test('sinkBuffer', async () => {
    const data = new Buffer();
    const sink = bufferedSinkOf(data).writeUtf8('a');
    expect(data.size).toBe(0);
    await sink.flush();
    expect(data.size).toBe(1);
  });

  test('blackhole', async () => {
    const data = bufferOf('a');
    await Okio.blackhole().write(data, 1);
    expect(data.size).toBe(0);
  });
});
