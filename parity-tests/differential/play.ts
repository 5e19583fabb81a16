import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fillInDates, normalise } from './normalise';
import { networkOf, type Run } from './Run';
import type { ClientStep } from './Scenario';
import type { ClientSide, RunningServer, Side, Transcript } from './Side';
import { tap } from './tap';

/** Plays `run` with the client of one side and the servers of another. */
export async function play(run: Run, client: ClientSide, server: Side, cacheDirectory?: string): Promise<Transcript> {
  if (run.client.cache !== undefined && cacheDirectory === undefined) {
    return inTemporaryDirectory((directory) => play(run, client, server, directory));
  }

  const dated = fillInDates(run);
  const lines: Transcript = [];
  const servers: RunningServer[] = [];
  try {
    for (const spec of Object.values(dated.servers)) {
      const started = await server.startServer(spec);
      servers.push(spec.tap ? await tap(started) : started);
    }
    lines.push(...(await playSteps(dated, client, servers, cacheDirectory ?? '')));
  } finally {
    const seen = await Promise.all(servers.map((it) => it.close()));
    if (!run.omit?.includes('server')) {
      Object.keys(run.servers).forEach((origin, i) => lines.push(`> server ${origin}`, ...(seen[i] ?? [])));
    }
  }
  return normalise(run.omit?.includes('events') ? lines.filter((it) => !it.startsWith('events ')) : lines);
}

async function playSteps(run: Run, side: ClientSide, servers: RunningServer[], directory: string): Promise<Transcript> {
  const network = networkOf(
    run,
    servers.map((it) => it.port),
  );
  const client = await side.openClient(run.client, network, directory);
  const lines: Transcript = [];
  try {
    for (const step of run.steps) {
      if ('until' in step) await servers[0].wait(step);
      else lines.push(`> ${heading(step)}`, ...(await client.run(step)));
    }
  } finally {
    await client.close();
  }
  return lines;
}

function heading(step: ClientStep): string {
  if ('url' in step) return `${step.method} ${step.url}`;
  const [kind, value] = Object.entries(step)[0];
  return `${kind} ${value.url ?? value}`;
}

export async function inTemporaryDirectory<T>(block: (directory: string) => Promise<T>): Promise<T> {
  const directory = await mkdtemp(join(tmpdir(), 'okhttp-ts-parity-'));
  try {
    return await block(directory);
  } finally {
    await rm(directory, { recursive: true, force: true });
  }
}
