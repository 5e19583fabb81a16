import { AutoCloseable } from '../java/Closeable';
import { FileNotFoundException, IOException } from '../java/exceptions';
import { INSPECT, wrongType } from '../node/arguments';
import { type Awaitable, DONE } from '../node/Awaitable';
import { use } from '../node/use';
import type { BufferedSink } from './BufferedSink';
import type { BufferedSource } from './BufferedSource';
import type { FileHandle } from './FileHandle';
import type { FileMetadata } from './FileMetadata';
import { Path, toPath } from './Path';
import { RealBufferedSink } from './RealBufferedSink';
import { RealBufferedSource } from './RealBufferedSource';
import type { Sink } from './Sink';
import type { Source } from './Source';

/**
 * A tree of files and directories: the host's (`FileSystem.SYSTEM`), a zip's, or a fake for tests.
 *
 * Every path may be given as a string. A method that you override gets what its caller passed, so
 * call `Path.get` on it.
 */
export abstract class FileSystem extends AutoCloseable {
  /** The absolute path of an existing file, with no symlink or `..` left in it. */
  abstract canonicalize(path: Path | string): Promise<Path>;

  /** Describes a symlink itself, not its target. */
  async metadata(path: Path | string): Promise<FileMetadata> {
    const metadata = await this.metadataOrNull((path = toPath('path', path)));
    if (metadata === null) throw new FileNotFoundException(`no such file: ${path}`);
    return metadata;
  }

  /** Null if nothing exists at `path`. */
  abstract metadataOrNull(path: Path | string): Promise<FileMetadata | null>;

  async exists(path: Path | string): Promise<boolean> {
    return (await this.metadataOrNull(toPath('path', path))) !== null;
  }

  /** The children of `dir`, sorted, each resolved against `dir`. */
  abstract list(dir: Path | string): Promise<readonly Path[]>;

  /** Null if `dir` is missing or is not a directory. */
  abstract listOrNull(dir: Path | string): Promise<readonly Path[] | null>;

  /** Walks depth first, listing each directory only on reaching it. One that cannot be listed is skipped. */
  listRecursively(dir: Path | string, followSymlinks = false): AsyncIterable<Path> {
    const root = toPath('dir', dir);
    return { [Symbol.asyncIterator]: () => collectChildren(this, root, followSymlinks) };
  }

  abstract openReadOnly(file: Path | string): Promise<FileHandle>;

  /** Creates the file if it is absent, and otherwise keeps its contents. */
  abstract openReadWrite(file: Path | string, mustCreate?: boolean, mustExist?: boolean): Promise<FileHandle>;

  abstract source(file: Path | string): Promise<Source>;

  /** Opens `file`, runs `readerAction` on it, and closes it. */
  async read<T>(file: Path | string, readerAction: (source: BufferedSource) => Awaitable<T>): Promise<T> {
    if (typeof readerAction !== 'function') throw wrongType('readerAction', 'a function', readerAction);
    return use(new RealBufferedSource(await this.source(toPath('file', file))), readerAction);
  }

  /** Creates the file, or empties it. */
  abstract sink(file: Path | string, mustCreate?: boolean): Promise<Sink>;

  /** Creates or empties `file`, runs `writerAction` on it, and closes it. */
  write<T>(file: Path | string, writerAction: (sink: BufferedSink) => Awaitable<T>): Promise<T>;
  write<T>(file: Path | string, mustCreate: boolean, writerAction: (sink: BufferedSink) => Awaitable<T>): Promise<T>;
  async write<T>(file: Path | string, second: boolean | WriterAction<T>, third?: WriterAction<T>): Promise<T> {
    const writerAction = typeof second === 'boolean' ? third : second;
    if (typeof writerAction !== 'function') throw wrongType('writerAction', 'a function', writerAction);
    return use(new RealBufferedSink(await this.sink(toPath('file', file), second === true)), writerAction);
  }

