import { Buffer, IllegalStateException, IOException, Okio } from '@okhttp-ts/okio';
import { assertFails } from '../../../support/assertions';
import { bufferedSinkOf, bufferOf, code, MockSink, SEGMENT } from './fixtures';

/** What `BufferedSinkJavaTest` and `CommonRealBufferedSinkTest` have in common. */
export function realBufferedSinkTests() {
  test('bufferedSinkEmitsTailWhenItIsComplete', () => {
    const data = new Buffer();
    const sink = bufferedSinkOf(data).writeUtf8('a'.repeat(SEGMENT - 1));
    expect(data.size).toBe(0);
    sink.writeByte(0);
    expect(data.size).toBe(SEGMENT);
    expect(sink.buffer.size).toBe(0);
  });

  for (const [name, written, emitted, method] of [
    ['bufferedSinkEmitMultipleSegments', SEGMENT * 4 - 1, SEGMENT * 3],
    ['bufferedSinkFlush', 1, 0, 'flush'],
    ['bytesEmittedToSinkWithFlush', 3, 0, 'flush'],
    ['bytesNotEmittedToSinkWithoutFlush', 3, 0],
    ['bytesEmittedToSinkWithEmit', 3, 0, 'emit'],
    ['completeSegmentsEmitted', SEGMENT * 3, SEGMENT * 3],
    ['incompleteSegmentsNotEmitted', SEGMENT * 3 - 1, SEGMENT * 2],
  ] as const) {
    test(name, async () => {
      const data = new Buffer();
      const sink = bufferedSinkOf(data).writeUtf8('a'.repeat(written));
      expect([data.size, sink.buffer.size]).toEqual([emitted, written - emitted]);
      if (method === undefined) return;
      await sink[method]();
      expect([data.size, sink.buffer.size]).toEqual([written, 0]);
    });
  }

  const [first, second] = [new IOException('first'), new IOException('second')];
  for (const [name, failures, message] of [
    ['closeWithExceptionWhenWriting', { 0: first }, 'first'],
    ['closeWithExceptionWhenClosing', { 1: second }, 'second'],
    ['closeWithExceptionWhenWritingAndClosing', { 0: first, 1: second }, 'first'],
  ] as const) {
    test(name, async () => {
      const mock = new MockSink(failures);
      await assertFails(IOException, () => Okio.buffer(mock).writeByte(code('a')).close(), message);
      expect(mock.log).toEqual(['write([text=a], 1)', 'close()']);
    });
  }

  test('operationsAfterClose', async () => {
    const sink = Okio.buffer(new MockSink());
    await sink.writeByte(code('a')).close();
    await assertFails(IllegalStateException, () => sink.writeByte(code('a')));
    await assertFails(IllegalStateException, () => sink.write(new Uint8Array(10)));
    for (const method of ['emitCompleteSegments', 'emit', 'flush'] as const) {
      await assertFails(IllegalStateException, () => sink[method]());
    }
    for (const chunk of ['a', new Uint8Array(10)]) {
      const failure = await new Promise((resolve) => sink.outputStream().on('error', resolve).write(chunk));
      expect(failure).toBeInstanceOf(IOException);
    }
  });

  for (const [name, buffered, added] of [
    ['writeAll', 'abc', 'def'],
    ['writeAllExhausted', '', ''],
  ]) {
    test(name, async () => {
      const mock = new MockSink();
      const sink = Okio.buffer(mock);
      sink.buffer.writeUtf8(buffered);
      expect(await sink.writeAll(bufferOf(added))).toBe(added.length);
      expect(sink.buffer.readUtf8()).toBe(buffered + added);
      expect(mock.log).toEqual([]);
    });
  }

  segmentBySegmentTest('writeAllWritesOneSegmentAtATime', (source, sink) => Okio.buffer(sink).writeAll(source));
}

export function segmentBySegmentTest(name: string, copy: (source: Buffer, sink: MockSink) => unknown) {
  test(name, async () => {
    const segments = ['a', 'b', 'c'].map((letter) => letter.repeat(SEGMENT));
    const mock = new MockSink();
    expect(await copy(bufferOf(...segments), mock)).toBe(SEGMENT * 3);
    expect(mock.log).toEqual(segments.map((text) => `write(${bufferOf(text)}, ${SEGMENT})`));
  });
}
