import {
  Exception,
  FileNotFoundException,
  IllegalArgumentException,
  IllegalStateException,
  IOException,
} from '../../java/exceptions';
import { wrongType } from '../../node/arguments';
import { FileHandle } from '../FileHandle';
import type { FileMetadata } from '../FileMetadata';
import { FileSystem } from '../FileSystem';
import { Path, sortPaths, toPath } from '../Path';
import type { Sink } from '../Sink';
import type { Source } from '../Source';
import { defaultClock, fileMetadata } from './FileMetadataCommon';

/**
 * A file system in memory, for tests. It starts out as strict as Unix and Windows put together; call
 * `emulateUnix` or `emulateWindows` to relax it. End each test with `checkNoOpenFiles`.
 */
export class FakeFileSystem extends FileSystem {
  /** Where timestamps come from. */
  readonly clock: FakeFileSystem.Clock;
  private readonly roots = new Map<string, Directory>();
  private readonly openFiles = new Set<OpenFile>();
  private closed = false;
  private currentDirectory = Path.get('/');

  constructor(clock: FakeFileSystem.Clock | (() => Date) = defaultClock) {
    super();
    this.clock = typeof clock === 'function' ? { now: clock } : clock;
    if (typeof this.clock?.now !== 'function') throw wrongType('clock', 'a function or an object with now()', clock);
  }

  /** What relative paths are resolved against. */
  get workingDirectory(): Path {
    return this.currentDirectory;
  }

  set workingDirectory(value: Path | string) {
    const path = toPath('workingDirectory', value);
    if (!path.isAbsolute) throw new IllegalArgumentException(`expected an absolute path but was ${path}`);
    this.currentDirectory = path;
  }

  allowMovingOpenFiles = false;
  allowDeletingOpenFiles = false;
  /** True if a directory may be moved over a file. */
  allowClobberingEmptyDirectories = false;
  allowWritesWhileWriting = false;
  allowReadsWhileWriting = false;
  allowSymlinks = false;

  /** Every file, directory and symlink but the roots, sorted. */
  get allPaths(): readonly Path[] {
    const result: Path[] = [];
    const visit = (path: Path, element: Element): void => {
      if (!(element instanceof Directory)) return;
      for (const [name, child] of element.children) {
        result.push(path.resolve(new Path(name)));
        visit(result.at(-1)!, child);
      }
    };
    for (const [root, directory] of this.roots) visit(new Path(root), directory);
    return sortPaths(result);
  }

  /** One path for each open stream or handle, in the order that they were opened. */
  get openPaths(): readonly Path[] {
    return [...this.openFiles].map((it) => it.canonicalPath);
  }

  /** Throws if anything is open. The exception's cause shows where the first such file was opened. */
  checkNoOpenFiles(): void {
    const [first] = this.openFiles;
    if (first === undefined) return;
    const message = ['expected 0 open files, but found:', ...this.openPaths].join('\n    ');
    throw new IllegalStateException(message, first.backtrace);
  }

  emulateWindows(): void {
    if (!this.workingDirectory.bytes.includes('\\')) this.workingDirectory = 'F:\\';
    this.allowMovingOpenFiles = false;
    this.allowDeletingOpenFiles = false;
    this.allowClobberingEmptyDirectories = true;
    this.allowWritesWhileWriting = true;
    this.allowReadsWhileWriting = true;
  }

  emulateUnix(): void {
    if (!this.workingDirectory.bytes.includes('/')) this.workingDirectory = '/';
    this.allowMovingOpenFiles = true;
    this.allowDeletingOpenFiles = true;
    this.allowClobberingEmptyDirectories = false;
    this.allowWritesWhileWriting = true;
    this.allowReadsWhileWriting = true;
    this.allowSymlinks = true;
  }

  async canonicalize(path: Path | string): Promise<Path> {
    const found = this.lookupPath(this.canonicalizeInternal('path', path));
    if (!found?.element) throw new FileNotFoundException(`no such file: ${path}`);
    return found.path;
  }

  private canonicalizeInternal(name: string, path: Path | string): Path {
    if (this.closed) throw new IllegalStateException('closed');
    return this.workingDirectory.resolve(toPath(name, path), true);
  }

  /** Attaches `value` to a file's metadata, or removes it if null. It follows the file when that is moved. */
  setExtra<T>(path: Path | string, type: FileMetadata.ExtraType<T>, value: T | null): void {
    const element = this.elementAt(path);
    if (element === null) throw new FileNotFoundException(`no such file: ${path}`);
    if (value === null) element.extras.delete(type);
    else element.extras.set(type, value);
  }

