// Runs the tests that `npm test` leaves out. Name the kind: `jest -c jest.external.config.js interop.test`.
module.exports = {
  ...require('./jest.config'),
  testMatch: ['**/*.@(live|interop|browser|slow).test.ts'],
  testPathIgnorePatterns: ['/node_modules/'],
  testTimeout: 300_000,
  maxWorkers: 2,
};
