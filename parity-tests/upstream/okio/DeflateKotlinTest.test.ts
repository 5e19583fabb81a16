import { Buffer, Deflater, DeflaterSink, Inflater, InflaterSource, Okio } from '@okhttp-ts/okio';
import { bufferOf, hex } from './shared/fixtures';

describe('okio.DeflateKotlinTest', () => {
  const [wrapped, stored] = ['789cf3c854040001ce00d3', '010300fcff486921'];

  test.each([
    ['deflate', undefined, wrapped],
    ['deflateWithDeflater', new Deflater(0, true), stored],
  ])('%s', async (_, deflater, expected) => {
    const data = new Buffer();
    await Okio.buffer(new DeflaterSink(data, deflater)).writeUtf8('Hi!').close();
    expect(data.readByteString().hex()).toBe(expected);
  });

  test.each([
    ['inflate', undefined, wrapped],
    ['inflateWithInflater', new Inflater(true), stored],
  ])('%s', async (_, inflater, digits) => {
    expect(await Okio.buffer(new InflaterSource(bufferOf(hex(digits)), inflater)).readUtf8()).toBe('Hi!');
  });
});
