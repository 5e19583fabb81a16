interface Link<V> {
  readonly value: V;
  older: Link<V> | null;
  newer: Link<V> | null;
}

/**
 * A map that iterates from the least to the most recently used value.
 *
 * A `Map` could keep that order by deleting a key and setting it again, but each deletion stays in
 * its bucket until the table is rebuilt, which makes a hot key of a large map very slow.
 */
export class LruMap<V> {
  private readonly links = new Map<string, Link<V>>();
  private oldest: Link<V> | null = null;
  private newest: Link<V> | null = null;

  get size(): number {
    return this.links.size;
  }

  /** Counts as a use. */
  get(key: string): V | undefined {
    const link = this.links.get(key);
    if (link !== undefined && link !== this.newest) {
      this.unlink(link);
      this.append(link);
    }
    return link?.value;
  }

  peek(key: string): V | undefined {
    return this.links.get(key)?.value;
  }

  set(key: string, value: V): void {
    this.delete(key);
    const link: Link<V> = { value, older: null, newer: null };
    this.links.set(key, link);
    this.append(link);
  }

  delete(key: string): void {
    const link = this.links.get(key);
    if (link === undefined) return;
    this.links.delete(key);
    this.unlink(link);
  }

  clear(): void {
    this.links.clear();
    this.oldest = this.newest = null;
  }

  find(predicate: (value: V) => boolean): V | undefined {
    let link = this.oldest;
    while (link !== null && !predicate(link.value)) link = link.newer;
    return link?.value;
  }

  /** A copy, which stays as it is while the map changes. */
  values(): V[] {
    const values: V[] = [];
    for (let link = this.oldest; link !== null; link = link.newer) values.push(link.value);
    return values;
  }

  private unlink({ older, newer }: Link<V>): void {
    if (older === null) this.oldest = newer;
    else older.newer = newer;
    if (newer === null) this.newest = older;
    else newer.older = older;
  }

  private append(link: Link<V>): void {
    link.older = this.newest;
    link.newer = null;
    if (this.newest === null) this.oldest = link;
    else this.newest.newer = link;
    this.newest = link;
  }
}
