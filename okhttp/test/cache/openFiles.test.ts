import { ForwardingFileSystem, IOException, type Path, type Source } from '@okhttp-ts/okio';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';
import { sleep } from '../../../parity-tests/support/waiting';
import { user } from './fixture';

const PATH = '/10240/a';

/** Runs `beforeClose` when a file that was opened for reading is closed. */
class SlowToClose extends ForwardingFileSystem {
  openCount = 0;
  beforeClose = () => sleep(0);

  override async source(file: Path | string): Promise<Source> {
    const source = await super.source(file);
    this.openCount++;
    const close = async () => {
      await source.close();
      await this.beforeClose().finally(() => this.openCount--);
    };
    return { read: (sink, byteCount) => source.read(sink, byteCount), timeout: () => source.timeout(), close };
  }
}

async function stored(emulate: 'emulateUnix' | 'emulateWindows') {
  const fake = new FakeFileSystem();
  fake[emulate]();
  const disk = new SlowToClose(fake);
  const it = user(disk);
  await it.fetch(PATH);
  return { disk, it };
}

test('a hit does not wait for its files to close, but closing the cache does', async () => {
  const { disk, it } = await stored('emulateUnix');
  let open = () => {};
  const gate = new Promise<void>((resolve) => (open = resolve));
  disk.beforeClose = () => gate;
  expect(await it.fetch(PATH)).toBe('cache');
  expect(disk.openCount).toBe(3);

  const openAtClose = it.cache.close().then(() => disk.openCount);
  await sleep(20).then(open);
  expect(await openAtClose).toBe(0);
});

test('where an open file cannot be replaced, a hit closes its files first', async () => {
  const { disk, it } = await stored('emulateWindows');
  disk.beforeClose = () => sleep(10);
  expect(await it.fetch(PATH)).toBe('cache');
  expect(disk.openCount).toBe(0);
  await it.cache.close();
});

test('a file that fails to close does not spoil a hit', async () => {
  const { disk, it } = await stored('emulateUnix');
  disk.beforeClose = () => Promise.reject(new IOException('boom'));
  expect(await it.fetch(PATH)).toBe('cache');
  await it.cache.close();
  expect(disk.openCount).toBe(0);
});
