import path from 'node:path';
import { tool } from '../checkout';
import { type Project, TOUR_OUTPUT } from '../Project';
import { run } from '../run';

// An ES module has no `require`, which bundled CommonJS needs for Node's own modules.
const REQUIRE = "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";

/** A bundle runs beside the project, where no node_modules can be found. */
export function testBundling(project: () => Project): void {
  test.each([
    ['CommonJS', 'bundle.cjs', ['--format=cjs']],
    ['an ES module', 'bundle.mjs', ['--format=esm', `--banner:js=${REQUIRE}`]],
  ])('the tour passes, bundled and minified by esbuild as %s', async (_, file, options) => {
    const folder = `${project().directory}-bundle`;
    const args = ['--bundle', '--minify', '--platform=node', '--log-level=warning', ...options];
    const { stderr } = await project().run(
      tool('esbuild'),
      'runTour.mjs',
      `--outfile=${path.join(folder, file)}`,
      ...args,
    );
    expect(stderr).toBe('');
    expect(await run(folder, process.execPath, [file])).toEqual(TOUR_OUTPUT);
  });
}
