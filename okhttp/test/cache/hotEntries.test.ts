import { Request, RequestBody } from '@okhttp-ts/okhttp';
import { ForwardingFileSystem, IllegalStateException, type Path, System } from '@okhttp-ts/okio';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';
import { assertFails } from '../../../parity-tests/support/assertions';
import { HotEntries } from '../../src/okhttp3/internal/cache/HotEntries';
import { origin, user } from './fixture';

const PATH = '/10240/a';

class CountingFileSystem extends ForwardingFileSystem {
  count = 0;

  override onPathParameter(path: Path) {
    this.count++;
    return path;
  }
}

let disk: CountingFileSystem;
let it: ReturnType<typeof user>;
let now: number;

const execute = (builder = new Request.Builder()) =>
  it.client.newCall(builder.url(origin.url + PATH).build()).execute();

async function version() {
  await using response = await execute();
  return response.header('ETag');
}

beforeEach(async () => {
  now = System.nanoTime();
  jest.spyOn(System, 'nanoTime').mockImplementation(() => now);
  const fake = new FakeFileSystem(() => new Date(now / 1e6));
  fake.emulateUnix();
  disk = new CountingFileSystem(fake);
  it = user(disk);
  // A miss, a hit that reads the disk, and a second one, which keeps a copy.
  for (let i = 0; i < 3; i++) await it.fetch(PATH);
  disk.count = 0;
});

afterEach(async () => {
  jest.restoreAllMocks();
  await it.cache.close();
});

test('hits come from memory for a second, and each has its READ line', async () => {
  for (let i = 0; i < 10; i++) expect(await it.fetch(PATH)).toBe('cache');
  expect(disk.count).toBe(0);
  await it.cache.flush();
  expect((await disk.read('/cache/journal', (source) => source.readUtf8())).match(/READ/g)).toHaveLength(12);

  await disk.deleteRecursively('/cache');
  now += 1e9;
  expect(await it.fetch(PATH)).toBe('network');
});

test('after that, one look at the file confirms a copy, or shows that another cache has replaced it', async () => {
  now += 1e9;
  const before = await version();
  disk.count = 0;
  now += 1e9;
  expect([await version(), await version()]).toEqual([before, before]);
  expect(disk.count).toBe(1);

  await using other = user(disk);
  await other.fetch(PATH, 'replace');
  now += 1e9;
  expect(await version()).not.toBe(before);
  expect(it.cache.networkCount()).toBe(1);
});

test('changing the bytes of one hit does not change the next', async () => {
  for await (const chunk of (await execute()).body.source()) chunk.fill(0);
  (await (await execute()).body.bytes()).fill(0);
  expect(await it.fetch(PATH)).toBe('cache');
});

test.each([
  ['a newer response', () => it.fetch(PATH, 'replace')],
  ['a POST', async () => (await execute(new Request.Builder().post(RequestBody.EMPTY))).close()],
  ['evictAll', () => it.cache.evictAll()],
  [
    'a removal while iterating',
    async () => {
      const urls = it.cache.urls();
      for await (const _ of urls) await urls.remove();
    },
  ],
])('%s takes effect at once', async (_, change) => {
  const before = await version();
  await change();
  expect(await version()).not.toBe(before);
});

test('a copy can be revalidated', async () => {
  const before = await execute();
  expect(await it.fetch(PATH, 'revalidate')).toBe('network');
  disk.count = 0;
  expect(await version()).toBe(before.header('ETag'));
  expect(disk.count).toBeGreaterThan(0);
});

test('a closed cache serves nothing', async () => {
  await it.cache.close();
  await assertFails(IllegalStateException, () => it.fetch(PATH), 'cache is closed');
});

test('loops of hits let the event loop turn', async () => {
  let turned = false;
  setImmediate(() => (turned = true));
  async function loop() {
    for (let i = 0; i < 500 && !turned; i++) await version();
  }
  await Promise.all([loop(), loop()]);
  expect(turned).toBe(true);
});

test('copies take no more than 16 MiB, and only idle ones make room', () => {
  const hot = new HotEntries<number>();
  const offer = (i: number) => hot.offer(`${i}`, { value: i, byteCount: 62 * 1024, stamp: null });
  const range = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i);
  const held = () => range(0, 300).filter((i) => hot.get(`${i}`) !== null);
  range(0, 300).forEach(offer);
  expect(held()).toEqual(range(0, 256));
  now += 10e9;
  offer(256);
  expect(held()).toEqual(range(1, 257));
});
