import { MockResponse } from '@okhttp-ts/mockwebserver';
import { Cache, HttpUrl, Request } from '@okhttp-ts/okhttp';
import { FileNotFoundException, IllegalArgumentException, IOException, type Path } from '@okhttp-ts/okio';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';
import { assertThrows } from '../../../parity-tests/support/assertions';
import { FaultyFileSystem } from '../../../parity-tests/support/FaultyFileSystem';
import { origin, rule, user } from './fixture';

const SMALL = '/100/a';
const LARGE = '/70000/b';
let fake: FakeFileSystem;

beforeEach(() => {
  fake = new FakeFileSystem();
  fake.emulateUnix();
});
afterEach(() => fake.checkNoOpenFiles());

/** Counts operations, and fails those that `fails` picks. */
class FailingDisk extends FaultyFileSystem {
  count = 0;
  fails: (operation: string) => boolean = () => false;

  protected override check(operation: string) {
    this.count++;
    if (!this.fails(operation)) return;
    // Opening a file fails this way on the JVM, whatever the reason.
    throw /^(sink|appendingSink|source)$/.test(operation) ? new FileNotFoundException('boom') : new IOException('boom');
  }

  override onPathParameter(path: Path, functionName: string) {
    this.check(functionName);
    return path;
  }
}

const fileOf = (path: string, index: number) => `/cache/${Cache.key(HttpUrl.get(origin.url + path))}.${index}`;

async function rewrite(file: string, change: (content: string) => string) {
  const content = await fake.read(file, (source) => source.readUtf8());
  await fake.write(file, (sink) => sink.writeUtf8(change(content)));
}

describe.each([
  ['full', /^write$/],
  ['read-only', /^(write|sink|appendingSink|createDirectory|atomicMove|delete)$/],
])('a %s disk', (_, failing) => {
  test('from the start leaves every call to the network, until it is repaired', async () => {
    const disk = new FailingDisk(fake);
    disk.fails = (operation) => failing.test(operation);
    await using it = user(disk);
    for (const path of [SMALL, LARGE, SMALL]) expect(await it.fetch(path)).toBe('network');
    disk.fails = () => false;
    expect([await it.fetch(SMALL), await it.fetch(SMALL)]).toEqual(['network', 'cache']);
  });

  test('later on still serves what it has', async () => {
    const disk = new FailingDisk(fake);
    await using it = user(disk);
    await it.fetch(SMALL);
    disk.fails = (operation) => failing.test(operation);
    expect([await it.fetch(LARGE), await it.fetch(LARGE)]).toEqual(['network', 'network']);
    for (const mode of ['replace', 'revalidate'] as const) expect(await it.fetch(SMALL, mode)).toBe('network');
    expect(await it.fetch(SMALL)).toBe('cache');
  });
});

test.each([
  ['once', (count: number, at: number) => count === at],
  ['for good', (count: number, at: number) => count >= at],
])('a disk that fails %s at any operation costs no call its right body', async (_, fails) => {
  for (let at = 1, total = Infinity; at <= total; at++) {
    const disk = new FailingDisk(fake);
    disk.fails = () => fails(disk.count, at);
    const before = user(disk);
    for (const mode of ['normal', 'normal', 'replace', 'revalidate'] as const) await before.fetch(SMALL, mode);
    total = disk.count;
    await before.cache.close().catch((e) => expect(e).toBeInstanceOf(IOException));

    const after = user(fake);
    await after.fetch(SMALL);
    expect(await after.fetch(SMALL)).toBe('cache');
    await after.cache.delete();
  }
});

test.each([
  ['a short small body', SMALL, 1, (it: string) => it.slice(1)],
  ['a long small body', SMALL, 1, (it: string) => `${it}x`],
  ['a small body that became huge', SMALL, 1, (it: string) => it.repeat(2000)],
  ['an empty body', SMALL, 1, () => ''],
  ['a short large body', LARGE, 1, (it: string) => it.slice(1)],
  ['a long large body', LARGE, 1, (it: string) => `${it}x`],
  ['empty metadata', LARGE, 0, () => ''],
  ['a time that is no number', SMALL, 0, (it: string) => it.replace('Sent-Millis: ', 'Sent-Millis: x')],
  ['a method that needs a body', SMALL, 0, (it: string) => it.replace('GET', 'PUT')],
  ['a negative status', SMALL, 0, (it: string) => it.replace(' 200 ', ' -20 ')],
  ['the URL of another entry', SMALL, 0, (it: string) => it.replace(SMALL, '/100/z')],
])('%s falls back to the network, and is replaced', async (_, path, index, change) => {
  await using it = user(fake);
  await it.fetch(path);
  await rewrite(fileOf(path, index), change);
  expect([await it.fetch(path), await it.fetch(path)]).toEqual(['network', 'cache']);
});

test.each([
  ['CRLF line ends', 'cache', (it: string) => it.replaceAll('\n', '\r\n')],
  ['half a last line', 'cache', (it: string) => `${it}DIRTY 01`],
  ['a byte-order mark', 'network', (it: string) => `\ufeff${it}`],
  ['a wrong size', 'network', (it: string) => it.replace(/ 100\n/, ' 99\n')],
  ['a negative size', 'network', (it: string) => it.replace(/ 100\n/, ' -100\n')],
  ['a key that leaves the directory', 'network', (it: string) => `${it}DIRTY ../outside\n`],
])('a journal with %s leaves the call to the %s', async (_, expected, change) => {
  await fake.write('/outside.0', () => {});
  const before = user(fake);
  await before.fetch(SMALL);
  await before.cache.close();
  await rewrite('/cache/journal', change);

  await using after = user(fake);
  expect([await after.fetch(SMALL), await after.fetch(SMALL)]).toEqual([expected, 'cache']);
  const sizes = await Promise.all([0, 1].map(async (i) => (await fake.metadata(fileOf(SMALL, i))).size!));
  expect(await after.cache.size()).toBe(sizes[0] + sizes[1]);
  expect(await fake.exists('/outside.0')).toBe(true);
});

test('a call that is on the network when its cache closes still succeeds', async () => {
  const { cache, client } = user(fake);
  const closing = client
    .newBuilder()
    .addNetworkInterceptor((chain) => cache.close().then(() => chain.proceed(chain.request())))
    .build();
  const response = await closing.newCall(new Request({ url: origin.url + SMALL })).execute();
  expect(await response.body.string()).toHaveLength(100);
  expect(rule.logs).toEqual([]);
});

test('a Vary header of the request need not be ASCII', async () => {
  const server = await rule.newServer();
  server.enqueue(new MockResponse({ headers: { Vary: 'Name', 'Cache-Control': 'max-age=60' }, body: 'A' }));
  await using it = user(fake);
  const builder = new Request.Builder().url(server.url('/'));
  const request = builder.headers(builder.build().headers.newBuilder().addUnsafeNonAscii('Name', 'α').build()).build();
  for (let i = 0; i < 2; i++) expect(await (await it.client.newCall(request).execute()).body.string()).toBe('A');
  expect(it.cache.hitCount()).toBe(1);
});

test('the constructor refuses what it cannot use', () => {
  assertThrows(IllegalArgumentException, () => new Cache('', 1), 'directory is empty');
  assertThrows(IllegalArgumentException, () => new Cache('cache', 0), 'maxSize <= 0');
  assertThrows(
    TypeError,
    () => new Cache(undefined as never, 1),
    'directory must be a Path or a string but was undefined',
  );
  assertThrows(TypeError, () => new Cache('cache', '10MB' as never), 'maxSize must be a number but was string');
});
