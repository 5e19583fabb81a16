// The live checks of what is written down: scenarios, cache directories and regressions.
import { filledBy, FIXTURE, listing, SERVE, serve } from '../cacheDirectory';
import { compare, diff } from '../compare';
import { REGRESSIONS } from '../generated/regressions';
import { normaliseResults } from '../normalise';
import { play } from '../play';
import { PORT } from '../port';
import { type Recordable, recorded } from '../recordings';
import { type Run, title } from '../Run';
import { RUNS } from '../scenarios';
import type { Side, Transcript } from '../Side';
import type { Options } from './options';
import { inParallel } from './Progress';
import type { Report } from './Report';

export interface Context {
  jvm: Side;
  options: Options;
  report: Report;
}

/** Compares the other three pairings with `reference`, which is the JVM's client against the JVM's server. */
export async function comparePairings(run: Run, jvm: Side, reference: Transcript): Promise<string | null> {
  const mismatches = [];
  for (const [client, server] of [
    [PORT, jvm],
    [jvm, PORT],
    [PORT, PORT],
  ]) {
    const differs = client === PORT ? run.differs : undefined;
    const label = `${client.name} client, ${server.name} server`;
    const actual = await play(run, client, server).catch((e: Error) => [String(e.stack)]);
    const mismatch = compare(reference, actual, ['JVM client, JVM server', label], differs);
    // The last pairing only repeats what one of the first two found.
    if (mismatch !== null && (client !== server || mismatches.length === 0)) mismatches.push(mismatch);
  }
  return mismatches.length === 0 ? null : mismatches.join('\n\n');
}

function staleness(input: Recordable, live: Transcript): string | null {
  return diff(recorded(input), live, ['the recording, which is stale: run `npm run parity:record`', 'the JVM now']);
}

export async function checkScenarios({ jvm, options, report }: Context): Promise<void> {
  const selected = RUNS.filter((run) => options.selects(title(run)));
  await inParallel('scenarios', selected, (run) => {
    const check = async (): Promise<string | null> => {
      const reference = await play(run, jvm, jvm);
      if (options.show) console.log(`## ${title(run)}\n${reference.join('\n')}\n`);
      return (await comparePairings(run, jvm, reference)) ?? staleness(run, reference);
    };
    return report.check(run.area, title(run), check, run.differs ? 'documented' : 'agree');
  });
}

export async function checkCacheDirectories({ jvm, options, report }: Context): Promise<void> {
  const check = async (name: string, block: () => Promise<string | null>): Promise<void> => {
    if (options.selects(`cacheDirectory: ${name}`))
      await report.check('cacheDirectory', `cacheDirectory: ${name}`, block);
  };
  for (const writer of [jvm, PORT]) {
    await check(`the files that the ${writer.name} writes`, async () =>
      diff(await listing(FIXTURE), await filledBy(writer, listing), ['the fixture', writer.name]),
    );
    for (const reader of [jvm, PORT]) {
      await check(`written by the ${writer.name}, served by the ${reader.name}`, async () =>
        diff(recorded(SERVE), await filledBy(writer, (it) => serve(reader, it)), ['the recording', reader.name]),
      );
    }
  }
}

export async function checkRegressions({ jvm, options, report }: Context): Promise<void> {
  for (const it of REGRESSIONS.filter(({ name }) => options.selects(`regressions: ${name}`))) {
    await report.check(it.area, `regressions: ${it.name}`, async () => {
      const [[expected], [actual]] = [await jvm.evaluate([it.program]), await PORT.evaluate([it.program])];
      const reference = normaliseResults(expected);
      return diff(reference, normaliseResults(actual), ['JVM', 'port']) ?? staleness(it, reference);
    });
  }
}
