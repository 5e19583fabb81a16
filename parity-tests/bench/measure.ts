// Measures one client on one workload, in a process of its own, and prints a `Sample` as JSON.
import fs from 'node:fs';
import path from 'node:path';
import { peakRss } from '../support/peakRss';
import { CLIENTS } from './clients';
import type { Client } from './clients/Client';
import type { Origins } from './content';
import type { Sample } from './report';
import { TurnClock } from './turns';
import { WORKLOADS } from './workloads';

const clock = new TurnClock();

/** Says whether a phase goes on, given its calls and milliseconds so far. */
type Phase = (calls: number, millis: number) => boolean;

/** The warm-up runs straight into the measurement: in a gap, a pool would close connections and open them again. */
async function drive(
  operation: () => Promise<void>,
  concurrency: number,
  warmUp: Phase | null,
  measured: Phase,
): Promise<Sample> {
  let latencies: number[] = [];
  let cpu = process.cpuUsage();
  let start = clock.now();
  const loop = async () => {
    for (let before = clock.now(); ; clock.endTurnIfDue()) {
      if (warmUp?.(latencies.length, before - start) === false)
        [warmUp, latencies, cpu, start] = [null, [], process.cpuUsage(), before];
      if (warmUp === null && !measured(latencies.length, before - start)) return;
      await operation();
      latencies.push(-before + (before = clock.now()));
    }
  };
  await Promise.all(Array.from({ length: concurrency }, loop));

  const seconds = (clock.now() - start) / 1000;
  const { user, system } = process.cpuUsage(cpu);
  return {
    rate: latencies.length / seconds,
    cpuMicros: (user + system) / latencies.length,
    p99Millis: Float64Array.from(latencies).sort()[Math.floor(latencies.length * 0.99)],
    rssMegabytes: peakRss() / 2 ** 20,
  };
}

const forCalls =
  (count: number): Phase =>
  (calls) =>
    calls < count;
const forSeconds =
  (seconds: number): Phase =>
  (_calls, millis) =>
    millis < seconds * 1000;

async function measure(id: string, name: keyof typeof CLIENTS, origins: Origins, seconds: number): Promise<Sample> {
  const workload = WORKLOADS.find((it) => it.id === id)!;
  const origin = origins[workload.origin];
  const prepare = async () => {
    const cacheDirectory = workload.kind === 'cached' ? fs.mkdtempSync(path.join(origins.scratch, 'cache-')) : null;
    const client = await CLIENTS[name]({ origin, http2: workload.origin === 'h2', cacheDirectory });
    return workload.prepare(client as Client, origin);
  };
  if (workload.kind === 'cold') return drive(async () => (await prepare())(), 1, null, forCalls(1));

  const operation = await prepare();
  const { calls, concurrency } = workload;
  if (calls !== undefined) return drive(operation, 1, forCalls(calls.warmUp), forCalls(calls.measured));
  await operation();
  return drive(operation, concurrency, forSeconds(seconds * 1.5), forSeconds(seconds));
}

const [id, name, origins, seconds] = process.argv.slice(2);
void measure(id, name as keyof typeof CLIENTS, JSON.parse(origins) as Origins, Number(seconds)).then((sample) => {
  fs.writeSync(1, JSON.stringify(sample));
  // Some peers keep their connections open for good.
  process.exit(0);
});
