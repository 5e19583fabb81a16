import { tool } from '../checkout';
import type { Project } from '../Project';

const TESTS = 'for (const [title, step] of tour) test(title, step);';
const TIMEOUT = '--testTimeout=30000';

/** The tour as a user's tests. No runner is forced to exit. */
export function testRunners(project: () => Project): void {
  function expectAllPassed(json: string) {
    const { success, numTotalTests, numPassedTests } = JSON.parse(json);
    expect(numTotalTests).toBeGreaterThan(10);
    expect({ success, numPassedTests }).toEqual({ success: true, numPassedTests: numTotalTests });
  }

  test.each([
    ['real timers', {}, ''],
    ['fake timers from the start', { fakeTimers: { enableGlobally: true } }, ''],
    ['fake timers in each test', {}, 'beforeEach(() => jest.useFakeTimers()); afterEach(() => jest.useRealTimers());'],
  ])('Jest, with %s', async (_, settings, hooks) => {
    project().write('jest.test.js', `const { tour } = require('./tour.cjs'); ${hooks} ${TESTS}`);
    const config = JSON.stringify({ ...settings, testRegex: 'jest.test.js$', cacheDirectory: '<rootDir>/.jest' });
    const { stdout, stderr } = await project().run(tool('jest'), '--config', config, '--json', TIMEOUT);
    expectAllPassed(stdout);
    expect(stderr).not.toMatch(/did not exit|torn down|Cannot log after|console\./);
  });

  test.each([
    ['real timers', '', ''],
    ['fake timers from the start', 'vi.useFakeTimers();', ''],
    [
      'fake timers in each test',
      '',
      'beforeEach(() => void vi.useFakeTimers()); afterEach(() => void vi.useRealTimers());',
    ],
  ])('Vitest, with %s', async (_, before, hooks) => {
    project().write('vitest.test.mjs', `${before} const { tour } = await import('./tour.mjs'); ${hooks} ${TESTS}`);
    const args = ['run', 'vitest.test.mjs', '--globals', '--reporter=json', TIMEOUT];
    const { stdout, stderr } = await project().run(tool('vitest'), ...args);
    expectAllPassed(stdout);
    expect(stderr).toBe('');
  });

  test.each([
    ['real timers', ''],
    ['fake timers in each test', 'beforeEach(() => mock.timers.enable()); afterEach(() => mock.timers.reset());'],
  ])('node:test, with %s', async (_, hooks) => {
    const imports = `import { afterEach, beforeEach, mock, test } from 'node:test'; import { tour } from './tour.mjs';`;
    project().write('node.test.mjs', `${imports} ${hooks} ${TESTS}`);
    const { stdout } = await project().node('--test', '--test-reporter=tap', 'node.test.mjs');
    expect(stdout).toMatch(/^# tests (\d\d+)\n# suites 0\n# pass \1\n# fail 0$/m);
  });
}
