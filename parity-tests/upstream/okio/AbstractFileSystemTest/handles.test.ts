import { randomBytes } from 'node:crypto';
import {
  Buffer,
  ByteString,
  type FileHandle,
  IllegalArgumentException,
  IllegalStateException,
  IOException,
  Okio,
  type Sink,
  type Source,
} from '@okhttp-ts/okio';
import { assertFails } from '../../../support/assertions';
import { ALL, at, fs, put, testOn, text, UNIX_LIKE, withHandle } from './fixture';

const test = testOn(ALL);
const LETTERS = 'abcdefghijklmnop';
const large = randomBytes(8 * 1024 * 1024);

const inHandle = <T>(block: (handle: FileHandle) => T | Promise<T>) => withHandle('file', block);
const writeAt = (handle: FileHandle, offset: number, content: string) =>
  Okio.use(Okio.buffer(handle.sink(offset)), (sink) => sink.writeUtf8(content));
const contentOf = (handle: FileHandle) => Okio.use(Okio.buffer(handle.source()), (source) => source.readUtf8());
const send = (sink: Sink, content: string) => sink.write(new Buffer().writeUtf8(content), content.length);

async function inReadOnlyLetters(block: (handle: FileHandle) => Promise<void>) {
  await put('file', LETTERS);
  await Okio.use(await fs.openReadOnly(at('file')), async (handle) => {
    expect(await handle.size()).toBe(16);
    await block(handle);
  });
}

/** Expects `source` to be at `position`, and a read of `byteCount` bytes to give `expected`, or the end for ''. */
async function expectRead(handle: FileHandle, source: Source, position: number, byteCount: number, expected: string) {
  const buffer = new Buffer();
  expect(handle.position(source)).toBe(position);
  expect(await source.read(buffer, byteCount)).toBe(expected.length || -1);
  expect(buffer.readUtf8()).toBe(expected);
  expect(handle.position(source)).toBe(position + expected.length);
}

