import { FileNotFoundException, IOException, UnsupportedOperationException } from '../java/exceptions';
import type { FileHandle } from './FileHandle';
import { FileMetadata } from './FileMetadata';
import { FileSystem } from './FileSystem';
import { Inflater } from './Inflater';
import { InflaterSource } from './InflaterSource';
import type { ZipEntry } from './internal/ZipEntry';
import { COMPRESSION_METHOD_STORED, readAt, readLocalHeader, skipLocalHeader } from './internal/ZipFiles';
import { Okio } from './Okio';
import { Path, toPath } from './Path';
import type { Sink } from './Sink';
import type { Source } from './Source';

/** The contents of a zip, read-only. Relative paths start at its root. */
export class ZipFileSystem extends FileSystem {
  constructor(
    private readonly zipPath: Path,
    private readonly fileSystem: FileSystem,
    private readonly entries: ReadonlyMap<string, ZipEntry>,
    readonly comment: string | null,
  ) {
    super();
  }

  async canonicalize(path: Path | string): Promise<Path> {
    const entry = this.entryAt('path', path);
    if (entry === undefined) throw new FileNotFoundException(`${path}`);
    return entry.canonicalPath;
  }

  private entryAt(name: string, path: Path | string): ZipEntry | undefined {
    return this.entries.get(Path.get('/').resolve(toPath(name, path), true).bytes);
  }

  async metadataOrNull(path: Path | string): Promise<FileMetadata | null> {
    const listed = this.entryAt('path', path);
    if (listed === undefined) return null;
    const entry =
      listed.offset === -1
        ? listed
        : await Okio.use(await this.fileSystem.openReadOnly(this.zipPath), (handle) =>
            readAt(handle, listed.offset, (source) => readLocalHeader(source, listed)),
          );
    return new FileMetadata({
      isRegularFile: !entry.isDirectory,
      isDirectory: entry.isDirectory,
      size: entry.isDirectory ? null : entry.size,
      createdAtMillis: entry.createdAtMillis,
      lastModifiedAtMillis: entry.lastModifiedAtMillis,
      lastAccessedAtMillis: entry.lastAccessedAtMillis,
    });
  }

  async openReadOnly(): Promise<FileHandle> {
    throw new UnsupportedOperationException('not implemented yet!');
  }

  async openReadWrite(): Promise<FileHandle> {
    throw new IOException('zip entries are not writable');
  }

  async list(dir: Path | string): Promise<readonly Path[]> {
    const children = await this.listOrNull(dir);
    if (children === null) throw new IOException(`not a directory: ${dir}`);
    return children;
  }

  async listOrNull(dir: Path | string): Promise<readonly Path[] | null> {
    return this.entryAt('dir', dir)?.children.slice() ?? null;
  }

  async source(file: Path | string): Promise<Source> {
    const entry = this.entryAt('file', file);
    if (entry === undefined) throw new FileNotFoundException(`no such file: ${file}`);
    const handle = await this.fileSystem.openReadOnly(this.zipPath);
    const source = await Okio.use(handle, () => Okio.buffer(handle.source(entry.offset)));
    try {
      await skipLocalHeader(source);
      if (entry.compressionMethod === COMPRESSION_METHOD_STORED) return Okio.limit(source, entry.size);
      const inflated = new InflaterSource(Okio.limit(source, entry.compressedSize), new Inflater(true));
      return Okio.limit(inflated, entry.size, true);
    } catch (e) {
      await source.close();
      throw e;
    }
  }

  sink(): Promise<Sink> {
    return readOnly();
  }

  appendingSink(): Promise<Sink> {
    return readOnly();
  }

  createDirectory(): Promise<void> {
    return readOnly();
  }

  atomicMove(): Promise<void> {
    return readOnly();
  }

  delete(): Promise<void> {
    return readOnly();
  }

  createSymlink(): Promise<void> {
    return readOnly();
  }

  override toString(): string {
    return `ZipFileSystem(${this.zipPath})`;
  }
}

async function readOnly(): Promise<never> {
  throw new IOException('zip file systems are read-only');
}
