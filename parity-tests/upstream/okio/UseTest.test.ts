import { Okio } from '@okhttp-ts/okio';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';

describe('okio.UseTest', () => {
  test('closesWithUseBlock', async () => {
    const fileSystem = new FakeFileSystem();
    fileSystem.emulateUnix();
    await fileSystem.createDirectories('/cache');
    const openInside = await Okio.use(
      await fileSystem.sink('/cache/all-files-includes-file'),
      () => fileSystem.openPaths.length,
    );
    expect([openInside, fileSystem.openPaths.length]).toEqual([1, 0]);
    fileSystem.checkNoOpenFiles();
  });

  test('acceptsNullReturn', async () => {
    expect(await Okio.use({ close() {} }, () => null)).toBeNull();
  });
});
