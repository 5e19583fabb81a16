import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { inspect } from 'node:util';
import { Buffer, FileNotFoundException, FileSystem, IOException, Okio, Path } from '@okhttp-ts/okio';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';
import { assertFails, assertThrows } from '../../parity-tests/support/assertions';
import { temporaryDirectories } from '../../parity-tests/support/temporaryDirectory';

const system = FileSystem.SYSTEM;
const temporaryDirectory = temporaryDirectories();
let dir: string;
let file: string;

beforeEach(() => {
  dir = temporaryDirectory();
  file = `${dir}/file`;
});
afterEach(() => jest.restoreAllMocks());

test('a copy of 8 MiB takes dozens of calls, not a thousand', async () => {
  const content = randomBytes(8 * 1024 * 1024 + 3);
  fs.writeFileSync(file, content);
  const [reads, writes] = [jest.spyOn(fs, 'read'), jest.spyOn(fs, 'write')];
  await system.copy(file, `${dir}/copy`);
  expect(reads.mock.calls.length).toBeLessThan(20);
  expect(writes.mock.calls.length).toBeLessThan(100);
  expect(fs.readFileSync(`${dir}/copy`).equals(content)).toBe(true);
});

test('a write of one segment that fails behind the caller is reported by flush, and by close', async () => {
  const sink = await system.sink(file);
  const full = Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC' });
  jest.spyOn(fs, 'write').mockImplementation((...args: unknown[]) => process.nextTick(args.at(-1) as () => void, full));
  await sink.write(new Buffer().writeUtf8('a'.repeat(8192)), 8192);
  expect((await assertFails(IOException, () => sink.flush(), 'No space left on device')).code).toBe('ENOSPC');
  await assertFails(IOException, () => sink.close(), 'No space left on device');
  await sink.close();
});

test('a shorter write is in the file once awaited, with all before it', async () => {
  await Okio.use(await system.sink(file), async (sink) => {
    for (const size of [8192, 8192, 5]) await sink.write(new Buffer().writeUtf8('a'.repeat(size)), size);
    expect(fs.statSync(file).size).toBe(16_389);
  });
});

test("a handle's source sees a write past what it has delivered, though it read ahead", async () => {
  fs.writeFileSync(file, 'a'.repeat(20_000));
  await using handle = await system.openReadWrite(file);
  await using source = Okio.buffer(handle.source());
  await source.skip(8192);
  await handle.write(8192, new Buffer().writeUtf8('new'), 3);
  expect(await source.readUtf8(4)).toBe('newa');
});

test('the position of a buffered sink counts bytes that are on their way', async () => {
  await using handle = await system.openReadWrite(file);
  await using sink = Okio.buffer(handle.sink());
  sink.writeUtf8('a'.repeat(20_000)).writeUtf8('b'.repeat(20_000));
  expect(handle.position(sink)).toBe(40_000);
  await handle.reposition(sink, 19_999);
  await sink.writeUtf8('cc').flush();
  expect(fs.readFileSync(file, 'utf8')).toBe(`${'a'.repeat(19_999)}cc${'b'.repeat(19_999)}`);
});

test("failures have the JVM's messages and Node's codes", async () => {
  const absent = await assertFails(
    FileNotFoundException,
    () => system.source(file),
    `${file} (No such file or directory)`,
  );
  expect(absent.code).toBe('ENOENT');
  for (const open of ['source', 'sink', 'openReadOnly', 'openReadWrite'] as const) {
    await assertFails(FileNotFoundException, () => system[open](dir), `${dir} (Is a directory)`);
  }
  await assertFails(FileNotFoundException, () => system.sink(`${dir}/a\0b`), /Invalid file path/);

  await using handle = await system.openReadWrite(file);
  await assertFails(IOException, () => handle.read(-1, new Buffer(), 1), 'Negative seek offset');
  await assertFails(IOException, () => handle.write(0.5, new Uint8Array(1), 0, 1), 'Invalid argument');
});

test('closing a source fails the read in progress, and those after it', async () => {
  fs.writeFileSync(file, 'abc');
  const source = await system.source(file);
  const reading = assertFails(IOException, () => source.read(new Buffer(), 1), 'Stream Closed');
  await source.close();
  await reading;
  await assertFails(IOException, () => source.read(new Buffer(), 1), 'Stream Closed');
});

test('a backslash in a name does not lead a recursive delete out of its directory', async () => {
  fs.writeFileSync(file, 'keep');
  fs.mkdirSync(`${dir}/doomed/a\\b`, { recursive: true });
  for (const name of ['..\\file', 'a\\b/c']) fs.writeFileSync(`${dir}/doomed/${name}`, '');
  await system.deleteRecursively(`${dir}/doomed`);
  expect(fs.readdirSync(dir)).toEqual(['file']);
});

test('creating a directory that a fake already has keeps its files', async () => {
  const fake = new FakeFileSystem();
  await fake.createDirectory('/a');
  await fake.write('/a/b', () => {});
  await fake.createDirectory('/a');
  expect(fake.allPaths.map(String)).toEqual(['/a', '/a/b']);
});

test('a wrong argument is a TypeError that names it', async () => {
  assertThrows(TypeError, () => Path.get(undefined as never), 'path must be a Path or a string but was undefined');
  await assertFails(TypeError, () => system.atomicMove(file, 7 as never), /^target must be/);
  await assertFails(TypeError, () => system.write(file, 'text' as never), /^writerAction must be a function/);
  expect(fs.existsSync(file)).toBe(false);
});

test('values print briefly', () => {
  expect(inspect([Path.get('/a/ä'), system])).toBe('[ Path(/a/ä), NioSystemFileSystem ]');
  expect(JSON.stringify(Path.get('/a/ä'))).toBe('"/a/ä"');
});