  abstract appendingSink(file: Path | string, mustExist?: boolean): Promise<Sink>;

  abstract createDirectory(dir: Path | string, mustCreate?: boolean): Promise<void>;

  /** Creates `dir` and whichever of its parents are missing. */
  async createDirectories(dir: Path | string, mustCreate = false): Promise<void> {
    const missing: Path[] = [];
    let path: Path | null = (dir = toPath('dir', dir));
    for (; path !== null && !(await this.exists(path)); path = path.parent) missing.unshift(path);
    if (mustCreate && missing.length === 0) throw new IOException(`${dir} already exists.`);
    for (const directory of missing) await this.createDirectory(directory, false);
  }

  /** Renames `source` in one step, replacing a file at `target`. */
  abstract atomicMove(source: Path | string, target: Path | string): Promise<void>;

  /** Copies a file's bytes, but none of its metadata. This is not atomic. */
  async copy(source: Path | string, target: Path | string): Promise<void> {
    const to = toPath('target', target);
    await use(await this.source(toPath('source', source)), (bytes) => this.write(to, (sink) => sink.writeAll(bytes)));
  }

  /** Deletes a file, a symlink or an empty directory. */
  abstract delete(path: Path | string, mustExist?: boolean): Promise<void>;

  /** Deletes a directory with all that it holds. Symlinks are deleted, not followed. */
  async deleteRecursively(fileOrDirectory: Path | string, mustExist = false): Promise<void> {
    const root = toPath('fileOrDirectory', fileOrDirectory);
    for await (const path of collectRecursively(this, [], root, false, true)) {
      await this.delete(path, mustExist && path === root);
    }
  }

  /** Makes `source` a link to `target`. */
  abstract createSymlink(source: Path | string, target: Path | string): Promise<void>;

  close(): Promise<void> {
    return DONE;
  }

  /** @internal The same files, for a caller that never opens a directory and so can skip checking. */
  forRegularFiles(): FileSystem {
    return this;
  }

  override toString(): string {
    return 'FileSystem';
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /** The machine's own files. */
  static get SYSTEM(): FileSystem {
    return system;
  }

  static get SYSTEM_TEMPORARY_DIRECTORY(): Path {
    return Path.get((require('node:os') as typeof import('node:os')).tmpdir());
  }
}

type WriterAction<T> = (sink: BufferedSink) => Awaitable<T>;

let system: FileSystem;

/** JvmSystemFileSystem extends this class, so it cannot be imported here. It calls this as it loads. */
export function installSystemFileSystem(fileSystem: FileSystem): void {
  system = fileSystem;
}

async function* collectChildren(fileSystem: FileSystem, dir: Path, followSymlinks: boolean): AsyncGenerator<Path> {
  for (const child of await fileSystem.list(dir)) {
    yield* collectRecursively(fileSystem, [dir], child, followSymlinks, false);
  }
}

async function* collectRecursively(
  fileSystem: FileSystem,
  stack: readonly Path[],
  path: Path,
  followSymlinks: boolean,
  postorder: boolean,
): AsyncGenerator<Path> {
  if (!postorder) yield path;

  const children = (await fileSystem.listOrNull(path)) ?? [];
  if (children.length > 0) {
    let resolved = path;
    for (let next: Path | null = path; next !== null; next = await symlinkTarget(fileSystem, resolved)) {
      resolved = next;
      if (followSymlinks && stack.some((it) => it.equals(resolved))) throw new IOException(`symlink cycle at ${path}`);
    }
    if (followSymlinks || resolved === path) {
      const deeper = [...stack, resolved];
      for (const child of children) yield* collectRecursively(fileSystem, deeper, child, followSymlinks, postorder);
    }
  }

  if (postorder) yield path;
}

async function symlinkTarget(fileSystem: FileSystem, path: Path): Promise<Path | null> {
  const target = (await fileSystem.metadata(path)).symlinkTarget;
  return target === null ? null : path.parent!.resolve(target);
}
