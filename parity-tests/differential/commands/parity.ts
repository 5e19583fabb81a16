// `npm run parity`: upstream's suites and the recorded comparison. Arguments go to Jest, to narrow the run.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

const root = join(__dirname, '..', '..', '..');
const suites = ['upstream', 'differential'].map((it) => `--roots=${join(root, 'parity-tests', it)}`);
const jest = require.resolve('jest/bin/jest');

// Path patterns come first, or `--roots` would take them for more roots.
const { status } = spawnSync(process.execPath, [jest, ...process.argv.slice(2), ...suites], {
  cwd: root,
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
