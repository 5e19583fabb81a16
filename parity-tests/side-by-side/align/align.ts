import { type Member, type Piece, qualifiedName, type SourceFile } from '../outline/Outline';
import { type Exceptions, Matcher } from './match';
import { longestOrderedRun } from './order';
import { packageOf, pairFiles, type Unit } from './units';

export type Status = 'matched' | 'out-of-order' | 'only-upstream' | 'left-out' | 'only-port';

/** The verdict on one member, which covers all its overloads and halves. */
export interface Entry {
  /** Qualified by its enclosing types; upstream's name if upstream has it. */
  name: string;
  /** Its name in the port, where that is another. */
  portName?: string;
  status: Status;
  reason?: string;
  isPublic: boolean;
}

/** What is shown side by side. The first entry names the row. */
export interface Row {
  upstream: Piece[];
  port: Piece[];
  entries: Entry[];
  /** The row that shows the port's side, if that serves another member too. */
  seeAlso?: Row;
}

export interface Page extends Unit {
  rows: Row[];
  /** Rows of other pages that show pieces of this page's files. */
  lent: Row[];
}

/** Lays every piece of every file out in rows, in upstream's order. */
export function align(upstream: SourceFile[], port: SourceFile[], exceptions: Exceptions): Page[] {
  return new Aligner(pairFiles(upstream, port), exceptions).run();
}

class Aligner {
  private readonly matcher: Matcher;
  private readonly pieceOf = new Map<Member, Piece>();
  private readonly rowOf = new Map<Piece, Row>();
  private readonly matchedInPort: Set<Member>;

  constructor(
    private readonly units: Unit[],
    private readonly exceptions: Exceptions,
  ) {
    this.matcher = new Matcher(units, exceptions);
    this.matchedInPort = new Set(this.matcher.counterpart.values());
    for (const piece of units.flatMap(piecesOf)) for (const member of piece.members) this.pieceOf.set(member, piece);
  }

  run(): Page[] {
    const pages = this.units.map((unit): Page => ({ ...unit, rows: this.upstreamRows(unit), lent: [] }));
    this.placeCounterparts(pages);
    this.placeParts('upstream');
    for (const page of pages) this.placePortOnly(page);
    this.placeParts('port');
    for (const page of pages) {
      const rows = new Set(piecesOf(page).map((it) => this.rowOf.get(it)!));
      page.lent = [...rows].filter((it) => !page.rows.includes(it));
      for (const row of page.rows) row.port.sort((a, b) => a.file.path.localeCompare(b.file.path) || a.first - b.first);
    }
    return pages;
  }

  /** One row for each member, with its overloads and its other half. */
  private upstreamRows(unit: Unit): Row[] {
    const pieces = unit.upstream.flatMap((it) => it.pieces).filter((it) => !this.isPart(it));
    const groups = new Map<Member | string, Piece[]>();
    for (const piece of pieces) {
      const identity = this.identityOf(piece.members[0]);
      groups.set(identity, [...(groups.get(identity) ?? []), piece]);
    }

    const positionsOf = (group: Piece[]) =>
      group.filter((it) => it.file === group[0].file).map((it) => pieces.indexOf(it));
    const inOrder = new Map<Piece[], number>();
    const lanes = this.lanesOf(unit, [...groups.values()]);
    for (const lane of lanes) for (const entry of longestOrderedRun(lane, positionsOf)) inOrder.set(...entry);
    const outOfOrder = new Set(lanes.flat().filter((it) => !inOrder.has(it)));

    const position = (group: Piece[]) => inOrder.get(group) ?? pieces.indexOf(group[0]);
    const seen = new Set(groups.keys());
    return [...groups.values()]
      .sort((a, b) => position(a) - position(b))
      .map((group) => {
        const members = group.map((it) => it.members[0]);
        const row: Row = { upstream: group, port: [], entries: [this.entryOf(members)] };
        if (outOfOrder.has(group)) {
          row.entries[0].status = 'out-of-order';
          row.entries[0].reason = this.exceptions.reordered.get(this.matcher.keyOf(members[0]));
        }
        for (const member of group.flatMap((it) => it.members.slice(1))) {
          const identity = this.identityOf(member);
          // A primary constructor is part of its class's heading.
          if (seen.has(identity) || member.kind === 'constructor') continue;
          seen.add(identity);
          row.entries.push(this.entryOf([member]));
        }
        for (const piece of group) this.rowOf.set(piece, row);
        return row;
      });
  }

  private identityOf(member: Member): Member | string {
    const counterpart = this.matcher.counterpart.get(member);
    if (member.name === 'init') return member;
    const isOwnRow = counterpart === undefined || this.matcher.renamed.has(member);
    return isOwnRow ? `${member.kind} ${qualifiedName(member)} ${member.isDeprecated}` : counterpart;
  }

