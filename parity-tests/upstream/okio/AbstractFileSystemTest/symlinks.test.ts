import { FileNotFoundException, IOException, Okio, Path } from '@okhttp-ts/okio';
import { assertFails } from '../../../support/assertions';
import {
  advanceFakeClock,
  at,
  expectTimeWithin,
  fs,
  link,
  mkdir,
  now,
  paths,
  put,
  testOn,
  text,
  UNIX_LIKE,
} from './fixture';

const test = testOn(UNIX_LIKE);
const CONTENT = 'I am the target file';

const linkToFile = () => link('source', 'target').then(() => put('target', CONTENT));

async function linkToDirectory() {
  await mkdir('a');
  await put('a/a', CONTENT);
  await link('b', 'a');
}

async function expectContent(...names: string[]) {
  for (const name of names) expect(await text(name)).toBe(CONTENT);
}

async function checkMetadata(target: Path) {
  const min = now();
  await fs.createSymlink(at('source'), target);
  const metadata = await fs.metadata(at('source'));
  expect(metadata.symlinkTarget).toEqual(target);
  expectTimeWithin(metadata.createdAtMillis, min, now());
}

async function checkAccessTime(symlink: string, file: string) {
  advanceFakeClock();
  const min = now();
  await expectContent(file);
  expectTimeWithin((await fs.metadata(at(symlink))).lastAccessedAtMillis, min, now());
}

describe('okio.AbstractFileSystemTest', () => {
  test('absoluteSymlinkMetadata', () => checkMetadata(at('target')));

  test('relativeSymlinkMetadata', () => checkMetadata(Path.get('target')));

  test('createSymlinkSourceAlreadyExists', async () => {
    await put('source');
    expect(await assertFails(IOException, () => link('source', 'target'))).not.toBeInstanceOf(FileNotFoundException);
  });

  test('createSymlinkParentDirectoryDoesNotExist', async () => {
    expect(await assertFails(IOException, () => link('absent/a', 'target'))).not.toBeInstanceOf(FileNotFoundException);
  });

  test('openSymlinkSource', async () => {
    await linkToFile();
    await expectContent('source');
  });

  test('openSymlinkSink', async () => {
    await link('source', 'target');
    await put('source', CONTENT);
    await expectContent('target');
  });

  test('openFileWithDirectorySymlink', async () => {
    await linkToDirectory();
    await expectContent('a/a', 'b/a');
  });

  test('openSymlinkFileHandle', async () => {
    await linkToFile();
    await using handle = await fs.openReadOnly(at('source'));
    await using source = Okio.buffer(handle.source());
    expect(await source.readUtf8()).toBe(CONTENT);
  });

  test('listSymlinkDirectory', async () => {
    await linkToDirectory();
    await put('a/b');
    expect(await fs.list(at('b'))).toEqual(paths('b/a', 'b/b'));
  });

  test('symlinkFileLastAccessedAt', async () => {
    await linkToFile();
    await checkAccessTime('source', 'source');
  });

  test('symlinkDirectoryLastAccessedAt', async () => {
    await linkToDirectory();
    await checkAccessTime('b', 'b/a');
  });

  test('deleteSymlinkDoesntDeleteTargetFile', async () => {
    await linkToFile();
    await fs.delete(at('source'));
    await expectContent('target');
  });

  test('moveSymlinkDoesntMoveTargetFile', async () => {
    await linkToFile();
    await fs.atomicMove(at('source'), at('moved'));
    await expectContent('target', 'moved');
    expect((await fs.metadata(at('moved'))).symlinkTarget).toEqual(at('target'));
  });

  test('symlinkCanBeRelative', async () => {
    await put('target', CONTENT);
    await fs.createSymlink(at('source'), 'target');
    await expectContent('source');
  });

  test('symlinkCanBeRelativeWithDotDots', async () => {
    for (const name of 'ab') await mkdir(name);
    await put('b/target', CONTENT);
    await fs.createSymlink(at('a/source'), '../b/target');
    await expectContent('a/source');
  });

  test('followingRecursiveSymlinksIsOkay', async () => {
    await link('a', 'b');
    await link('b', 'source');
    await linkToFile();
    await expectContent('source', 'b', 'a');
  });

  test('symlinkCycle', async () => {
    await link('a', 'b');
    await link('b', 'a');
    await assertFails(IOException, () => put('b'));
    await assertFails(IOException, () => text('b'));
  });
});
