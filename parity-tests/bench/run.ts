// `npm run bench -- [workload…] [--rounds 5] [--seconds 1] [--node <binary>] [--clients a,b] [--out <folder>]`
import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { drawChart } from './chart';
import { type ClientName, JVM } from './clients';
import type { Origins } from './content';
import { jvmCommand } from './jvm';
import { detailTable, type Result, type Sample, summaryTable } from './report';
import { scalingTables, type Series } from './scaling';
import { startServers } from './servers';
import { type Command, takeTurns } from './turns';
import { type Workload, WORKLOADS } from './workloads';

const { values: options, positionals: ids } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '5' },
    seconds: { type: 'string', default: '1' },
    node: { type: 'string', default: process.execPath },
    clients: { type: 'string' },
    out: { type: 'string' },
    profile: { type: 'boolean' },
  },
});
const built = path.join(__dirname, '../../.build/bench');
const nodeVersion = execFileSync(options.node, ['-p', 'process.versions.node'], { encoding: 'utf8' }).trim();

function commandFor(workload: Workload, name: ClientName, origins: Origins): Command {
  const profiling = options.profile
    ? ['--cpu-prof', `--cpu-prof-dir=${built}`, `--cpu-prof-name=${name}.cpuprofile`]
    : [];
  const [file, ...args] =
    name === JVM
      ? [
          ...jvmCommand()!,
          `${origins[workload.origin]}/small`,
          String(workload.concurrency),
          options.seconds,
          origins.certificate,
        ]
      : [
          options.node,
          '--no-warnings',
          ...profiling,
          path.join(built, 'measure.js'),
          workload.id,
          name,
          JSON.stringify(origins),
          options.seconds,
        ];
  return { file, args, env: environment(origins[workload.origin], origins) };
}

/** Loading extra certificates slows a start-up, so only the TLS workloads get them. */
function environment(origin: string, origins: Origins): NodeJS.ProcessEnv {
  return { PATH: process.env.PATH, NODE_EXTRA_CA_CERTS: origin.startsWith('https') ? origins.certificate : undefined };
}

async function run(workload: Workload, origins: Origins): Promise<Result> {
  const names = [workload.subject, ...workload.peers, ...(workload.others ?? [])]
    .filter((name) => name === workload.subject || (options.clients?.split(',').includes(name) ?? true))
    .filter((name) => name !== JVM || jvmCommand() !== null);
  const samples = new Map(names.map((name) => [name, [] as Sample[]]));
  for (let round = 0; round < Number(options.rounds) * (workload.kind === 'cold' ? 3 : 1); round++) {
    const order = round % 2 === 0 ? names : names.toReversed();
    const outputs = await takeTurns(order.map((name) => commandFor(workload, name, origins)));
    order.forEach((name, i) => samples.get(name)!.push(JSON.parse(outputs[i]) as Sample));
  }
  return { workload, samples };
}

async function costs(series: Series, origins: Origins): Promise<number[]> {
  const origin = origins[series.origin];
  const script = [path.join(built, 'measureScaling.js'), JSON.stringify(series)];
  const env = environment(origin, origins);
  const commands = series.sizes.map((size) => ({ file: options.node, args: [...script, String(size), origin], env }));
  return (await takeTurns(commands)).map(Number);
}

async function main(): Promise<void> {
  const unknown = ids.find((id) => id !== 'scaling' && !WORKLOADS.some((it) => it.id === id));
  if (unknown !== undefined)
    throw new Error(`No workload ${unknown}. There are: ${WORKLOADS.map((it) => it.id).join(' ')} scaling`);
  const workloads = WORKLOADS.filter(
    (it) => (ids.length === 0 || ids.includes(it.id)) && parseInt(nodeVersion) >= (it.minimumNode ?? 0),
  );

  // Plain JavaScript on the built packages, so that no compiler runs in a measured process.
  const entryPoints = ['measure.ts', 'measureScaling.ts', 'echoServer.ts'].map((file) => path.join(__dirname, file));
  buildSync({ entryPoints, outdir: built, bundle: true, platform: 'node', packages: 'external', tsconfigRaw: {} });

  const machine = `Node ${nodeVersion}, ${os.cpus().length} × ${os.cpus()[0].model}, ${os.type()}`;
  console.log(`${machine}\n`);
  const results: Result[] = [];
  const tables: string[] = [];
  const servers = await startServers(path.join(built, 'echoServer.js'));
  try {
    for (const workload of workloads) {
      results.push(await run(workload, servers.origins));
      tables.push(detailTable(results.at(-1)!));
      console.log(`${tables.at(-1)}\n`);
    }
    if (ids.length === 0 || ids.includes('scaling')) {
      const scaling = await scalingTables(Number(options.rounds), (series) => costs(series, servers.origins));
      tables.push(...scaling);
      console.log(`${scaling.join('\n\n')}\n`);
    }
  } finally {
    await servers.close();
  }

  const compared = results.filter(({ workload, samples }) => workload.peers.some((it) => samples.has(it)));
  console.log(summaryTable(compared));
  if (options.out === undefined) return;
  const name = `node-${parseInt(nodeVersion)}`;
  const method = `Medians of ${options.rounds} rounds. Written by \`npm run bench\`; the method is in [Performance](../performance.md).`;
  const sections = [
    `# Benchmark on Node ${parseInt(nodeVersion)}`,
    `${machine}. ${method}`,
    `![Ratios](${name}.svg)`,
    summaryTable(compared),
  ];
  fs.mkdirSync(options.out, { recursive: true });
  fs.writeFileSync(path.join(options.out, `${name}.md`), `${[...sections, ...tables].join('\n\n')}\n`);
  fs.writeFileSync(
    path.join(options.out, `${name}.svg`),
    drawChart(`okhttp-ts against its fastest peer, Node ${nodeVersion}`, compared),
  );
}

main().catch((e: unknown) => {
  console.error(String(e));
  process.exitCode = 1;
});
