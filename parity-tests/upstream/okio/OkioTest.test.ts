import { Buffer, IllegalArgumentException, Okio, Path } from '@okhttp-ts/okio';
import { statSync } from 'node:fs';
import { assertFails } from '../../support/assertions';
import { bufferOf, CollectingStream, inputStreamOf, SEGMENT, segmentSizes } from './shared/fixtures';
import { expectRead } from './shared/pipe';
import { scratchFiles } from './shared/scratchFile';

describe('okio.OkioTest', () => {
  const newFile = scratchFiles();
  const textIn = async (file: Path | string) => Okio.use(Okio.buffer(await Okio.source(file)), (it) => it.readUtf8());

  test.each([
    ['readWriteFile', (file: string): Path | string => file, 'Hello, java.io file!'],
    ['readWritePath', (file: string) => Path.get(file), 'Hello, java.nio file!'],
  ])('%s', async (_, refer, text) => {
    const file = newFile();
    await Okio.buffer(await Okio.sink(refer(file)))
      .writeUtf8(text)
      .close();
    expect(statSync(file).size).toBe(text.length);
    expect(await textIn(refer(file))).toBe(text);
  });

  test('appendFile', async () => {
    const file = newFile();
    for (const [text, size] of Object.entries({ 'Hello, ': 7, 'java.io file!': 20 })) {
      await Okio.buffer(await Okio.appendingSink(file))
        .writeUtf8(text)
        .close();
      expect(statSync(file).size).toBe(size);
    }
    expect(await textIn(file)).toBe('Hello, java.io file!');
  });

  test('sinkFromOutputStream', async () => {
    const text = `a${'b'.repeat(9998)}c`;
    const [data, out] = [bufferOf(text), new CollectingStream()];
    const sink = Okio.sink(out);
    await sink.write(data, 3);
    expect(out.text).toBe('abb');
    await sink.write(data, data.size);
    expect(out.text).toBe(text);
  });

  // Upstream's reads stop at the end of a segment. Here they stop at the end of the stream's chunk.
  test('sourceFromInputStream', async () => {
    const source = Okio.source(inputStreamOf(`a${'b'.repeat(SEGMENT * 2)}c`));
    const target = new Buffer();
    expect(await source.read(target, 3)).toBe(3);
    expect(target.readUtf8()).toBe('abb');
    expect(await source.read(target, SEGMENT)).toBe(SEGMENT);
    expect(target.readUtf8()).toBe('b'.repeat(SEGMENT));
    await expectRead(source, `${'b'.repeat(SEGMENT - 2)}c`);
    await expectRead(source, null);
  });

  test('sourceFromInputStreamWithSegmentSize', async () => {
    const [source, target] = [Okio.source(inputStreamOf(new Uint8Array(SEGMENT))), new Buffer()];
    for (const count of [SEGMENT, -1]) expect(await source.read(target, SEGMENT)).toBe(count);
    expect(segmentSizes(target)).toEqual([SEGMENT]);
  });

  test('sourceFromInputStreamBounds', async () => {
    const source = Okio.source(inputStreamOf(new Uint8Array(100)));
    await assertFails(IllegalArgumentException, () => source.read(new Buffer(), -1));
  });

  test('blackhole', async () => {
    const data = bufferOf('blackhole');
    await Okio.blackhole().write(data, 5);
    expect(data.readUtf8()).toBe('hole');
  });
});
