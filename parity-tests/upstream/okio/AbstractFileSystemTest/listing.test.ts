import { readdirSync } from 'node:fs';
import { FileNotFoundException, IOException, Path } from '@okhttp-ts/okio';
import { assertFails } from '../../../support/assertions';
import { ALL, at, base, fake, fs, isSystem, link, mkdir, paths, put, testOn, toArray, UNIX_LIKE } from './fixture';

const test = testOn(ALL);
const symlinkTest = testOn(UNIX_LIKE);

const walk = (followSymlinks = false, from = base) => fs.listRecursively(from, followSymlinks)[Symbol.asyncIterator]();
const walked = (followSymlinks = false, from = base) => toArray(fs.listRecursively(from, followSymlinks));

async function expectNext(iterator: AsyncIterator<Path>, ...names: string[]) {
  for (const name of names) expect((await iterator.next()).value).toEqual(at(name));
}

async function expectEnd(iterator: AsyncIterator<Path>) {
  expect((await iterator.next()).done).toBe(true);
}

async function expectCanonical(name: string, expected: string) {
  expect(await fs.canonicalize(at(name))).toEqual(at(expected));
}

async function enterNewDirectory() {
  await fs.createDirectory('/directory');
  fake.workingDirectory = '/directory';
}

describe('okio.AbstractFileSystemTest', () => {
  test('doesNotExistsWithInvalidPathDoesNotThrow', async () => {
    expect(await fs.exists(['', '', '127.0.0.1', '..', 'localhost', 'c$', 'Windows'].join('/'))).toBe(false);
  });

  testOn(['system'])('canonicalizeDotReturnsCurrentWorkingDirectory', async () => {
    expect(`${await fs.canonicalize('.')}`).toBe(process.cwd());
  });

  test('currentWorkingDirectoryIsADirectory', async () => {
    const metadata = await fs.metadata('.');
    expect(metadata.isDirectory).toBe(true);
    expect(metadata.isRegularFile).toBe(false);
  });

  test('canonicalizeAbsolutePathNoSuchFile', () =>
    assertFails(FileNotFoundException, () => fs.canonicalize(at('no-such-file'))));

  test('canonicalizeRelativePathNoSuchFile', () =>
    assertFails(FileNotFoundException, () => fs.canonicalize('no-such-file')));

  describe('with a real file', () => {
    const real = 'real-directory/real-file.txt';
    const createRealFile = () => mkdir('real-directory').then(() => put(real));

    symlinkTest('canonicalizeFollowsSymlinkDirectories', async () => {
      await createRealFile();
      await link('symlink-directory', 'real-directory');
      await expectCanonical('symlink-directory/real-file.txt', real);
    });

    symlinkTest('canonicalizeFollowsSymlinkFiles', async () => {
      await createRealFile();
      await link('real-directory/symlink-file.txt', real);
      await expectCanonical('real-directory/symlink-file.txt', real);
    });

    symlinkTest('canonicalizeFollowsMultipleDirectoriesAndMultipleFiles', async () => {
      await createRealFile();
      await link('real-directory/one-symlink-file.txt', real);
      await link('real-directory/two-symlink-file.txt', 'real-directory/one-symlink-file.txt');
      await link('one-symlink-directory', 'real-directory');
      await link('two-symlink-directory', 'one-symlink-directory');
      const kinds = ['two-symlink', 'one-symlink', 'real'];
      for (const directory of kinds) {
        for (const file of kinds) await expectCanonical(`${directory}-directory/${file}-file.txt`, real);
      }
    });
  });

  symlinkTest('canonicalizeReturnsDeeperPath', async () => {
    await fs.createDirectories(at('a/b/c'));
    await put('a/b/c/d.txt');
    await fs.createSymlink(at('e.txt'), 'a/b/c/d.txt');
    await expectCanonical('e.txt', 'a/b/c/d.txt');
  });

  symlinkTest('canonicalizeReturnsShallowerPath', async () => {
    await put('a.txt');
    await fs.createDirectories(at('b/c/d'));
    await fs.createSymlink(at('b/c/d/e.txt'), '../../../a.txt');
    await expectCanonical('b/c/d/e.txt', 'a.txt');
  });

  for (const method of ['list', 'listOrNull'] as const) {
    test(method, async () => {
      await put('list');
      expect(await fs[method](base)).toEqual(paths('list'));
    });

    test(`${method}OnRelativePathReturnsRelativePaths`, async () => {
      if (!isSystem()) await enterNewDirectory().then(() => fs.write('a.txt', () => {}));
      const entries = (await fs[method]('.'))!;
      expect(entries.length).toBeGreaterThan(0);
      expect(entries.filter((it) => !it.isRelative)).toEqual([]);
    });

    test(`${method}OnRelativePathWhichIsNotDotReturnsRelativePaths`, async () => {
      const dir = isSystem() ? Path.get(__dirname).relativeTo(process.cwd()) : Path.get('api');
      const names = isSystem() ? readdirSync(__dirname).sort() : ['okio.api', 'okio.klib.api'];
      const expected = names.map((name) => dir.resolve(name));
      if (!isSystem()) {
        await enterNewDirectory();
        await fs.createDirectory(dir);
        for (const path of expected) await fs.write(path, () => {});
      }
      expect(dir.isRelative).toBe(true);
      expect(await fs[method](dir)).toEqual(expected);
    });

    test(`${method}ResultsAreSorted`, async () => {
      for (const name of 'dbca') await put(name);
      expect(await fs[method](base)).toEqual(paths(...'abcd'));
    });
  }

  test('listNoSuchDirectory', () => assertFails(FileNotFoundException, () => fs.list(at('no-such-directory'))));

  test('listFile', async () => {
    await put('list');
    expect(await assertFails(IOException, () => fs.list(at('list')))).not.toBeInstanceOf(FileNotFoundException);
  });

  test('listOrNullNoSuchDirectory', async () => {
    expect(await fs.listOrNull(at('no-such-directory'))).toBeNull();
  });

  test('listOrNullFile', async () => {
    await put('list');
    expect(await fs.listOrNull(at('list'))).toBeNull();
  });

  test('listRecursivelyReturnsEmpty', async () => {
    expect(await walked()).toEqual([]);
  });

  test('listRecursivelyReturnsSingleFile', async () => {
    await put('a');
    expect(await walked()).toEqual(paths('a'));
  });

  test('listRecursivelyRecurses', async () => {
    await mkdir('a');
    await put('a/b');
    expect(await walked()).toEqual(paths('a', 'a/b'));
  });

  test('listRecursivelyNoSuchFile', async () => {
    const iterator = walk(false, at('a'));
    await assertFails(FileNotFoundException, () => iterator.next());
  });

  test('listRecursivelyNotADirectory', async () => {
    await put('a');
    const iterator = walk(false, at('a'));
    expect(await assertFails(IOException, () => iterator.next())).not.toBeInstanceOf(FileNotFoundException);
  });

  test('listRecursivelyIsDepthFirst', async () => {
    for (const name of 'ab') await mkdir(name);
    for (const name of ['a/1', 'a/2', 'b/1', 'b/2']) await put(name);
    expect(await walked()).toEqual(paths('a', 'a/1', 'a/2', 'b', 'b/1', 'b/2'));
  });

  test('listRecursivelyIsLazy', async () => {
    for (const name of 'ab') await mkdir(name);
    const iterator = walk();
    await expectNext(iterator, 'a');
    for (const name of ['a/1', 'a/2']) await put(name);
    await expectNext(iterator, 'a/1', 'a/2', 'b');
    for (const name of ['b/1', 'b/2']) await put(name);
    await expectNext(iterator, 'b/1', 'b/2');
    await expectEnd(iterator);
  });

  test('listRecursivelySilentlyIgnoresListFailures', async () => {
    for (const name of 'ab') await mkdir(name);
    const iterator = walk();
    await expectNext(iterator, 'a', 'b');
    for (const name of 'ab') await fs.delete(at(name));
    await expectEnd(iterator);
  });

  test('listRecursivelySequenceIterationsAreIndependent', async () => {
    const sequence = fs.listRecursively(base);
    expect(await toArray(sequence)).toEqual([]);
    await put('a');
    expect(await toArray(sequence)).toEqual(paths('a'));
  });

  describe('with a linked directory', () => {
    async function createLinked(directory = 'a', file = 'a', symlink = 'b') {
      await mkdir(directory);
      await put(`${directory}/${file}`);
      await link(symlink, directory);
    }

    symlinkTest('listRecursivelyFollowsSymlinks', async () => {
      await createLinked();
      expect(await walked(true)).toEqual(paths('a', 'a/a', 'b', 'b/a'));
    });

    symlinkTest('listRecursivelyDoesNotFollowSymlinks', async () => {
      await createLinked();
      expect(await walked(false)).toEqual(paths('a', 'a/a', 'b'));
    });

    symlinkTest('listRecursivelyOnSymlink', async () => {
      await createLinked();
      expect(await walked(false, at('b'))).toEqual(paths('b/a'));
    });

    symlinkTest('listRecursiveOnSymlinkWithSpecialCharacterNamedFiles', async () => {
      await createLinked('ä', '超サイヤ人', 'ß');
      expect(await walked(false, at('ß'))).toEqual(paths('ß/超サイヤ人'));
    });

    symlinkTest('listRecursivelyOnSymlinkCycleThrows', async () => {
      await createLinked('a', 'b', 'a/c');
      const iterator = walk(true);
      await expectNext(iterator, 'a', 'a/b', 'a/c');
      await assertFails(IOException, () => iterator.next(), `symlink cycle at ${at('a/c')}`);
    });
  });

  test('listRecursiveWithSpecialCharacterNamedFiles', async () => {
    for (const name of 'äß') await mkdir(name);
    await put('ä/超サイヤ人');
    await put('ß/Ἰλιάς');
    expect(await walked()).toEqual(paths('ß', 'ß/Ἰλιάς', 'ä', 'ä/超サイヤ人'));
  });

  symlinkTest('listRecursivelyDoesNotFollowRelativeSymlink', async () => {
    await mkdir('a');
    await put('a/a');
    await fs.createSymlink(at('b'), '.');
    const iterator = walk(true);
    await expectNext(iterator, 'a', 'a/a', 'b');
    await assertFails(IOException, () => iterator.next(), `symlink cycle at ${at('b')}`);
  });
});
