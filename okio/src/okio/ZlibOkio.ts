import type { FileSystem } from './FileSystem';
import type { Path } from './Path';

/** The function behind `Okio.openZip`. */
export function openZip(fileSystem: FileSystem, zipPath: Path | string): Promise<FileSystem> {
  // Loaded here, to keep the package quick to import.
  const zipFiles = require('./internal/ZipFiles') as typeof import('./internal/ZipFiles');
  return zipFiles.openZip(zipPath, fileSystem);
}
