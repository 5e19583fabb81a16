import {
  Buffer,
  ByteString,
  EOFException,
  FileNotFoundException,
  InterruptedIOException,
  IOException,
  Okio,
  Pipe,
  type Sink,
  type Source,
} from '@okhttp-ts/okio';
import { yieldToEventLoop } from '@okhttp-ts/okio/internal';
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { assertFails, assertThrows } from '../../parity-tests/support/assertions';
import {
  bufferOf,
  CollectingStream,
  inputStreamOf,
  sinkOf,
  sourceOf,
  take,
  textOf,
} from '../../parity-tests/upstream/okio/shared/fixtures';
import { expectRead, send } from '../../parity-tests/upstream/okio/shared/pipe';

const CHUNK = 64 * 1024;
const boom = () => Object.assign(new Error('boom'), { code: 'EBOOM' });
const never = () => new Promise<never>(() => {});

async function settleDown() {
  for (let i = 0; i < 5; i++) await yieldToEventLoop();
}

/** Each makes a stream whose chunks come from `next`, until that gives null. */
const INPUTS: Record<string, (next: () => Promise<Uint8Array | null>, closed: () => void) => Source> = {
  Readable: (next, closed) =>
    Okio.source(
      new Readable({
        read() {
          next().then(
            (chunk) => this.push(chunk),
            (e) => this.destroy(e),
          );
        },
      }).on('close', closed),
    ),
  ReadableStream: (next, cancel) =>
    Okio.source(
      new ReadableStream({
        pull: (controller) => next().then((chunk) => (chunk ? controller.enqueue(chunk) : controller.close())),
        cancel,
      }),
    ),
  AsyncIterable: (next, closed) =>
    Okio.source({
      [Symbol.asyncIterator]: () => ({
        next: () => next().then((value) => (value ? { value } : { done: true, value: undefined })),
        return: async () => (closed(), { done: true, value: undefined }),
      }),
    }),
};

describe.each(Object.keys(INPUTS))('Okio.source(%s)', (kind) => {
  const open = (next: () => Promise<Uint8Array | null>, closed = () => {}) => INPUTS[kind](next, closed);

  test('reads every chunk, empty ones included', async () => {
    const texts = ['a', '', 'b'.repeat(CHUNK), 'c'];
    const chunks = texts.map((text) => new TextEncoder().encode(text));
    expect(await Okio.buffer(open(async () => chunks.shift() ?? null)).readUtf8()).toBe(texts.join(''));
  });

  test('takes little more than is read', async () => {
    const next = jest.fn(async () => new Uint8Array(CHUNK));
    await open(next).read(new Buffer(), 1);
    await settleDown();
    expect(next.mock.calls.length).toBeLessThanOrEqual(3);
  });

  test('a failure is an IOException with its cause and code, every time', async () => {
    const cause = boom();
    const source = open(() => Promise.reject(cause));
    for (let i = 0; i < 2; i++) {
      expect(await assertFails(IOException, () => source.read(new Buffer(), 1), 'boom')).toMatchObject({
        cause,
        code: 'EBOOM',
      });
    }
    await source.close();
  });

  test('closing fails a pending read and closes the stream', async () => {
    const closed = jest.fn();
    const source = open(never, closed);
    const reading = assertFails(IOException, () => source.read(new Buffer(), 1), 'closed');
    await source.close();
    await reading;
    await settleDown();
    expect(closed).toHaveBeenCalledTimes(1);
  });

  test('a read that times out loses nothing', async () => {
    const arrivals: ((chunk: Uint8Array) => void)[] = [];
    const source = open(() => new Promise((resolve) => arrivals.push(resolve)));
    source.timeout().timeout(5);
    await assertFails(InterruptedIOException, () => source.read(new Buffer(), 1), 'timeout');
    source.timeout().clearTimeout();
    arrivals[0](Uint8Array.of(0x61));
    await expectRead(source, 'a');
  });
});

