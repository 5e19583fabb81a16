import { IOException } from '../../java/exceptions';
import { yieldToEventLoop } from '../../java/System';
import { Buffer } from '../Buffer';
import type { BufferedSource } from '../BufferedSource';
import type { FileHandle } from '../FileHandle';
import type { FileSystem } from '../FileSystem';
import { Okio } from '../Okio';
import { Path, toPath } from '../Path';
import { ZipFileSystem } from '../ZipFileSystem';
import { ZipEntry } from './ZipEntry';
import { datePartsToEpochMillis } from './Zlib';

const LOCAL_FILE_HEADER_SIGNATURE = 0x4034b50;
const CENTRAL_FILE_HEADER_SIGNATURE = 0x2014b50;
const END_OF_CENTRAL_DIRECTORY_SIGNATURE = 0x6054b50;
const ZIP64_LOCATOR_SIGNATURE = 0x07064b50;
const ZIP64_EOCD_RECORD_SIGNATURE = 0x06064b50;

export const COMPRESSION_METHOD_DEFLATED = 8;
export const COMPRESSION_METHOD_STORED = 0;

const BIT_FLAG_ENCRYPTED = 1;
const BIT_FLAG_UNSUPPORTED_MASK = BIT_FLAG_ENCRYPTED;

/** In a 32-bit field, this says that the real value is in the zip64 extra. */
const MAX_ZIP_ENTRY_AND_ARCHIVE_SIZE = 0xffffffff;

const HEADER_ID_ZIP64_EXTENDED_INFO = 0x1;
const HEADER_ID_NTFS_EXTRA = 0x000a;
const HEADER_ID_EXTENDED_TIMESTAMP = 0x5455;

const EOCD_SIZE = 22;
const ZIP64_LOCATOR_SIZE = 20;
const ENTRIES_PER_TURN = 1024;

/** Reads the zip's index. No file stays open: each later read opens the zip again. */
export async function openZip(
  zipPath: Path | string,
  fileSystem: FileSystem,
  predicate: (entry: ZipEntry) => boolean = () => true,
): Promise<ZipFileSystem> {
  const path = toPath('zipPath', zipPath);
  return Okio.use(await fileSystem.openReadOnly(path), async (handle) => {
    const eocdOffset = await findEocdRecord(handle);
    const [regularRecord, comment] = await readAt(handle, eocdOffset + 4, async (source) => {
      const record = await readEocdRecord(source);
      return [record, await source.readUtf8(record.commentByteCount)] as const;
    });
    const record = await preferZip64Record(handle, eocdOffset - ZIP64_LOCATOR_SIZE, regularRecord);

    const entries: ZipEntry[] = [];
    await readAt(handle, record.centralDirectoryOffset, async (source) => {
      for (let i = 1; i <= record.entryCount; i++) {
        const entry = await readCentralDirectoryZipEntry(source);
        if (entry.offset >= record.centralDirectoryOffset) {
          throw new IOException('bad zip: local file header offset >= central directory offset');
        }
        if (predicate(entry)) entries.push(entry);
        if (i % ENTRIES_PER_TURN === 0) await yieldToEventLoop();
      }
    });
    return new ZipFileSystem(path, fileSystem, buildIndex(entries), comment);
  });
}

export function readAt<T>(
  handle: FileHandle,
  offset: number,
  block: (source: BufferedSource) => Promise<T>,
): Promise<T> {
  return Okio.use(Okio.buffer(handle.source(offset)), block);
}

/** The record is last but for a comment of up to 64 KiB, so this searches backwards. */
async function findEocdRecord(handle: FileHandle): Promise<number> {
  const size = await handle.size();
  const last = size - EOCD_SIZE;
  if (last < 0) throw new IOException(`not a zip: size=${size}`);

  const first = Math.max(last - 65_536, 0);
  const tail = await readAt(handle, first, async (source) => source.readByteString(last + 4 - first));
  const index = tail.lastIndexOf(new Buffer().writeIntLe(END_OF_CENTRAL_DIRECTORY_SIGNATURE).readByteString());
  if (index === -1) throw new IOException('not a zip: end of central directory signature not found');
  return first + index;
}

async function preferZip64Record(handle: FileHandle, locatorOffset: number, record: EocdRecord): Promise<EocdRecord> {
  if (locatorOffset <= 0) return record;
  const locator = new Buffer();
  await handle.read(locatorOffset, locator, ZIP64_LOCATOR_SIZE);
  if (locator.readIntLe() !== ZIP64_LOCATOR_SIGNATURE) return record;

  const diskWithCentralDir = locator.readIntLe();
  const recordOffset = Number(locator.readLongLe());
  const diskCount = locator.readIntLe();
  if (diskCount !== 1 || diskWithCentralDir !== 0) throw new IOException('unsupported zip: spanned');
  return readAt(handle, recordOffset, async (source) => {
    await readSignature(source, ZIP64_EOCD_RECORD_SIGNATURE);
    return readZip64EocdRecord(source, record);
  });
}

