import { ClassCastException } from '../java/ClassCastException';
import { type Path, toPath } from './Path';

/** What a file system knows about a path. A value that it does not have is null. */
export class FileMetadata {
  readonly isRegularFile: boolean;
  readonly isDirectory: boolean;
  /** Where a symlink points, relative to its own directory unless absolute. */
  readonly symlinkTarget: Path | null;
  readonly size: number | null;
  readonly createdAtMillis: number | null;
  readonly lastModifiedAtMillis: number | null;
  readonly lastAccessedAtMillis: number | null;
  /** Values that only some file systems have, by their class. */
  readonly extras: ReadonlyMap<FileMetadata.ExtraType<unknown>, unknown>;

  constructor(options: FileMetadata.Options = {}) {
    const symlinkTarget = options.symlinkTarget ?? null;
    this.isRegularFile = options.isRegularFile ?? false;
    this.isDirectory = options.isDirectory ?? false;
    this.symlinkTarget = symlinkTarget === null ? null : toPath('symlinkTarget', symlinkTarget);
    this.size = options.size ?? null;
    this.createdAtMillis = options.createdAtMillis ?? null;
    this.lastModifiedAtMillis = options.lastModifiedAtMillis ?? null;
    this.lastAccessedAtMillis = options.lastAccessedAtMillis ?? null;
    this.extras = new Map(options.extras);
  }

  /** The value that the file system attached under the class `type`, or null. */
  extra<T>(type: FileMetadata.ExtraType<T>): T | null {
    const value = this.extras.get(type) ?? null;
    if (value === null || Object(value) instanceof type) return value as T | null;
    throw new ClassCastException(`Value cannot be cast to ${type.name}`);
  }

  copy(changes: FileMetadata.Options = {}): FileMetadata {
    const given = Object.entries(changes).filter(([, value]) => value !== undefined);
    return new FileMetadata({ ...this, ...Object.fromEntries(given) });
  }

  toString(): string {
    const fields: string[] = [];
    if (this.isRegularFile) fields.push('isRegularFile');
    if (this.isDirectory) fields.push('isDirectory');
    if (this.size !== null) fields.push(`byteCount=${this.size}`);
    if (this.createdAtMillis !== null) fields.push(`createdAt=${this.createdAtMillis}`);
    if (this.lastModifiedAtMillis !== null) fields.push(`lastModifiedAt=${this.lastModifiedAtMillis}`);
    if (this.lastAccessedAtMillis !== null) fields.push(`lastAccessedAt=${this.lastAccessedAtMillis}`);
    if (this.extras.size > 0) {
      const extras = [...this.extras].map(([type, value]) => `class ${type.name}=${String(value)}`);
      fields.push(`extras={${extras.join(', ')}}`);
    }
    return `FileMetadata(${fields.join(', ')})`;
  }
}

export namespace FileMetadata {
  export type ExtraType<T> = abstract new (...args: never[]) => T;

  export interface Options {
    isRegularFile?: boolean;
    isDirectory?: boolean;
    symlinkTarget?: Path | string | null;
    size?: number | null;
    createdAtMillis?: number | null;
    lastModifiedAtMillis?: number | null;
    lastAccessedAtMillis?: number | null;
    extras?: ReadonlyMap<ExtraType<unknown>, unknown>;
  }
}
