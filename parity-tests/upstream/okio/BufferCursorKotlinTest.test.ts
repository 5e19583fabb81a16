import { Buffer } from '@okhttp-ts/okio';
import { BUFFER_FACTORIES, deepCopy, fillRest } from './shared/cursors';
import { bufferOf, forEachParameter } from './shared/fixtures';

describe('okio.BufferCursorKotlinTest', () => {
  forEachParameter(BUFFER_FACTORIES, (it, newBuffer, name) => {
    for (const [title, method, shared, copies] of [
      ['acquireReadOnlyDoesNotCopySharedDataArray', 'readUnsafe', true, false],
      ['acquireReadWriteDoesNotCopyUnsharedDataArray', 'readAndWriteUnsafe', false, false],
      ['acquireReadWriteCopiesSharedDataArray', 'readAndWriteUnsafe', true, true],
    ] as const) {
      if (name === 'Empty') break;
      it(title, () => {
        const buffer = deepCopy(newBuffer());
        const { data } = (shared ? buffer.clone() : buffer).head!;
        expect(buffer.head!.shared).toBe(shared);
        using cursor = buffer[method]();
        cursor.seek(0);
        expect(cursor.data !== data).toBe(copies);
      });
    }

    it('writeSharedSegments', () => {
      const buffer = newBuffer();
      const [deep, shallow] = [deepCopy(buffer), buffer.clone()];
      if (name !== 'Empty') expect([deep, shallow, buffer].map((it) => it.head!.shared)).toEqual([false, true, true]);
      const cursor = buffer.readAndWriteUnsafe();
      fillRest(cursor, 'x');
      cursor.close();
      expect(buffer).toEqual(bufferOf('x'.repeat(deep.size)));
      expect(shallow).toEqual(deep);
    });

    it('cursorReuse', () => {
      const cursor = new Buffer.UnsafeCursor();
      for (const method of ['readUnsafe', 'readAndWriteUnsafe'] as const) {
        const buffer = newBuffer();
        buffer[method](cursor);
        expect(cursor.buffer).toBe(buffer);
        expect(cursor.readWrite).toBe(method === 'readAndWriteUnsafe');
        cursor.close();
        expect(cursor.buffer).toBeNull();
      }
    });
  });
});
