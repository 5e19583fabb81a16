import { installLoopbackGuard } from '../../support/loopbackGuard';
import { Jvm, SetupError } from '../Jvm';

/** Runs a command that needs the JVM, and exits with 0 if it returns true, 1 if not, and 2 if it cannot run. */
export function withJvm<T>(parse: () => T, command: (jvm: Jvm, options: T) => Promise<boolean>): void {
  for (const name of Object.keys(process.env)) if (/^(https?|all|no)_proxy$/i.test(name)) delete process.env[name];
  installLoopbackGuard();

  const run = async (): Promise<void> => {
    const options = parse();
    const jvm = await Jvm.start();
    try {
      process.exitCode = (await command(jvm, options)) ? 0 : 1;
    } finally {
      jvm.close();
    }
  };
  run().catch((e) => {
    console.error(e instanceof SetupError ? e.message : e);
    process.exitCode = 2;
  });
}