  async metadataOrNull(path: Path | string): Promise<FileMetadata | null> {
    return this.elementAt(path)?.metadata() ?? null;
  }

  private elementAt(path: Path | string): Element | null {
    const canonicalPath = this.canonicalizeInternal('path', path);
    const options = { createRootOnDemand: canonicalPath.isRoot, resolveLastSymlink: false };
    return this.lookupPath(canonicalPath, options)?.element ?? null;
  }

  async list(dir: Path | string): Promise<readonly Path[]> {
    const element = this.lookupPath(this.canonicalizeInternal('dir', dir))?.element;
    if (!element) throw new FileNotFoundException(`no such directory: ${dir}`);
    if (!(element instanceof Directory)) throw new IOException(`not a directory: ${dir}`);
    return this.children(Path.get(dir), element);
  }

  async listOrNull(dir: Path | string): Promise<readonly Path[] | null> {
    const element = this.lookupPath(this.canonicalizeInternal('dir', dir))?.element;
    return element instanceof Directory ? this.children(Path.get(dir), element) : null;
  }

  private children(dir: Path, directory: Directory): Path[] {
    directory.access(this.clock.now());
    return sortPaths([...directory.children.keys()].map((name) => dir.resolve(new Path(name))));
  }

  async source(file: Path | string): Promise<Source> {
    const handle = this.open(file, false);
    return handOver(handle, handle.source());
  }

  async sink(file: Path | string, mustCreate = false): Promise<Sink> {
    const handle = this.open(file, true, mustCreate);
    handle.file.resize(0);
    return handOver(handle, handle.sink());
  }

  async appendingSink(file: Path | string, mustExist = false): Promise<Sink> {
    const handle = this.open(file, true, false, mustExist);
    return handOver(handle, handle.sink(handle.file.data.length));
  }

  async openReadOnly(file: Path | string): Promise<FileHandle> {
    return this.open(file, false);
  }

  async openReadWrite(file: Path | string, mustCreate = false, mustExist = false): Promise<FileHandle> {
    return this.open(file, true, mustCreate, mustExist);
  }

  private open(file: Path | string, readWrite: boolean, mustCreate = false, mustExist = false): FakeFileHandle {
    if (mustCreate && mustExist) {
      throw new IllegalArgumentException('Cannot require mustCreate and mustExist at the same time.');
    }
    const canonicalPath = this.canonicalizeInternal('file', file);
    const found = this.lookupPath(canonicalPath, { createRootOnDemand: readWrite });
    const existing = found?.element ?? null;
    const now = this.clock.now();
    if (existing === null && mustExist) throw new IOException(`${file} doesn't exist.`);
    if (existing !== null && mustCreate) throw new IOException(`${file} already exists.`);

    let element: File;
    if (readWrite) {
      if (existing instanceof Directory) throw new IOException(`destination is a directory: ${file}`);
      if (!this.allowWritesWhileWriting) {
        this.refuseIfOpen(canonicalPath, `file is already open for writing ${file}`, 'WRITE');
      }
      if (!this.allowReadsWhileWriting) {
        this.refuseIfOpen(canonicalPath, `file is already open for reading ${file}`, 'READ');
      }
      if (!found?.parent) throw new FileNotFoundException('parent directory does not exist');
      found.parent.access(now, true);

      // Handles that are already open keep the old element, and do not see this one's writes.
      element = new File(existing?.createdAt ?? now);
      if (existing instanceof File) element.data = existing.data.slice();
      found.parent.children.set(found.segment!, element);
    } else {
      if (existing === null) throw new FileNotFoundException(`no such file: ${file}`);
      if (!(existing instanceof File)) throw new IOException(`not a file: ${file}`);
      if (!this.allowReadsWhileWriting) {
        this.refuseIfOpen(canonicalPath, `file is already open for writing ${file}`, 'WRITE');
      }
      element = existing;
    }
    element.access(now, readWrite);

    const operation = readWrite ? 'WRITE' : 'READ';
    const backtrace = new Exception(`file opened for ${operation} here`);
    const openFile: OpenFile = { canonicalPath, operation, backtrace };
    this.openFiles.add(openFile);
    return new FakeFileHandle(openFile, element, this.clock, () => this.openFiles.delete(openFile));
  }

