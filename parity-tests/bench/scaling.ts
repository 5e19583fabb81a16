import type { Origins } from './content';
import { figure, median, table } from './report';

export interface Series {
  title: string;
  dimension: 'queued' | 'concurrent' | 'hosts';
  origin: keyof Origins;
  sizes: number[];
  /** CPU microseconds, or characters of the port's source that are run. */
  meter: 'cpu' | 'code';
  /** If true, no request is sent until every call has its connection, as if the server were slow. */
  held?: boolean;
  /** Measured instead of the port. */
  control?: 'undici.request' | 'bare socket';
}

const calls = { origin: 'http', meter: 'cpu', sizes: [100, 1_000, 10_000] } satisfies Partial<Series>;
const http1 = { ...calls, title: 'concurrent calls, HTTP/1.1', dimension: 'concurrent' } satisfies Series;
const DIMENSIONS: Series[] = [
  { ...calls, title: 'enqueued calls', dimension: 'queued' },
  { ...calls, title: 'pooled hosts', dimension: 'hosts', sizes: [10, 100, 1_000] },
  { ...calls, title: 'concurrent calls, HTTP/2', dimension: 'concurrent', origin: 'h2' },
  http1,
];

/** What the HTTP/1.1 row costs at its worst, and what it costs others. */
const CONTROLS: Series[] = [
  { ...http1, title: `${http1.title}, all holding a connection`, held: true },
  ...(['undici.request', 'bare socket'] as const).map((control) => ({
    ...http1,
    title: `${http1.title}, ${control}`,
    control,
  })),
];

/** @param measure gives the cost at each of a series' sizes. */
export async function scalingTables(rounds: number, measure: (series: Series) => Promise<number[]>): Promise<string[]> {
  const row = async (series: Series): Promise<string[]> => {
    const samples = series.sizes.map((): { cost: number }[] => []);
    // A count needs no repeating.
    for (let round = 0; round < (series.meter === 'code' ? 1 : rounds); round++)
      (await measure(series)).forEach((cost, i) => samples[i].push({ cost }));
    const costs = samples.map((it) => median(it, 'cost'));
    const title = `${figure(series.sizes[0])} to ${figure(series.sizes[2])} ${series.title}`;
    return [title, ...costs.map(figure), `${(costs[2] / costs[0]).toFixed(2)}×`];
  };
  const tableOf = async (title: string, all: Series[]): Promise<string> => {
    const rows = [[`Scaling: ${title}`, 'smallest', '10 times that', '100 times that', 'growth']];
    for (const series of all) rows.push(await row(series));
    return table(rows);
  };
  return [
    await tableOf(
      'characters of source run per call',
      DIMENSIONS.map((it) => ({ ...it, meter: 'code' })),
    ),
    await tableOf('CPU µs per call', [...DIMENSIONS, ...CONTROLS]),
  ];
}
