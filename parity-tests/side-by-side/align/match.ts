import { type Member, qualifiedName, type SourceFile } from '../outline/Outline';
import { namesInPort } from './names';
import type { Unit } from './units';

/** What the porting rules do not explain. Keys are qualified by file: `okhttp3.Cookie#Cookie.parse`. */
export interface Exceptions {
  /** Upstream members, and the member of the port that has another name. */
  renamed: ReadonlyMap<string, { port: string; reason: string }>;
  /** Upstream files and members that have no counterpart, and why. */
  omitted: ReadonlyMap<string, string>;
  /** Upstream members whose counterpart cannot stand in upstream's order, and why. */
  reordered: ReadonlyMap<string, string>;
}

/** Decides which member of the port stands for each of upstream's. */
export class Matcher {
  /** From upstream to the port. Overloads and halves share one counterpart. */
  readonly counterpart = new Map<Member, Member>();
  /** Members that are only a part of another on the same side: a `commonX` body, a backing field. */
  readonly partOf = new Map<Member, Member>();
  /** Members whose counterpart was given by an exception. */
  readonly renamed = new Set<Member>();
  /** Why a counterpart, or a part of it, has another name. */
  readonly reasons = new Map<Member, string>();
  private readonly fileOf = new Map<Member, SourceFile>();
  private readonly unitOf = new Map<Member, Unit>();
  private readonly upstream: Member[] = [];
  private readonly portByName = new Map<string, Member[]>();
  private readonly taken = new Set<Member>();

  constructor(units: Unit[], exceptions: Exceptions) {
    for (const unit of units) {
      for (const file of unit.port === null ? unit.upstream : [...unit.upstream, unit.port]) {
        for (const member of file.members) {
          this.fileOf.set(member, file);
          this.unitOf.set(member, unit);
          if (file.language === 'kotlin') this.upstream.push(member);
          else this.portByName.set(member.name, [...(this.portByName.get(member.name) ?? []), member]);
        }
      }
    }

    // From the surest rule to the loosest. Each sees only the members that those before it left over.
    const current = this.upstream.filter((it) => !it.isDeprecated);
    const inPlace = (u: Member, p: Member) => this.inSameFile(u, p) && this.haveSameOwner(u, p);
    this.pass(current, (u, p) => this.hasOwnFile(u, p));
    this.pass(current, (u, p) => inPlace(u, p) && u.kind === p.kind && u.isStatic === p.isStatic);
    this.pass(current, (u, p) => inPlace(u, p) && u.kind === p.kind);
    this.matchRenamed(current, exceptions);
    this.pass(current, inPlace);
    this.pass(current, (u, p) => this.inSameFile(u, p) && this.mayChangeOwner(u, p));
    this.pass(current, (u, p) => this.mayChangeFile(u, p));
    this.matchTwins(current);
    this.pass(current, (u, p) => p.parent === this.counterpartOfOwner(u));
    this.pass(current, (u, p) => this.inSameFile(u, p) && this.mayJoinHelper(u, p));
    this.pass(this.upstream, inPlace);
    this.matchTwins(current);
    this.attachInitBlocks();
    this.attachCommonBodies();
    this.attachPortParts();
  }

  keyOf(member: Member): string {
    return `${this.unitOf.get(member)!.id}#${qualifiedName(member)}`;
  }

  private pass(members: Member[], fits: (upstream: Member, port: Member) => boolean): void {
    const found: Member[] = [];
    for (const member of members) {
      if (this.counterpart.has(member)) continue;
      const match = this.namesakes(member).find((it) => !this.taken.has(it) && fits(member, it));
      if (match === undefined) continue;
      this.counterpart.set(member, match);
      found.push(match);
    }
    for (const match of found) this.taken.add(match);
  }

  private namesakes(member: Member): Member[] {
    return namesInPort(member).flatMap((it) => this.portByName.get(it) ?? []);
  }

  private inSameFile(u: Member, p: Member): boolean {
    return this.unitOf.get(u) === this.unitOf.get(p);
  }

  private haveSameOwner(u: Member, p: Member): boolean {
    return qualifiedName(u.parent) === qualifiedName(p.parent);
  }

  private counterpartOfOwner({ parent }: Member): Member | undefined {
    return parent === null ? undefined : this.counterpart.get(parent);
  }

  /** A top-level function may become a static, a private member may leave its class, and a class may be renested. */
  private mayChangeOwner(u: Member, p: Member): boolean {
    if (u.kind === 'constructor' || p.kind === 'constructor') return u.parent?.name === p.parent?.name;
    if (u.kind === 'type') return p.kind === 'type';
    if (u.parent === null || u.parent.name === p.parent?.name) return true;
    return p.parent === null || (p.isStatic && u.isStatic);
  }

