import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Call at the top of a suite. Returns a function that makes a directory, which is deleted after the test. */
export function temporaryDirectories(): () => string {
  const made: string[] = [];
  afterEach(() => {
    for (const directory of made.splice(0)) rmSync(directory, { recursive: true, force: true });
  });
  return () => {
    made.push(realpathSync(mkdtempSync(join(tmpdir(), 'okhttp-ts-'))));
    return made.at(-1)!;
  };
}
