import { IllegalArgumentException } from '../java/exceptions';
import { INSPECT, wrongType } from '../node/arguments';
import { NodeBuffer } from '../node/bytes';
import { ByteString } from './ByteString';

/**
 * The name of a file, which need not exist. Both `/` and `\` are separators on every platform, and a
 * path keeps the kind that it used first. Nothing here touches a file system.
 */
export class Path {
  /** @internal `bytes` has one character for each byte, so that strings order as the bytes do. */
  constructor(/** @internal */ readonly bytes: string) {}

  /** Such as `/`, `C:\` or `\\server`. Null for a relative path. */
  get root(): Path | null {
    const length = this.rootLength();
    return length === -1 ? null : new Path(this.bytes.slice(0, length));
  }

  /** The names after the root. */
  get segments(): readonly string[] {
    return this.rawSegments().map(decode);
  }

  get segmentsBytes(): readonly ByteString[] {
    return this.rawSegments().map(toByteString);
  }

  get isAbsolute(): boolean {
    return this.rootLength() !== -1;
  }

  get isRelative(): boolean {
    return this.rootLength() === -1;
  }

  /** The `C` of `C:\Windows` and of `C:notes.txt`. */
  get volumeLetter(): string | null {
    return VOLUME.test(this.bytes) && !this.bytes.includes('/') ? this.bytes[0] : null;
  }

  get nameBytes(): ByteString {
    return toByteString(this.rawName());
  }

  /** The last segment. */
  get name(): string {
    return decode(this.rawName());
  }

  /** Null for a root, for `.`, and for a path that ends in `..`. */
  get parent(): Path | null {
    const bytes = this.bytes;
    if (bytes === '.' || bytes === '/' || bytes === '\\' || this.lastSegmentIsDotDot()) return null;

    const lastSlash = this.indexOfLastSlash();
    if (this.volumeLetter !== null && (lastSlash === 2 || lastSlash === -1)) {
      const volume = bytes.slice(0, lastSlash === 2 ? 3 : 2);
      return volume === bytes ? null : new Path(volume);
    }
    if (lastSlash === 1 && bytes[0] === '\\') return null;
    return new Path(lastSlash === -1 ? '.' : bytes.slice(0, Math.max(lastSlash, 1)));
  }

  get isRoot(): boolean {
    return this.rootLength() === this.bytes.length;
  }

  /** Appends `child`, unless that is absolute. With `normalize`, each `..` cancels the name before it. */
  resolve(child: Path | string | ByteString, normalize = false): Path {
    const path =
      child instanceof ByteString ? parse(child.internalArray().toString('latin1'), false) : toPath('child', child);
    if (path.isAbsolute || path.volumeLetter !== null) return path;
    return parse(this.bytes + (this.slash() ?? path.slash() ?? Path.DIRECTORY_SEPARATOR) + path.bytes, normalize);
  }

  /** The path that leads from `other` to this one. */
  relativeTo(other: Path | string): Path {
    const base = toPath('other', other);
    if (this.root?.bytes !== base.root?.bytes) {
      throw new IllegalArgumentException(
        `Paths of different roots cannot be relative to each other: ${this} and ${base}`,
      );
    }

    const down = this.rawSegments();
    const up = base.rawSegments();
    const shorter = Math.min(down.length, up.length);
    let shared = 0;
    while (shared < shorter && down[shared] === up[shared]) shared++;
    if (shared === shorter && this.bytes.length === base.bytes.length) return new Path('.');
    if (up.includes('..', shared)) {
      throw new IllegalArgumentException(`Impossible relative path to resolve: ${this} and ${base}`);
    }
    if (base.bytes === '.') return this;

    const slash = base.slash() ?? this.slash() ?? Path.DIRECTORY_SEPARATOR;
    const steps = [...up.slice(shared).fill('..'), ...down.slice(shared)];
    return parse(steps.map((step) => step + slash).join(''), false);
  }

  /** This path with its `..` segments resolved, without consulting any file system. */
  normalized(): Path {
    return parse(this.bytes, true);
  }

  compareTo(other: Path): number {
    if (!(other instanceof Path)) throw wrongType('other', 'a Path', other);
    if (this.bytes === other.bytes) return 0;
    return this.bytes < other.bytes ? -1 : 1;
  }

  equals(other: unknown): boolean {
    return other instanceof Path && other.bytes === this.bytes;
  }

