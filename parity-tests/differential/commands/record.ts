// `npm run parity:record`. The port is never loaded, so a recording can only come from the JVM.
import { cp, rm } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import { filledBy, FIXTURE, listing, SERVE, serve } from '../cacheDirectory';
import { diff } from '../compare';
import { REGRESSIONS } from '../generated/regressions';
import { type Jvm, SetupError } from '../Jvm';
import { normaliseResults } from '../normalise';
import { play } from '../play';
import { saveRecordings } from '../recordings';
import { type Run, title } from '../Run';
import { AREAS, RUNS } from '../scenarios';
import type { Transcript } from '../Side';
import { inParallel } from './Progress';
import { withJvm } from './withJvm';

/** Plays `run` twice, to keep a race out of the recordings. */
async function record(jvm: Jvm, run: Run): Promise<[Run, Transcript]> {
  const transcript = await play(run, jvm, jvm);
  const unstable = diff(transcript, await play(run, jvm, jvm), ['first time', 'second time']);
  if (unstable)
    throw new SetupError(`Nothing was recorded, because "${title(run)}" is not deterministic:\n${unstable}`);
  return [run, transcript];
}

async function recordCacheDirectory(jvm: Jvm): Promise<void> {
  await filledBy(jvm, async (directory) => {
    // Its bytes differ every time, so the fixture is replaced only if its meaning does.
    if (isDeepStrictEqual(await listing(directory), await listing(FIXTURE).catch(() => null))) return;
    await rm(FIXTURE, { recursive: true, force: true });
    await cp(directory, FIXTURE, { recursive: true });
  });
  saveRecordings(SERVE.area, [[SERVE, await serve(jvm, FIXTURE)]]);
}

withJvm(
  () => {
    if (process.argv.length > 2) throw new SetupError('Usage: npm run parity:record');
  },
  async (jvm) => {
    const entries = await inParallel('recording', RUNS, (run) => record(jvm, run));
    for (const area of Object.keys(AREAS))
      saveRecordings(
        area,
        entries.filter(([run]) => run.area === area),
      );
    await recordCacheDirectory(jvm);
    const results = await jvm.evaluate(REGRESSIONS.map((it) => it.program));
    saveRecordings(
      'regressions',
      REGRESSIONS.map((it, i) => [it, normaliseResults(results[i])]),
    );
    console.log(`Recorded ${entries.length} scenario runs, ${REGRESSIONS.length} regressions and a cache directory.`);
    return true;
  },
);
