// Writes the public API of each entry point to docs/api/, from the built typings.
// `--check` writes nothing, and fails if the reports there are not the current ones.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { describe } from './describe';
import { findFaults } from './faults';
import { ROOT, Typings } from './typings';

const REPORTS = path.join(ROOT, 'docs/api');

const { values } = parseArgs({ options: { check: { type: 'boolean' }, typings: { type: 'string' } } });
const typings = new Typings(path.resolve(ROOT, values.typings ?? '.build/types'));
const reports = new Map(
  [...describe(typings)].map(([name, text]) => [`${name.split('/').slice(1).join('-')}.txt`, text]),
);
const faults = findFaults(typings);

if (values.check) {
  const stale = [...new Set([...reports.keys(), ...fs.readdirSync(REPORTS)])].filter((name) => {
    const file = path.join(REPORTS, name);
    return !fs.existsSync(file) || fs.readFileSync(file, 'utf8').replaceAll('\r\n', '\n') !== reports.get(name);
  });
  faults.push(...stale.map((name) => `docs/api/${name} is out of date: run npm run api, and review the difference`));
} else {
  fs.rmSync(REPORTS, { recursive: true, force: true });
  fs.mkdirSync(REPORTS);
  for (const [name, text] of reports) fs.writeFileSync(path.join(REPORTS, name), text);
}

for (const fault of faults) console.error(fault);
process.exitCode = faults.length === 0 ? 0 : 1;
