import {
  ClassCastException,
  type Closeable,
  FileMetadata,
  IllegalArgumentException,
  IllegalStateException,
  IOException,
  Okio,
  type Path,
} from '@okhttp-ts/okio';
import { assertFails, assertThrows } from '../../support/assertions';
import {
  advanceFakeClock,
  at,
  base,
  fake,
  FAKES,
  link,
  mkdir,
  paths,
  put,
  testOn,
  text,
} from './AbstractFileSystemTest/fixture';

const test = testOn(FAKES);
const unixTest = testOn(['unix']);

class ContentTypeExtra {
  constructor(readonly contentType: string) {}
}
const PLAIN = new ContentTypeExtra('text/plain');
const setExtra = (name: string, value: ContentTypeExtra | null = PLAIN) =>
  fake.setExtra(at(name), ContentTypeExtra, value);
const extraOf = async (name: string) => (await fake.metadata(at(name))).extra(ContentTypeExtra);
const metadataWith = (extras: FileMetadata['extras']) => new FileMetadata({ isRegularFile: true, size: 10, extras });

const open = (kind: 'source' | 'sink', path: Path): Promise<Closeable> => fake[kind](path);

describe('okio.FakeFileSystemTest', () => {
  for (const [kind, title, operation] of [
    ['sink', 'Sink', 'WRITE'],
    ['source', 'Source', 'READ'],
  ] as const) {
    test(`openPathsIncludesOpen${title}`, async () => {
      await put('file');
      expect(fake.openPaths).toEqual([]);
      await Okio.use(await open(kind, at('file')), () => expect(fake.openPaths).toEqual(paths('file')));
      expect(fake.openPaths).toEqual([]);
    });

    test(`checkNoOpenFilesThrowsOnOpen${title}`, async () => {
      await put('file');
      await Okio.use(await open(kind, at('file')), () => {
        const message = `expected 0 open files, but found:\n    ${at('file')}`;
        const e = assertThrows(IllegalStateException, () => fake.checkNoOpenFiles(), message);
        expect(e.cause).toHaveProperty('message', `file opened for ${operation} here`);
      });
      fake.checkNoOpenFiles();
    });
  }

  testOn(['unix', 'windows'])('openPathsIsOpenOrder', async () => {
    expect(fake.openPaths).toEqual([]);
    const sinks = [];
    for (const name of 'dbcab') {
      sinks.push(await fake.sink(at(name)));
      expect(fake.openPaths).toEqual(paths(...'dbcab'.slice(0, sinks.length)));
    }
    for (const [index, left] of [
      [0, 'bcab'],
      [4, 'bca'],
      [1, 'ca'],
      [2, 'a'],
      [3, ''],
    ] as const) {
      await sinks[index].close();
      expect(fake.openPaths).toEqual(paths(...left));
    }
  });

  test('allPathsIncludesFile', async () => {
    await put('file');
    expect(fake.allPaths).toEqual([base, at('file')]);
  });

  test('allPathsIsSorted', async () => {
    for (const name of 'dbca') await put(name);
    expect(fake.allPaths).toEqual([base, ...paths(...'abcd')]);
  });

  test('allPathsIncludesDirectory', async () => {
    await mkdir('directory');
    expect(fake.allPaths).toEqual([base, at('directory')]);
  });

  test('allPathsDoesNotIncludeDeletedFile', async () => {
    await put('file');
    await fake.delete(at('file'));
    expect(fake.allPaths).toEqual([base]);
  });

  unixTest('allPathsDoesNotIncludeDeletedOpenFile', () =>
    fake.write(at('file'), async () => {
      expect(fake.allPaths).toEqual([base, at('file')]);
      await fake.delete(at('file'));
      expect(fake.allPaths).toEqual([base]);
    }),
  );

  /** The steps create, modify and read `a`, a minute apart. */
  async function checkTimes(...steps: (() => Promise<unknown>)[]) {
    const times = [];
    for (const step of steps) {
      times.push(advanceFakeClock());
      await step();
    }
    const metadata = await fake.metadata(at('a'));
    expect(metadata.createdAtMillis).toBe(times[0]);
    expect(metadata.lastModifiedAtMillis).toBe(times[1]);
    expect(metadata.lastAccessedAtMillis).toBe(times[2]);
  }

  test('fileLastAccessedTime', () =>
    checkTimes(
      () => put('a'),
      () => put('a', 'again'),
      () => text('a'),
    ));

  test('directoryLastAccessedTime', () =>
    checkTimes(
      () => mkdir('a'),
      () => put('a/child'),
      () => fake.list(at('a')),
    ));

  const directories = {
    VolumeLetterRoot: 'X:\\',
    ChildOfVolumeLetterRoot: 'X:\\path',
    UnixRoot: '/',
    ChildOfUnixRoot: '/path',
    UncRoot: '\\\\server',
    ChildOfUncRoot: '\\\\server\\project',
  };
  for (const [name, path] of Object.entries(directories)) {
    test(`createDirectoriesFor${name}`, async () => {
      await fake.createDirectories(path);
      expect((await fake.metadata(path)).isDirectory).toBe(true);
    });
  }

  test('workingDirectoryMustBeAbsolute', () => {
    const message = 'expected an absolute path but was some/relative/path';
    assertThrows(IllegalArgumentException, () => (fake.workingDirectory = 'some/relative/path'), message);
  });

  test('metadataForRootsGeneratedOnDemand', async () => {
    for (const root of ['X:\\', '/', '\\\\server']) expect((await fake.metadata(root)).isDirectory).toBe(true);
  });

  async function checkSecondOpen(first: 'source' | 'sink', second: 'source' | 'sink', allowed: boolean) {
    await put('file');
    await Okio.use(await open(first, at('file')), async () => {
      if (allowed) await Okio.use(await open(second, at('file')), () => expect(fake.openPaths).toHaveLength(2));
      else await assertFails(IOException, () => open(second, at('file')), /^file is already open for/);
    });
  }

  test('startWriteWhileWritingNotAllowedWhenStrict', () =>
    checkSecondOpen('sink', 'sink', fake.allowWritesWhileWriting));
  test('startReadWhileWritingNotAllowedWhenStrict', () =>
    checkSecondOpen('sink', 'source', fake.allowReadsWhileWriting));
  test('startWriteWhileReadingNotAllowedWhenStrict', () =>
    checkSecondOpen('source', 'sink', fake.allowReadsWhileWriting));
  test('startReadWhileReadingAllowedWhenStrict', () => checkSecondOpen('source', 'source', true));

  unixTest('symlinkCanBeUsedAfterSettingAllowSymlinksToFalse', async () => {
    await link('source', 'target');
    fake.allowSymlinks = false;
    await put('target', 'I am the target file');
    expect(await text('source')).toBe('I am the target file');
  });

  test('symlinkCannotBeCreatedAfterSettingAllowSymlinksToFalse', async () => {
    fake.allowSymlinks = false;
    await assertFails(IOException, () => link('source', 'target'), 'symlinks are not supported');
  });

  async function checkExtra(creation: Promise<void>) {
    await creation;
    setExtra('a');
    expect(await extraOf('a')).toBe(PLAIN);
  }

  test('fileExtras', () => checkExtra(put('a')));
  test('directoryExtras', () => checkExtra(mkdir('a')));
  unixTest('symlinkExtras', () => checkExtra(link('a', 'b')));

  test('deleteExtra', async () => {
    await checkExtra(put('a'));
    setExtra('a', null);
    expect(await extraOf('a')).toBeNull();
    expect((await fake.metadata(at('a'))).extras.size).toBe(0);
  });

  test('extraIsNotCopiedByFileCopy', async () => {
    await checkExtra(put('a'));
    await fake.copy(at('a'), at('b'));
    expect(await extraOf('b')).toBeNull();
  });

  test('extraIsMovedByAtomicMove', async () => {
    await checkExtra(put('a'));
    await fake.atomicMove(at('a'), at('b'));
    expect(await extraOf('b')).toBe(PLAIN);
  });

  test('extrasHappyPath', () => {
    expect(metadataWith(new Map([[ContentTypeExtra, PLAIN]])).extra(ContentTypeExtra)).toBe(PLAIN);
  });

  test('createExtrasDefensiveCopy', () => {
    const extras = new Map([[ContentTypeExtra, PLAIN]]);
    const metadata = metadataWith(extras);
    extras.clear();
    expect(metadata.extra(ContentTypeExtra)).toBe(PLAIN);
  });

  test('getExtraAbsent', () => {
    expect(metadataWith(new Map()).extra(ContentTypeExtra)).toBeNull();
  });

  test('getExtraWrongType', () => {
    const metadata = metadataWith(new Map([[ContentTypeExtra, 'hello']]));
    assertThrows(ClassCastException, () => metadata.extra(ContentTypeExtra));
  });
});
