import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(__dirname, '../..');
export const PACKAGES = ['okio', 'okhttp', 'mockwebserver'];

export interface CodeBlock {
  language: string;
  /** The line of the page that the code starts on, from 1. */
  line: number;
  code: string;
}

/** A Markdown page, split into what is fenced and what is not. */
export class Page {
  readonly blocks: CodeBlock[] = [];
  readonly prose: string;

  /** @param name its path from the root. */
  constructor(
    readonly name: string,
    text = readFileSync(join(ROOT, name), 'utf8'),
  ) {
    const unix = text.replaceAll('\r\n', '\n');
    this.prose = unix.replace(/^( *)(`{3,})(\w*).*\n([^]*?)^\1\2$/gm, (_, _indent, _fence, language, code, offset) => {
      this.blocks.push({ language, line: unix.slice(0, offset).split('\n').length + 1, code });
      return '';
    });
  }

  /** The targets of its links and images, but for those with a scheme. */
  relativeLinks(): string[] {
    const links = this.prose.replace(/`[^`\n]*`/g, '').matchAll(/\]\(([^)\s]+)[^)]*\)|^\[[^\]]+\]: +(\S+)/gm);
    return [...links].map(([, inline, reference]) => inline ?? reference).filter((it) => !/^[a-z]+:/.test(it));
  }

  /** The fragments that GitHub gives its headings. */
  anchors(): string[] {
    const counts = new Map<string, number>();
    return [...this.prose.matchAll(/^#+ (.*)/gm)].map(([, heading]) => {
      const text = heading.replace(/\]\([^)]*\)/g, '').toLowerCase();
      const slug = text.replace(/[^\p{L}\p{N} _-]/gu, '').replaceAll(' ', '-');
      const count = counts.get(slug) ?? 0;
      counts.set(slug, count + 1);
      return count === 0 ? slug : `${slug}-${count}`;
    });
  }
}

/** Every page of the manual, and the READMEs. */
export function allPages(): Page[] {
  const inside = (folder: string, recursive: boolean) =>
    readdirSync(join(ROOT, folder), { recursive }).map((name) => join(folder, String(name)));
  const names = [...inside('.', false), ...PACKAGES.map((it) => join(it, 'README.md')), ...inside('docs', true)];
  return names.filter((name) => name.endsWith('.md')).map((name) => new Page(name));
}

/** Says what is wrong with each link of `page` that leads nowhere. */
export function brokenLinks(page: Page): string[] {
  return page.relativeLinks().flatMap((link) => {
    const [path, fragment] = decodeURIComponent(link).split('#');
    const target = path === '' ? page.name : join(page.name, '..', path);
    if (path !== '' && (target.startsWith('..') || !existsSync(join(ROOT, target)))) return [`${link}: no such file`];
    if (fragment === undefined) return [];
    const anchors = path === '' ? page.anchors() : new Page(target).anchors();
    return anchors.includes(fragment) ? [] : [`${link}: no such heading`];
  });
}
