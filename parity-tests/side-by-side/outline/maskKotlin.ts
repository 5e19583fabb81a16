/**
 * Blanks out comments, and fills literals with quotes, so that the brackets and words that remain are code.
 * Offsets and line breaks stay where they were.
 */
export function maskKotlin(text: string): string {
  let result = '';
  for (let at = 0; at < text.length;) {
    const end = endOfOpaque(text, at);
    if (end === at) {
      result += text[at++];
    } else {
      result += text.slice(at, end).replace(/[^\n]/g, text[at] === '/' ? ' ' : '"');
      at = end;
    }
  }
  return result;
}

/** The end of the comment or literal that starts at `at`, or `at` itself if none does. */
function endOfOpaque(text: string, at: number): number {
  if (text.startsWith('//', at)) return (text.indexOf('\n', at) + 1 || text.length + 1) - 1;
  if (text.startsWith('/*', at)) return endOfComment(text, at);
  if (text[at] === '`') return text.indexOf('`', at + 1) + 1 || text.length;
  if (text[at] === '"') return endOfString(text, at);
  if (text[at] === "'") return text.indexOf("'", at + (text[at + 1] === '\\' ? 3 : 2)) + 1 || text.length;
  return at;
}

// Kotlin's block comments nest.
function endOfComment(text: string, at: number): number {
  for (let depth = 0; at < text.length; at++) {
    if (text.startsWith('/*', at)) depth++;
    else if (text.startsWith('*/', at)) depth--;
    else continue;
    at++;
    if (depth === 0) return at + 1;
  }
  return text.length;
}

function endOfString(text: string, start: number): number {
  const quote = text.startsWith('"""', start) ? '"""' : '"';
  for (let at = start + quote.length; at < text.length;) {
    if (text.startsWith('${', at)) at = endOfTemplate(text, at + 1);
    else if (quote === '"' && text[at] === '\\') at += 2;
    // A raw string may end with more quotes than the three that close it.
    else if (text.startsWith(quote, at) && (quote === '"' || text[at + 3] !== '"')) return at + quote.length;
    else at++;
  }
  return text.length;
}

function endOfTemplate(text: string, at: number): number {
  for (let depth = 0; at < text.length; at = Math.max(at + 1, endOfOpaque(text, at))) {
    if (text[at] === '{') depth++;
    else if (text[at] === '}' && --depth === 0) return at + 1;
  }
  return text.length;
}
