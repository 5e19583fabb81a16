// Runs each test on each kind of file system. The helpers take names relative to the test's own directory.
import { type FileHandle, FileSystem, ForwardingFileSystem, Okio, Path } from '@okhttp-ts/okio';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';
import { temporaryDirectories } from '../../../support/temporaryDirectory';

export type Subject = 'system' | 'handles' | 'unix' | 'windows' | 'strict' | 'forwarding';

export const SYSTEMS: Subject[] = ['system', 'handles'];
export const FAKES: Subject[] = ['unix', 'windows', 'strict'];
export const ALL: Subject[] = [...SYSTEMS, ...FAKES, 'forwarding'];
/** These have symlinks, and can move and delete open files. */
export const UNIX_LIKE: Subject[] = [...SYSTEMS, 'unix', 'forwarding'];
export const NOT_STRICT: Subject[] = [...UNIX_LIKE, 'windows'];

export let subject: Subject;
export let fs: FileSystem;
/** What is behind `fs`, unless that is the system's. */
export let fake: FakeFileSystem;
export let base: Path;
let fakeMillis: number;

export class PlainForwardingFileSystem extends ForwardingFileSystem {}

/** Streams through handles, so that the stream tests cover those too. */
class FileHandleTestingFileSystem extends ForwardingFileSystem {
  override async source(file: Path | string) {
    return Okio.use(await this.openReadOnly(file), (handle) => handle.source());
  }

  override async sink(file: Path | string, mustCreate = false) {
    return Okio.use(await this.openReadWrite(file, mustCreate), (handle) => handle.resize(0).then(() => handle.sink()));
  }

  override async appendingSink(file: Path | string, mustExist = false) {
    return Okio.use(await this.openReadWrite(file, false, mustExist), (handle) => handle.appendingSink());
  }
}

const temporaryDirectory = temporaryDirectories();

async function setUp(kind: Subject) {
  subject = kind;
  fakeMillis = Date.parse('2021-01-01T00:00:00Z');
  fake = new FakeFileSystem(() => new Date(fakeMillis));
  if (isSystem()) {
    fs = kind === 'system' ? FileSystem.SYSTEM : new FileHandleTestingFileSystem(FileSystem.SYSTEM);
    base = Path.get(temporaryDirectory());
    return;
  }
  if (kind === 'windows') fake.emulateWindows();
  else if (kind !== 'strict') fake.emulateUnix();
  fs = kind === 'forwarding' ? new PlainForwardingFileSystem(fake) : fake;
  base = Path.get(kind === 'windows' ? 'C:\\test' : '/test');
  await fs.createDirectories(base);
}

/** Returns a `test` that runs once for each of `subjects`. */
export function testOn(subjects: Subject[]) {
  return (name: string, body: () => unknown) => {
    for (const kind of subjects) {
      test(`${name} [${kind}]`, async () => {
        await setUp(kind);
        await body();
        fake.checkNoOpenFiles();
      });
    }
  };
}

export const isSystem = () => SYSTEMS.includes(subject);
export const isUnixLike = () => UNIX_LIKE.includes(subject);
export const now = () => (isSystem() ? Date.now() : fakeMillis);
export const advanceFakeClock = () => (fakeMillis += 60_000);

export const at = (name: string) => base.resolve(name);
export const paths = (...names: string[]) => names.map(at);
export const put = (name: string, content = 'hello, world!') =>
  fs.write(at(name), (sink) => void sink.writeUtf8(content));
export const text = (name: string) => fs.read(at(name), (source) => source.readUtf8());
export const mkdir = (name: string) => fs.createDirectory(at(name));
export const link = (name: string, target: string) => fs.createSymlink(at(name), at(target));
export const listed = () => fs.list(base);

export async function withHandle<T>(name: string, block: (handle: FileHandle) => T | Promise<T>) {
  return Okio.use(await fs.openReadWrite(at(name)), block);
}

export async function toArray<T>(iterable: AsyncIterable<T>) {
  const result: T[] = [];
  for await (const element of iterable) result.push(element);
  return result;
}

/** File systems round their times, so this is as lenient as upstream: to the second, with some slack. */
export function expectTimeWithin(sampled: number | null, min: number, max: number) {
  if (sampled === null) return;
  expect(sampled).toBeGreaterThanOrEqual(Math.floor((min - 200) / 1000) * 1000);
  expect(sampled).toBeLessThanOrEqual(Math.floor((max + 2200) / 1000) * 1000);
}
