import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SourceFile } from '../outline/Outline';
import { escape } from './html';

const IN_COMMENTS = ['keyword', 'storage.type', 'variable', 'entity.name.type', 'constant', 'string'];

/** CSS classes by TextMate scope. The style sheet colours them, so one pass serves light and dark. */
const CLASSES = Object.entries({
  c: ['comment', 'punctuation.definition.comment', ...IN_COMMENTS.map((it) => `comment ${it}`)],
  k: ['keyword', 'storage', 'variable.language', 'keyword.operator.new', 'keyword.operator.expression'],
  s: ['string'],
  n: ['constant', 'support.constant'],
  t: ['entity.name.type', 'entity.other.inherited-class', 'support.type', 'support.class'],
  f: ['entity.name.function', 'support.function'],
  a: ['entity.name.type.annotation'],
  '': ['keyword.operator', 'storage.type.function.arrow', 'meta.template.expression'],
});

const colourOf = (index: number) => `#${String(index).padStart(6, '0')}`;
const CLASS_BY_COLOUR = new Map(CLASSES.map(([name], i) => [colourOf(i + 1), name]));
const THEME = {
  name: 'classes',
  fg: colourOf(0),
  settings: CLASSES.map(([, scope], i) => ({ scope, settings: { foreground: colourOf(i + 1) } })),
};

async function loadShiki() {
  const { createHighlighter } = await import('shiki');
  return createHighlighter({ themes: [THEME], langs: ['kotlin', 'typescript'] });
}

export interface Line {
  html: string;
  isComment: boolean;
}

/** Highlighting is most of a build's work, so its results are kept in `cache`. */
export class Highlighter {
  private shiki: ReturnType<typeof loadShiki> | undefined;
  private readonly salt = readFileSync(__filename, 'utf8');

  constructor(private readonly cache: string) {
    mkdirSync(cache, { recursive: true });
  }

  /** Each line of the file, without its indentation. */
  async lines({ language, lines }: SourceFile): Promise<Line[]> {
    const text = lines.join('\n');
    const path = join(this.cache, createHash('sha256').update(this.salt).update(language).update(text).digest('hex'));
    if (existsSync(path)) return JSON.parse(readFileSync(path, 'utf8'));

    const shiki = await (this.shiki ??= loadShiki());
    const options = { lang: language, theme: THEME, tokenizeTimeLimit: 0 };
    const tokens = shiki.codeToTokensBase(language === 'kotlin' ? disguise(text) : text, options);
    const result = tokens.map((line) => toLine(text, line));
    writeFileSync(`${path}.${process.pid}`, JSON.stringify(result));
    renameSync(`${path}.${process.pid}`, path);
    return result;
  }
}

/** Swaps what Shiki's Kotlin grammar misreads for something of the same length that it reads well. */
function disguise(kotlin: string): string {
  return kotlin
    .replace(/(@\w+):/g, '$1_')
    .replace(/\b(actual|expect)(?= [a-z])/g, 'public')
    .replace(/\b(data|value)\b(?! (class|object))/g, (it) => 'x'.repeat(it.length));
}

function toLine(source: string, tokens: { content: string; offset: number; color?: string }[]): Line {
  let html = '';
  let isComment = true;
  for (const { offset, color, content: disguised } of tokens) {
    const content = source.slice(offset, offset + disguised.length);
    const name = content.trim() === '' ? '' : CLASS_BY_COLOUR.get(color ?? '');
    const text = escape(html === '' ? content.trimStart() : content).replaceAll(').', ')<wbr>.');
    html += name ? `<i class="${name}">${text}</i>` : text;
    if (name !== 'c' && content.trim() !== '') isComment = false;
  }
  return { html, isComment: isComment && html !== '' };
}
