import { parseArgs } from 'node:util';
import { SetupError } from '../Jvm';

const USAGE = `Usage: npm run parity:live -- [--seed N] [--runs N] [--show] [FILTER]...

  FILTER    run only what has this text in its title, such as 'redirects: 307' or 'generated: cookies'
  --seed N  seed the generated cases (default 1)
  --runs N  cases for each parser (default 2000); a twentieth as many of each kind of exchange
  --show    print the JVM's transcript of each scenario`;

export interface Options {
  seed: number;
  runs: number;
  show: boolean;
  selects(title: string): boolean;
}

export function parseOptions(): Options {
  const options = {
    seed: { type: 'string', default: '1' },
    runs: { type: 'string', default: '2000' },
    show: { type: 'boolean', default: false },
    help: { type: 'boolean', short: 'h' },
  } as const;
  let parsed;
  try {
    parsed = parseArgs({ options, allowPositionals: true });
  } catch (e) {
    throw new SetupError(`${(e as Error).message}\n\n${USAGE}`);
  }
  const { values, positionals: filters } = parsed;
  if (values.help) throw new SetupError(USAGE);
  if (!/^\d{1,9}$/.test(values.seed)) throw new SetupError(`--seed must be a whole number below 10^9: ${values.seed}`);
  if (!/^[1-9]\d{0,8}$/.test(values.runs))
    throw new SetupError(`--runs must be a positive whole number: ${values.runs}`);
  return {
    seed: Number(values.seed),
    runs: Number(values.runs),
    show: values.show,
    selects: (title) => filters.length === 0 || filters.some((it) => title.includes(it)),
  };
}
