import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { containerLauncher } from './launchers/container';
import { localLauncher, notInstalled } from './launchers/local';
import { freePorts } from './LocalProcess';
import type { Launcher, Place, ServerDescription } from './ServerDescription';

/** Unless one is asked for, an installed server runs as it is, and a missing one in a container if it can. */
function chooseLauncher<Port extends string>(server: ServerDescription<Port>): Launcher {
  const name = process.env.INTEROP_LAUNCHER;
  if (!name) return [localLauncher, containerLauncher].find((it) => it.obstacle(server) === null) ?? localLauncher;
  if (name === 'local') return localLauncher;
  if (name === 'container') return containerLauncher;
  throw new Error(`INTEROP_LAUNCHER must be local or container, but is ${name}`);
}

/** A suite with a running server. `place` is filled in before the first test. */
export function describeServer<Port extends string>(
  title: string,
  server: ServerDescription<Port>,
  suite: (place: Place<Port>) => void,
): void {
  const launcher = chooseLauncher(server);
  describeUnless(launcher.obstacle(server), title, () => {
    const place = { directory: '', ports: {} as Record<Port, number> };
    let running: { close(): Promise<unknown> } | undefined;

    beforeAll(async () => {
      place.directory = fs.mkdtempSync(path.join(os.tmpdir(), `okhttp-ts-${server.command}-`));
      // A server that starts as root goes on as another user.
      fs.chmodSync(place.directory, 0o777);
      const ports = await freePorts(server.portNames.length);
      server.portNames.forEach((name, i) => (place.ports[name] = ports[i]));
      for (const [name, content] of Object.entries(server.files?.(place) ?? {})) {
        fs.writeFileSync(path.join(place.directory, name), content);
        fs.chmodSync(path.join(place.directory, name), 0o644);
      }
      running = await launcher.start(server, place);
    });

    afterAll(async () => {
      await running?.close();
      fs.rmSync(place.directory, { recursive: true, force: true });
    });

    suite(place);
  });
}

/** A suite that runs an installed client. */
export function describeClient(command: string, debianPackage: string, suite: () => void): void {
  describeUnless(notInstalled(command, debianPackage), `${command} against MockWebServer`, suite);
}

function describeUnless(obstacle: string | null, title: string, suite: () => void): void {
  if (obstacle === null) {
    describe(title, suite);
  } else if (process.env.CI) {
    test(title, () => Promise.reject(new Error(obstacle)));
  } else {
    process.stderr.write(`Skipping "${title}": ${obstacle}\n`);
    describe.skip(title, suite);
  }
}