  /**
   * The groups whose order can be compared, in the port's order. TypeScript decides where a namespace goes, and
   * fields and constructors go first, so each is compared only with its like.
   */
  private lanesOf(unit: Unit, groups: Piece[][]): Piece[][][] {
    const lanes = new Map<string, { group: Piece[]; line: number }[]>();
    for (const group of groups) {
      const [member] = group[0].members;
      const match = this.matcher.counterpart.get(member);
      if (match === undefined || member.kind === 'constructor' || this.matcher.renamed.has(member)) continue;
      const piece = this.pieceOf.get(match)!;
      if (group[0].file !== unit.upstream[0] || piece.file !== unit.port || piece.members[0] !== match) continue;
      const sort = match.kind === 'type' ? 'type' : match.isField ? 'field' : 'code';
      const key = [member.scope, match.scope, sort].join(' ');
      lanes.set(key, [...(lanes.get(key) ?? []), { group, line: match.first }]);
    }
    return [...lanes.values()].map((lane) => lane.sort((a, b) => a.line - b.line).map((it) => it.group));
  }

  private entryOf(members: Member[]): Entry {
    const [member] = members;
    const entry = { name: qualifiedName(member), isPublic: members.some((it) => it.isPublic) };
    entry.isPublic &&= isApi(packageOf(this.pieceOf.get(member)!.file));
    const match = this.matcher.counterpart.get(member);
    if (match !== undefined) {
      const portName = qualifiedName(match) === entry.name ? undefined : qualifiedName(match);
      return { ...entry, status: 'matched', portName, reason: this.matcher.reasons.get(member) };
    }
    const reason = this.reasonToOmit(member);
    return { ...entry, status: reason === undefined ? 'only-upstream' : 'left-out', reason };
  }

  private reasonToOmit(member: Member): string | undefined {
    if (member.isDeprecated) return 'Deprecated.';
    if (member.name === 'hashCode') return 'JavaScript has no use for hashCode.';
    const key = this.matcher.keyOf(member);
    const { omitted } = this.exceptions;
    const parent = member.parent !== null && !this.matcher.counterpart.has(member.parent) ? member.parent : null;
    return omitted.get(key) ?? omitted.get(key.split('#')[0]) ?? (parent ? this.reasonToOmit(parent) : undefined);
  }

  /** A piece of the port is shown once, in the row with the best claim to it. Other rows link to that one. */
  private placeCounterparts(pages: Page[]): void {
    const claims = pages
      .flatMap((page) => page.rows)
      .flatMap((row) => row.upstream.flatMap((piece) => piece.members.map((member) => ({ row, member }))))
      .flatMap(({ row, member }) => {
        const match = this.matcher.counterpart.get(member);
        if (match === undefined) return [];
        const piece = this.pieceOf.get(match)!;
        const isPrimaryConstructor = member.kind === 'constructor' && row.upstream[0].members[0].kind === 'type';
        // From the weakest claim to the strongest.
        const strength = [
          piece.members[0] !== match,
          member.name === 'init',
          isPrimaryConstructor || this.matcher.renamed.has(member),
          true,
        ].indexOf(true);
        return [{ row, piece, strength }];
      })
      .sort((a, b) => b.strength - a.strength);
    for (const { row, piece } of claims) {
      if (!this.rowOf.has(piece)) this.place(piece, row, 'port');
      else if (row.port.length === 0) row.seeAlso ??= this.rowOf.get(piece);
    }
  }

  private placeParts(side: 'upstream' | 'port'): void {
    for (const [part, whole] of this.matcher.partOf) {
      const piece = this.pieceOf.get(part)!;
      if ((piece.file.language === 'kotlin') !== (side === 'upstream') || this.rowOf.has(piece)) continue;
      this.place(piece, this.rowOf.get(this.pieceOf.get(whole)!)!, side);
    }
  }

  /** Each follows the row that shows the piece above it. */
  private placePortOnly(page: Page): void {
    let index = 0;
    const pieces = page.port?.pieces ?? [];
    for (const [i, piece] of pieces.entries()) {
      let row = this.rowOf.get(piece);
      // The heading of a type that upstream lacks stays with its first member.
      if (row === undefined && !this.isPart(piece) && pieces[i + 1]?.members[0].parent === piece.members[0]) {
        row = this.rowOf.get(pieces[i + 1]);
        if (row !== undefined) this.place(piece, row, 'port');
      }
      if (row === undefined) {
        if (this.isPart(piece)) continue;
        row = { upstream: [], port: [], entries: [] };
        this.place(piece, row, 'port');
        page.rows.splice(index++, 0, row);
      } else if (page.rows.includes(row) && row.entries[0].status !== 'out-of-order') {
        index = page.rows.indexOf(row) + 1;
      }
      for (const member of piece.members) {
        if (this.matchedInPort.has(member) || this.matcher.partOf.has(member)) continue;
        if (member.kind === 'constructor' && row.upstream.length > 0) continue;
        const isPublic = member.isPublic && isApi(page.group);
        row.entries.push({ name: qualifiedName(member), status: 'only-port', isPublic });
      }
    }
  }

  private isPart(piece: Piece): boolean {
    return this.matcher.partOf.has(piece.members[0]);
  }

  private place(piece: Piece, row: Row, side: 'upstream' | 'port'): void {
    row[side].push(piece);
    this.rowOf.set(piece, row);
  }
}

/** okcurl is a program, so nothing in it is public. */
function isApi(packageName: string): boolean {
  return !/\.(internal|curl)\b/.test(packageName);
}

function piecesOf({ upstream, port }: Unit): Piece[] {
  return [...upstream.flatMap((it) => it.pieces), ...(port?.pieces ?? [])];
}