/** Maps each path to its entry, adding the directories that the zip leaves out. Of two namesakes, the last wins. */
function buildIndex(entries: ZipEntry[]): Map<string, ZipEntry> {
  const index = new Map([['/', new ZipEntry(Path.get('/'), { isDirectory: true })]]);
  for (const entry of entries.sort((a, b) => a.canonicalPath.compareTo(b.canonicalPath))) {
    let path = entry.canonicalPath;
    let linked = index.has(path.bytes);
    index.set(path.bytes, entry);
    for (let parent = path.parent; !linked && parent !== null; path = parent, parent = path.parent) {
      linked = index.has(parent.bytes);
      if (!linked) index.set(parent.bytes, new ZipEntry(parent, { isDirectory: true }));
      index.get(parent.bytes)!.children.push(path);
    }
  }
  return index;
}

export async function readCentralDirectoryZipEntry(source: BufferedSource): Promise<ZipEntry> {
  const buffer = source.buffer;
  await readSignature(source, CENTRAL_FILE_HEADER_SIGNATURE);
  await source.skip(4); // Two versions.
  await readBitFlag(source);

  await source.require(36);
  const compressionMethod = readU16(buffer);
  const dosLastModifiedAtTime = readU16(buffer);
  const dosLastModifiedAtDate = readU16(buffer);
  const crc = readU32(buffer);
  let compressedSize = readU32(buffer);
  let size = readU32(buffer);
  const nameSize = readU16(buffer);
  const extraSize = readU16(buffer);
  const commentByteCount = readU16(buffer);
  buffer.skip(8); // The disk number and the attributes.
  let offset = readU32(buffer);
  const name = await source.readUtf8(nameSize);
  if (name.includes('\0')) throw new IOException('bad zip: filename contains 0x00');

  const overflowed = (value: number): boolean => value === MAX_ZIP_ENTRY_AND_ARCHIVE_SIZE;
  const requiredZip64ExtraSize = 8 * [size, compressedSize, offset].filter(overflowed).length;
  let hasZip64Extra = false;
  let ntfsTimes: bigint[] = [];
  await readExtra(source, extraSize, async (headerId, data) => {
    if (headerId === HEADER_ID_ZIP64_EXTENDED_INFO) {
      if (hasZip64Extra) throw new IOException('bad zip: zip64 extra repeated');
      hasZip64Extra = true;
      if (data.size < requiredZip64ExtraSize) throw new IOException('bad zip: zip64 extra too short');
      // Upstream zeroes a compressed size or an offset that did not overflow, and then reads the wrong bytes.
      [size, compressedSize, offset] = [size, compressedSize, offset].map((value) =>
        overflowed(value) ? Number(BigInt.asUintN(64, data.readLongLe())) : value,
      );
    } else if (headerId === HEADER_ID_NTFS_EXTRA) {
      if (data.size < 4) throw new IOException('bad zip: NTFS extra too short');
      data.skip(4);
      await readExtra(data, data.size, (attributeId, attribute) => {
        if (attributeId !== 0x1) return;
        if (ntfsTimes.length > 0) throw new IOException('bad zip: NTFS extra attribute tag 0x0001 repeated');
        if (attribute.size !== 24) throw new IOException('bad zip: NTFS extra attribute tag 0x0001 size != 24');
        ntfsTimes = [attribute.readLongLe(), attribute.readLongLe(), attribute.readLongLe()];
      });
    }
  });
  if (requiredZip64ExtraSize > 0 && !hasZip64Extra) throw new IOException('bad zip: zip64 extra required but absent');

  return new ZipEntry(Path.get('/').resolve(name), {
    isDirectory: name.endsWith('/'),
    comment: await source.readUtf8(commentByteCount),
    crc,
    compressedSize,
    size,
    compressionMethod,
    offset,
    dosLastModifiedAtDate,
    dosLastModifiedAtTime,
    ntfsLastModifiedAtFiletime: ntfsTimes[0] ?? null,
    ntfsLastAccessedAtFiletime: ntfsTimes[1] ?? null,
    ntfsCreatedAtFiletime: ntfsTimes[2] ?? null,
  });
}

async function readEocdRecord(source: BufferedSource): Promise<EocdRecord> {
  await source.require(18);
  const buffer = source.buffer;
  const disks = readU16(buffer) | readU16(buffer);
  const entryCount = readU16(buffer);
  if (readU16(buffer) !== entryCount || disks !== 0) throw new IOException('unsupported zip: spanned');
  buffer.skip(4); // The size of the central directory.
  return { entryCount, centralDirectoryOffset: readU32(buffer), commentByteCount: readU16(buffer) };
}

