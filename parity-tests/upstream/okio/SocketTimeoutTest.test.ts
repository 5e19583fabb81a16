import { Okio, SocketTimeoutException } from '@okhttp-ts/okio';
import { assertFails } from '../../support/assertions';
import { bufferOf } from './shared/fixtures';
import { tcpPairs } from './shared/sockets';
import { LONG, SHORT, stopwatch } from './shared/time';

describe('okio.SocketTimeoutTest', () => {
  const ONE_MB = 1024 * 1024;
  const newPair = tcpPairs();

  test('readWithoutTimeout', async () => {
    const [near, far] = await newPair();
    far.write(new Uint8Array(ONE_MB));
    const source = Okio.buffer(Okio.source(near));
    source.timeout().timeout(LONG);
    await source.require(ONE_MB);
    expect(source.buffer.size).toBe(ONE_MB);
  });

  test('readWithTimeout', async () => {
    const source = Okio.buffer(Okio.source((await newPair())[0]));
    source.timeout().timeout(SHORT);
    await assertFails(SocketTimeoutException, () => source.require(ONE_MB));
  });

  test('writeWithoutTimeout', async () => {
    const [near, far] = await newPair();
    const received = Okio.buffer(Okio.source(far)).readAll(Okio.blackhole());
    const sink = Okio.buffer(Okio.sink(near));
    sink.timeout().timeout(LONG);
    await sink.write(new Uint8Array(ONE_MB));
    await sink.close();
    expect(await received).toBe(ONE_MB);
  });

  // Node cannot shrink a socket's buffers, so this writes until they are full.
  test('writeWithTimeout', async () => {
    const [watch, sink] = [stopwatch(), Okio.sink((await newPair())[0])];
    sink.timeout().timeout(SHORT);
    const data = bufferOf(new Uint8Array(ONE_MB));
    await assertFails(SocketTimeoutException, async () => {
      for (;;) await sink.write(data.copy(), ONE_MB);
    });
    watch.expectElapsed(SHORT);
  });
});