describe('Okio.source', () => {
  const textFrom = (source: Source) => Okio.buffer(source).readUtf8();

  test('encodes text, also where a chunk ends inside a surrogate pair', async () => {
    expect(await textFrom(Okio.source(['a\ud83c', '\udf69', Uint8Array.of(0x62), '\ud83c']))).toBe('a🍩b?');
  });

  test("undoes a Readable's encoding", async () => {
    expect(await textFrom(Okio.source(inputStreamOf('é').setEncoding('hex')))).toBe('é');
  });

  test('lets a generator reuse its array, and runs its finally block', async () => {
    let finished = false;
    async function* letters() {
      const array = new Uint8Array(2000);
      try {
        for (let byte = 0x61; ; byte++) yield array.fill(byte);
      } finally {
        finished = true;
      }
    }
    const text = await Okio.use(Okio.buffer(Okio.source(letters())), (source) => source.readUtf8(4000));
    expect([text, finished]).toEqual(['a'.repeat(2000) + 'b'.repeat(2000), true]);
  });

  test('does not take a destroyed stream for a complete one', async () => {
    const stream = new PassThrough();
    const reading = assertFails(IOException, () => textFrom(Okio.source(stream)), 'Premature close');
    stream.destroy();
    await reading;
  });

  test('keeps a failure that comes before the first read', async () => {
    const stream = createReadStream(join(__dirname, 'missing'));
    const source = Okio.source(stream);
    await new Promise<void>((resolve) => stream.on('close', resolve));
    expect((await assertFails(FileNotFoundException, () => textFrom(source))).code).toBe('ENOENT');
  });

  test('refuses what is not bytes', async () => {
    await assertFails(TypeError, () => textFrom(Okio.source(Readable.from([{}]))), /^chunk must be/);
    for (const input of [null, 7, {}, new Uint8Array(1)])
      assertThrows(TypeError, () => Okio.source(input as never), /^input must be/);
  });
});

/** Each makes a stream that hands its chunks to `write`, and calls `end` to finish. */
const OUTPUTS: Record<string, (write: (chunk: Uint8Array) => Promise<unknown>, end: () => Promise<unknown>) => Sink> = {
  Writable: (write, end) =>
    Okio.sink(
      new Writable({
        write: (chunk, _, done) => void write(chunk).then(() => done(), done),
        final: (done) => void end().then(() => done(), done),
      }),
    ),
  WritableStream: (write, end) =>
    Okio.sink(
      new WritableStream({ write: async (chunk) => void (await write(chunk)), close: async () => void (await end()) }),
    ),
};

describe.each(Object.keys(OUTPUTS))('Okio.sink(%s)', (kind) => {
  const open = (write: (chunk: Uint8Array) => Promise<unknown>, end: () => Promise<unknown> = async () => {}) =>
    OUTPUTS[kind](write, end);

  test('hands over chunks that stay as they are, and waits in flush and close', async () => {
    const chunks: Uint8Array[] = [];
    let ended = false;
    const sink = open(
      (chunk) => settleDown().then(() => chunks.push(chunk)),
      () => settleDown().then(() => (ended = true)),
    );
    for (const text of ['abc', 'def']) await send(sink, text);
    await sink.flush();
    expect([chunks.map(textOf), ended]).toEqual([['abc', 'def'], false]);
    await sink.close();
    expect(ended).toBe(true);
    await assertFails(IOException, () => send(sink, 'a'), 'closed');
  });

  test('waits for a stream that is full, as long as its timeout allows', async () => {
    const write = jest.fn(never);
    const sink = open(write);
    sink.timeout().timeout(5);
    await assertFails(InterruptedIOException, () => send(sink, 'a'.repeat(CHUNK * 4)), 'timeout');
    expect(write).toHaveBeenCalledTimes(1);
    await assertFails(InterruptedIOException, () => sink.close(), 'timeout');
  });

  test('reports a failed write, and does not repeat that in close', async () => {
    const sink = open(() => Promise.reject(boom()));
    const failure = await assertFails(IOException, () => Okio.buffer(sink).writeUtf8('a').flush(), 'boom');
    expect(failure.code).toBe('EBOOM');
    await sink.close();
  });

  test('reports a failure to finish', async () => {
    const sink = open(settleDown, () => Promise.reject(boom()));
    await assertFails(IOException, () => sink.close(), 'boom');
  });
});