  /** A nested class may get a file to itself, and leave only an alias behind. */
  private hasOwnFile(u: Member, p: Member): boolean {
    const { name, upstream } = this.unitOf.get(p)!;
    return (
      u.kind === 'type' && u.parent !== null && name === u.name && upstream.length === 0 && this.isExportNear(u, p)
    );
  }

  /** A top-level declaration may live in another file of its library, or in the class that Java sees. */
  private mayChangeFile(u: Member, p: Member): boolean {
    return this.isJavaName(u, p) || (u.parent === null && this.isExportNear(u, p));
  }

  private isExportNear(u: Member, p: Member): boolean {
    const library = (it: Member) => this.unitOf.get(it)!.group.split('.')[0];
    return p.parent === null && p.isPublic && u.kind === p.kind && library(u) === library(p);
  }

  private isJavaName(u: Member, p: Member): boolean {
    if (u.parent !== null || p.parent === null) return false;
    return this.fileOf.get(u)!.text.includes(`@file:JvmName("${qualifiedName(p.parent)}")`);
  }

  /** State may gather in an options object, and code in a base class, that upstream does not have. */
  private mayJoinHelper(u: Member, p: Member): boolean {
    return u.kind === p.kind && u.kind !== 'constructor' && p.parent !== null && !this.taken.has(p.parent);
  }

  /** An `expect` declaration lacks the annotation that gives its `actual` twin a Java name. */
  private matchTwins(members: Member[]): void {
    const key = (it: Member) => `${it.kind} ${this.keyOf(it)}`;
    const matched = new Map(members.filter((it) => this.counterpart.has(it)).map((it) => [key(it), it]));
    for (const member of members) {
      const twin = matched.get(key(member));
      if (twin !== undefined && !this.counterpart.has(member))
        this.counterpart.set(member, this.counterpart.get(twin)!);
    }
  }

  private matchRenamed(members: Member[], { renamed }: Exceptions): void {
    for (const member of members) {
      const entry = renamed.get(this.keyOf(member));
      if (entry === undefined) continue;
      const key = entry.port.includes('#') ? entry.port : `${this.unitOf.get(member)!.id}#${entry.port}`;
      const match = this.portByName.get(/[^.#]+$/.exec(key)![0])?.find((it) => this.keyOf(it) === key);
      if (match === undefined) continue;
      // One overload of several may have been renamed, and then both names belong in the row.
      const namesake = this.counterpart.get(member);
      if (namesake === undefined) {
        this.counterpart.set(member, match);
        this.renamed.add(member);
      } else if (!this.taken.has(match) && namesake.kind === match.kind && member.kind === 'function') {
        this.partOf.set(match, namesake);
      } else {
        continue;
      }
      this.reasons.set(member, entry.reason);
      this.taken.add(match);
    }
  }

  /** An `init` block is part of the constructor. */
  private attachInitBlocks(): void {
    for (const member of this.upstream) {
      if (member.name !== 'init' || this.counterpart.has(member)) continue;
      const owner = this.counterpartOfOwner(member);
      const match = this.portByName.get('constructor')?.find((it) => it.parent === owner);
      if (match === undefined || member.scope.endsWith('.Companion')) continue;
      this.counterpart.set(member, match);
      this.taken.add(match);
    }
  }

  /** A `commonX` function that the port has no copy of belongs to the member that calls it. */
  private attachCommonBodies(): void {
    const textOf = (it: Member) =>
      this.fileOf
        .get(it)!
        .lines.slice(it.first, it.last + 1)
        .join('\n');
    const isCommon = (it: Member) => it.parent === null && /^common[A-Z]/.test(it.name);
    const delegates = this.upstream.filter(
      (it) => it.kind !== 'type' && !isCommon(it) && textOf(it).includes('common'),
    );
    for (const body of this.upstream) {
      if (!isCommon(body) || this.counterpart.has(body)) continue;
      const call = new RegExp(`\\b${body.name}\\b`);
      const callers = delegates.filter((it) => call.test(textOf(it)));
      const plainName = body.name.slice('common'.length).toLowerCase();
      const score = (it: Member) =>
        4 * Number(qualifiedName(it.parent) === body.receiver) +
        2 * Number(this.inSameFile(it, body)) +
        Number(it.name.toLowerCase() === plainName) -
        Number(it.isDeprecated);
      const [caller] = callers.sort((a, b) => score(b) - score(a));
      if (caller !== undefined) this.partOf.set(body, caller);
    }
  }

  /** Backing fields, Java's name for a top-level function, and the members of an object literal that upstream writes as one expression. */
  private attachPortParts(): void {
    for (const [member, match] of this.counterpart) {
      const parts = this.namesakes(member).filter(
        (it) => (it.parent === match.parent && this.inSameFile(it, match)) || this.isJavaName(member, it),
      );
      if (member.kind !== 'type') parts.push(...this.fileOf.get(match)!.members.filter((it) => it.parent === match));
      for (const part of parts) if (!this.taken.has(part) && !this.partOf.has(part)) this.partOf.set(part, match);
    }
  }
}
