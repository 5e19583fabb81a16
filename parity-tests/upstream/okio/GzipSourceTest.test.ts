import { Buffer, type BufferedSource, GzipSource, IOException, Okio } from '@okhttp-ts/okio';
import { assertFails } from '../../support/assertions';
import { UNIX } from './shared/compression';
import { bufferOf, code, hex, sourceOf, utf8 } from './shared/fixtures';

describe('okio.GzipSourceTest', () => {
  const DEFLATED = 'f32c512f56485408f5f38c5028ae2c2e49cd5554f054c8cecb2f5728c9c82c560400';
  const [CRC, SIZE] = ['8d8fad37', '20000000'];
  const [extra, name, comment] = ['\x07\0blubber', 'foo.txt\0', 'rubbish\0'].map((field) => utf8(field).hex());

  function gunzip(flags: string, fields: string, trailer = CRC + SIZE) {
    const gzipped = bufferOf(hex(`1f8b08${flags}000000000000${fields}${DEFLATED}${trailer}`));
    return Okio.buffer(new GzipSource(gzipped)).readUtf8();
  }

  test.each([
    ['gunzip', '00', ''],
    ['gunzip_withHCRC', '02', '1d26'],
    ['gunzip_withExtra', '04', extra],
    ['gunzip_withName', '08', name],
    ['gunzip_withComment', '10', comment],
    ['gunzip_withAll', '1c', extra + name + comment],
  ])('%s', async (_, flags, fields) => {
    expect(await gunzip(flags, fields)).toBe(UNIX);
  });

  test.each([
    ['HeaderCRC', '02', '0000', CRC + SIZE, 'FHCRC: actual 0x0000261d != expected 0x00000000'],
    ['CRC', '00', '', `67452301${SIZE}`, 'CRC: actual 0x37ad8f8d != expected 0x01234567'],
    ['Length', '00', '', `${CRC}56341200`, 'ISIZE: actual 0x00000020 != expected 0x00123456'],
  ])('gunzipWhen%sIncorrect', async (_, flags, fields, trailer, message) => {
    await assertFails(IOException, () => gunzip(flags, fields, trailer), message);
  });

  const ABC = hex('1f8b08000000000000004b4c4a0600c241243503000000');
  async function expectAbc(source: BufferedSource) {
    for (const letter of 'abc') expect(await source.readByte()).toBe(code(letter));
  }

  test('gunzipExhaustsSource', async () => {
    const data = bufferOf(ABC);
    const read = jest.fn((sink: Buffer, byteCount: number) => data.read(sink, byteCount));
    const source = Okio.buffer(new GzipSource(sourceOf(read)));
    await expectAbc(source);
    expect(read).not.toHaveReturnedWith(-1);
    expect(await source.read(new Buffer(), 1)).toBe(-1);
    expect(read).toHaveReturnedWith(-1);
  });

  test('gunzipThrowsIfSourceIsNotExhausted', async () => {
    const source = Okio.buffer(new GzipSource(bufferOf(ABC, 'd')));
    await expectAbc(source);
    await assertFails(IOException, () => source.readByte(), 'gzip finished without exhausting source');
  });
});
