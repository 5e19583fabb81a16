import { Buffer } from '@okhttp-ts/okio';
import { fillRest } from './shared/cursors';
import { bufferOf, code } from './shared/fixtures';

function edited(text: string, edit: (cursor: Buffer.UnsafeCursor) => void): string {
  const buffer = bufferOf(text);
  const cursor = buffer.readAndWriteUnsafe();
  edit(cursor);
  cursor.close();
  return buffer.readUtf8();
}

describe('okio.UnsafeCursorTest', () => {
  const text = 'xo'.repeat(5000);

  test('acquireForRead', () => {
    const copy = new Buffer();
    const after = edited(text, (cursor) => {
      while (cursor.next() !== -1) copy.write(cursor.data!.subarray(cursor.start, cursor.end));
    });
    expect([after, copy.readUtf8()]).toEqual([text, text]);
  });

  test('acquireForWrite', () => {
    expect(edited(text, (cursor) => fillRest(cursor, 'z'))).toBe('zz'.repeat(5000));
  });

  test('expand', () => {
    const after = edited('', (cursor) => {
      cursor.expandBuffer(100);
      cursor.data!.fill(code('z'), cursor.start, cursor.start + 100);
      cursor.resizeBuffer(100);
    });
    expect(after).toBe('z'.repeat(100));
  });

  test('resizeBuffer', () => {
    const after = edited('', (cursor) => {
      cursor.resizeBuffer(100);
      fillRest(cursor, 'z');
    });
    expect(after).toBe('z'.repeat(100));
  });

  test('testUnsafeCursorIsClosable', () => {
    const cursor = new Buffer.UnsafeCursor();
    {
      using attached = new Buffer().readUnsafe(cursor);
      expect(attached.buffer).not.toBeNull();
    }
    expect(cursor.buffer).toBeNull();
  });
});
