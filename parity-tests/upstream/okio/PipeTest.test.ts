import {
  Buffer,
  HashingSink,
  IllegalStateException,
  InterruptedIOException,
  IOException,
  Okio,
  Pipe,
} from '@okhttp-ts/okio';
import { assertFails } from '../../support/assertions';
import { bufferOf } from './shared/fixtures';
import { expectRead, pipeHolding, roundTripTest, send } from './shared/pipe';
import { JavaRandom } from './shared/random';
import { SHORT, sleep, stopwatch } from './shared/time';

describe('okio.PipeTest', () => {
  const PIECES = ['abc', 'def', 'ghi', 'jkl'];

  roundTripTest('test');

  test('largeDataset', async () => {
    const pipe = new Pipe(1000);
    const [sent, received] = [HashingSink.sha1(pipe.sink), HashingSink.sha1(Okio.blackhole())];
    const produce = async () => {
      const random = new JavaRandom();
      for (let i = 0; i < 2048; i++) await sent.write(bufferOf(random.nextBytes(8192)), 8192);
      await sent.close();
    };
    await Promise.all([produce(), Okio.buffer(pipe.source).readAll(received)]);
    for (const { hash } of [sent, received]) expect(hash.hex()).toBe('7c3b224bea749086babe079360cf29f98d88262d');
  });

  test('sinkTimeout', async () => {
    const { source, sink } = await pipeHolding('abc', 3);
    const watch = stopwatch();
    sink.timeout().timeout(SHORT);
    await assertFails(InterruptedIOException, () => send(sink, 'def'), 'timeout');
    watch.expectElapsed(SHORT);
    await expectRead(source, 'abc');
  });

  test('sourceTimeout', async () => {
    const [watch, { source }, target] = [stopwatch(), new Pipe(3), new Buffer()];
    source.timeout().timeout(SHORT);
    await assertFails(InterruptedIOException, () => source.read(target, 6), 'timeout');
    watch.expectElapsed(SHORT);
    expect(target.size).toBe(0);
  });

  test('sinkBlocksOnSlowReader', async () => {
    const { source, sink } = new Pipe(3);
    let position = 0;
    const finishedAt = Promise.resolve(send(sink, PIECES.join(''))).then(() => position);
    for (const piece of PIECES) {
      await sleep(5);
      position++;
      await expectRead(source, piece);
    }
    expect(await finishedAt).toBe(3);
  });

  test('sinkWriteFailsByClosedReader', async () => {
    const [watch, { source, sink }] = [stopwatch(), new Pipe(3)];
    void sleep(SHORT).then(() => source.close());
    await assertFails(IOException, () => send(sink, 'abcdef'), 'source is closed');
    watch.expectElapsed(SHORT);
  });

  test('sinkFlushDoesntWaitForReader', async () => {
    const { source, sink } = await pipeHolding('abc');
    await sink.flush();
    await expectRead(source, 'abc');
  });

  test.each([
    ['sinkFlushFailsIfReaderIsClosedBeforeAllDataIsRead', 'flush'],
    ['sinkCloseFailsIfReaderIsClosedBeforeAllDataIsRead', 'close'],
  ] as const)('%s', async (_, method) => {
    const { source, sink } = await pipeHolding('abc');
    await source.close();
    await assertFails(IOException, () => sink[method](), 'source is closed');
  });

  for (const [suffix, closeCount] of Object.entries({ Close: 1, MultipleClose: 2 })) {
    test(`sink${suffix}`, async () => {
      const { sink } = new Pipe(100);
      for (let i = 0; i < closeCount; i++) await sink.close();
      await assertFails(IllegalStateException, () => send(sink, 'abc'), 'closed');
      await assertFails(IllegalStateException, () => sink.flush(), 'closed');
    });

    test(`source${suffix}`, async () => {
      const { source } = new Pipe(100);
      for (let i = 0; i < closeCount; i++) await source.close();
      await assertFails(IllegalStateException, () => source.read(new Buffer(), 3), 'closed');
    });
  }

  test('sinkCloseDoesntWaitForSourceRead', async () => {
    const { source, sink } = await pipeHolding('abc');
    await sink.close();
    await expectRead(source, 'abc');
    await expectRead(source, null);
  });

  test('sourceReadUnblockedByClosedSink', async () => {
    const [watch, { source, sink }] = [stopwatch(), new Pipe(3)];
    void sleep(SHORT).then(() => sink.close());
    await expectRead(source, null);
    watch.expectElapsed(SHORT);
  });

  test('sourceBlocksOnSlowWriter', async () => {
    const { source, sink } = new Pipe(100);
    let position = 0;
    const produce = async () => {
      for (const piece of PIECES) {
        await sleep(5);
        position++;
        await send(sink, piece);
      }
    };
    const producing = produce();
    for (const [i, piece] of PIECES.entries()) {
      await expectRead(source, piece);
      expect(position).toBe(i + 1);
    }
    await producing;
  });
});