describe.each<[string, (source: Source) => AsyncIterable<Uint8Array>]>([
  ['for await', (source) => Okio.buffer(source)],
  ['inputStream', (source) => Okio.buffer(source).inputStream()],
  ['toReadableStream', (source) => Okio.toReadableStream(source)],
])('reading with %s', (_, convert) => {
  test('yields everything and closes the source', async () => {
    const [data, close, copy] = [bufferOf('abc'.repeat(CHUNK)), jest.fn(), new Buffer()];
    for await (const chunk of convert({ ...sourceOf((sink) => data.read(sink, 5000)), close })) copy.write(chunk);
    await settleDown();
    expect([copy.readUtf8() === 'abc'.repeat(CHUNK), close.mock.calls.length]).toEqual([true, 1]);
  });

  test('reads little ahead, and closes the source when left early', async () => {
    const [read, close] = [jest.fn((sink: Buffer) => bufferOf(new Uint8Array(CHUNK)).readAll(sink)), jest.fn()];
    for await (const chunk of convert({ ...sourceOf(read), close })) {
      await settleDown();
      if (chunk.length > 0) break;
    }
    await settleDown();
    expect(read.mock.calls.length).toBeLessThanOrEqual(3);
    expect(close).toHaveBeenCalledTimes(1);
  });

  test('passes a failure on as it is, and closes the source', async () => {
    const [failure, close] = [new EOFException(), jest.fn()];
    const chunks = convert({ ...sourceOf(() => Promise.reject(failure)), close });
    await expect(chunks[Symbol.asyncIterator]().next()).rejects.toBe(failure);
    expect(close).toHaveBeenCalledTimes(1);
  });
});

describe.each<[string, (chunks: AsyncIterable<Uint8Array>, sink: Sink) => Promise<void>]>([
  ['outputStream', (chunks, sink) => pipeline(chunks, Okio.buffer(sink).outputStream())],
  [
    'toWritableStream',
    (chunks, sink) => Okio.toReadableStream(Okio.source(chunks)).pipeTo(Okio.toWritableStream(sink)),
  ],
])('writing with %s', (_, pump) => {
  let produced: number;
  async function* chunks(failure?: Error) {
    for (produced = 0; produced < 20; produced++) yield new Uint8Array(CHUNK);
    if (failure) throw failure;
  }

  test('waits for the sink, and closes it at the end', async () => {
    const pipe = new Pipe(CHUNK);
    const pumping = pump(chunks(), pipe.sink);
    await settleDown();
    expect(produced).toBeLessThanOrEqual(3);
    expect(await Okio.buffer(pipe.source).readAll(Okio.blackhole())).toBe(20 * CHUNK);
    await pumping;
  });

  test('closes the sink when either side fails', async () => {
    const [failure, close] = [new IOException('boom'), jest.fn()];
    await expect(pump(chunks(), sinkOf({ write: () => Promise.reject(failure), close }))).rejects.toBe(failure);
    await expect(pump(chunks(failure), sinkOf({ close }))).rejects.toBe(failure);
    await settleDown();
    expect(close).toHaveBeenCalledTimes(2);
  });
});

describe('streams that are only borrowed', () => {
  test('keep the rest of their bytes, stay open and gain no listeners', async () => {
    const stream = new PassThrough();
    const listeners = () => stream.eventNames().map((name) => stream.listenerCount(name));
    const before = listeners();
    await bufferOf('abcdef').writeTo(stream);
    expect((await new Buffer().readFrom(stream, 2)).readUtf8()).toBe('ab');
    expect((await ByteString.read(stream, 1)).utf8()).toBe('c');
    expect([listeners(), stream.writableEnded]).toEqual([before, false]);
    expect(await take(stream)).toBe('def');
  });

  test('report an early end and a failure', async () => {
    await assertFails(EOFException, () => ByteString.read(inputStreamOf('a'), 2));
    await assertFails(IOException, () => new Buffer().readFrom(new PassThrough().destroy(boom())), 'boom');
    await assertFails(
      IOException,
      () => bufferOf('a').writeTo(new Writable({ write: (_, __, done) => done(boom()) })),
      'boom',
    );
    await assertFails(IOException, () => bufferOf('a').writeTo(new CollectingStream().end()), 'write after end');
  });
});
