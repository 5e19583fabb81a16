import { findExecutable, LocalProcess } from '../LocalProcess';
import type { Launcher } from '../ServerDescription';

export function notInstalled(command: string, debianPackage: string): string | null {
  return findExecutable(command) ? null : `${command} is missing. On Debian: apt-get install ${debianPackage}`;
}

/** Runs the installed program as a child process. */
export const localLauncher: Launcher = {
  obstacle: (server) => notInstalled(server.command, server.debianPackage),
  start: (server, place) =>
    LocalProcess.start(findExecutable(server.command)!, server.args(place), place.ports[server.portNames[0]]),
};
