import { Buffer, IOException } from '@okhttp-ts/okio';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';
import { assertFails } from '../../parity-tests/support/assertions';
import { extraField, openZipOf, ZipBuilder, type ZipEntryOptions } from '../../parity-tests/support/ZipBuilder';

let fake: FakeFileSystem;
beforeEach(() => void (fake = new FakeFileSystem()));
afterEach(() => fake.checkNoOpenFiles());

async function readEverything(bytes: Uint8Array) {
  const zip = await openZipOf(bytes, fake);
  const contents = [];
  for await (const path of zip.listRecursively('/')) {
    if ((await zip.metadata(path)).isRegularFile) contents.push(await zip.read(path, (source) => source.readUtf8()));
  }
  return contents;
}

const zipWith = (options: ZipEntryOptions, name = 'a') => new ZipBuilder().addEntry(name, 'abc', options).build();
const zeros = (size: number) => new Uint8Array(size);
const ntfs = (...attributes: Uint8Array[]) =>
  extraField(0xa, Uint8Array.of(0, 0, 0, 0, ...attributes.flatMap((it) => [...it])));

/** Overwrites a 32-bit field of a plain zip, whose central directory is at 34. */
function patched(offset: number, value: number, bytes = zipWith({})) {
  bytes.set(new Buffer().writeIntLe(value).readByteArray(), offset);
  return bytes;
}

test.each([
  ['not a zip: end of central directory signature not found', zeros(70_000)],
  ['bad zip: expected 0x2014b50 but was 0x-1', patched(34, -1)],
  ['bad zip: expected 0x4034b50 but was 0x7', patched(0, 7)],
  ['bad zip: local file header offset >= central directory offset', patched(34 + 42, 34)],
  ['bad zip: zip64 extra required but absent', patched(34 + 24, -1)],
  ['bad zip: zip64 extra too short', patched(34 + 24, -1, zipWith({ extra: extraField(1, zeros(4)) }))],
  ['bad zip: zip64 extra repeated', zipWith({ overflow: ['size'], extra: extraField(1, zeros(8)) })],
  ['bad zip: filename contains 0x00', zipWith({}, 'a\0b')],
  ['bad zip: truncated header in extra field', zipWith({ extra: zeros(3) })],
  ['bad zip: truncated value in extra field', zipWith({ extra: extraField(9, zeros(4)).subarray(0, 6) })],
  ['bad zip: NTFS extra too short', zipWith({ extra: extraField(0xa, zeros(3)) })],
  ['bad zip: NTFS extra attribute tag 0x0001 size != 24', zipWith({ extra: ntfs(extraField(1, zeros(8))) })],
  [
    'bad zip: NTFS extra attribute tag 0x0001 repeated',
    zipWith({ extra: ntfs(extraField(1, zeros(24)), extraField(1, zeros(24))) }),
  ],
  [
    'bad zip: extended timestamp extra too short',
    zipWith({ localExtra: extraField(0x5455, Uint8Array.of(3, 0, 0, 0, 0)) }),
  ],
])('%s', (message, bytes) => assertFails(IOException, () => readEverything(bytes), message));

test('an entry that inflates to more than it declares is cut off', async () => {
  const bytes = new ZipBuilder().addEntry('a', 'a'.repeat(100_000), { deflate: true }).build();
  const sizeOffset = bytes.length - 22 - 47 + 24;
  await assertFails(IOException, () => readEverything(patched(sizeOffset, 10, bytes)), 'expected 10 bytes but got 11');
});

test('damage to any one byte gives an IOException or nothing worse, and leaks no file', async () => {
  const times = { modifiedAt: '2001-02-03T04:05:06Z', accessedAt: '2001-02-03T04:05:07Z' };
  const intact = new ZipBuilder({ zip64: true })
    .addEntry('d/a', 'abcabcabc', { deflate: true, ...times })
    .addEntry('b', 'def', { overflow: ['size', 'compressedSize', 'offset'] })
    .build();
  const failures: unknown[] = [];
  for (let i = 0; i < intact.length; i++) {
    await readEverything(intact.with(i, intact[i] ^ 0xff)).catch((e) => failures.push(e));
  }
  expect(failures.length).toBeGreaterThan(50);
  expect(failures.filter((e) => !(e instanceof IOException))).toEqual([]);
});

test('a zip64 entry keeps the fields that did not overflow', async () => {
  const bytes = new ZipBuilder({ zip64: true })
    .addEntry('a', 'first')
    .addEntry('b', 'second', { deflate: true, overflow: ['size'] })
    .addEntry('c', 'third', { deflate: true, overflow: ['offset'] })
    .build();
  expect(await readEverything(bytes)).toEqual(['first', 'second', 'third']);
});

test('without a better time, the DOS time is local', async () => {
  const zip = await openZipOf(zipWith({}), fake);
  expect((await zip.metadata('a')).lastModifiedAtMillis).toBe(new Date(2001, 1, 3, 4, 5, 6).getTime());
});
