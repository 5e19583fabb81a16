import type { Stats } from 'node:fs';
import { FileNotFoundException, IllegalArgumentException, IOException } from '../java/exceptions';
import { FileDescriptor } from '../node/FileDescriptor';
import { FileSink } from '../node/FileSink';
import { FileSource } from '../node/FileSource';
import { errorCode, fsCall, nodeFs, reasonOf } from '../node/fs';
import type { FileHandle } from './FileHandle';
import { FileMetadata } from './FileMetadata';
import { FileSystem, installSystemFileSystem } from './FileSystem';
import { JvmFileHandle } from './JvmFileHandle';
import { Path, sortPaths, toPath } from './Path';
import type { Sink } from './Sink';
import type { Source } from './Source';

/** The host's files, on `node:fs`. It includes what upstream's NioSystemFileSystem adds: symlinks and atomic moves. */
export class JvmSystemFileSystem extends FileSystem {
  /** @param refuseDirectories false to let a directory fail when it is read, which saves a call. */
  constructor(private readonly refuseDirectories = true) {
    super();
  }

  async canonicalize(path: Path | string): Promise<Path> {
    const name = nameOf('path', path);
    try {
      return Path.get(await fsCall<string>((fs, done) => fs.realpath.native(name, done)));
    } catch (e) {
      throw isAbsent(e) ? new FileNotFoundException('no such file', e) : new IOException(reasonOf(e), e);
    }
  }

  async metadataOrNull(path: Path | string): Promise<FileMetadata | null> {
    const name = nameOf('path', path);
    try {
      const stats = await fsCall<Stats>((fs, done) => fs.lstat(name, done));
      return new FileMetadata({
        isRegularFile: stats.isFile(),
        isDirectory: stats.isDirectory(),
        symlinkTarget: stats.isSymbolicLink() ? await fsCall<string>((fs, done) => fs.readlink(name, done)) : null,
        size: stats.size,
        createdAtMillis: Math.floor(stats.birthtimeMs) || null,
        lastModifiedAtMillis: Math.floor(stats.mtimeMs) || null,
        lastAccessedAtMillis: Math.floor(stats.atimeMs) || null,
      });
    } catch {
      return null;
    }
  }

  async list(dir: Path | string): Promise<readonly Path[]> {
    const path = toPath('dir', dir);
    try {
      return await this.children(path);
    } catch (e) {
      if (!(await this.exists(path)) || errorCode(e) === 'ENOENT') {
        throw new FileNotFoundException(`no such file: ${path}`, e);
      }
      throw new IOException(`failed to list ${path}`, e);
    }
  }

  async listOrNull(dir: Path | string): Promise<readonly Path[] | null> {
    return this.children(toPath('dir', dir)).catch(() => null);
  }

  private async children(dir: Path): Promise<Path[]> {
    const names = await fsCall<string[]>((fs, done) => fs.readdir(dir.toString(), done));
    // A backslash is legal in a Unix name. Taken as a separator, `\etc` would lead out of the directory.
    const literal = (name: string): boolean => Path.DIRECTORY_SEPARATOR === '/' && (dir.bytes + name).includes('\\');
    return sortPaths(names.map((name) => (literal(name) ? dir.literalChild(name) : dir.resolve(name))));
  }

  async openReadOnly(file: Path | string): Promise<FileHandle> {
    return new JvmFileHandle(false, await this.openForReading(nameOf('file', file)));
  }

  async openReadWrite(file: Path | string, mustCreate = false, mustExist = false): Promise<FileHandle> {
    if (mustCreate && mustExist) {
      throw new IllegalArgumentException('Cannot require mustCreate and mustExist at the same time.');
    }
    const { O_RDWR } = nodeFs().constants;
    return new JvmFileHandle(true, await openForWriting(nameOf('file', file), O_RDWR, mustCreate, mustExist));
  }

  async source(file: Path | string): Promise<Source> {
    const name = nameOf('file', file);
    return new FileSource(await this.openForReading(name), name);
  }