async function readZip64EocdRecord(source: BufferedSource, regularRecord: EocdRecord): Promise<EocdRecord> {
  await source.require(52);
  const buffer = source.buffer;
  buffer.skip(12); // The size of this record, and two versions.
  const disks = buffer.readIntLe() | buffer.readIntLe();
  const entryCount = buffer.readLongLe();
  if (buffer.readLongLe() !== entryCount || disks !== 0) throw new IOException('unsupported zip: spanned');
  buffer.skip(8); // The size of the central directory.
  return { ...regularRecord, entryCount: Number(entryCount), centralDirectoryOffset: Number(buffer.readLongLe()) };
}

/** Calls `block` with the ID and the data of each field in the next `extraSize` bytes. */
async function readExtra(
  source: BufferedSource,
  extraSize: number,
  block: (headerId: number, data: Buffer) => Promise<void> | void,
): Promise<void> {
  for (let remaining = extraSize; remaining > 0;) {
    if (remaining < 4) throw new IOException('bad zip: truncated header in extra field');
    await source.require(4);
    const headerId = readU16(source.buffer);
    const dataSize = readU16(source.buffer);
    remaining -= 4 + dataSize;
    if (remaining < 0) throw new IOException('bad zip: truncated value in extra field');

    const data = new Buffer();
    await source.readFully(data, dataSize);
    await block(headerId, data);
    data.clear();
  }
}

export async function skipLocalHeader(source: BufferedSource): Promise<void> {
  await source.skip(await readUpToLocalExtra(source));
}

/** Adds the timestamps that only the local header has. */
export async function readLocalHeader(source: BufferedSource, centralDirectoryZipEntry: ZipEntry): Promise<ZipEntry> {
  const seconds: (number | null)[] = [null, null, null];
  await readExtra(source, await readUpToLocalExtra(source), (headerId, data) => {
    if (headerId !== HEADER_ID_EXTENDED_TIMESTAMP) return;
    const require = (byteCount: number): Buffer => {
      if (data.size < byteCount) throw new IOException('bad zip: extended timestamp extra too short');
      return data;
    };
    const flags = require(1).readByte();
    for (let i = 0; i < seconds.length; i++) {
      if ((flags & (1 << i)) !== 0) seconds[i] = require(4).readIntLe();
    }
  });
  return centralDirectoryZipEntry.copy({
    extendedLastModifiedAtSeconds: seconds[0],
    extendedLastAccessedAtSeconds: seconds[1],
    extendedCreatedAtSeconds: seconds[2],
  });
}

/** Returns the size of the extra, which comes next. */
async function readUpToLocalExtra(source: BufferedSource): Promise<number> {
  await readSignature(source, LOCAL_FILE_HEADER_SIGNATURE);
  await source.skip(2); // The version.
  await readBitFlag(source);
  await source.require(22);
  source.buffer.skip(18); // The central directory has all of this.
  const nameSize = readU16(source.buffer);
  const extraSize = readU16(source.buffer);
  await source.skip(nameSize);
  return extraSize;
}

/** A Windows file time counts 100 ns steps since 1601. */
export function filetimeToEpochMillis(filetime: bigint): number {
  return Number(filetime / 10_000n) - 11_644_473_600_000;
}

/** DOS times are local, and count seconds in twos. */
export function dosDateTimeToEpochMillis(date: number, time: number): number | null {
  if (time === -1) return null;
  const [year, month, day] = [1980 + ((date >> 9) & 0x7f), (date >> 5) & 0xf, date & 0x1f];
  return datePartsToEpochMillis(year, month, day, (time >> 11) & 0x1f, (time >> 5) & 0x3f, (time & 0x1f) * 2);
}

interface EocdRecord {
  readonly entryCount: number;
  readonly centralDirectoryOffset: number;
  readonly commentByteCount: number;
}

async function readSignature(source: BufferedSource, expected: number): Promise<void> {
  const signature = await source.readIntLe();
  if (signature !== expected) throw new IOException(`bad zip: expected ${hex(expected)} but was ${hex(signature)}`);
}

async function readBitFlag(source: BufferedSource): Promise<void> {
  const bitFlag = (await source.readShortLe()) & 0xffff;
  if ((bitFlag & BIT_FLAG_UNSUPPORTED_MASK) !== 0) {
    throw new IOException(`unsupported zip: general purpose bit flag=${hex(bitFlag)}`);
  }
}

function readU16(buffer: Buffer): number {
  return buffer.readShortLe() & 0xffff;
}

function readU32(buffer: Buffer): number {
  return buffer.readIntLe() >>> 0;
}

function hex(value: number): string {
  return `0x${value.toString(16)}`;
}
