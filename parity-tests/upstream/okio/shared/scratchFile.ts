import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryDirectories } from '../../../support/temporaryDirectory';

/** Returns a function that creates a file, which is deleted after the test. */
export function scratchFiles(): (content?: string) => string {
  const newDirectory = temporaryDirectories();
  return (content = '') => {
    const file = join(newDirectory(), 'file.txt');
    writeFileSync(file, content);
    return file;
  };
}
