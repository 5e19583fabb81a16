// Runs the programs named on the command line one after another, so that ts-node compiles the
// packages only once, and prints the outcome of each as a line of JSON.
import { once } from 'node:events';
import { writeSync } from 'node:fs';
import { inspect } from 'node:util';
import { installLoopbackGuard, takeGuardViolations } from '../support/loopbackGuard';

export interface Outcome {
  file: string;
  printed: string;
  failures: string[];
}

async function main(): Promise<void> {
  let outcome: Outcome;
  installLoopbackGuard();
  process.on('uncaughtException', (e) => outcome.failures.push(inspect(e)));
  process.stdout.write = (text) => {
    outcome.printed += String(text);
    return true;
  };

  for (const file of process.argv.slice(2)) {
    outcome = { file, printed: '', failures: [] };
    setImmediate(() => require(file));
    // Run alone, the program would exit here.
    await once(process, 'beforeExit');
    outcome.failures.push(...takeGuardViolations());
    writeSync(1, `${JSON.stringify(outcome)}\n`);
  }
}

void main();