describe('okio.AbstractFileSystemTest', () => {
  test('fileHandleWriteAndRead', () =>
    inHandle(async (handle) => {
      await writeAt(handle, 0, LETTERS);
      await Okio.use(Okio.buffer(handle.source()), async (source) => {
        expect(await source.readUtf8(5)).toBe('abcde');
        expect(await source.readUtf8()).toBe('fghijklmnop');
      });
    }));

  test('fileHandleWriteAndOverwrite', () =>
    inHandle(async (handle) => {
      await writeAt(handle, 0, 'abcdefghij');
      await writeAt(handle, (await handle.size()) - 3, 'HIJKLMNOP');
      expect(await contentOf(handle)).toBe('abcdefgHIJKLMNOP');
    }));

  test('fileHandleWriteBeyondEnd', () =>
    inHandle(async (handle) => {
      await writeAt(handle, 10, 'klmnop');
      expect(await contentOf(handle)).toBe(`${'\0'.repeat(10)}klmnop`);
    }));

  test('fileHandleResizeSmaller', () =>
    inHandle(async (handle) => {
      await writeAt(handle, 0, LETTERS);
      await handle.resize(10);
      expect(await contentOf(handle)).toBe('abcdefghij');
    }));

  test('fileHandleResizeLarger', () =>
    inHandle(async (handle) => {
      await writeAt(handle, 0, 'abcde');
      await handle.resize(15);
      expect(await contentOf(handle)).toBe(`abcde${'\0'.repeat(10)}`);
    }));

  testOn(UNIX_LIKE)('fileHandleFlush', () =>
    inHandle(async (handle) => {
      await writeAt(handle, 0, 'abcde');
      await handle.flush();
      expect(await inHandle(contentOf)).toBe('abcde');
    }),
  );

  test('fileHandleLargeBufferedWriteAndRead', async () => {
    await inHandle((handle) => Okio.use(Okio.buffer(handle.sink()), (sink) => sink.write(ByteString.of(large))));
    const read = await inHandle((handle) => Okio.use(Okio.buffer(handle.source()), (source) => source.readByteArray()));
    expect(large.equals(read)).toBe(true);
  });

  for (const [kind, written] of [
    ['Large', large],
    ['Empty', large.subarray(0, 0)],
  ] as const) {
    test(`fileHandle${kind}ArrayWriteAndRead`, async () => {
      await inHandle((handle) => handle.write(0, written, 0, written.length));
      const read = new Uint8Array(written.length);
      await inHandle((handle) => handle.read(0, read, 0, read.length));
      expect(written.equals(read)).toBe(true);
    });
  }

  for (const kind of ['', 'Buffered']) {
    const sinkAt = (handle: FileHandle, offset: number) =>
      kind ? Okio.buffer(handle.sink(offset)) : handle.sink(offset);
    const sourceAt = (handle: FileHandle, offset: number) =>
      kind ? Okio.buffer(handle.source(offset)) : handle.source(offset);
    const prefix = kind ? 'bufferedFileHandle' : 'fileHandle';

    test(`fileHandle${kind}SinkPosition`, () =>
      inHandle(async (handle) => {
        for (const offset of [0, 200]) {
          await Okio.use(sinkAt(handle, offset), async (sink) => {
            await send(sink, 'abcde');
            expect(handle.position(sink)).toBe(offset + 5);
            await send(sink, 'fghijklmno');
            expect(handle.position(sink)).toBe(offset + 15);
          });
        }
      }));

    test(`fileHandle${kind}SinkReposition`, () =>
      inHandle(async (handle) => {
        await Okio.use(sinkAt(handle, 0), async (sink) => {
          for (const [offset, content, patch] of [
            [0, 'abcdefghij', 'KLM'],
            [200, 'ABCDEFGHIJ', 'klm'],
          ] as const) {
            await handle.reposition(sink, offset);
            await send(sink, content);
            await handle.reposition(sink, offset + 5);
            expect(handle.position(sink)).toBe(offset + 5);
            await send(sink, patch);
            expect(handle.position(sink)).toBe(offset + 8);
          }
        });
        const buffer = new Buffer();
        await handle.read(0, buffer, 10);
        expect(buffer.readUtf8()).toBe('abcdeKLMij');
        await handle.read(200, buffer, 15);
        expect(buffer.readUtf8()).toBe('ABCDEklmIJ');
      }));

    test(`${prefix}SourceHappyPath`, () =>
      inReadOnlyLetters(async (handle) => {
        for (const [offset, expected] of [
          [0, 'abcd'],
          [8, 'ijkl'],
          [16, ''],
        ] as const) {
          await Okio.use(sourceAt(handle, offset), (source) => expectRead(handle, source, offset, 4, expected));
        }
      }));

    test(`fileHandle${kind}SourceReposition`, () =>
      inReadOnlyLetters((handle) =>
        Okio.use(sourceAt(handle, 0), async (source) => {
          const steps = [
            { position: 12, expected: 'mnop', bufferedBefore: 0, bufferedAfter: 0 },
            { position: 0, expected: 'abcd', bufferedBefore: 0, bufferedAfter: 12 },
            { position: 8, expected: 'ijkl', bufferedBefore: 8, bufferedAfter: 4 },
            { position: 16, expected: '', bufferedBefore: 0, bufferedAfter: 0 },
          ];
          for (const { position, expected, bufferedBefore, bufferedAfter } of steps) {
            await handle.reposition(source, position);
            if (kind) expect(source).toHaveProperty('buffer.size', bufferedBefore);
            await expectRead(handle, source, position, 4, expected);
            if (kind) expect(source).toHaveProperty('buffer.size', bufferedAfter);
            if (position === 12) await expectRead(handle, source, 16, 4, '');
          }
        }),
      ));

    test(`${prefix}SourceSeekBackwards`, () =>
      inReadOnlyLetters(async (handle) => {
        for (let i = 0; i < 2; i++) await Okio.use(sourceAt(handle, 0), (it) => expectRead(handle, it, 0, 16, LETTERS));
      }));
  }

  test('openReadOnlyThrowsOnAttemptToWrite', () =>
    inReadOnlyLetters(async (handle) => {
      const attempts = [
        () => handle.sink(),
        () => handle.flush(),
        () => handle.resize(0),
        () => handle.write(0, new Buffer().writeUtf8('hello'), 5),
      ];
      for (const attempt of attempts) await assertFails(IllegalStateException, attempt, 'file handle is read-only');
    }));

  test('openReadOnlyFailsOnAbsentFile', () => assertFails(IOException, () => fs.openReadOnly(at('file'))));

  for (const suffix of ['', 'MustCreate']) {
    test(`openReadWriteCreatesAbsentFile${suffix}`, async () => {
      await (await fs.openReadWrite(at('file'), suffix !== '')).close();
      expect(await text('file')).toBe('');
    });
  }

  test('openReadWriteMustCreateThrowsIfAlreadyExists', async () => {
    await put('file');
    await assertFails(IOException, () => fs.openReadWrite(at('file'), true));
  });

  test('openReadWriteMustExist', async () => {
    await put('file', 'one');
    await Okio.use(await fs.openReadWrite(at('file'), false, true), (it) =>
      it.write(3, new Buffer().writeUtf8(' two'), 4),
    );
    expect(await text('file')).toBe('one two');
  });

  test('openReadWriteMustExistThrowsIfAbsent', () =>
    assertFails(IOException, () => fs.openReadWrite(at('file'), false, true)));

  test('openReadWriteThrowsIfBothMustCreateAndMustExist', () =>
    assertFails(IllegalArgumentException, () => fs.openReadWrite(at('file'), true, true)));

  for (const stream of ['sink', 'source'] as const) {
    for (const action of ['Position', 'Reposition']) {
      test(`${stream}${action}FailsAfterClose`, () =>
        inHandle(async (handle) => {
          const raw = handle[stream]();
          await raw.close();
          for (const it of [raw, 'read' in raw ? Okio.buffer(raw) : Okio.buffer(raw)]) {
            const attempt = () => (action === 'Position' ? handle.position(it) : handle.reposition(it, 1));
            await assertFails(IllegalStateException, attempt, 'closed');
          }
        }));
    }
  }

  test('sizeFailsAfterClose', async () => {
    const handle = await inHandle((it) => it);
    await assertFails(IllegalStateException, () => handle.size(), 'closed');
  });
});
