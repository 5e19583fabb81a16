import { Buffer, Okio } from '@okhttp-ts/okio';
import { bufferOf } from './shared/fixtures';
import { realBufferedSourceTests } from './shared/realBufferedSource';

describe('okio.CommonRealBufferedSourceTest', () => {
  realBufferedSourceTests();

  test('readZeroBytesIntoBufferDoesNotRefillBuffer', async () => {
    const [data, target] = [bufferOf('abc'), new Buffer()];
    const source = Okio.buffer(data);
    expect(await source.read(target, 0)).toBe(0);
    expect([target.size, source.buffer.size, data.size]).toEqual([0, 0, 3]);
  });

  test('readZeroBytesIntoByteArrayDoesNotRefillBuffer', async () => {
    const data = bufferOf('abc');
    const source = Okio.buffer(data);
    expect(await source.read(new Uint8Array(1024), 0, 0)).toBe(0);
    expect([source.buffer.size, data.size]).toEqual([0, 3]);
  });
});
