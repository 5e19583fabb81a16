import { type FileSystem, Path } from '@okhttp-ts/okio';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';
import { openZipOf, ZipBuilder } from '../../support/ZipBuilder';
import { toArray } from './AbstractFileSystemTest/fixture';

describe('okio.FileLeakTest', () => {
  let fake: FakeFileSystem;
  let zip: FileSystem;

  beforeEach(async () => {
    fake = new FakeFileSystem();
    const builder = new ZipBuilder()
      .addEntry('some.file', 'FooBar', { deflate: true })
      .addEntry('another')
      .addEntry('/another/another.file', 'SomethingElse', { deflate: true });
    zip = await openZipOf(builder, fake, '/test.zip');
  });

  afterEach(() => fake.checkNoOpenFiles());

  test('zipFileSystemExistsTest', async () => {
    expect(await zip.exists('some.file')).toBe(true);
  });

  test('zipFileSystemMetadataTest', async () => {
    expect(await zip.metadataOrNull('some.file')).not.toBeNull();
  });

  test('zipFileSystemSourceTest', async () => {
    expect(await zip.read('some.file', (source) => source.readUtf8())).toBe('FooBar');
  });

  test('zipFileSystemListRecursiveTest', async () => {
    const expected = ['/another', '/another/another.file', '/some.file'];
    expect(await toArray(zip.listRecursively('/'))).toEqual(expected.map((it) => Path.get(it)));
    await fake.delete('/test.zip');
  });
});
