import { utimesSync } from 'node:fs';
import {
  Buffer,
  type BufferedSink,
  type BufferedSource,
  FileNotFoundException,
  IllegalStateException,
  IOException,
  Okio,
  type Sink,
} from '@okhttp-ts/okio';
import { assertFails } from '../../../support/assertions';
import {
  ALL,
  at,
  base,
  expectTimeWithin,
  fs,
  isSystem,
  isUnixLike,
  link,
  listed,
  mkdir,
  NOT_STRICT,
  now,
  paths,
  put,
  subject,
  testOn,
  text,
  UNIX_LIKE,
  withHandle,
} from './fixture';

const test = testOn(ALL);
const symlinkTest = testOn(UNIX_LIKE);
const HELLO = 'hello, world!';

async function writeTo(sink: Sink, content: string) {
  const buffer = new Buffer().writeUtf8(content);
  await sink.write(buffer, buffer.size);
  expect(buffer.size).toBe(0);
}

/** Writes `content` to `sink`, closes it, and checks that the directory has just that file. */
async function finishFile(sink: Sink, name: string, content: string, expected = content) {
  await Okio.use(sink, () => writeTo(sink, content));
  await expectOnlyFile(name, expected);
}

async function expectOnlyFile(name: string, content = HELLO) {
  expect(await listed()).toEqual(paths(name));
  expect(await text(name)).toBe(content);
}

/** Expects an IOException that does not claim the file is missing. */
async function expectRefusal(block: () => unknown) {
  expect(await assertFails(IOException, block)).not.toBeInstanceOf(FileNotFoundException);
}

async function expectFailureOnWindows(block: () => Promise<unknown>) {
  if (isUnixLike()) await expect(block()).resolves.toBeUndefined();
  else await assertFails(IOException, block);
}

