// Runs before every test file.
import { X509Certificate } from 'node:crypto';
import { expect } from '@jest/globals';
import { installLoopbackGuard, takeGuardViolations } from './loopbackGuard';

for (const name of Object.keys(process.env)) {
  if (/^(https?|all|no)_proxy$/i.test(name)) delete process.env[name];
}

installLoopbackGuard();
afterEach(() => {
  const violations = takeGuardViolations();
  if (violations.length > 0) throw new Error(`Tests must stay on loopback:\n${violations.join('\n')}`);
});

// `toEqual` compares values that define `equals` by that method, as upstream's assertions do.
expect.addEqualityTesters([
  (a, b) => (a instanceof X509Certificate && b instanceof X509Certificate ? a.raw.equals(b.raw) : undefined),
  (a, b) =>
    typeof a?.equals === 'function' && typeof b?.equals === 'function' && !ArrayBuffer.isView(a)
      ? a.equals(b)
      : undefined,
]);
