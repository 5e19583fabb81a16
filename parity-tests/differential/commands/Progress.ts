/** Counts work on standard error: in place on a terminal, and every ten seconds in a log. */
export class Progress {
  private done = 0;
  private shownAt = performance.now();

  constructor(
    private readonly label: string,
    private readonly total: number,
  ) {}

  advance(count = 1): void {
    this.done += count;
    const { isTTY } = process.stderr;
    if (this.done >= this.total) return void (isTTY && process.stderr.write('\r\x1b[K'));
    if (performance.now() - this.shownAt < (isTTY ? 100 : 10_000)) return;
    this.shownAt = performance.now();
    process.stderr.write(`${this.label}: ${this.done} of ${this.total}${isTTY ? '\x1b[K\r' : '\n'}`);
  }
}

/** Maps `items`, a few at a time, since much of a scenario is waiting. Shows progress under `label`. */
export async function inParallel<T, R>(label: string | null, items: T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const progress = label === null ? null : new Progress(label, items.length);
  const results: R[] = [];
  const queue = items.entries();
  const worker = async (): Promise<void> => {
    for (const [i, item] of queue) {
      results[i] = await work(item);
      progress?.advance();
    }
  };
  await Promise.all(Array.from({ length: 4 }, worker));
  return results;
}