  async createDirectory(dir: Path | string, mustCreate = false): Promise<void> {
    const canonicalPath = this.canonicalizeInternal('dir', dir);
    const found = this.lookupPath(canonicalPath, { createRootOnDemand: true });
    if (canonicalPath.isRoot) return;
    if (mustCreate && found?.element) throw new IOException(`already exists: ${dir}`);
    // Upstream replaces it with an empty one, which would lose files when two creations overlap.
    if (found?.element instanceof Directory) return;
    requireParent(found).children.set(canonicalPath.rawName(), new Directory(this.clock.now()));
  }

  async atomicMove(source: Path | string, target: Path | string): Promise<void> {
    const canonicalSource = this.canonicalizeInternal('source', source);
    const canonicalTarget = this.canonicalizeInternal('target', target);
    const to = this.lookupPath(canonicalTarget, { createRootOnDemand: true });
    const from = this.lookupPath(canonicalSource, { resolveLastSymlink: false });

    if (to?.element instanceof Directory) throw new IOException(`target is a directory: ${target}`);
    const targetParent = requireParent(to);
    if (!this.allowMovingOpenFiles) {
      this.refuseIfOpen(canonicalSource, `source is open ${source}`);
      this.refuseIfOpen(canonicalTarget, `target is open ${target}`);
    }
    if (!this.allowClobberingEmptyDirectories && from?.element instanceof Directory && to?.element instanceof File) {
      throw new IOException('source is a directory and target is a file');
    }

    const siblings = requireParent(from).children;
    const moved = siblings.get(canonicalSource.rawName());
    if (moved === undefined) throw new FileNotFoundException(`source doesn't exist: ${source}`);
    siblings.delete(canonicalSource.rawName());
    targetParent.children.set(canonicalTarget.rawName(), moved);
  }

  async delete(path: Path | string, mustExist = false): Promise<void> {
    const canonicalPath = this.canonicalizeInternal('path', path);
    const found = this.lookupPath(canonicalPath, { createRootOnDemand: true, resolveLastSymlink: false });
    if (!found?.element) {
      if (mustExist) throw new FileNotFoundException(`no such file: ${path}`);
      return;
    }
    if (found.element instanceof Directory && found.element.children.size > 0) {
      throw new IOException('non-empty directory');
    }
    if (!this.allowDeletingOpenFiles) this.refuseIfOpen(canonicalPath, `file is open ${path}`);
    requireParent(found).children.delete(canonicalPath.rawName());
  }

  async createSymlink(source: Path | string, target: Path | string): Promise<void> {
    const canonicalSource = this.canonicalizeInternal('source', source);
    const found = this.lookupPath(canonicalSource, { createRootOnDemand: true });
    if (found?.element) throw new IOException(`already exists: ${source}`);
    const parent = requireParent(found);
    if (!this.allowSymlinks) throw new IOException('symlinks are not supported');
    parent.children.set(canonicalSource.rawName(), new Symlink(this.clock.now(), toPath('target', target)));
  }

  /** Null if not even the enclosing directory exists. */
  private lookupPath(
    canonicalPath: Path,
    { recurseCount = 0, resolveLastSymlink = true, createRootOnDemand = false } = {},
  ): PathLookupResult | null {
    if (recurseCount > MAX_SYMLINK_DEPTH) throw new IOException('symlink cycle?');

    let path = canonicalPath.root!;
    if (!this.roots.has(path.bytes)) {
      if (!createRootOnDemand) return null;
      this.roots.set(path.bytes, new Directory(this.clock.now()));
    }

    let parent: Directory | null = null;
    let segment: string | null = null;
    let element: Element = this.roots.get(path.bytes)!;
    const segments = canonicalPath.rawSegments();
    let remaining = segments.length;
    for (segment of segments) {
      if (!(element instanceof Directory)) throw new IOException(`not a directory: ${path}`);
      parent = element;
      const child = parent.children.get(segment);
      if (child === undefined) break;
      element = child;
      path = path.resolve(new Path(segment));
      remaining--;

      if (element instanceof Symlink && (remaining > 0 || resolveLastSymlink)) {
        element.access(this.clock.now());
        path = path.parent!.resolve(element.target, true);
        const target = this.lookupPath(path, { recurseCount: recurseCount + 1, createRootOnDemand });
        if (target === null) break;
        ({ parent, segment } = target);
        if (target.element === null) break;
        element = target.element;
        path = target.path;
      }
    }
    return remaining > 1 ? null : { path, parent, segment, element: remaining === 0 ? element : null };
  }

