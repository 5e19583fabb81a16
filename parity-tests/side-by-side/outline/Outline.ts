/** A declaration, described alike in both languages. Lines count from 0. */
export interface Member {
  kind: 'type' | 'constructor' | 'function' | 'property';
  name: string;
  /** The enclosing type. A companion's members belong to its class. */
  parent: Member | null;
  /** Where it is declared. A class and the namespace of the same name are different scopes. */
  scope: string;
  /** From its first annotation or modifier to its end; for a type, to the brace that opens its body. */
  first: number;
  last: number;
  isStatic: boolean;
  /** Visible to users, as its enclosing types are. */
  isPublic: boolean;
  /** A property with storage, as opposed to an accessor. */
  isField?: boolean;
  /** The rest is Kotlin's alone. */
  javaName?: string;
  receiver?: string;
  isDeprecated?: boolean;
  isExpect?: boolean;
}

/** The lines that are shown for a member: its own, its comments, and the braces that close after it. */
export interface Piece {
  file: SourceFile;
  first: number;
  last: number;
  /** The first owns the piece. The others are declared on its lines, as a constructor's properties are. */
  members: Member[];
}

export interface Outline {
  /** In the order of the text. */
  members: Member[];
  /** How many lines the licence and the imports take. */
  preamble: number;
}

export class SourceFile {
  readonly lines: string[];
  readonly members: Member[];
  readonly preamble: number;
  readonly pieces: Piece[] = [];

  constructor(
    readonly language: 'kotlin' | 'typescript',
    readonly path: string,
    readonly text: string,
    outline: Outline,
  ) {
    this.lines = text.trimEnd().split('\n');
    this.members = outline.members;
    this.preamble = this.members.length === 0 ? this.lines.length : Math.min(outline.preamble, this.members[0].first);
    this.cutIntoPieces();
  }

  /** Every line after the preamble that is not blank ends up in exactly one piece. */
  private cutIntoPieces(): void {
    for (const member of this.members) {
      const previous = this.pieces.at(-1);
      if (previous !== undefined && member.first <= previous.last) {
        previous.members.push(member);
        previous.last = Math.max(previous.last, member.last);
        continue;
      }
      let first = previous === undefined ? this.preamble : previous.last + 1;
      for (let line = first; previous !== undefined && line < member.first; line++) {
        if (/^\s*[});]/.test(this.lines[line])) first = (previous.last = line) + 1;
      }
      while (this.lines[first].trim() === '') first++;
      this.pieces.push({ file: this, first, last: member.last, members: [member] });
    }
    if (this.pieces.length > 0) this.pieces.at(-1)!.last = this.lines.length - 1;
  }
}

/** Such as `Builder.url`. */
export function qualifiedName(member: Member | null): string {
  if (member === null) return '';
  return member.parent === null ? member.name : `${qualifiedName(member.parent)}.${member.name}`;
}
