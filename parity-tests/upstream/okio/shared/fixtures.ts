import {
  Buffer,
  type BufferedSink,
  type BufferedSource,
  ByteString,
  Okio,
  type Sink,
  type Source,
  Timeout,
} from '@okhttp-ts/okio';
import { Readable, Writable } from 'node:stream';
import { NodeBuffer } from '../../../../okio/src/node/bytes';
import { Segment } from '../../../../okio/src/okio/Segment';

export const SEGMENT = Segment.SIZE;

export const hex = (digits: string) => ByteString.decodeHex(digits);
export const utf8 = (text: string) => ByteString.encodeUtf8(text);
export const code = (character: string) => character.charCodeAt(0);
export const textOf = (bytes: Uint8Array) => ByteString.of(bytes).utf8();

export function bufferOf(...contents: (string | ByteString | Uint8Array)[]): Buffer {
  const buffer = new Buffer();
  for (const content of contents) {
    if (typeof content === 'string') buffer.writeUtf8(content);
    else buffer.write(content);
  }
  return buffer;
}

export type It = (name: string, body: () => unknown) => void;

/** Declares the tests of `define` once for each parameter. */
export function forEachParameter<P>(
  parameters: Record<string, P>,
  define: (it: It, parameter: P, name: string) => void,
) {
  for (const [name, parameter] of Object.entries(parameters)) {
    define((title, body) => test(`${title} [${name}]`, async () => void (await body())), parameter, name);
  }
}

export function sourceOf(read: Source['read']): Source {
  return { read, timeout: () => Timeout.NONE, close() {} };
}

export function sinkOf(methods: Partial<Sink>): Sink {
  return { ...Okio.blackhole(), ...methods };
}

export const oneByteAtATime = (source: Source) =>
  sourceOf((sink, byteCount) => source.read(sink, Math.min(byteCount, 1)));

export function segmentSizes(buffer: Buffer): number[] {
  const sizes: number[] = [];
  for (let s = buffer.head; s !== null; s = s.next === buffer.head ? null : s.next) sizes.push(s.limit - s.pos);
  return sizes;
}

/** Appends a segment of one byte, which nothing can be merged into. */
function appendLoneByte(buffer: Buffer, byte: number) {
  buffer.append(new Segment(NodeBuffer.from([byte]), 0, 1, true, false));
}

export function oneBytePerSegment(bytes: ByteString): ByteString {
  const buffer = new Buffer();
  for (const byte of bytes.toByteArray()) appendLoneByte(buffer, byte);
  return buffer.snapshot();
}

/** Each text lies in the middle of a shared segment of its own. */
export function bufferWithSegments(...texts: string[]): Buffer {
  const result = new Buffer();
  for (const text of texts) {
    const margin = Math.max(SEGMENT - text.length, 0) >> 1;
    bufferOf('_'.repeat(margin), text).copyTo(result, margin);
  }
  return result;
}

/** Segments more than half full, which therefore stay apart, at random places in their arrays. */
export function bufferWithRandomLayout(dice: { nextInt(bound: number): number }, data: Uint8Array): Buffer {
  const result = new Buffer();
  while (result.size < data.length) {
    const piece = data.subarray(result.size, result.size + SEGMENT / 2 + dice.nextInt(SEGMENT / 2));
    const margin = dice.nextInt(SEGMENT - piece.length);
    const segment = bufferOf(new Uint8Array(margin), piece);
    segment.skip(margin);
    result.writeAll(segment);
  }
  return result;
}

export interface SourceFactory {
  oneByte: boolean;
  pipe(): { sink: BufferedSink; source: BufferedSource };
}

function factory(oneByte: boolean, connect: (buffer: Buffer) => [BufferedSink, BufferedSource]): SourceFactory {
  return {
    oneByte,
    pipe() {
      const [sink, source] = connect(new Buffer());
      return { sink, source };
    },
  };
}

export const SOURCE_FACTORIES: Record<string, SourceFactory> = {
  NewBuffer: factory(false, (buffer) => [buffer, buffer]),
  SourceBuffer: factory(false, (buffer) => [buffer, Okio.buffer(buffer)]),
  OneByteAtATimeSource: factory(true, (buffer) => {
    const trickle = sourceOf((sink) => {
      if (buffer.exhausted()) return -1;
      appendLoneByte(sink, buffer.readByte());
      return 1;
    });
    return [buffer, Okio.buffer(trickle)];
  }),
  OneByteAtATimeSink: factory(true, (buffer) => {
    const trickle = sinkOf({
      write(source, byteCount) {
        for (const byte of source.readByteArray(byteCount)) appendLoneByte(buffer, byte);
      },
    });
    return [Okio.buffer(trickle), buffer];
  }),
  PeekBuffer: factory(false, (buffer) => [buffer, buffer.peek()]),
  PeekBufferedSource: factory(false, (buffer) => [buffer, Okio.buffer(buffer).peek()]),
};

/** `Okio.buffer` takes a `Buffer` as a source, so this shows it only as a sink. */
export function bufferedSinkOf(data: Buffer): BufferedSink {
  return Okio.buffer(sinkOf({ write: (source, byteCount) => data.write(source, byteCount) }));
}

/** Logs its calls, and fails those whose positions in the log it was given. */
export class MockSink implements Sink {
  readonly log: string[] = [];

  constructor(private readonly failures: Record<number, Error> = {}) {}

  write(source: Buffer, byteCount: number) {
    const call = `write(${source}, ${byteCount})`;
    source.skip(byteCount);
    this.record(call);
  }

  flush() {
    this.record('flush()');
  }

  timeout() {
    this.record('timeout()');
    return Timeout.NONE;
  }

  close() {
    this.record('close()');
  }

  private record(call: string) {
    const failure = this.failures[this.log.push(call) - 1];
    if (failure) throw failure;
  }
}

export function inputStreamOf(content: string | Uint8Array): Readable {
  return Readable.from([NodeBuffer.from(content)], { objectMode: false });
}

export class CollectingStream extends Writable {
  readonly chunks: Uint8Array[] = [];

  override _write(chunk: Uint8Array, _encoding: string, done: () => void) {
    this.chunks.push(chunk);
    done();
  }

  get text(): string {
    return NodeBuffer.concat(this.chunks).toString();
  }
}

/** Waits for a Node stream to have `size` bytes, or any. Returns fewer at its end, then null. */
export async function take(stream: Readable, size?: number): Promise<string | null> {
  for (;;) {
    const chunk = stream.read(size);
    if (chunk !== null) return chunk.toString();
    if (stream.errored) throw stream.errored;
    if (stream.readableEnded) return null;
    await new Promise<void>((resolve) => {
      const events = ['readable', 'end', 'error'];
      const wake = () => {
        for (const event of events) stream.off(event, wake);
        resolve();
      };
      for (const event of events) stream.on(event, wake);
    });
  }
}
