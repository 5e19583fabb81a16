import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { allPages, brokenLinks, PACKAGES, Page, ROOT } from './pages';

describe('links', () => {
  test.each(allPages().map((page) => [page.name, page] as const))('of %s resolve', (_name, page) => {
    expect(brokenLinks(page)).toEqual([]);
  });

  test('a missing file or heading is noticed, and code is not taken for a link', () => {
    const text = '# A `b`, c\n[1](#a-b-c) [2](#d) [3](gone.md) [4](calls.md#gone) [5](calls.md#timeouts) `f[0](x)`\n';
    expect(brokenLinks(new Page('docs/made-up.md', `${text}\`\`\`ts\ng[0](y);\n\`\`\`\n`))).toEqual([
      '#d: no such heading',
      'gone.md: no such file',
      'calls.md#gone: no such heading',
    ]);
  });

  // A tarball has no docs/, so its README names pages without linking to them.
  test.each(PACKAGES)('the README of %s links to no other file, and names pages that exist', (name) => {
    const page = new Page(`${name}/README.md`);
    expect(page.relativeLinks().filter((link) => !link.startsWith('#'))).toEqual([]);
    const named = page.prose.match(/\bdocs\/[\w./-]*[\w/]/g) ?? [];
    expect(named).not.toEqual([]);
    expect(named.filter((file) => !existsSync(join(ROOT, file)))).toEqual([]);
  });

  test('each difference names a test that exists', () => {
    const rows = new Page('docs/differences.md').prose.split('\n').filter((line) => /^\| (?!topic |-)/.test(line));
    expect(rows).not.toEqual([]);
    // That the links resolve is tested above.
    expect(rows.filter((row) => !/\.test\.ts\) *\|$/.test(row))).toEqual([]);
  });
});
