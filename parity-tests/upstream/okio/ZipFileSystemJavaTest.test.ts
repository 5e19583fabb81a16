import { FileSystem, Okio } from '@okhttp-ts/okio';
import { temporaryDirectories } from '../../support/temporaryDirectory';
import { openZipOf, ZipBuilder } from '../../support/ZipBuilder';

describe('okio.ZipFileSystemJavaTest', () => {
  const temporaryDirectory = temporaryDirectories();

  test('zipFileSystemApi', async () => {
    const builder = new ZipBuilder().addEntry('hello.txt', 'Hello World');
    const zip = await openZipOf(builder, FileSystem.SYSTEM, `${temporaryDirectory()}/file.zip`);
    await using source = Okio.buffer(await zip.source('hello.txt'));
    expect(await source.readUtf8()).toBe('Hello World');
  });
});
