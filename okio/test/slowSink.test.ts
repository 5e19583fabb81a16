import {
  Buffer,
  ByteString,
  HashingSource,
  IllegalStateException,
  IOException,
  Okio,
  type Sink,
  Timeout,
} from '@okhttp-ts/okio';
import { yieldToEventLoop } from '@okhttp-ts/okio/internal';
import fc from 'fast-check';
import { assertFails, assertThrows } from '../../parity-tests/support/assertions';
import { eventually } from '../../parity-tests/support/waiting';
import { bufferOf, SEGMENT, sinkOf, sourceOf } from '../../parity-tests/upstream/okio/shared/fixtures';

/** Takes a turn of the event loop over each call, and only then takes its bytes. */
class SlowSink implements Sink {
  readonly data = new Buffer();
  readonly log: string[] = [];
  overlapped = false;
  private active = false;

  constructor(private readonly failingCall = -1) {}

  write = (source: Buffer, byteCount: number) =>
    this.run(`write ${byteCount}`, () => this.data.write(source, byteCount));
  flush = () => this.run('flush');
  close = () => this.run('close');
  timeout = () => Timeout.NONE;

  private async run(call: string, action = () => {}) {
    this.overlapped ||= this.active;
    this.active = true;
    await yieldToEventLoop();
    this.active = false;
    if (this.log.push(call) - 1 === this.failingCall) throw new IOException('boom');
    action();
  }
}

const FULL = 'a'.repeat(SEGMENT);

test('bytes arrive in order, one call at a time, whichever calls are awaited', async () => {
  const step = fc.tuple(
    fc.constantFrom('writeUtf8', 'write', 'emit', 'emitCompleteSegments', 'flush', 'pause'),
    fc.nat(20_000),
    fc.boolean(),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 15 }), async (steps) => {
      const slow = new SlowSink();
      const sink = Okio.buffer(slow);
      let expected = '';
      for (const [i, [method, size, awaited]] of steps.entries()) {
        const text = method.startsWith('write') ? i.toString(36).repeat(size) : '';
        expected += text;
        let result: unknown;
        if (method === 'writeUtf8') sink.writeUtf8(text);
        else if (method === 'write') result = sink.write(ByteString.encodeUtf8(text));
        else result = method === 'pause' ? yieldToEventLoop() : sink[method]();
        if (awaited) await result;
        if (awaited && (method === 'emit' || method === 'flush')) expect(slow.data.size).toBe(expected.length);
      }
      await sink.close();
      expect([slow.overlapped, slow.log.at(-1)]).toEqual([false, 'close']);
      expect(slow.data.readUtf8() === expected).toBe(true);
    }),
    { seed: 1, numRuns: 150 },
  );
});

test('complete segments go on their way unasked, also behind an awaited call', async () => {
  const slow = new SlowSink();
  const sink = Okio.buffer(slow);
  const flushing = sink.writeUtf8('a').flush();
  sink.writeUtf8(FULL).writeUtf8(FULL).writeUtf8('b');
  await flushing;
  await eventually(() => slow.data.size === 1 + 2 * SEGMENT);
  expect(slow.log).toEqual(['write 1', 'flush', `write ${2 * SEGMENT}`]);
});

describe.each(['while it is pending', 'after it has failed'])("a typed writer's failure, awaited %s,", (when) => {
  test.each(['emit', 'emitCompleteSegments', 'flush', 'close', 'write', 'writeAll'] as const)(
    'surfaces in %s',
    async (method) => {
      const slow = new SlowSink(0);
      const sink = Okio.buffer(slow).writeUtf8(FULL);
      if (when === 'after it has failed') await eventually(() => slow.log.length > 0);
      sink.writeUtf8('b');

      const call = () => (method === 'write' ? sink.write(Uint8Array.of(1)) : sink[method](bufferOf('c')));
      await assertFails(IOException, call, 'boom');
      await sink.close();
      expect(slow.log.filter((it) => it === 'close')).toHaveLength(1);
    },
  );
});

test('bytes that a failed write left are sent first by the next flush', async () => {
  const slow = new SlowSink(0);
  const sink = Okio.buffer(slow);
  await assertFails(IOException, () => sink.writeUtf8('abc').flush());
  await sink.writeUtf8('def').flush();
  expect(slow.data.readUtf8()).toBe('abcdef');
});

test('nothing can be written once closing has begun, and closing again waits for the first', async () => {
  const slow = new SlowSink();
  const sink = Okio.buffer(slow).writeUtf8(FULL);
  const closing = sink.writeUtf8('b').close();
  assertThrows(IllegalStateException, () => sink.writeUtf8('c'), 'closed');
  await sink.close();
  expect(slow.log).toEqual([`write ${SEGMENT}`, 'write 1', 'close']);
  await closing;
});

test("an earlier write that finishes during writeAll does not take the source's bytes from under it", async () => {
  const content = bufferOf(FULL);
  const late = sourceOf(async (sink, byteCount) => {
    const count = content.read(sink, byteCount);
    await yieldToEventLoop();
    return count;
  });
  const hashing = HashingSource.sha1(late);
  await Okio.buffer(new SlowSink()).writeUtf8(FULL).writeAll(hashing);
  expect(hashing.hash).toEqual(bufferOf(FULL).sha1());
});

test('a long copy moves in larger steps after its first 64 KiB, and an adopted array moves whole', async () => {
  const sizesWritten = async (source: Buffer) => {
    const sizes: number[] = [];
    await Okio.buffer(sinkOf({ write: (data, byteCount) => (sizes.push(byteCount), data.skip(byteCount)) })).writeAll(
      source,
    );
    return sizes;
  };
  expect(await sizesWritten(bufferOf(FULL.repeat(20)))).toEqual([...Array(8).fill(SEGMENT), 12 * SEGMENT]);
  const adopted = new Buffer();
  adopted.adopt(new Uint8Array(50_000));
  expect(await sizesWritten(adopted)).toEqual([50_000]);
});
