// `npm run soak`: mixed calls with seeded faults, on the built packages. It exits with 1 if anything went wrong.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { bundleScript } from '../support/bundleScript';
import type { SoakOptions } from './client';

const FLAGS = {
  calls: [200_000, 'how many calls to make'],
  seed: [1, 'decides what each call does; their timing still varies'],
  first: [0, 'the number of the first call, to repeat part of a run'],
  concurrency: [64, 'how many calls are under way at once'],
  'max-seconds': [1800, 'the run fails if it takes longer'],
} as const;

/** For the checks that follow the last call. */
const GRACE_SECONDS = 180;

function parseFlags(): Record<keyof typeof FLAGS, number> {
  const options = Object.fromEntries(Object.keys(FLAGS).map((name) => [name, { type: 'string' as const }]));
  const { values } = parseArgs({ options });
  const entries = Object.entries(FLAGS).map(([name, [fallback]]) => {
    const text = String(values[name] ?? fallback);
    const least = name === 'seed' || name === 'first' ? 0 : 1;
    if (!/^\d{1,9}$/.test(text) || Number(text) < least)
      throw new Error(`--${name} takes a whole number from ${least}`);
    return [name, Number(text)];
  });
  return Object.fromEntries(entries);
}

async function main(): Promise<number> {
  let flags;
  try {
    flags = parseFlags();
  } catch (e) {
    console.error(`${(e as Error).message}\n\nUsage: npm run soak -- [flags]`);
    for (const [name, [fallback, text]] of Object.entries(FLAGS))
      console.error(`  --${name.padEnd(12)} ${text} (${fallback})`);
    return 2;
  }

  const [client, serverScript] = await Promise.all(
    ['client.ts', 'server.ts'].map((it) => bundleScript(join(__dirname, it), 'built')),
  );
  const options: SoakOptions = { ...flags, maxSeconds: flags['max-seconds'], serverScript };
  const timeout = (options.maxSeconds + GRACE_SECONDS) * 1000;
  const { status, error } = spawnSync(process.execPath, ['--expose-gc', client, JSON.stringify(options)], {
    stdio: 'inherit',
    timeout,
  });
  if (error) console.error(`The soak did not end: ${error.message}`);
  return status ?? 1;
}

void main().then((code) => (process.exitCode = code));
