const { paths } = require('./tsconfig.json').compilerOptions;

module.exports = {
  testMatch: ['**/*.test.ts'],
  roots: ['okio', 'okhttp', 'mockwebserver', 'parity-tests'],
  // These have commands of their own, because they need Java, servers or a browser.
  testPathIgnorePatterns: ['/node_modules/', '\\.(live|interop|browser|slow)\\.test\\.ts$'],
  modulePathIgnorePatterns: ['/dist/', '/target/'],
  moduleNameMapper: Object.fromEntries(
    Object.entries(paths).map(([name, [file]]) => [`^${name}$`, `<rootDir>/${file}`]),
  ),
  transform: { '\\.ts$': ['@swc/jest', require('./scripts/swc-options')] },
  setupFilesAfterEnv: ['<rootDir>/parity-tests/support/setup.ts'],
  reporters: ['default', '<rootDir>/parity-tests/differential/reporter.js'],
  testTimeout: 30_000,
  // Much of the suite waits on timers and sockets, so it pays to run more workers than cores.
  maxWorkers: require('node:os').availableParallelism() + 1,
  workerIdleMemoryLimit: '1GB',
  // A worker that has grown to a gigabyte can need more than the default half second to end.
  workerGracefulExitTimeout: 5_000,
};
