// Measures one client on one workload, in a process of its own, and prints a `Sample` as JSON.
import fs from 'node:fs';
import path from 'node:path';
import { peakRss } from '../support/peakRss';
import { CLIENTS } from './clients';
import type { Client } from './clients/Client';
import type { Origins } from './content';
import type { Sample } from './report';
import { WORKLOADS } from './workloads';

async function drive(
  operation: () => Promise<void>,
  concurrency: number,
  more: (calls: number) => boolean,
): Promise<Sample> {
  const latencies: number[] = [];
  const cpu = process.cpuUsage();
  const start = performance.now();
  const loop = async () => {
    for (let before = performance.now(); more(latencies.length);) {
      await operation();
      latencies.push(-before + (before = performance.now()));
    }
  };
  await Promise.all(Array.from({ length: concurrency }, loop));

  const seconds = (performance.now() - start) / 1000;
  const { user, system } = process.cpuUsage(cpu);
  return {
    rate: latencies.length / seconds,
    cpuMicros: (user + system) / latencies.length,
    p99Millis: Float64Array.from(latencies).sort()[Math.floor(latencies.length * 0.99)],
    rssMegabytes: peakRss() / 2 ** 20,
  };
}

function during(seconds: number): () => boolean {
  const end = performance.now() + seconds * 1000;
  return () => performance.now() < end;
}

async function measure(id: string, name: keyof typeof CLIENTS, origins: Origins, seconds: number): Promise<Sample> {
  const workload = WORKLOADS.find((it) => it.id === id)!;
  const origin = origins[workload.origin];
  const prepare = async () => {
    const cacheDirectory = workload.kind === 'cached' ? fs.mkdtempSync(path.join(origins.scratch, 'cache-')) : null;
    const client = await CLIENTS[name]({ origin, http2: workload.origin === 'h2', cacheDirectory });
    return workload.prepare(client as Client, origin);
  };
  if (workload.kind === 'cold')
    return drive(
      async () => (await prepare())(),
      1,
      (calls) => calls < 1,
    );

  const operation = await prepare();
  if (workload.calls !== undefined) {
    const { warmUp, measured } = workload.calls;
    await drive(operation, 1, (calls) => calls < warmUp);
    return drive(operation, 1, (calls) => calls < measured);
  }
  await operation();
  await drive(operation, workload.concurrency, during(seconds * 1.5));
  return drive(operation, workload.concurrency, during(seconds));
}

const [id, name, origins, seconds] = process.argv.slice(2);
void measure(id, name as keyof typeof CLIENTS, JSON.parse(origins) as Origins, Number(seconds)).then((sample) => {
  fs.writeSync(1, JSON.stringify(sample));
  // Some peers keep their connections open for good.
  process.exit(0);
});
