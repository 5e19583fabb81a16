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

/** The subject's median rate over that of its fastest peer. */
export function ratio({ workload, samples }: Result): { value: number; peer: ClientName } {
  const rate = (name: ClientName) => median(samples.get(name)!, 'rate');
  const peer = workload.peers.filter((it) => samples.has(it)).reduce((a, b) => (rate(a) >= rate(b) ? a : b));
  return { value: rate(workload.subject) / rate(peer), peer };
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
    const { value, peer } = ratio(result);
    const { title, target } = result.workload;
    return [title, peer, `${value.toFixed(2)}×`, `${target}×${value < target ? ' (missed)' : ''}`];
  });
  return table([['workload', 'against', 'ratio', 'target'], ...rows]);
}
