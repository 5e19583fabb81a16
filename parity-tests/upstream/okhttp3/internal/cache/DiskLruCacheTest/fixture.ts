// Runs each test on the system's file system, and on fake Unix and Windows ones.
import { FileSystem, Okio, Path } from '@okhttp-ts/okio';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';
import { DiskLruCache } from '../../../../../../okhttp/src/okhttp3/internal/cache/DiskLruCache';
import { FaultyFileSystem } from '../../../../../support/FaultyFileSystem';
import { OkHttpClientTestRule } from '../../../../../support/OkHttpClientTestRule';
import { TaskFaker } from '../../../../../support/TaskFaker';
import { temporaryDirectories } from '../../../../../support/temporaryDirectory';

export { DiskLruCache };
export const HEADER = ['libcore.io.DiskLruCache', '1', '100', '2', ''];

export let fs: FaultyFileSystem;
export let windows: boolean;
export let dir: Path;
export let taskFaker: TaskFaker;
export let cache: DiskLruCache;
let toClose: DiskLruCache[];

/** Collects the warnings about corrupt journals. */
export const rule = new OkHttpClientTestRule();
const temporaryDirectory = temporaryDirectories();

function testOn(...subjects: string[]) {
  return (name: string, body: () => unknown) => {
    for (const subject of subjects) {
      test(`${name} [${subject}]`, async () => {
        const fake = new FakeFileSystem();
        windows = subject === 'FakeWindows';
        if (windows) fake.emulateWindows();
        else fake.emulateUnix();
        fs = new FaultyFileSystem(subject === 'System' ? FileSystem.SYSTEM : fake);
        dir = Path.get(subject === 'System' ? `${temporaryDirectory()}/cache` : '/cache');
        taskFaker = new TaskFaker();
        toClose = [];
        await openCache();

        await body();

        for (const it of toClose) await it.close();
        taskFaker.close();
        fake.checkNoOpenFiles();
      });
    }
  };
}

export const testEach = testOn('System', 'FakeUnix', 'FakeWindows');
export const unixTest = testOn('System', 'FakeUnix');
export const windowsTest = testOn('FakeWindows');

/** Leaves the new cache uninitialized, and the old one open. */
export function newCache(maxSize = 2 ** 31 - 1, directory = dir) {
  cache = new DiskLruCache(fs, directory, 100, 2, maxSize, taskFaker.taskRunner);
  toClose.push(cache);
  return cache;
}

export const openCache = (maxSize?: number) => newCache(maxSize).initialize();
export const reopen = (maxSize?: number) => cache.close().then(() => openCache(maxSize));

export const file = (name: string) => dir.resolve(name);
export const readFile = async (name: string) =>
  (await fs.exists(file(name))) ? fs.read(file(name), (source) => source.readUtf8()) : null;

export async function writeFile(name: string, content: string) {
  await fs.createDirectories(file(name).parent!);
  await fs.write(file(name), (sink) => sink.writeUtf8(content));
}

export const writeJournal = (lines: string[], header = HEADER) =>
  writeFile('journal', [...header, ...lines, ''].join('\n'));

export async function expectJournal(...lines: string[]) {
  expect(await readFile('journal')).toBe([...HEADER, ...lines, ''].join('\n'));
}

export async function setString(editor: DiskLruCache.Editor, index: number, value: string) {
  await Okio.use(Okio.buffer(await editor.newSink(index)), (sink) => sink.writeUtf8(value));
}

/** Starts an edit and writes `values`, from the first on. */
export async function edit(key: string, ...values: string[]) {
  const editor = (await cache.edit(key))!;
  for (const [index, value] of values.entries()) await setString(editor, index, value);
  return editor;
}

export const set = async (key: string, first: string, second: string) => (await edit(key, first, second)).commit();

/** Stores each key with itself as both values. */
export async function setAll(keys: string) {
  for (const key of keys) await set(key, key, key);
}

export const snapshotOf = async (key: string) => (await cache.get(key))!;

/** Reads one value to its end, and closes it. */
export async function expectString(snapshot: DiskLruCache.Snapshot, index: number, value: string) {
  expect(await Okio.use(Okio.buffer(snapshot.getSource(index)), (source) => source.readUtf8())).toBe(value);
  expect(snapshot.getLength(index)).toBe(value.length);
}

export async function expectValue(key: string, ...values: [string, string]) {
  await using snapshot = await snapshotOf(key);
  for (const [index, value] of values.entries()) {
    await expectString(snapshot, index, value);
    expect(await fs.exists(file(`${key}.${index}`))).toBe(true);
  }
}

export async function expectAll(keys: string) {
  for (const key of keys) await expectValue(key, key, key);
}

export async function expectNoFiles(...names: string[]) {
  for (const name of names) expect(await fs.exists(file(name))).toBe(false);
}

export async function expectAbsent(...keys: string[]) {
  for (const key of keys) {
    await expectMiss(key);
    await expectNoFiles(`${key}.0`, `${key}.1`, `${key}.0.tmp`, `${key}.1.tmp`);
  }
}

export async function expectMiss(key: string) {
  expect(await cache.get(key)).toBeNull();
}

export async function expectNoEdits(...keys: string[]) {
  for (const key of keys) expect(await cache.edit(key)).toBeNull();
}

export async function expectSize(size: number) {
  expect(await cache.size()).toBe(size);
}
