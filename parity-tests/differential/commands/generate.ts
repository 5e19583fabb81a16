// The live checks of generated cases. Cases are compared in bulk, and the first mismatches are shrunk.
import { inspect } from 'node:util';
import fc from 'fast-check';
import { diff } from '../compare';
import { EXCHANGES, PROGRAMS } from '../generated';
import { isDocumented } from '../generated/differences';
import type { Program } from '../generated/Program';
import { escape, normaliseResults } from '../normalise';
import { play } from '../play';
import { PORT } from '../port';
import { runsOf } from '../Run';
import type { Scenario } from '../Scenario';
import { comparePairings, type Context } from './checks';
import { inParallel, Progress } from './Progress';

const BATCH = 100;
const MOST_SHRUNK = 3;
const DOCUMENTED = Symbol('documented');

/** A mismatch, a documented difference, or null for agreement. */
type Verdict = string | typeof DOCUMENTED | null;

export async function checkPrograms(context: Context): Promise<void> {
  const judge = async (programs: Program[]): Promise<Verdict[]> => {
    const [expected, actual] = await Promise.all([context.jvm.evaluate(programs), PORT.evaluate(programs)]);
    return programs.map((program, i) => {
      const [jvm, port] = [expected[i], actual[i]].map(normaliseResults);
      const at = jvm.findIndex((line, j) => line !== port[j]);
      if (at === -1) return null;
      if (isDocumented({ program: program.slice(0, at + 1), before: jvm.slice(0, at), jvm: jvm[at], port: port[at] }))
        return DOCUMENTED;
      return diff([jvm[at]], [port[at]], [`JVM, at instruction ${at}`, 'port']);
    });
  };
  const describe = (program: Program): string => program.map((it, i) => `${i}: ${source(it)}`).join('\n');
  for (const [name, arbitrary] of Object.entries(PROGRAMS)) {
    await search(context, name, arbitrary, context.options.runs, judge, describe);
  }
}

export async function checkExchanges(context: Context): Promise<void> {
  const { jvm, options } = context;
  const judge = (scenarios: Scenario[]): Promise<Verdict[]> =>
    inParallel(null, scenarios, async (scenario) => {
      const [run] = runsOf('generated', scenario);
      return comparePairings(run, jvm, await play(run, jvm, jvm));
    });
  const describe = (scenario: Scenario): string => inspect(scenario, { depth: null, breakLength: 120 });
  for (const [name, arbitrary] of Object.entries(EXCHANGES)) {
    await search(context, name, arbitrary, Math.ceil(options.runs / 20), judge, describe);
  }
}

function source({ on, call, args = [] }: Program[0]): string {
  const literal = (it: unknown): string => (typeof it === 'string' ? `"${escape(it)}"` : JSON.stringify(it));
  return `${typeof on === 'string' ? on : `(${on.result})`}.${call}(${args.map(literal).join(', ')})`;
}

async function search<T>(
  { options, report }: Context,
  name: string,
  arbitrary: fc.Arbitrary<T>,
  total: number,
  judge: (cases: T[]) => Promise<Verdict[]>,
  describe: (it: T) => string,
): Promise<void> {
  const title = `generated: ${name}`;
  if (!options.selects(title)) return;
  const progress = new Progress(title, total);
  const property = fc.asyncProperty(arbitrary, async (it) => typeof (await judge([it]))[0] !== 'string');
  let shrunk = 0;

  for (let done = 0; done < total; done += BATCH) {
    const seed = Math.imul(options.seed, 0x9e3779b1) ^ (done / BATCH);
    const cases = fc.sample(arbitrary, { seed, numRuns: Math.min(BATCH, total - done) });
    for (const [i, verdict] of (await judge(cases)).entries()) {
      report.count(title, verdict === null ? 'agree' : verdict === DOCUMENTED ? 'documented' : 'failed');
      if (typeof verdict !== 'string' || shrunk++ >= MOST_SHRUNK) continue;

      const { counterexample } = await fc.check(property, {
        seed,
        path: String(i),
        numRuns: 1,
        interruptAfterTimeLimit: 20_000,
      });
      const smallest = counterexample?.[0] ?? cases[i];
      const [again] = await judge([smallest]);
      const details =
        typeof again === 'string' ? `${describe(smallest)}\n${again}` : `${describe(cases[i])}\n${verdict}`;
      report.mismatch(title, details, `--seed ${options.seed} --runs ${options.runs} `);
    }
    progress.advance(cases.length);
  }
}
