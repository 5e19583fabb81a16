import { Okio, Path, type Source } from '@okhttp-ts/okio';
import { readFileSync } from 'node:fs';
import { CollectingStream, inputStreamOf, take } from './shared/fixtures';
import { expectRead, send } from './shared/pipe';
import { scratchFiles } from './shared/scratchFile';
import { tcpPairs } from './shared/sockets';

describe('okio.OkioKotlinTest', () => {
  const newFile = scratchFiles();
  const newPair = tcpPairs();
  const expectA = (source: Source) => Okio.use(source, () => expectRead(source, 'a'));

  test('outputStreamSink', async () => {
    const out = new CollectingStream();
    await send(Okio.sink(out), 'a');
    expect(out.text).toBe('a');
  });

  test('inputStreamSource', () => expectA(Okio.source(inputStreamOf('a'))));

  for (const [kind, appending, refer] of [
    ['file', 'fileAppendingSink', (file: string) => file],
    ['path', 'pathSinkWithOptions', (file: string) => Path.get(file)],
  ] as const) {
    test.each([
      [`${kind}Sink`, undefined, 'b'],
      [appending, true, 'ab'],
    ])('%s', async (_, append, expected) => {
      const file = newFile('a');
      await Okio.use(await Okio.sink(refer(file), append), async (sink) => {
        await send(sink, 'b');
        expect(readFileSync(file, 'utf8')).toBe(expected);
      });
    });

    test(`${kind}Source`, async () => expectA(await Okio.source(refer(newFile('a')))));
  }

  test('socketSink', async () => {
    const [near, far] = await newPair();
    await send(Okio.sink(near), 'a');
    expect(await take(far)).toBe('a');
  });

  test('socketSource', async () => {
    const [near, far] = await newPair();
    far.write('a');
    await expectA(Okio.source(near));
    expect(near.destroyed).toBe(true);
  });
});
