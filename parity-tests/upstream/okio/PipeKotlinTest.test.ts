import {
  AsyncTimeout,
  Buffer,
  ForwardingSink,
  IllegalStateException,
  IOException,
  Okio,
  Pipe,
  type Sink,
  type Timeout,
} from '@okhttp-ts/okio';
import { assertFails } from '../../support/assertions';
import { bufferedSinkOf, sinkOf } from './shared/fixtures';
import { pipeHolding, roundTripTest, send } from './shared/pipe';
import { LONG, SHORT, sleep, stopwatch } from './shared/time';

/** Keeps what it is given, after `beforeWrite` has finished. */
class Destination extends ForwardingSink {
  closed = false;

  constructor(
    private readonly beforeWrite: () => unknown = () => {},
    readonly data = new Buffer(),
  ) {
    super(data);
  }

  override async write(source: Buffer, byteCount: number) {
    await this.beforeWrite();
    this.data.write(source, byteCount);
  }

  override close() {
    this.closed = true;
  }
}

describe('okio.PipeKotlinTest', () => {
  roundTripTest('pipe');
  foldTests();
  foldedTimeoutTests();
  cancelTests();
});

function foldTests() {
  test('fold', async () => {
    const [pipe, destination] = [new Pipe(128), new Destination()];
    const [sink, source] = [Okio.buffer(pipe.sink), Okio.buffer(pipe.source)];
    await sink.writeUtf8('hello').emit();
    expect(await source.readUtf8(5)).toBe('hello');
    await pipe.fold(destination);
    await sink.writeUtf8('world').emit();
    expect(destination.data.readUtf8()).toBe('world');
    await assertFails(IllegalStateException, () => source.readUtf8());
    await sink.close();
    expect(destination.closed).toBe(true);
  });

  test('foldWritesPipeContentsToSink', async () => {
    const data = new Buffer();
    await (await pipeHolding('hello')).fold(data);
    expect(data.readUtf8()).toBe('hello');
  });

  test('foldUnblocksBlockedWrite', async () => {
    const [pipe, data] = [new Pipe(4), new Buffer()];
    await Promise.all([sleep(SHORT).then(() => pipe.fold(data)), Okio.buffer(pipe.sink).writeUtf8('abcdefgh').close()]);
    expect(data.readUtf8()).toBe('abcdefgh');
  });

  test.each<[string, (pipe: Pipe) => unknown]>([
    ['accessSourceAfterFold', (pipe) => pipe.source.read(new Buffer(), 1)],
    ['foldingTwiceThrows', (pipe) => pipe.fold(new Buffer())],
  ])('%s', async (_, misuse) => {
    const pipe = new Pipe(100);
    await pipe.fold(new Buffer());
    await assertFails(IllegalStateException, () => misuse(pipe));
  });

  test('closeWhileFolding', async () => {
    const pipe = await pipeHolding('12345678');
    const destination = new Destination(() => pipe.sink.close());
    await pipe.fold(destination);
    expect(destination.closed).toBe(true);
    expect(destination.data.readUtf8()).toBe('12345678');
  });

  test('sinkWriteThrowsIOExceptionUnblockBlockedWriter', async () => {
    const pipe = new Pipe(4);
    const broken = new Destination(() => Promise.reject(new IOException('boom')));
    await Promise.all([
      assertFails(IOException, () => Okio.buffer(pipe.sink).writeUtf8('abcdefghij').emit(), 'source is closed'),
      assertFails(IOException, () => sleep(SHORT).then(() => pipe.fold(broken)), 'boom'),
    ]);
  });

  // With no locks to look at, what shows is that the pipe can be written to meanwhile.
  test('foldHoldsNoLocksWhenForwardingWrites', async () => {
    const pipe = await pipeHolding('abcd', 4);
    const more = ['efgh'];
    const destination = new Destination(() => send(pipe.sink, more.pop() ?? ''));
    await pipe.fold(destination);
    expect(destination.data.readUtf8()).toBe('abcdefgh');
  });

  test.each([
    ['foldFlushesWhenThereIsFoldedData', 'hello', ''],
    ['foldDoesNotFlushWhenThereIsNoFoldedData', '', 'hello'],
  ])('%s', async (_, inPipe, inWrapper) => {
    const data = new Buffer();
    await (await pipeHolding(inPipe)).fold(bufferedSinkOf(data).writeUtf8(inWrapper));
    expect(data.readUtf8()).toBe(inPipe);
  });

  test('foldingClosesUnderlyingSinkWhenPipeSinkIsClose', async () => {
    const [pipe, destination] = [await pipeHolding('world'), new Destination()];
    await pipe.sink.close();
    await pipe.fold(destination);
    expect(destination.data.readUtf8()).toBe('world');
    expect(destination.closed).toBe(true);
  });
}

