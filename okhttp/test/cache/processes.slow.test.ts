import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import { promisify } from 'node:util';
import { FileSystem } from '@okhttp-ts/okio';
import { sleep } from '../../../parity-tests/support/waiting';
import { buildChild, origin, rule, temporaryDirectory, user } from './fixture';
import { PATHS } from './origin';

test('a process killed at 200 random moments leaves a cache that opens, and only whole entries', async () => {
  const [script, directory] = [buildChild(), temporaryDirectory()];
  let hits = 0;
  let interrupted = 0;
  for (let i = 0; i < 200; i++) {
    // The smaller size cannot hold every entry, so some kills come during eviction.
    const maxSize = i % 2 === 0 ? '1e9' : '350000';
    const child = spawn(process.execPath, [script, directory, maxSize, origin.url, '60000'], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const exit = once(child, 'exit');
    await Promise.race([once(child.stdout, 'data'), exit]);
    await sleep(Math.random() * 100);
    child.kill('SIGKILL');
    expect(await exit).toEqual([null, 'SIGKILL']);
    if (readdirSync(directory).includes('edits.tmp')) interrupted++;

    await using it = user(FileSystem.SYSTEM, directory);
    for (const path of PATHS) if ((await it.fetch(path, 'cacheOnly')) === 'cache') hits++;
    const entryFiles = readdirSync(directory).filter((name) => name !== 'journal');
    const sizeOnDisk = entryFiles.reduce((sum, name) => sum + statSync(`${directory}/${name}`).size, 0);
    expect(await it.cache.size()).toBe(sizeOnDisk);
  }
  expect(rule.logs).toEqual([]);
  expect(hits).toBeGreaterThan(100);
  expect(interrupted).toBeGreaterThan(50);
}, 900_000);

test('four processes that start together on one directory all get hits, and all are right', async () => {
  const [script, directory] = [buildChild(), temporaryDirectory()];
  const run = (maxSize: string) =>
    promisify(execFile)(process.execPath, [script, directory, maxSize, origin.url, '10000']);
  const outputs = await Promise.all(['1e9', '1e9', '1e9', '350000'].map(run));
  for (const { stdout } of outputs) expect(Number(stdout.split('\n')[1])).toBeGreaterThan(0);
});
