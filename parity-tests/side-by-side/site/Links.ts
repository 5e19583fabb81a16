import type { Page, Row } from '../align/align';

/** The address of every row. Its anchor is its member's name, so a link outlives a rebuild. */
export class Links {
  private readonly places = new Map<Row, { page: Page; anchor: string }>();

  constructor(pages: Page[]) {
    for (const page of pages) {
      // The frame's own ids are taken, and of several members of one name, the public one gets it.
      const used = new Set(['menu', 'search', 'results', 'tree']);
      const rank = ({ entries: [first] }: Row) => (first.status === 'left-out' ? 2 : Number(!first.isPublic));
      for (const row of page.rows.toSorted((a, b) => rank(a) - rank(b))) {
        const name = row.entries[0].name.replace(/[^\w.-]/g, '') || 'member';
        let anchor = name;
        for (let n = 2; used.has(anchor); n++) anchor = `${name}-${n}`;
        used.add(anchor);
        this.places.set(row, { page, anchor });
      }
    }
  }

  anchor(row: Row): string {
    return this.places.get(row)!.anchor;
  }

  href(row: Row): string {
    return `${this.places.get(row)!.page.id}.html#${this.anchor(row)}`;
  }
}
