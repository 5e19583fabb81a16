import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { promisify } from 'node:util';
import { FileSystem, ForwardingFileSystem, type Path } from '@okhttp-ts/okio';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';
import { buildChild, origin, temporaryDirectory, user } from './fixture';
import { churn, PATHS } from './origin';

const PATH = '/100/a';
type User = ReturnType<typeof user>;

/** Stops before one of its operations on an entry's files, until `resume` is called. */
class PausingFileSystem extends ForwardingFileSystem {
  private left = Infinity;
  private onPause = () => {};
  resume = () => {};

  /** Starts `work`, and resolves once that has paused at its operation number `count`, or finished. */
  async runUntil(count: number, work: () => Promise<unknown>) {
    this.left = count;
    const paused = new Promise<boolean>((resolve) => (this.onPause = () => resolve(true)));
    const done = work().finally(() => (this.left = Infinity));
    return { done, paused: await Promise.race([paused, done.then(() => false)]) };
  }

  private async step(path: Path | string) {
    if (!/[0-9a-f]{32}/.test(`${path}`) || --this.left !== 0) return;
    await new Promise<void>((resolve) => {
      this.resume = resolve;
      this.onPause();
    });
  }

  override source(file: Path | string) {
    return this.step(file).then(() => super.source(file));
  }

  override sink(file: Path | string) {
    return this.step(file).then(() => super.sink(file));
  }

  override atomicMove(source: Path | string, target: Path | string) {
    return this.step(source).then(() => super.atomicMove(source, target));
  }

  override delete(path: Path | string) {
    return this.step(path).then(() => super.delete(path));
  }
}

afterEach(() => jest.restoreAllMocks());

test.each([
  ['replace', 'replace'],
  ['revalidate', 'replace'],
  ['replace', 'revalidate'],
  ['cacheOnly', 'replace'],
] as const)(
  'a %s and a %s by two caches, paused at any two steps, never mix up a body',
  async (firstMode, secondMode) => {
    // The fake takes a stack trace of each file that it opens, which would be most of this test's time.
    jest.replaceProperty(Error, 'stackTraceLimit', 0);
    let runs = 0;
    for (let i = 1, moreI = true; moreI; i++) {
      for (let j = 1, moreJ = true; moreJ; j++, runs++) {
        const fake = new FakeFileSystem();
        fake.emulateUnix();
        const disks = [new PausingFileSystem(fake), new PausingFileSystem(fake)];
        const [first, second, reader] = [user(disks[0]), user(disks[1]), user(fake)];
        await first.fetch(PATH);
        for (const it of [second, reader]) await it.cache.initialize();
        const look = (it: User) => it.fetch(PATH, 'cacheOnly');

        const a = await disks[0].runUntil(i, () => first.fetch(PATH, firstMode));
        const b = await disks[1].runUntil(j, () => second.fetch(PATH, secondMode));
        disks[0].resume();
        await a.done;
        // Looking removes an entry that is half there, which would hide what the second goes on to do.
        if (fake.allPaths.some((it) => it.name.endsWith('.0'))) await look(reader);
        disks[1].resume();
        await b.done;

        for (const it of [first, second]) await look(it);
        for (const it of [first, second, reader]) await it.cache.close();
        fake.checkNoOpenFiles();
        [moreI, moreJ] = [a.paused, b.paused];
      }
    }
    expect(runs).toBeGreaterThan(20);
  },
);

test('two caches that churn one directory both get hits, and all are right', async () => {
  const directory = temporaryDirectory();
  await using first = user(FileSystem.SYSTEM, directory);
  await using second = user(FileSystem.SYSTEM, directory);
  const going = () => [first, second].some((it) => it.cache.requestCount() < 100);
  const hits = await Promise.all([first, second].map((it) => churn(it.client, origin.url, going)));
  expect(Math.min(...hits)).toBeGreaterThan(0);
});

test('a script that reads its responses and simply ends has cached them', async () => {
  const directory = temporaryDirectory();
  await promisify(execFile)(process.execPath, [buildChild(), directory, '1e9', origin.url, 'once']);
  expect(readdirSync(directory).filter((name) => !/^[0-9a-f]{32}\.[01]$/.test(name))).toEqual(['journal']);
  await using it = user(FileSystem.SYSTEM, directory);
  for (const path of PATHS) expect(await it.fetch(path)).toBe('cache');
});
