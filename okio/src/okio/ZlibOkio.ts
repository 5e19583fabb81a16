import type { FileSystem } from './FileSystem';
import { openZip as openZipFile } from './internal/ZipFiles';
import type { Path } from './Path';

/** The function behind `Okio.openZip`. */
export function openZip(fileSystem: FileSystem, zipPath: Path | string): Promise<FileSystem> {
  return openZipFile(zipPath, fileSystem);
}
