import type { FileHandle } from './FileHandle';
import type { FileMetadata } from './FileMetadata';
import { FileSystem } from './FileSystem';
import { type Path, sortPaths, toPath } from './Path';
import type { Sink } from './Sink';
import type { Source } from './Source';

/**
 * A file system that passes every call on. Extend it to log, inject faults or map paths. `copy`,
 * `createDirectories` and `deleteRecursively` are not passed on: they call this object's own methods.
 */
export abstract class ForwardingFileSystem extends FileSystem {
  constructor(readonly delegate: FileSystem) {
    super();
  }

  /** Sees each path on its way to the delegate, and returns the one to use. */
  onPathParameter(path: Path, _functionName: string, _parameterName: string): Path {
    return path;
  }

  /** Sees each path on its way back, and returns the one to report. */
  onPathResult(path: Path, _functionName: string): Path {
    return path;
  }

  async canonicalize(path: Path | string): Promise<Path> {
    const result = await this.delegate.canonicalize(this.parameter(path, 'canonicalize', 'path'));
    return this.onPathResult(result, 'canonicalize');
  }

  async metadataOrNull(path: Path | string): Promise<FileMetadata | null> {
    const metadata = await this.delegate.metadataOrNull(this.parameter(path, 'metadataOrNull', 'path'));
    if (metadata === null || metadata.symlinkTarget === null) return metadata;
    return metadata.copy({ symlinkTarget: this.onPathResult(metadata.symlinkTarget, 'metadataOrNull') });
  }

  async list(dir: Path | string): Promise<readonly Path[]> {
    const result = await this.delegate.list(this.parameter(dir, 'list', 'dir'));
    return sortPaths(result.map((it) => this.onPathResult(it, 'list')));
  }

  async listOrNull(dir: Path | string): Promise<readonly Path[] | null> {
    const result = await this.delegate.listOrNull(this.parameter(dir, 'listOrNull', 'dir'));
    return result && sortPaths(result.map((it) => this.onPathResult(it, 'listOrNull')));
  }

  override listRecursively(dir: Path | string, followSymlinks = false): AsyncIterable<Path> {
    const result = this.delegate.listRecursively(this.parameter(dir, 'listRecursively', 'dir'), followSymlinks);
    const report = (path: Path): Path => this.onPathResult(path, 'listRecursively');
    return {
      async *[Symbol.asyncIterator]() {
        for await (const path of result) yield report(path);
      },
    };
  }

  async openReadOnly(file: Path | string): Promise<FileHandle> {
    return this.delegate.openReadOnly(this.parameter(file, 'openReadOnly', 'file'));
  }

  async openReadWrite(file: Path | string, mustCreate = false, mustExist = false): Promise<FileHandle> {
    return this.delegate.openReadWrite(this.parameter(file, 'openReadWrite', 'file'), mustCreate, mustExist);
  }

  async source(file: Path | string): Promise<Source> {
    return this.delegate.source(this.parameter(file, 'source', 'file'));
  }

  async sink(file: Path | string, mustCreate = false): Promise<Sink> {
    return this.delegate.sink(this.parameter(file, 'sink', 'file'), mustCreate);
  }

  async appendingSink(file: Path | string, mustExist = false): Promise<Sink> {
    return this.delegate.appendingSink(this.parameter(file, 'appendingSink', 'file'), mustExist);
  }

  async createDirectory(dir: Path | string, mustCreate = false): Promise<void> {
    return this.delegate.createDirectory(this.parameter(dir, 'createDirectory', 'dir'), mustCreate);
  }

  async atomicMove(source: Path | string, target: Path | string): Promise<void> {
    return this.delegate.atomicMove(
      this.parameter(source, 'atomicMove', 'source'),
      this.parameter(target, 'atomicMove', 'target'),
    );
  }

  async delete(path: Path | string, mustExist = false): Promise<void> {
    return this.delegate.delete(this.parameter(path, 'delete', 'path'), mustExist);
  }

  async createSymlink(source: Path | string, target: Path | string): Promise<void> {
    return this.delegate.createSymlink(
      this.parameter(source, 'createSymlink', 'source'),
      this.parameter(target, 'createSymlink', 'target'),
    );
  }

  override close(): Promise<void> {
    return this.delegate.close();
  }

  override toString(): string {
    return `${this.constructor.name || 'null'}(${this.delegate})`;
  }

  private parameter(path: Path | string, functionName: string, parameterName: string): Path {
    return this.onPathParameter(toPath(parameterName, path), functionName, parameterName);
  }
}
