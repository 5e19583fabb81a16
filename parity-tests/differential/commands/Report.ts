import { quote } from '../compare';
import { table } from '../table';

export type Outcome = 'agree' | 'documented' | 'failed';

/** Prints each mismatch as it is found, and a table at the end. */
export class Report {
  private readonly rows = new Map<string, Record<Outcome, number>>();

  count(row: string, outcome: Outcome, count = 1): void {
    if (!this.rows.has(row)) this.rows.set(row, { agree: 0, documented: 0, failed: 0 });
    this.rows.get(row)![outcome] += count;
  }

  /** `title` is also the filter that repeats the check. */
  mismatch(title: string, details: string, flags = ''): void {
    console.log(`\nMISMATCH ${title}\n${details}\nTo repeat: npm run parity:live -- ${flags}${quote(title)}`);
  }

  /** Counts the outcome of `check`, which returns a mismatch or null. */
  async check(
    row: string,
    title: string,
    check: () => Promise<string | null>,
    success: Outcome = 'agree',
  ): Promise<void> {
    const problem = await check().catch((e: Error) => e.message);
    if (problem !== null) this.mismatch(title, problem);
    this.count(row, problem === null ? success : 'failed');
  }

  /** Returns whether something ran, and nothing failed. */
  finish(): boolean {
    if (this.rows.size === 0) {
      console.error('Nothing matches the filter.');
      return false;
    }
    const rows = [...this.rows].map(([name, it]): [string, ...number[]] => [name, it.agree, it.documented, it.failed]);
    console.log(`\n${table(['', 'agree', 'differ as documented', 'failed'], rows)}`);
    return [...this.rows.values()].every((it) => it.failed === 0);
  }
}
