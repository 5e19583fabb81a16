import { maskKotlin } from './maskKotlin';
import { type Member, qualifiedName, SourceFile } from './Outline';

const MODIFIER = new RegExp(
  '(?:public|protected|internal|private|expect|actual|open|final|abstract|sealed|override|const|lateinit|vararg|' +
    'enum|annotation|data|value|inner|companion|inline|operator|infix|suspend|tailrec|external|' +
    'fun(?=\\s+interface))\\s',
  'y',
);
// An `object` or a `fun` with no name is an expression.
const KEYWORD =
  /(?:class|interface|typealias|val|var)(?=\s)|(?:object|fun)(?=\s+[\w<"])|constructor(?=\s*\()|init(?=\s*\{)/y;

/** What stands before a declaration's name. */
interface Head {
  start: number;
  end: number;
  keyword: string;
  modifiers: string[];
  annotations: string;
}

/** Finds the declarations of a Kotlin file. It expects them to begin on lines of their own, as formatted code has them. */
export function outlineKotlin(path: string, text: string): SourceFile {
  text = text.replaceAll('\r\n', '\n');
  return new SourceFile('kotlin', path, text, new Outliner(text).run());
}

class Outliner {
  private readonly code: string;
  private readonly lineOf: number[] = [];
  private readonly members: Member[] = [];

  constructor(private readonly text: string) {
    this.code = maskKotlin(text);
    for (let at = 0, line = 0; at <= text.length; at++) {
      this.lineOf.push(line);
      if (text[at] === '\n') line++;
    }
  }

  run() {
    const last = [...this.code.matchAll(/^(?:package|import) .*/gm)].at(-1);
    const start = last === undefined ? 0 : last.index + last[0].length;
    this.readBody(start, this.code.length, null, false);
    return { members: this.members, preamble: last === undefined ? 0 : this.lineOf[start] + 1 };
  }

  private readBody(from: number, to: number, parent: Member | null, isStatic: boolean): void {
    const heads: Head[] = [];
    for (let at = from; at < to;) {
      const head = this.readHead(at, to);
      if (head !== null && !this.isPrimaryConstructor(head, heads.at(-1))) heads.push(head);
      at = this.find(/[\n;]/, head?.end ?? at, to) + 1;
    }
    heads.forEach((head, i) => this.declare(head, this.trimEnd(heads[i + 1]?.start ?? to), parent, isStatic));
  }

  private readHead(from: number, to: number): Head | null {
    const start = this.skipSpace(from);
    const afterAnnotations = this.skipAnnotations(start);
    const modifiers: string[] = [];
    let at = afterAnnotations;
    for (let word; (word = this.match(MODIFIER, at)) !== null; at = this.skipAnnotations(at + word.length)) {
      modifiers.push(word.trim());
    }
    const keyword = this.match(modifiers.includes('companion') ? /object/y : KEYWORD, at);
    if (keyword === null || at >= to) return null;
    return { start, end: at + keyword.length, keyword, modifiers, annotations: this.text.slice(start, at) };
  }

  /** Such a constructor may stand on the line below its class's name. */
  private isPrimaryConstructor(head: Head, previous: Head | undefined): boolean {
    if (head.keyword !== 'constructor' || previous?.keyword !== 'class') return false;
    return !/[({]/.test(this.code.slice(previous.end, head.start));
  }

  private declare(head: Head, end: number, parent: Member | null, isStatic: boolean): void {
    const { keyword, modifiers } = head;
    if (keyword === 'constructor' || keyword === 'init') {
      const member = this.add('constructor', keyword, head, end, parent, false);
      member.isPublic &&= keyword !== 'init';
    } else if (keyword === 'fun' || keyword === 'val' || keyword === 'var') {
      const { name, receiver } = this.readName(head.end, end);
      const member = this.add(keyword === 'fun' ? 'function' : 'property', name, head, end, parent, isStatic);
      member.receiver = receiver;
    } else if (modifiers.includes('companion')) {
      const open = this.find(/\{/, head.end, end);
      const firstMember = this.members.length;
      this.readBody(open + 1, end - 1, parent, true);
      if (!isVisible(head)) for (const member of this.members.slice(firstMember)) member.isPublic = false;
    } else {
      this.declareType(head, end, parent);
    }
  }

  private declareType(head: Head, end: number, parent: Member | null): void {
    const open = this.find(/\{/, head.end, end);
    const name = this.match(/\w+/y, this.skipSpace(head.end)) ?? '?';
    const type = this.add('type', name, head, Math.min(open + 1, end), parent, false);

    const parameters = head.keyword === 'class' ? this.findParameters(head.end, open) : null;
    if (parameters !== null) {
      const close = this.closer(parameters);
      const visible = !/\b(private|internal)\b/.test(this.code.slice(head.end, parameters));
      this.members.push({
        ...type,
        kind: 'constructor',
        name: 'constructor',
        parent: type,
        isPublic: type.isPublic && visible,
      });
      for (const [from, to] of this.split(parameters + 1, close)) {
        const property = this.readHead(from, to);
        if (property !== null) this.declare(property, to, type, false);
      }
    }

    if (open === end) return;
    let body = open + 1;
    if (head.modifiers.includes('enum')) {
      const semicolon = this.find(/;/, body, end - 1);
      for (const [from, to] of this.split(body, semicolon)) {
        const at = this.skipAnnotations(from);
        const entry = { start: from, end: at, keyword: '', modifiers: [], annotations: this.text.slice(from, at) };
        this.add('property', this.match(/\w+/y, at) ?? '?', entry, to, type, true);
      }
      body = semicolon + 1;
    }
    this.readBody(body, end - 1, type, false);
  }

  /** The parenthesis of a primary constructor, as opposed to that of an annotation or a superclass. */
  private findParameters(from: number, to: number): number | null {
    for (let at = from, angles = 0; at < to; at = this.skipAnnotations(at + 1)) {
      const char = this.code[at];
      if (char === '<') angles++;
      else if (char === '>') angles--;
      else if (angles === 0 && char === ':') break;
      else if (angles === 0 && char === '(') return at;
    }
    return null;
  }

  private readName(from: number, to: number): { name: string; receiver?: string } {
    let signature = '';
    for (let at = from, angles = 0; at < to; at++) {
      const char = this.code[at];
      if (char === '<') angles++;
      else if (char === '>' && this.code[at - 1] !== '-') angles--;
      else if (angles === 0 && /[(:=\n]/.test(char)) break;
      else if (angles === 0) signature += this.text[at];
    }
    const parts = signature.trim().split(/\s/)[0].replace(/[`?]/g, '').split('.');
    return { name: parts.pop()!, receiver: parts.join('.') || undefined };
  }

  private add(kind: Member['kind'], name: string, head: Head, end: number, parent: Member | null, isStatic: boolean) {
    const member: Member = {
      kind,
      name,
      parent,
      scope: qualifiedName(parent) + (isStatic ? '.Companion' : ''),
      first: this.lineOf[head.start],
      last: this.lineOf[end - 1],
      isStatic,
      isPublic: isVisible(head) && (parent?.isPublic ?? true),
      javaName: /@(?:get:)?JvmName\("(\w+)"\)/.exec(head.annotations)?.[1],
      isDeprecated: /@Deprecated\b/.test(head.annotations) || parent?.isDeprecated === true,
      isExpect: head.modifiers.includes('expect') || parent?.isExpect === true,
    };
    this.members.push(member);
    return member;
  }

  /** The items of a comma-separated list. A comma between type arguments splits too, into a part that declares nothing. */
  private *split(from: number, to: number): Iterable<[number, number]> {
    for (let at = this.skipSpace(from); at < to;) {
      const comma = this.find(/,/, at, to);
      yield [at, this.trimEnd(comma)];
      at = this.skipSpace(comma + 1);
    }
  }

  /** The first such character outside brackets, or `to`. */
  private find(char: RegExp, from: number, to: number): number {
    for (let at = from; at < to; at++) {
      if (char.test(this.code[at])) return at;
      if ('([{'.includes(this.code[at])) at = this.closer(at);
    }
    return to;
  }

  private closer(open: number): number {
    for (let at = open, depth = 0; at < this.code.length; at++) {
      if ('([{'.includes(this.code[at])) depth++;
      else if (')]}'.includes(this.code[at]) && --depth === 0) return at;
    }
    return this.code.length;
  }

  private skipAnnotations(from: number): number {
    let at = this.skipSpace(from);
    for (let name; (name = this.match(/@[\w:.]+/y, at)) !== null; at = this.skipSpace(at)) {
      at += name.length;
      if (this.code[at] === '(' || this.code[at] === '[') at = this.closer(at) + 1;
    }
    return at;
  }

  private skipSpace(at: number): number {
    return at + (this.match(/\s+/y, at)?.length ?? 0);
  }

  private trimEnd(end: number): number {
    while (end > 0 && /\s/.test(this.code[end - 1])) end--;
    return end;
  }

  private match(sticky: RegExp, at: number): string | null {
    sticky.lastIndex = at;
    return sticky.exec(this.code)?.[0] ?? null;
  }
}

function isVisible({ modifiers, annotations }: Head): boolean {
  return !modifiers.includes('private') && !modifiers.includes('internal') && !/@OkHttpInternalApi/.test(annotations);
}
