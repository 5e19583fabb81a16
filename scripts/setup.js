// Lets each README command work in a fresh clone: installs the dependencies if they are missing or stale.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
const modified = (file) => fs.statSync(path.join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modified('node_modules/.package-lock.json') < modified('package-lock.json') - 60_000) {
  console.error('Installing dependencies…');
  // The options of an outer command, such as `npm pack --dry-run`, arrive through the environment.
  const { status } = spawnSync('npm ci --ignore-scripts --include=dev --no-dry-run --no-audit --no-fund', {
    cwd: root,
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  process.exitCode = status ?? 1;
}