  async sink(file: Path | string, mustCreate = false): Promise<Sink> {
    const name = nameOf('file', file);
    const { O_WRONLY, O_TRUNC } = nodeFs().constants;
    return new FileSink(await openForWriting(name, O_WRONLY | O_TRUNC, mustCreate, false), name);
  }

  async appendingSink(file: Path | string, mustExist = false): Promise<Sink> {
    const name = nameOf('file', file);
    const { O_WRONLY, O_APPEND } = nodeFs().constants;
    return new FileSink(await openForWriting(name, O_WRONLY | O_APPEND, false, mustExist), name);
  }

  async createDirectory(dir: Path | string, mustCreate = false): Promise<void> {
    const name = nameOf('dir', dir);
    try {
      await fsCall((fs, done) => fs.mkdir(name, done));
    } catch (e) {
      const existing = await this.metadataOrNull(dir);
      if (!existing?.isDirectory) throw new IOException(`failed to create directory: ${name}`, e);
      if (mustCreate) throw new IOException(`${name} already exists.`, e);
    }
  }

  async atomicMove(source: Path | string, target: Path | string): Promise<void> {
    const from = nameOf('source', source);
    const to = nameOf('target', target);
    try {
      await fsCall((fs, done) => fs.rename(from, to, done));
    } catch (e) {
      if (errorCode(e) === 'ENOENT') throw new FileNotFoundException(`${from} -> ${to}`, e);
      throw new IOException(`${from} -> ${to}: ${reasonOf(e)}`, e);
    }
  }

  async delete(path: Path | string, mustExist = false): Promise<void> {
    const name = nameOf('path', path);
    try {
      await fsCall((fs, done) => fs.unlink(name, done)).catch(async (e: unknown) => {
        if (isAbsent(e) || !(await this.metadataOrNull(path))?.isDirectory) throw e;
        await fsCall((fs, done) => fs.rmdir(name, done));
      });
    } catch (e) {
      if (!isAbsent(e) && (await this.exists(path))) throw new IOException(`failed to delete ${name}`, e);
      if (mustExist) throw new FileNotFoundException(`no such file: ${name}`, e);
    }
  }

  async createSymlink(source: Path | string, target: Path | string): Promise<void> {
    const link = nameOf('source', source);
    const to = nameOf('target', target);
    try {
      await fsCall((fs, done) => fs.symlink(to, link, done));
    } catch (e) {
      throw new IOException(`${link}: ${reasonOf(e)}`, e);
    }
  }

  /** @internal */
  override forRegularFiles(): FileSystem {
    return new JvmSystemFileSystem(false);
  }

  override toString(): string {
    return 'NioSystemFileSystem';
  }

  private async openForReading(name: string): Promise<FileDescriptor> {
    const file = await FileDescriptor.open(name, 'r');
    if (!this.refuseDirectories) return file;
    try {
      if ((await file.stat()).isDirectory()) throw new FileNotFoundException(`${name} (Is a directory)`);
      return file;
    } catch (e) {
      await file.close();
      throw e;
    }
  }
}

installSystemFileSystem(new JvmSystemFileSystem());

function nameOf(argument: string, path: Path | string): string {
  return toPath(argument, path).toString();
}

function isAbsent(error: unknown): boolean {
  return errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR';
}

/** The operating system checks `mustCreate` and `mustExist` as it opens, so there is no race. */
async function openForWriting(
  name: string,
  flags: number,
  mustCreate: boolean,
  mustExist: boolean,
): Promise<FileDescriptor> {
  const { O_CREAT, O_EXCL } = nodeFs().constants;
  try {
    return await FileDescriptor.open(name, flags | (mustExist ? 0 : O_CREAT) | (mustCreate ? O_EXCL : 0));
  } catch (e) {
    const { cause } = e as Error;
    if (mustCreate && errorCode(e) === 'EEXIST') throw new IOException(`${name} already exists.`, cause);
    if (mustExist && isAbsent(e)) throw new IOException(`${name} doesn't exist.`, cause);
    throw e;
  }
}
