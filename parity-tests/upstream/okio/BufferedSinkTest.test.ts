import { ArrayIndexOutOfBoundsException, Charset } from '@okhttp-ts/okio';
import { finished } from 'node:stream/promises';
import { assertFails } from '../../support/assertions';
import { bufferedSinkTests, forEachSink, WORD, writesTest } from './shared/bufferedSink';
import { SEGMENT, textOf, utf8 } from './shared/fixtures';

describe('okio.BufferedSinkTest', () => {
  forEachSink((it) => {
    bufferedSinkTests(it);

    const writes = writesTest.bind(null, it);
    const middle = '00000072000000610000006e00000259';
    writes('writeStringWithCharset', `0000007400000259000002c8${middle}000002cc00000073000000f400000072`, (sink) =>
      sink.writeString(WORD, Charset.forName('utf-32be')),
    );
    writes('writeSubstringWithCharset', middle, (sink) => sink.writeString(WORD, 3, 7, Charset.forName('utf-32be')));
    writes('writeUtf8SubstringWithCharset', utf8('ranə').hex(), (sink) =>
      sink.writeString(WORD, 3, 7, Charset.forName('utf-8')),
    );

    it('outputStream', async (sink, data) => {
      const out = sink.outputStream();
      out.write('a');
      out.write(utf8('b'.repeat(9998)).toByteArray());
      await finished(out.end('c'));
      expect(data.readUtf8()).toBe(`a${'b'.repeat(9998)}c`);
    });

    // A `Writable` takes no ranges, so the bounds are those of the sink's own `write`.
    it('outputStreamBounds', (sink) =>
      assertFails(ArrayIndexOutOfBoundsException, () => sink.write(new Uint8Array(100), 50, 51)));

    // A `ByteBuffer` is a view of part of an array here.
    for (const [name, text, capacity] of [
      ['writeNioBuffer', 'abcdefg', 1024],
      ['writeLargeNioBufferWritesAllData', 'a'.repeat(SEGMENT * 3), SEGMENT * 4],
    ] as const) {
      it(name, async (sink, data) => {
        const view = utf8(text.padEnd(capacity)).toByteArray().subarray(0, text.length);
        await sink.write(view);
        await sink.flush();
        expect(textOf(view)).toBe(text);
        expect(data.readUtf8()).toBe(text);
      });
    }
  });
});
