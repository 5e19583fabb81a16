import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Errors } from './compileExamples';
import { allPages, ROOT } from './pages';

const WRONG_PAGE = [
  '```ts',
  "import { OkHttpClient } from 'okhttp-ts';",
  "import { FakeFileSystem } from 'okhttp-ts/okio/fakefilesystem';",
  'await new FakeFileSystem().close();',
  'new OkHttpClient().get();',
  '```',
].join('\n');

describe('examples', () => {
  let errors: Errors;

  beforeAll(async () => {
    const args = [require.resolve('ts-node/dist/bin'), join(__dirname, 'compileExamples.ts'), WRONG_PAGE];
    errors = JSON.parse((await promisify(execFile)(process.execPath, args, { cwd: ROOT })).stdout);
  }, 240_000);

  const pages = allPages().filter(({ blocks }) => blocks.some(({ language }) => language === 'ts'));
  test.each(pages.map(({ name }) => name))('of %s compile', (name) => {
    expect(errors[name]).toEqual([]);
  });

  test('a mistake is reported at its line of the page', () => {
    expect(errors['extra.md']).toEqual(["extra.md:5: Property 'get' does not exist on type 'OkHttpClient'."]);
  });
});
