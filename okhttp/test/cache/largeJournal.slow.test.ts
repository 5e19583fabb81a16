import { createHash } from 'node:crypto';
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { temporaryDirectories } from '../../../parity-tests/support/temporaryDirectory';

const temporaryDirectory = temporaryDirectories();

/** Opens a cache of `count` entries in a new process. Its journal ends in half a line, so it is rebuilt too. */
async function open(count: number) {
  const lines = ['libcore.io.DiskLruCache', '1', '201105', '2', ''];
  const keys = Array.from({ length: count }, (_, i) => createHash('md5').update(`${i}`).digest('hex'));
  for (const key of keys) lines.push(`DIRTY ${key}`, `CLEAN ${key} 300 700`, `READ ${keys[0]}`);
  const directory = temporaryDirectory();
  writeFileSync(join(directory, 'journal'), `${lines.join('\n')}\nREA`);
  const args = ['-r', 'ts-node/register', join(__dirname, 'largeJournal.child.ts'), directory];
  const result = JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
  expect(result.size).toBe(count * 1000);
  return result as { cpuMillis: number; longestTurnMillis: number };
}

test('100,000 entries open in linear time, and never hold the event loop for 50 ms', async () => {
  const [small, large] = [await open(25_000), await open(100_000)];
  console.log({ small, large });
  expect(large.cpuMillis).toBeLessThan(small.cpuMillis * 8);
  expect(large.longestTurnMillis).toBeLessThan(50);
});
