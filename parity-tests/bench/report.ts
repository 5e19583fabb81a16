import type { ClientName } from './clients';
import type { Workload } from './workloads';

/** One client's figures from one process. */
export interface Sample {
  /** Calls a second. */
  rate: number;
  cpuMicros: number;
  p99Millis: number;
  rssMegabytes: number;
}

export interface Result {
  workload: Workload;
  samples: Map<ClientName, Sample[]>;
}

export function median<Figure extends string>(samples: Record<Figure, number>[], figure: Figure): number {
  const sorted = samples.map((it) => it[figure]).sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The subject's rate over that of its fastest peer in the same round: the median, and every round's. */
export function ratio({ workload, samples }: Result): { value: number; rounds: number[]; peer: ClientName } {
  const rate = (name: ClientName) => median(samples.get(name)!, 'rate');
  const peer = workload.peers.filter((it) => samples.has(it)).reduce((a, b) => (rate(a) >= rate(b) ? a : b));
  const rounds = samples.get(workload.subject)!.map((it, round) => it.rate / samples.get(peer)![round].rate);
  return {
    value: median(
      rounds.map((value) => ({ value })),
      'value',
    ),
    rounds,
    peer,
  };
}

export const figure = (value: number) =>
  value.toLocaleString('en', value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
export const table = (rows: string[][]) =>
  [rows[0], rows[0].map(() => '---'), ...rows.slice(1)].map((row) => `| ${row.join(' | ')} |`).join('\n');

export function detailTable({ workload, samples }: Result): string {
  const rows = [...samples].map(([name, all]) => {
    const rates = all.map((it) => it.rate);
    const spread = `${figure(Math.min(...rates))} to ${figure(Math.max(...rates))}`;
    const rest = (['cpuMicros', 'p99Millis', 'rssMegabytes'] as const).map((it) => figure(median(all, it)));
    return [name, figure(median(all, 'rate')), spread, ...rest];
  });
  return table([[workload.title, 'calls/s', 'spread', 'CPU µs/call', 'p99 ms', 'peak RSS MB'], ...rows]);
}

export function summaryTable(results: Result[]): string {
  const rows = results.map((result) => {
    const { value, rounds, peer } = ratio(result);
    const spread = `${Math.min(...rounds).toFixed(2)} to ${Math.max(...rounds).toFixed(2)}`;
    const { title, target } = result.workload;
    return [title, peer, `${value.toFixed(2)}×`, spread, `${target}×${value < target ? ' (missed)' : ''}`];
  });
  return table([['workload', 'against', 'ratio', 'spread', 'target'], ...rows]);
}
