import { FileNotFoundException, FileSystem, IOException } from '@okhttp-ts/okio';
import { assertFails } from '../../support/assertions';
import { temporaryDirectories } from '../../support/temporaryDirectory';
import { openZipOf, ZipBuilder, type ZipEntryOptions } from '../../support/ZipBuilder';

describe('okio.ZipFileSystemTest', () => {
  const temporaryDirectory = temporaryDirectories();
  const TIMES_A = { modifiedAt: '2001-02-03T04:05:06Z', accessedAt: '2001-02-03T04:05:07Z' };
  const TIMES_B = { modifiedAt: '2009-08-07T06:05:04Z', accessedAt: '2009-08-07T06:05:03Z' };
  const LONG_TEXT = 'Android\n'.repeat(1000);
  let zip: FileSystem;

  async function open(content: ZipBuilder | Uint8Array) {
    zip = await openZipOf(content, FileSystem.SYSTEM, `${temporaryDirectory()}/file.zip`);
  }

  async function expectText(name: string, expected: string) {
    expect(await zip.read(name, (source) => source.readUtf8())).toBe(expected);
  }

  async function expectChildren(name: string, ...expected: string[]) {
    expect((await zip.list(name)).map(String)).toEqual(expected);
  }

  /** A directory has a null `size`. */
  async function expectMetadata(name: string, size: number | null, { modifiedAt, accessedAt }: ZipEntryOptions) {
    const metadata = await zip.metadata(name);
    expect(metadata.isRegularFile).toBe(size !== null);
    expect(metadata.isDirectory).toBe(size === null);
    expect(metadata.size).toBe(size);
    expect(metadata.createdAtMillis).toBeNull();
    expect(metadata.lastModifiedAtMillis).toBe(modifiedAt ? Date.parse(modifiedAt) : null);
    expect(metadata.lastAccessedAtMillis).toBe(accessedAt ? Date.parse(accessedAt) : null);
  }

  test('emptyZip', async () => {
    await open(new ZipBuilder());
    await expectChildren('/');
  });

  test('emptyZipWithPrependedData', async () => {
    await open(new ZipBuilder({ prefix: 'Hello I am junk' }));
    await expectChildren('/');
  });

  test('zipWithFiles', async () => {
    await open(
      new ZipBuilder()
        .addEntry('hello.txt', 'Hello World')
        .addEntry('directory/subdirectory/child.txt', 'Another file!'),
    );
    await expectText('hello.txt', 'Hello World');
    await expectText('directory/subdirectory/child.txt', 'Another file!');
    await expectChildren('/', '/directory', '/hello.txt');
    await expectChildren('/directory', '/directory/subdirectory');
    await expectChildren('/directory/subdirectory', '/directory/subdirectory/child.txt');
  });

  test('zipWithDeflate', async () => {
    const bytes = new ZipBuilder().addEntry('a.txt', LONG_TEXT, { deflate: true }).build();
    expect(bytes.length).toBeLessThan(LONG_TEXT.length);
    await open(bytes);
    await expectText('a.txt', LONG_TEXT);
  });

  test('zipWithStore', async () => {
    const bytes = new ZipBuilder().addEntry('a.txt', LONG_TEXT).build();
    expect(bytes.length).toBeGreaterThan(LONG_TEXT.length);
    await open(bytes);
    await expectText('a.txt', LONG_TEXT);
  });

  test('zipWithFileComments', async () => {
    await open(
      new ZipBuilder()
        .addEntry('a.txt', 'Android', { comment: 'A is for Android' })
        .addEntry('b.txt', 'Banana', { comment: 'B' }),
    );
    await expectText('a.txt', 'Android');
    await expectText('b.txt', 'Banana');
  });

  test('zipWithFileModifiedDate', async () => {
    await open(new ZipBuilder().addEntry('a.txt', 'Android', TIMES_A).addEntry('b.txt', 'Banana', TIMES_B));
    await expectMetadata('a.txt', 7, TIMES_A);
    await expectMetadata('b.txt', 6, TIMES_B);
  });

  test('zipWithFileOutOfBoundsModifiedDate', async () => {
    const early = { modifiedAt: '1969-12-31T00:00:00Z', accessedAt: '1969-12-30T00:00:00Z' };
    const late = { modifiedAt: '2038-01-19T03:14:07Z', accessedAt: '2038-01-19T03:14:08Z' };
    await open(new ZipBuilder().addEntry('a.txt', 'Android', early).addEntry('b.txt', 'Banana', late));
    await expectMetadata('a.txt', 7, early);
    await expectMetadata('b.txt', 6, { ...late, accessedAt: '1901-12-13T20:45:52Z' });
  });

  test('zipWithDirectoryModifiedDate', async () => {
    await open(
      new ZipBuilder()
        .addEntry('a/a.txt', 'Android')
        .addEntry('a/', '', TIMES_A)
        .addEntry('b/b.txt', 'Banana')
        .addEntry('b/', '', TIMES_B),
    );
    await expectMetadata('a', null, TIMES_A);
    await expectChildren('a', '/a/a.txt');
    await expectMetadata('b', null, TIMES_B);
    await expectChildren('b', '/b/b.txt');
  });

  test('zipWithModifiedDate', async () => {
    const times = { modifiedAt: '1970-01-01T00:01:00Z', accessedAt: '1970-01-01T00:02:00Z' };
    await open(new ZipBuilder().addEntry('a/a.txt', 'Android', times));
    await expectMetadata('a/a.txt', 7, times);
  });

  test('zipWithEmptyDirectory', async () => {
    await open(new ZipBuilder().addEntry('a/', '', TIMES_A));
    await expectMetadata('a', null, TIMES_A);
    await expectChildren('a');
  });

  test('zipWithSyntheticDirectory', async () => {
    await open(new ZipBuilder().addEntry('a/a.txt', 'Android').addEntry('b/b.txt', 'Banana'));
    for (const name of 'ab') {
      await expectMetadata(name, null, {});
      await expectChildren(name, `/${name}/${name}.txt`);
    }
  });

  test('zip64', async () => {
    await open(new ZipBuilder({ zip64: true }).addEntry('-', 'Android', { overflow: ['size'] }));
    await expectText('-', 'Android');
  });

  test('zipWithArchiveComment', async () => {
    await open(new ZipBuilder({ comment: 'this is a comment' }).addEntry('a.txt', 'Android'));
    await expectText('a.txt', 'Android');
  });

  test('cannotReadZipWithSpanning', () =>
    assertFails(IOException, () => open(new ZipBuilder({ disk: 1 }).addEntry('a.txt')), 'unsupported zip: spanned'));

  test('cannotReadZipWithEncryption', async () => {
    const builder = new ZipBuilder().addEntry('a.txt', 'Android', { encrypted: true });
    await assertFails(IOException, () => open(builder), 'unsupported zip: general purpose bit flag=0x1');
  });

  test('zipTooShort', async () => {
    const prefix = new ZipBuilder().addEntry('a.txt', 'Android').build().subarray(0, 20);
    await assertFails(IOException, () => open(prefix), 'not a zip: size=20');
  });

  test('filesOverlap', async () => {
    await open(
      new ZipBuilder()
        .addEntry('hello.txt', 'This is the first hello.txt')
        .addEntry('hello.txt', 'This is the second hello.txt'),
    );
    await expectText('hello.txt', 'This is the second hello.txt');
    await expectChildren('/', '/hello.txt');
  });

  test('canonicalizationValid', async () => {
    await open(new ZipBuilder().addEntry('hello.txt').addEntry('directory/child.txt'));
    const spellings = {
      '/': ['/', '.', 'not/a/path/../../..'],
      '/hello.txt': ['hello.txt', 'stuff/../hello.txt'],
      '/directory': ['directory', 'directory/whevs/..'],
      '/directory/child.txt': ['directory/child.txt', 'directory/whevs/../child.txt'],
    };
    for (const [canonical, paths] of Object.entries(spellings)) {
      for (const path of paths) expect(`${await zip.canonicalize(path)}`).toBe(canonical);
    }
  });

  test('canonicalizationInvalidThrows', async () => {
    await open(new ZipBuilder().addEntry('hello.txt').addEntry('directory/child.txt'));
    await assertFails(FileNotFoundException, () => zip.canonicalize('not/a/path'));
  });
});