  private refuseIfOpen(canonicalPath: Path, message: string, operation?: Operation): void {
    for (const open of this.openFiles) {
      if (open.canonicalPath.equals(canonicalPath) && (operation === undefined || operation === open.operation)) {
        throw new IOException(message, open.backtrace);
      }
    }
  }

  override async close(): Promise<void> {
    this.closed = true;
  }

  override toString(): string {
    return 'FakeFileSystem';
  }
}

export namespace FakeFileSystem {
  export interface Clock {
    now(): Date;
  }
}

/** Linux's limit. */
const MAX_SYMLINK_DEPTH = 40;

interface PathLookupResult {
  readonly path: Path;
  readonly parent: Directory | null;
  readonly segment: string | null;
  /** Null if only the enclosing directory exists. */
  readonly element: Element | null;
}

function requireParent(found: PathLookupResult | null): Directory {
  if (!found?.parent) throw new IOException('parent directory does not exist');
  return found.parent;
}

/** Leaves `stream` as the only thing that holds the file open. */
async function handOver<T>(handle: FileHandle, stream: T): Promise<T> {
  await handle.close();
  return stream;
}

abstract class Element {
  private lastModifiedAt: Date;
  private lastAccessedAt: Date;
  readonly extras = new Map<FileMetadata.ExtraType<unknown>, unknown>();

  constructor(readonly createdAt: Date) {
    this.lastModifiedAt = this.lastAccessedAt = createdAt;
  }

  access(now: Date, modified = false): void {
    this.lastAccessedAt = now;
    if (modified) this.lastModifiedAt = now;
  }

  metadata(): FileMetadata {
    const { createdAt, lastModifiedAt, lastAccessedAt, extras } = this;
    return fileMetadata({ ...this.kind(), createdAt, lastModifiedAt, lastAccessedAt, extras });
  }

  protected abstract kind(): FileMetadata.Options;
}

class File extends Element {
  /** A view of a larger array, so that appending does not copy the file every time. */
  data = new Uint8Array(0);

  resize(size: number): void {
    const old = this.data;
    if (size <= old.buffer.byteLength) {
      this.data = new Uint8Array(old.buffer, 0, size).fill(0, old.length);
    } else {
      this.data = new Uint8Array(new ArrayBuffer(Math.max(size, old.length * 2)), 0, size);
      this.data.set(old);
    }
  }

  protected kind(): FileMetadata.Options {
    return { isRegularFile: true, size: this.data.length };
  }
}

class Directory extends Element {
  readonly children = new Map<string, Element>();

  protected kind(): FileMetadata.Options {
    return { isDirectory: true };
  }
}

class Symlink extends Element {
  constructor(
    createdAt: Date,
    readonly target: Path,
  ) {
    super(createdAt);
  }

  protected kind(): FileMetadata.Options {
    return { symlinkTarget: this.target };
  }
}

interface OpenFile {
  readonly canonicalPath: Path;
  readonly operation: Operation;
  readonly backtrace: Error;
}

type Operation = 'READ' | 'WRITE';

class FakeFileHandle extends FileHandle {
  constructor(
    private readonly openFile: OpenFile,
    readonly file: File,
    private readonly clock: FakeFileSystem.Clock,
    private readonly onClose: () => void,
  ) {
    super(openFile.operation === 'WRITE');
  }

  protected protectedResize(size: number): void {
    if (size < 0) throw new IllegalArgumentException('endIndex < beginIndex');
    this.file.resize(size);
    this.file.access(this.clock.now(), true);
  }

  protected protectedSize(): number {
    return this.file.data.length;
  }

  protected protectedRead(fileOffset: number, array: Uint8Array, arrayOffset: number, byteCount: number): number {
    if (fileOffset < 0) throw new IOException('Negative seek offset');
    const bytes = this.file.data.subarray(fileOffset, fileOffset + byteCount);
    array.set(bytes, arrayOffset);
    return bytes.length === 0 ? -1 : bytes.length;
  }

  protected protectedWrite(fileOffset: number, array: Uint8Array, arrayOffset: number, byteCount: number): void {
    if (fileOffset < 0) throw new IOException('Negative seek offset');
    this.protectedResize(Math.max(this.file.data.length, fileOffset + byteCount));
    this.file.data.set(array.subarray(arrayOffset, arrayOffset + byteCount), fileOffset);
  }

  protected protectedFlush(): void {}

  protected protectedClose(): void {
    this.file.access(this.clock.now(), this.readWrite);
    this.onClose();
  }

  override toString(): string {
    return `FileHandler(${this.openFile.canonicalPath})`;
  }
}
