import { spawnSync } from 'node:child_process';
import { userInfo } from 'node:os';
import path from 'node:path';
import { eventually } from '../../support/waiting';
import { accepts } from '../LocalProcess';
import type { Launcher } from '../ServerDescription';

/**
 * Runs Debian's package in a container. It shares the host's network and the server's folder, so the
 * description holds unchanged, and a proxy reaches the same loopback as the test.
 */
export const containerLauncher: Launcher = {
  obstacle: () =>
    spawnSync('docker', ['info'], { stdio: 'ignore', timeout: 10_000 }).status === 0
      ? null
      : 'No Docker engine answers',
  async start(server, place) {
    const { GenericContainer } = require('testcontainers') as typeof import('testcontainers');
    const image = await GenericContainer.fromDockerfile(path.join(__dirname, 'image'))
      .withBuildArgs({ PACKAGE: server.debianPackage })
      .build(`okhttp-ts-interop-${server.command}`, { deleteOnExit: false });
    const { uid, gid } = userInfo();
    const container = await image
      .withNetworkMode('host')
      .withUser(`${uid}:${gid}`)
      .withBindMounts([{ source: place.directory, target: place.directory }])
      .withCommand([server.command, ...server.args(place)])
      .start();
    try {
      await eventually(() => accepts(place.ports[server.portNames[0]]), `${server.command} to listen`, 30_000);
    } catch (e) {
      await container.stop();
      throw e;
    }
    return { close: () => container.stop() };
  },
};