  toString(): string {
    return decode(this.bytes);
  }

  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [INSPECT](): string {
    return `Path(${this})`;
  }

  static readonly DIRECTORY_SEPARATOR: string = process.platform === 'win32' ? '\\' : '/';

  /** Drops repeated and trailing slashes and `.` segments. With `normalize`, each `..` cancels the name before it. */
  static get(path: Path | string, normalize = false): Path {
    if (typeof path === 'string') return parse(encode(path), normalize);
    return normalize ? toPath('path', path).normalized() : toPath('path', path);
  }

  /** @internal The child that a Unix directory lists as `name`, backslashes and all. */
  literalChild(name: string): Path {
    return new Path(`${this.bytes === '/' ? '' : this.bytes}/${encode(name)}`);
  }

  /** @internal */
  rawSegments(): string[] {
    let start = this.rootLength();
    if (start === -1) start = 0;
    else if (this.bytes[start] === '\\') start++; // The root of a UNC path does not include its slash.
    const segments = this.bytes.slice(start).split(ANY_SLASH);
    if (segments.at(-1) === '') segments.pop();
    return segments;
  }

  /** @internal */
  rawName(): string {
    if (this.bytes.length === 2 && this.volumeLetter !== null) return '';
    return this.bytes.slice(this.indexOfLastSlash() + 1);
  }

  private rootLength(): number {
    const bytes = this.bytes;
    if (bytes.length > 2 && bytes.startsWith('\\\\')) {
      const end = bytes.indexOf('\\', 2);
      return end === -1 ? bytes.length : end;
    }
    if (bytes[0] === '/' || bytes[0] === '\\') return 1;
    return bytes[2] === '\\' && VOLUME.test(bytes) ? 3 : -1;
  }

  private indexOfLastSlash(): number {
    return this.bytes.lastIndexOf(this.slash() ?? '/');
  }

  private lastSegmentIsDotDot(): boolean {
    return this.bytes === '..' || this.bytes.endsWith('/..') || this.bytes.endsWith('\\..');
  }

  private slash(): string | null {
    if (this.bytes.includes('/')) return '/';
    return this.bytes.includes('\\') ? '\\' : null;
  }
}

const ANY_SLASH = /[/\\]/;
const VOLUME = /^[a-zA-Z]:/;
const NOT_ASCII = /[^\0-\x7f]/;

/** Takes the argument called `name` as a path. */
export function toPath(name: string, value: Path | string): Path {
  if (value instanceof Path) return value;
  if (typeof value !== 'string') throw wrongType(name, 'a Path or a string', value);
  return parse(encode(value), false);
}

export function sortPaths(paths: Path[]): Path[] {
  return paths.sort((a, b) => a.compareTo(b));
}

function parse(bytes: string, normalize: boolean): Path {
  const firstSlash = bytes.search(ANY_SLASH);
  const slash = firstSlash === -1 ? Path.DIRECTORY_SEPARATOR : bytes[firstSlash];
  const unc = firstSlash === 0 && slash === '\\' && ANY_SLASH.test(bytes.charAt(1));

  let prefix = '';
  if (firstSlash === 0) prefix = unc ? '\\\\' : slash;
  else if (slash === '\\' && VOLUME.test(bytes)) prefix = bytes.slice(0, firstSlash === 2 ? 3 : 2);

  const parts: string[] = [];
  for (const part of bytes.slice(prefix.length).split(ANY_SLASH)) {
    if (part !== '..') {
      if (part !== '.' && part !== '') parts.push(part);
    } else if (prefix !== '' && parts.length === 0) {
      // There is nothing above a root.
    } else if (!normalize || (prefix === '' && (parts.length === 0 || parts.at(-1) === '..'))) {
      parts.push(part);
    } else if (!unc || parts.length > 1) {
      parts.pop();
    }
  }
  return new Path(prefix + parts.join(slash) || '.');
}

function encode(text: string): string {
  return NOT_ASCII.test(text) ? ByteString.encodeUtf8(text).internalArray().toString('latin1') : text;
}

function decode(bytes: string): string {
  return NOT_ASCII.test(bytes) ? toByteString(bytes).utf8() : bytes;
}

function toByteString(bytes: string): ByteString {
  return new ByteString(NodeBuffer.from(bytes, 'latin1'));
}
