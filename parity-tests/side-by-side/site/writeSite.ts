import { cpSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '../align/align';
import type { SourceFile } from '../outline/Outline';
import { filePage } from './filePage';
import { Highlighter, type Line } from './Highlighter';
import { indexPage } from './indexPage';
import { Links } from './Links';

/** Replaces `folder` with the site. A build that fails leaves the previous site in place. */
export async function writeSite(pages: Page[], versions: string[], folder: string, cache: string): Promise<void> {
  const highlighter = new Highlighter(cache);
  const highlighted = new Map<SourceFile, Line[]>();
  for (const file of pages.flatMap((it) => (it.port === null ? it.upstream : [...it.upstream, it.port]))) {
    highlighted.set(file, await highlighter.lines(file));
  }

  const links = new Links(pages);
  const draft = `${folder}.draft`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft, { recursive: true });
  cpSync(join(__dirname, 'assets'), draft, { recursive: true });
  writeFileSync(join(draft, 'data.js'), `const PAGES = ${JSON.stringify(pages.map((it) => describe(it, links)))};\n`);
  writeFileSync(join(draft, 'index.html'), indexPage(pages, versions));
  for (const page of pages) writeFileSync(join(draft, `${page.id}.html`), filePage(page, links, highlighted));
  rmSync(folder, { recursive: true, force: true });
  renameSync(draft, folder);
}

/** What the tree and the search know of a page. A member is found by its name on either side. */
function describe({ id, group, name, upstream, port, rows }: Page, links: Links) {
  return {
    id,
    group,
    name,
    only: port === null ? 'only-upstream' : upstream.length === 0 ? 'only-port' : '',
    members: rows.flatMap((row) => row.entries.map((it) => [it.name, links.anchor(row), it.status, it.portName ?? ''])),
  };
}
