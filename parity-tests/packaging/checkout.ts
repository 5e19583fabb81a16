import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { run } from './run';

export const CHECKOUT = path.join(__dirname, '../..');

/** Call at the top of a file. The folder is outside the checkout, and is deleted after the last test. */
export function scratchFolder(): (...names: string[]) => string {
  let folder: string;
  beforeAll(() => {
    folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'okhttp-ts-packaging-')));
  });
  afterAll(() => fs.promises.rm(folder, { recursive: true, force: true }));
  return (...names) => path.join(folder, ...names);
}

/** Makes `folder` what a fresh clone would be if every change were committed: nothing installed or built. */
export async function copyCheckout(folder: string): Promise<void> {
  const { stdout } = await run(CHECKOUT, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of stdout.split('\0')) {
    if (file && fs.existsSync(path.join(CHECKOUT, file))) fs.cpSync(path.join(CHECKOUT, file), path.join(folder, file));
  }
  const settings = ['user.name=test', 'user.email=test@localhost', 'commit.gpgsign=false'].flatMap((it) => ['-c', it]);
  for (const args of [['init'], ['add', '--all'], ['commit', '--no-verify', '--message=Copy']]) {
    await run(folder, 'git', [...settings, ...args]);
  }
}

/** A tool at the version that the checkout has locked. */
export function tool(name: string): string {
  return path.join(CHECKOUT, 'node_modules/.bin', name);
}
