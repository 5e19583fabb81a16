import {
  type Buffer,
  ByteString,
  type Closeable,
  FileNotFoundException,
  type FileSystem,
  IOException,
  Options,
  type Path,
} from '@okhttp-ts/okio';
import { addSuppressed, DONE, hexDigitValue, ignore, isPending, lazy } from '@okhttp-ts/okio/internal';
import { CONST_VERSION } from './InternalVersion';
import { equalsIgnoreCase, toLongOrNull } from './strings';

/** UTF-8, UTF-16BE, UTF-32LE, UTF-16LE and UTF-32BE. */
export const UNICODE_BOMS: () => Options = lazy(() =>
  Options.of(...['efbbbf', 'feff', 'fffe0000', 'fffe', '0000feff'].map((hex) => ByteString.decodeHex(hex))),
);

type Comparator = (a: string, b: string) => number;

/** The elements of `a` that are also in `b`, in the order of `a`. */
export function intersect(a: readonly string[], b: readonly string[], comparator: Comparator): string[] {
  return a.filter((it) => indexOf(b, it, comparator) !== -1);
}

export function hasIntersection(a: readonly string[], b: readonly string[] | null, comparator: Comparator): boolean {
  return b !== null && a.some((it) => indexOf(b, it, comparator) !== -1);
}

export function indexOf(array: readonly string[], value: string, comparator: Comparator): number {
  return array.findIndex((it) => comparator(it, value) === 0);
}

function isAsciiWhitespace(c: number): boolean {
  return c === 0x20 || c === 0x09 || c === 0x0a || c === 0x0c || c === 0x0d;
}

export function indexOfFirstNonAsciiWhitespace(
  string: string,
  startIndex = 0,
  endIndex: number = string.length,
): number {
  while (startIndex < endIndex && isAsciiWhitespace(string.charCodeAt(startIndex))) startIndex++;
  return Math.min(startIndex, endIndex);
}

/** Returns the index just past that character. */
export function indexOfLastNonAsciiWhitespace(
  string: string,
  startIndex = 0,
  endIndex: number = string.length,
): number {
  while (endIndex > startIndex && isAsciiWhitespace(string.charCodeAt(endIndex - 1))) endIndex--;
  return Math.max(startIndex, endIndex);
}

export function trimSubstring(string: string, startIndex = 0, endIndex: number = string.length): string {
  const start = indexOfFirstNonAsciiWhitespace(string, startIndex, endIndex);
  return string.slice(start, indexOfLastNonAsciiWhitespace(string, start, endIndex));
}

/** The index of the first character that is one of `delimiters`, or else `endIndex`. */
export function delimiterOffset(
  string: string,
  delimiters: string,
  startIndex = 0,
  endIndex: number = string.length,
): number {
  for (let i = startIndex; i < endIndex; i++) {
    const c = string.charCodeAt(i);
    for (let d = 0; d < delimiters.length; d++) {
      if (delimiters.charCodeAt(d) === c) return i;
    }
  }
  return endIndex;
}

export function indexOfControlOrNonAscii(string: string): number {
  return string.search(/[^\x20-\x7e]/);
}

const SENSITIVE_HEADERS = ['Authorization', 'Cookie', 'Proxy-Authorization', 'Set-Cookie'];

/** True if the header's value must stay out of messages and logs. */
export function isSensitiveHeader(name: string): boolean {
  return SENSITIVE_HEADERS.some((it) => equalsIgnoreCase(it, name));
}

/** Takes a character code. Returns -1 if it is not a hex digit. */
export function parseHexDigit(charCode: number): number {
  return hexDigitValue(charCode);
}

export function writeMedium(sink: Buffer, medium: number): void {
  sink.writeByte(medium >>> 16).writeShort(medium);
}

export function readMedium(source: Buffer): number {
  return ((source.readByte() & 0xff) << 16) | (source.readShort() & 0xffff);
}

export async function ignoreIoExceptions(block: () => unknown): Promise<void> {
  try {
    await block();
  } catch (e) {
    if (!(e instanceof IOException)) throw e;
  }
}

/** Skips a run of `byte`, and returns its length. */
export function skipAllOf(buffer: Buffer, byte: number): number {
  let count = 0;
  for (; buffer.size > 0 && buffer.getByte(0) === byte; count++) buffer.skip(1);
  return count;
}

export function indexOfNonWhitespace(string: string, startIndex = 0): number {
  while (string[startIndex] === ' ' || string[startIndex] === '\t') startIndex++;
  return Math.min(startIndex, string.length);
}

export function toLongOrDefault(string: string, defaultValue: number): number {
  return toLongOrNull(string) ?? defaultValue;
}

/** Clamps to the range from 0 to 2^31 - 1. */
export function toNonNegativeInt(string: string | null, defaultValue: number): number {
  const value = string === null ? null : toLongOrNull(string);
  return value === null ? defaultValue : Math.min(Math.max(value, 0), 0x7fffffff);
}

/** Ignores I/O failures. Any other reaches a caller who awaits, and is harmless to one who does not. */
export function closeQuietly(closeable: Closeable): Promise<void> {
  let closing: Promise<void>;
  try {
    const result = closeable.close();
    if (!isPending(result)) return DONE;
    closing = result;
  } catch (e) {
    closing = Promise.reject(e);
  }
  const quiet = ignoreIoExceptions(() => closing);
  quiet.catch(ignore);
  return quiet;
}

/** True if a file can be deleted while it is open, as on UNIX. Creates and deletes `file` to find out. */
export async function isCivilized(fileSystem: FileSystem, file: Path): Promise<boolean> {
  const sink = await fileSystem.sink(file);
  try {
    await fileSystem.delete(file);
    return true;
  } catch (e) {
    if (!(e instanceof IOException)) throw e;
  } finally {
    await sink.close();
  }
  await fileSystem.delete(file);
  return false;
}

export async function deleteIfExists(fileSystem: FileSystem, path: Path): Promise<void> {
  try {
    await fileSystem.delete(path);
  } catch (e) {
    if (!(e instanceof FileNotFoundException)) throw e;
  }
}

/** Deletes as much as it can, then throws the first failure. */
export async function deleteContents(fileSystem: FileSystem, directory: Path): Promise<void> {
  let files: readonly Path[];
  try {
    files = await fileSystem.list(directory);
  } catch (e) {
    if (e instanceof FileNotFoundException) return;
    throw e;
  }

  let failure: IOException | null = null;
  for (const file of files) {
    try {
      if ((await fileSystem.metadata(file)).isDirectory) await deleteContents(fileSystem, file);
      await fileSystem.delete(file);
    } catch (e) {
      if (!(e instanceof IOException)) throw e;
      failure ??= e;
    }
  }
  if (failure !== null) throw failure;
}

export function withSuppressed<T>(error: T, suppressed: readonly unknown[]): T {
  for (const other of suppressed) addSuppressed(error, other);
  return error;
}

export const USER_AGENT = `okhttp/${CONST_VERSION}`;

/** Alternates between `a` and `b`, then adds what is left of the longer. */
export function interleave<T>(a: readonly T[], b: readonly T[]): T[] {
  const result: T[] = [];
  for (let i = 0; i < a.length || i < b.length; i++) result.push(...a.slice(i, i + 1), ...b.slice(i, i + 1));
  return result;
}
