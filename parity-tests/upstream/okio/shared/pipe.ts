import { Buffer, Pipe, type Sink, type Source } from '@okhttp-ts/okio';
import { bufferOf } from './fixtures';

export const send = (sink: Sink, text: string) => sink.write(bufferOf(text), text.length);

/** Reads once, and expects `text`, or with null the end. */
export async function expectRead(source: Source, text: string | null) {
  const buffer = new Buffer();
  expect(await source.read(buffer, Infinity)).toBe(text?.length ?? -1);
  expect(buffer.readUtf8()).toBe(text ?? '');
}

export async function pipeHolding(text: string, maxBufferSize = 128): Promise<Pipe> {
  const pipe = new Pipe(maxBufferSize);
  await send(pipe.sink, text);
  return pipe;
}

export function roundTripTest(name: string) {
  test(name, async () => {
    const { source, sink } = await pipeHolding('abc', 6);
    await expectRead(source, 'abc');
    await sink.close();
    await expectRead(source, null);
    await source.close();
  });
}
