/** What can be on one roster at a time. */
export interface Listed<T extends Listed<T>> {
  /** The roster's bookkeeping. Null while it is on none. */
  listing: Listing<T> | null;
}

export interface Listing<T extends Listed<T>> {
  readonly roster: Roster<T>;
  before: T | null;
  after: T | null;
}

/**
 * A set of short-lived members, in order of arrival. A `Set` would keep them from dying young: each
 * table that it outgrows points to the next, so one old table holds every later member until a full collection.
 */
export class Roster<T extends Listed<T>> implements Iterable<T> {
  size = 0;
  private first: T | null = null;
  private last: T | null = null;

  /** `member` must be on no roster. */
  add(member: T): void {
    member.listing = { roster: this, before: null, after: null };
    this.link(this.last, member);
    this.last = member;
    this.size++;
  }

  has(member: T): boolean {
    return member.listing?.roster === this;
  }

  /** Returns false if `member` was not here. */
  delete(member: T): boolean {
    const { listing } = member;
    if (listing?.roster !== this) return false;
    this.link(listing.before, listing.after);
    member.listing = listing.before = listing.after = null;
    this.size--;
    return true;
  }

  /** Goes through a copy, so members may come and go meanwhile. */
  [Symbol.iterator](): Iterator<T> {
    const members: T[] = [];
    for (let member = this.first; member !== null; member = member.listing!.after) members.push(member);
    return members.values();
  }

  private link(before: T | null, after: T | null): void {
    if (before === null) this.first = after;
    else before.listing!.after = after;
    if (after === null) this.last = before;
    else after.listing!.before = before;
  }
}
