import fs from 'node:fs';
import path from 'node:path';
import { MockResponse, MockWebServer } from '@okhttp-ts/mockwebserver';
import { ENTRY_POINTS, EXAMPLE_OUTPUT, type Project, TOUR_OUTPUT } from '../Project';

/** What must hold however the packages were installed. */
export function testInstallation(project: () => Project): void {
  test.each([
    ['import', 'example.mjs'],
    ['require', 'example.cjs'],
  ])('the example runs through %s, and ends by itself', async (_, file) => {
    expect(await project().node(file)).toEqual(EXAMPLE_OUTPUT);
  });

  test('the tour passes', async () => {
    expect(await project().node('runTour.mjs')).toEqual(TOUR_OUTPUT);
  });

  test.each(ENTRY_POINTS)('%s loads first, and import gives what require does', async (entryPoint) => {
    const script = `
      const required = require('${entryPoint}');
      const loaded = Object.keys(require.cache).filter((file) => /node_modules.(tr46|tldts|fzstd)/.test(file));
      import('${entryPoint}').then((imported) => {
        const names = Object.keys(required);
        const wrong = names.filter((name) => required[name] === undefined || imported[name] !== required[name]);
        console.log(JSON.stringify({ empty: names.length === 0, wrong, loaded }));
      });`;
    const { stdout, stderr } = await project().node('--eval', project().rename(script));
    expect({ ...JSON.parse(stdout), stderr }).toEqual({ empty: false, wrong: [], loaded: [], stderr: '' });
  });

  test('the dependencies that load on first use can be loaded from where okhttp is', async () => {
    const script = `
      const { createRequire } = require('node:module');
      const outer = createRequire(require.resolve('${project().rename('@okhttp-ts/okhttp')}'));
      const inner = createRequire(outer.resolve('@okhttp-ts/okhttp'));
      [inner('fzstd').decompress, inner('tldts').parse, inner('tr46').toASCII].map((it) => typeof it).join()`;
    expect((await project().node('--print', script)).stdout).toBe('function,function,function\n');
  });

  test('okcurl is a command', async () => {
    await using server = new MockWebServer();
    await server.start();
    server.enqueue(new MockResponse({ body: 'hello' }));
    const okcurl = path.join(project().directory, 'node_modules/.bin/okcurl');
    expect(await project().run(okcurl, String(server.url('/')))).toEqual({ stdout: 'hello', stderr: '' });
  });

  test('npm finds the tree valid, and it holds licences but no sources or tools', async () => {
    const { stdout } = await project().run('npm', 'ls', '--all', '--parseable');
    const folders = stdout.trim().split('\n').slice(1);
    const others = folders.filter((it) => !/node_modules\/(okhttp-ts|@okhttp-ts\/\w+)$/.test(it));
    expect(others.map((it) => path.basename(it)).sort()).toEqual(['fzstd', 'punycode', 'tldts', 'tldts-core', 'tr46']);

    for (const folder of folders.filter((it) => !others.includes(it))) {
      const files = fs.readdirSync(folder).filter((it) => it !== 'README.md' && it !== 'node_modules');
      expect(files.sort()).toEqual(['LICENSE', 'NOTICE', 'dist', 'package.json']);
    }
  });
}