function foldedTimeoutTests() {
  const operations: Record<string, (sink: Sink) => unknown> = {
    Writing: (sink) => send(sink, 'abc'),
    Flushing: (sink) => sink.flush(),
    Closing: (sink) => sink.close(),
  };
  const settings = (timeout: Timeout) => [timeout.timeoutNanos(), timeout.hasDeadline() && timeout.deadlineNanoTime()];

  for (const [doing, operate] of Object.entries(operations)) {
    for (const [name, kind, pipeMillis, underlyingMillis] of [
      [`PipeSinkTimeoutOn${doing}WhenItIsSmaller`, 'timeout', SHORT, LONG],
      [`UnderlyingTimeoutOn${doing}WhenItIsSmaller`, 'timeout', LONG, SHORT],
      [`PipeSinkTimeoutOn${doing}WhenUnderlyingSinkTimeoutIsZero`, 'timeout', SHORT, 0],
      [`UnderlyingSinkTimeoutOn${doing}WhenPipeSinkTimeoutIsZero`, 'timeout', 0, SHORT],
      [`PipeSinkDeadlineOn${doing}WhenItIsSmaller`, 'deadline', SHORT, LONG],
      [`PipeSinkDeadlineOn${doing}WhenUnderlyingSinkHasNoDeadline`, 'deadline', SHORT, 0],
      [`UnderlyingSinkDeadlineOn${doing}WhenItIsSmaller`, 'deadline', LONG, SHORT],
      [`UnderlyingSinkDeadlineOn${doing}WhenPipeSinkHasNoDeadline`, 'deadline', 0, SHORT],
    ] as const) {
      test(`honors${name}`, async () => {
        let wake = () => {};
        const timeout = new (class extends AsyncTimeout {
          protected override timedOut = () => wake();
        })();
        const stall = async () => {
          timeout.enter();
          await new Promise<void>((resolve) => (wake = resolve));
          timeout.exit();
        };

        const [watch, pipe] = [stopwatch(), new Pipe(4)];
        if (pipeMillis > 0) pipe.sink.timeout()[kind](pipeMillis);
        if (underlyingMillis > 0) timeout[kind](underlyingMillis);
        const original = settings(timeout);
        await pipe.fold(sinkOf({ write: stall, flush: stall, close: stall, timeout: () => timeout }));
        await operate(pipe.sink);
        watch.expectElapsed(SHORT);
        expect(settings(timeout)).toEqual(original);
      });
    }
  }
}

function cancelTests() {
  const write = (pipe: Pipe) => Okio.buffer(pipe.sink).writeUtf8('hello world').emit();
  const read = (pipe: Pipe) => Okio.buffer(pipe.source).require(1);

  test.each<[string, (pipe: Pipe) => unknown]>([
    ['cancelPreventsSinkWrite', write],
    ['cancelPreventsSinkFlush', (pipe) => pipe.sink.flush()],
    ['cancelPreventsSourceRead', read],
  ])('%s', async (_, operate) => {
    const pipe = new Pipe(8);
    pipe.cancel();
    await assertFails(IOException, () => operate(pipe), 'canceled');
  });

  test.each([
    ['cancelInterruptsSinkWrite', write],
    ['cancelInterruptsSourceRead', read],
  ])('%s', async (_, operate) => {
    const [watch, pipe] = [stopwatch(), new Pipe(8)];
    void sleep(SHORT).then(() => pipe.cancel());
    await assertFails(IOException, () => operate(pipe), 'canceled');
    watch.expectElapsed(SHORT);
  });

  test.each(['sink', 'source'] as const)('%sCloseAfterCancelDoesNotThrow', async (side) => {
    const pipe = new Pipe(8);
    pipe.cancel();
    await pipe[side].close();
    expect(pipe[`${side}Closed`]).toBe(true);
  });

  async function expectFoldCanceled(pipe: Pipe, destination: Destination) {
    await assertFails(IOException, () => pipe.fold(destination), 'canceled');
    expect(destination.closed).toBe(false);
    await pipe.sink.close();
    expect(destination.closed).toBe(true);
  }

  test('cancelPreventsSinkFold', async () => {
    const pipe = new Pipe(8);
    pipe.cancel();
    await expectFoldCanceled(pipe, new Destination());
  });

  test('cancelInterruptsSinkFold', async () => {
    const pipe = await pipeHolding('hello');
    const destination = new Destination(async () => {
      await send(pipe.sink, 'more bytes');
      pipe.cancel();
    });
    await expectFoldCanceled(pipe, destination);
    expect(destination.data.readUtf8()).toBe('hello');
  });
}
