import type { Origins } from './content';
import { figure, median, table } from './report';

export interface Series {
  title: string;
  dimension: 'queued' | 'concurrent' | 'hosts';
  origin: keyof Origins;
  sizes: number[];
  /** CPU microseconds, or characters of the port's source that are run. */
  meter: 'cpu' | 'code';
  nodeFlags?: string[];
  /** Measures the bare socket loop instead of the port. */
  bare?: boolean;
}

const calls = { origin: 'http', meter: 'cpu', sizes: [100, 1_000, 10_000] } satisfies Partial<Series>;
const http1 = { ...calls, title: 'concurrent calls, HTTP/1.1', dimension: 'concurrent' } satisfies Series;
const DIMENSIONS: Series[] = [
  { ...calls, title: 'enqueued calls', dimension: 'queued' },
  { ...calls, title: 'pooled hosts', dimension: 'hosts', sizes: [10, 100, 1_000] },
  { ...calls, title: 'concurrent calls, HTTP/2', dimension: 'concurrent', origin: 'h2' },
  http1,
];

/** What the HTTP/1.1 row costs without the collector's promotion of waiting calls, and what its sockets alone cost. */
const CONTROLS: Series[] = [
  {
    ...http1,
    title: `${http1.title}, 256 MB semi-space`,
    nodeFlags: ['--min-semi-space-size=256', '--max-semi-space-size=256'],
  },
  { ...http1, title: `${http1.title}, bare socket`, bare: true },
];

export function scalingTables(rounds: number, measure: (series: Series, size: number) => number): string[] {
  const row = (series: Series): string[] => {
    const samples = series.sizes.map((): { cost: number }[] => []);
    // The sizes take turns, as the clients of a workload do. A count needs no repeating.
    for (let round = 0; round < (series.meter === 'code' ? 1 : rounds); round++)
      series.sizes.forEach((size, i) => samples[i].push({ cost: measure(series, size) }));
    const costs = samples.map((it) => median(it, 'cost'));
    const title = `${figure(series.sizes[0])} to ${figure(series.sizes[2])} ${series.title}`;
    return [title, ...costs.map(figure), `${(costs[2] / costs[0]).toFixed(2)}×`];
  };
  const columns = ['smallest', '10 times that', '100 times that', 'growth'];
  return [
    table([
      ['Scaling: characters of source run per call', ...columns],
      ...DIMENSIONS.map((it) => row({ ...it, meter: 'code' })),
    ]),
    table([['Scaling: CPU µs per call', ...columns], ...[...DIMENSIONS, ...CONTROLS].map(row)]),
  ];
}
