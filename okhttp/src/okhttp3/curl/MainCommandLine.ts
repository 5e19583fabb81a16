import { ignore } from '@okhttp-ts/okio/internal';
import { describeFailure, ExitCode } from './internal/failures';
import { Main } from './Main';

/** Runs okcurl and sets the exit code. The process then ends by itself, once its output has been taken. */
export async function main(args: readonly string[]): Promise<void> {
  process.stderr.on('error', ignore);
  try {
    const command = new Main();
    command.parse(args);
    await command.run();
    if (args.length === 0) process.exitCode = ExitCode.USAGE;
  } catch (e) {
    const { exitCode, message } = describeFailure(e);
    if (exitCode !== ExitCode.OK) process.stderr.write(`${Main.NAME}: ${message}\n`);
    process.exitCode = exitCode;
  }
}