describe('okio.AbstractFileSystemTest', () => {
  test('fileSourceNoSuchDirectory', () =>
    assertFails(FileNotFoundException, () => fs.source(at('no-such-directory/file'))));

  test('fileSource', async () => {
    await put('file-source');
    const buffer = new Buffer();
    await Okio.use(await fs.source(at('file-source')), async (source) => {
      expect(await source.read(buffer, 100)).toBe(13);
      expect(await source.read(buffer, 100)).toBe(-1);
    });
    expect(buffer.readUtf8()).toBe(HELLO);
  });

  test('readPath', async () => {
    await put('read-path', 'hello, read with a Path');
    const result = await fs.read(at('read-path'), async (source) => {
      expect(await source.readUtf8(5)).toBe('hello');
      expect(await source.readUtf8(12)).toBe(', read with ');
      expect(await source.readUtf8()).toBe('a Path');
      return 'success';
    });
    expect(result).toBe('success');
  });

  test('fileSink', async () => finishFile(await fs.sink(at('file')), 'file', HELLO));

  test('fileSinkWithSpecialCharacterNamedFiles', async () =>
    finishFile(await fs.sink(at('Ἰλιάς')), 'Ἰλιάς', 'μῆνιν ἄειδε θεὰ'));

  test('fileSinkMustCreate', async () => finishFile(await fs.sink(at('file'), true), 'file', HELLO));

  test('fileSinkMustCreateThrowsIfAlreadyExists', async () => {
    await put('file');
    await assertFails(IOException, () => fs.sink(at('file'), true), `${at('file')} already exists.`);
  });

  test('fileSinkSpecialCharacters', async () => {
    const path = at('special');
    const content = '[ctrl-z: \u001a][newline: \n][crlf: \r\n]';
    const labels = ['FileSystem.write()', 'FileSystem.openReadWrite()', 'FileSystem.appendingSink()'];
    const section = (index: number) => (sink: BufferedSink) => sink.writeUtf8(`${labels[index]}\n${content}`);
    await fs.write(path, section(0));
    await withHandle('special', async (handle) => Okio.use(Okio.buffer(handle.sink(await handle.size())), section(1)));
    await Okio.use(Okio.buffer(await fs.appendingSink(path)), section(2));

    async function check(source: BufferedSource) {
      for (const label of labels) {
        expect(await source.readUtf8LineStrict()).toBe(label);
        expect(await source.readUtf8(content.length)).toBe(content);
      }
      expect(await source.exhausted()).toBe(true);
    }
    await fs.read(path, check);
    for (const open of ['openReadWrite', 'openReadOnly'] as const) {
      await Okio.use(await fs[open](path), (handle) => Okio.use(Okio.buffer(handle.source()), check));
    }
  });

  function writeAndReturn(sink: BufferedSink) {
    sink.writeUtf8('hello, write with a Path');
    return 'hello, write with a Path';
  }

  test('writePath', async () => expectOnlyFile('file', await fs.write(at('file'), writeAndReturn)));

  test('writePathMustCreate', async () => expectOnlyFile('file', await fs.write(at('file'), true, writeAndReturn)));

  test('writePathMustCreateThrowsIfAlreadyExists', async () => {
    await put('file');
    await assertFails(IOException, () => fs.write(at('file'), true, () => {}));
  });

  test('appendingSinkAppendsToExistingFile', async () => {
    await put('file');
    await finishFile(await fs.appendingSink(at('file')), 'file', '\nadded later', `${HELLO}\nadded later`);
  });

  testOn(NOT_STRICT)('appendingSinkDoesNotImpactExistingFile', async () => {
    await put('file');
    await Okio.use(await fs.appendingSink(at('file')), () => expectOnlyFile('file'));
    await expectOnlyFile('file');
  });

  test('appendingSinkCreatesNewFile', async () => finishFile(await fs.appendingSink(at('file')), 'file', HELLO));

  test('appendingSinkExistingFileMustExist', async () => {
    await put('file', 'Hey, ');
    await finishFile(await fs.appendingSink(at('file'), true), 'file', 'you', 'Hey, you');
  });

  test('appendingSinkMustExistThrowsIfAbsent', () =>
    assertFails(IOException, () => fs.appendingSink(at('file'), true), `${at('file')} doesn't exist.`));

  testOn(NOT_STRICT)('fileSinkFlush', async () => {
    const sink = await fs.sink(at('file'));
    await writeTo(sink, 'hello,');
    await sink.flush();
    expect(await text('file')).toBe('hello,');
    await finishFile(sink, 'file', ' world!', HELLO);
  });

  test('fileSinkNoSuchDirectory', () =>
    assertFails(FileNotFoundException, () => fs.sink(at('no-such-directory/file'))));

  async function expectOnlyDirectory(name: string) {
    expect(await fs.list(at(name).parent!)).toEqual(paths(name));
    expect((await fs.metadata(at(name))).isDirectory).toBe(true);
  }

  test('createDirectory', async () => {
    await fs.createDirectory(at('a'));
    await expectOnlyDirectory('a');
  });

  test('createDirectoryMustCreate', async () => {
    await fs.createDirectory(at('a'), true);
    await expectOnlyDirectory('a');
  });

  test('createDirectoriesSingle', async () => {
    await fs.createDirectories(at('a'));
    await expectOnlyDirectory('a');
  });

  for (const method of ['createDirectory', 'createDirectories'] as const) {
    test(`${method}AlreadyExists`, async () => {
      await mkdir('a');
      await fs[method](at('a'));
      await expectOnlyDirectory('a');
    });

    test(`${method}AlreadyExistsMustCreateThrows`, async () => {
      await mkdir('a');
      await expectRefusal(() => fs[method](at('a'), true));
      await expectOnlyDirectory('a');
    });
  }

  test('createDirectoryParentDirectoryDoesNotExist', () =>
    assertFails(IOException, () => mkdir('no-such-directory/a')));

  test('createDirectoriesParentDirectoryDoesNotExist', async () => {
    await fs.createDirectories(at('a/b/c'));
    for (const name of ['a', 'a/b', 'a/b/c']) await expectOnlyDirectory(name);
  });

  test('createDirectoriesParentIsFile', async () => {
    await put('file');
    await assertFails(IOException, () => fs.createDirectories(at('file/child')));
  });

  const move = () => fs.atomicMove(at('source'), at('target'));
  const copy = () => fs.copy(at('source'), at('target'));

  test('atomicMoveFile', async () => {
    await put('source');
    await move();
    await expectOnlyFile('target');
  });

  test('atomicMoveDirectory', async () => {
    await mkdir('source');
    await move();
    await expectOnlyDirectory('target');
  });

  test('atomicMoveSourceIsTarget', async () => {
    await put('source');
    await fs.atomicMove(at('source'), at('source'));
    await expectOnlyFile('source');
  });

  test('atomicMoveClobberExistingFile', async () => {
    await put('source');
    await put('target', 'to be clobbered');
    await move();
    await expectOnlyFile('target');
  });

  test('atomicMoveSourceDoesNotExist', () => assertFails(FileNotFoundException, move));

  test('atomicMoveSourceIsFileAndTargetIsDirectory', async () => {
    await put('source');
    await mkdir('target');
    await expectRefusal(move);
  });

  test('atomicMoveSourceIsDirectoryAndTargetIsFile', async () => {
    await mkdir('source');
    await put('target');
    if (subject === 'windows') await move().then(() => expectOnlyDirectory('target'));
    else await assertFails(IOException, move);
  });

  test('copyFile', async () => {
    await put('source');
    await copy();
    expect(await listed()).toEqual(paths('source', 'target'));
    expect([await text('source'), await text('target')]).toEqual([HELLO, HELLO]);
  });

  test('copySourceDoesNotExist', async () => {
    await assertFails(FileNotFoundException, copy);
    expect(await listed()).toEqual([]);
  });

  test('copyTargetIsClobbered', async () => {
    await put('source');
    await put('target', 'this is longer, and to be clobbered');
    await copy();
    expect(await listed()).toEqual(paths('source', 'target'));
    expect(await text('target')).toBe(HELLO);
  });

  async function expectEmpty() {
    expect(await listed()).toEqual([]);
  }

  for (const [suffix, mustExist] of [
    ['', false],
    ['MustExist', true],
  ] as const) {
    const deleteRecursively = (name: string) => fs.deleteRecursively(at(name), mustExist);

    for (const method of ['delete', 'deleteRecursively'] as const) {
      test(`${method}File${suffix}`, async () => {
        await put('a');
        await fs[method](at('a'), mustExist);
        await expectEmpty();
      });

      test(`${method}EmptyDirectory${suffix}`, async () => {
        await mkdir('a');
        await fs[method](at('a'), mustExist);
        await expectEmpty();
      });
    }

    test(`deleteFailsOnNonEmptyDirectory${suffix}`, async () => {
      await mkdir('a');
      await put('a/file.txt');
      await expectRefusal(() => fs.delete(at('a'), mustExist));
    });

    test(`deleteRecursivelyNonEmptyDirectory${suffix}`, async () => {
      await mkdir('a');
      await put('a/file.txt');
      await deleteRecursively('a');
      await expectEmpty();
    });

    test(`deleteRecursivelyDeepHierarchy${suffix}`, async () => {
      await fs.createDirectories(at('a/b/c'));
      await put('a/b/c/d.txt');
      await deleteRecursively('a');
      await expectEmpty();
    });

    symlinkTest(`deleteRecursivelyOnSymlinkToFileDeletesOnlyThatSymlink${suffix}`, async () => {
      await put('b');
      await link('a', 'b');
      await deleteRecursively('a');
      await expectOnlyFile('b');
    });

    symlinkTest(`deleteRecursivelyOnSymlinkToDirectoryDeletesOnlyThatSymlink${suffix}`, async () => {
      await mkdir('b');
      await put('b/c');
      await link('a', 'b');
      await deleteRecursively('a');
      expect(await text('b/c')).toBe(HELLO);
    });

    symlinkTest(`deleteRecursivelyOnSymlinkCycleSucceeds${suffix}`, async () => {
      await mkdir('a');
      await put('a/b');
      await link('a/c', 'a');
      await fs.deleteRecursively(base, mustExist);
      expect(await fs.exists(base)).toBe(false);
    });

    symlinkTest(`deleteRecursivelyOnSymlinkToEnclosingDirectorySucceeds${suffix}`, async () => {
      await fs.createSymlink(at('a'), '.');
      await deleteRecursively('a');
      expect(await fs.exists(at('a'))).toBe(false);
      expect(await fs.exists(base)).toBe(true);
    });
  }

  test('deleteDoesNotExist', () => fs.delete(at('absent')).then(expectEmpty));

  test('deleteFailsOnNoSuchFileIfMustExist', () =>
    assertFails(FileNotFoundException, () => fs.delete(at('absent'), true)));

  test('deleteRecursivelyNoSuchFile', () => fs.deleteRecursively(at('absent')).then(expectEmpty));

  test('deleteRecursivelyMustExistFailsOnNoSuchFile', () =>
    assertFails(IOException, () => fs.deleteRecursively(at('absent'), true)));

  /** Makes a file of `size` bytes with `content`, or a directory without. */
  async function checkMetadata(name: string, content?: string, size?: number) {
    const min = now();
    await (content === undefined ? mkdir(name) : put(name, content));
    const max = now();
    const metadata = await fs.metadata(at(name));
    expect(metadata.isRegularFile).toBe(content !== undefined);
    expect(metadata.isDirectory).toBe(content === undefined);
    if (size !== undefined) expect(metadata.size).toBe(size);
    for (const time of [metadata.createdAtMillis, metadata.lastModifiedAtMillis, metadata.lastAccessedAtMillis]) {
      expectTimeWithin(time, min, max);
    }
  }

  test('fileMetadata', () => checkMetadata('file', HELLO, 13));

  testOn(['system'])('fileMetadataTimestampsAreDistinct', async () => {
    const min = now();
    await put('file');
    const [accessedAt, modifiedAt] = [new Date('2021-01-01T01:01:01Z'), new Date('2021-02-02T02:02:02Z')];
    utimesSync(`${at('file')}`, accessedAt, modifiedAt);
    const metadata = await fs.metadata(at('file'));
    expect(metadata.isRegularFile).toBe(true);
    expect(metadata.lastAccessedAtMillis).toBe(accessedAt.getTime());
    expect(metadata.lastModifiedAtMillis).toBe(modifiedAt.getTime());
    // macOS moves the time of creation back with that of modification.
    if (process.platform !== 'darwin') expectTimeWithin(metadata.createdAtMillis, min, now());
  });

  test('directoryMetadata', () => checkMetadata('directory'));

  test('fileMetadataWithSpecialCharacterNamedFiles', () => checkMetadata('超サイヤ人', 'カカロットよ！', 21));

  test('directoryMetadataWithSpecialCharacterNamedFiles', () => checkMetadata('Ἰλιάς'));

  test('absentMetadataOrNull', async () => {
    expect(await fs.metadataOrNull(at('absent'))).toBeNull();
  });

  test('absentParentDirectoryMetadataOrNull', async () => {
    expect(await fs.metadataOrNull(at('absent/absent'))).toBeNull();
  });

  test('parentDirectoryIsFileMetadataOrNull', async () => {
    await put('file');
    if (isSystem()) expect(await fs.metadataOrNull(at('file/absent'))).toBeNull();
    else await assertFails(IOException, () => fs.metadataOrNull(at('file/absent')));
  });

  test('absentMetadata', () => assertFails(FileNotFoundException, () => fs.metadata(at('absent'))));

  for (const [kind, create] of [
    ['file', put],
    ['directory', mkdir],
  ] as const) {
    test(`${kind}Exists`, async () => {
      expect(await fs.exists(at('a'))).toBe(false);
      await create('a');
      expect(await fs.exists(at('a'))).toBe(true);
    });
  }

  test('deleteOpenForWritingFailsOnWindows', () =>
    expectFailureOnWindows(() => fs.write(at('a'), () => fs.delete(at('a')))));

  test('deleteOpenForReadingFailsOnWindows', async () => {
    await put('a');
    await expectFailureOnWindows(() => fs.read(at('a'), () => fs.delete(at('a'))));
  });

  for (const open of ['Source', 'Target']) {
    test(`rename${open}IsOpenFailsOnWindows`, async () => {
      await put('source');
      await put('target');
      await expectFailureOnWindows(() => fs.read(at(open.toLowerCase()), move));
    });
  }

  test('deleteContentsOfParentOfFileOpenForReadingFailsOnWindows', async () => {
    await fs.createDirectories(at('a/b/c'));
    await put('a/b/c/file.txt');
    await expectFailureOnWindows(() =>
      fs.read(at('a/b/c/file.txt'), async () => {
        for (const path of paths('a/b/c/file.txt', 'a/b/c', 'a/b', 'a')) await fs.delete(path);
      }),
    );
  });

  /** Closing the system's file system does nothing. Closing a fake one ends it. */
  async function checkAfterClose(operations: (() => Promise<unknown>)[]) {
    await fs.close();
    for (const operation of operations) {
      if (isSystem()) await expect(operation().then(() => 'done')).resolves.toBe('done');
      else await assertFails(IllegalStateException, operation, 'closed');
    }
  }

  test('readAfterFileSystemClose', async () => {
    const path = at('file');
    await put('file');
    await checkAfterClose([
      () => fs.canonicalize(path),
      () => fs.exists(path),
      () => fs.metadata(path),
      async () => (await fs.openReadOnly(path)).close(),
      async () => (await fs.source(path)).close(),
    ]);
  });

  test('writeAfterFileSystemClose', () =>
    checkAfterClose([
      async () => (await fs.appendingSink(at('source'))).close(),
      move,
      () => mkdir('directory'),
      () => fs.delete(at('source')),
      async () => (await fs.sink(at('source'))).close(),
      async () => (await fs.openReadWrite(at('source'))).close(),
      () => link('symlink', '.'),
    ]));
});
