import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT } from './pages';
import type { Outcome } from './runRecipes';

const DIRECTORY = join(ROOT, 'docs/recipes');
const TIMEOUT = 120_000;
const recipes = readdirSync(DIRECTORY).filter((name) => name.endsWith('.ts'));

describe('recipes', () => {
  const outcomes = new Map<string, Outcome>();
  let exitError: Error | null;

  beforeAll(async () => {
    const args = [require.resolve('ts-node/dist/bin'), join(__dirname, 'runRecipes.ts')];
    args.push(...recipes.map((name) => join(DIRECTORY, name)));
    exitError = await new Promise((resolve) => {
      execFile(process.execPath, args, { cwd: ROOT, env: process.env, timeout: TIMEOUT }, (error, stdout) => {
        for (const line of stdout.split('\n').filter(Boolean)) {
          const outcome: Outcome = JSON.parse(line);
          outcomes.set(basename(outcome.file), outcome);
        }
        resolve(error);
      });
    });
  }, 2 * TIMEOUT);

  // A recipe that never exits has no outcome, and nor do those after it.
  test.each(recipes)('%s prints, passes its assertions and exits', (name) => {
    expect(outcomes.get(name)).toMatchObject({ failures: [], printed: expect.stringMatching(/\S/) });
  });

  test('none fails the process', () => {
    expect(exitError).toBeNull();
  });

  test('each asserts something, and imports no file of the project', () => {
    const faulty = recipes.filter((name) => {
      const source = readFileSync(join(DIRECTORY, name), 'utf8');
      return !/\bassert[.(]/.test(source) || /from '(\.|.*\/internal')/.test(source);
    });
    expect(faulty).toEqual([]);
  });

  test('the index lists each', () => {
    const index = readFileSync(join(DIRECTORY, 'README.md'), 'utf8');
    expect(recipes.filter((name) => !index.includes(`](${name})`))).toEqual([]);
  });
});
