import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';

/** Looks on the PATH, and where Debian keeps servers. */
export function findExecutable(name: string): string | null {
  const folders = [...(process.env.PATH ?? '').split(path.delimiter), '/usr/sbin'];
  return folders.map((folder) => path.join(folder, name)).find((file) => fs.existsSync(file)) ?? null;
}

/** Distinct loopback ports that were free a moment ago. */
export async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => net.createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as net.AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** A server that runs as a child of this process, on loopback. */
export class LocalProcess {
  /** All that it has printed. */
  output = '';
  private readonly exited: Promise<unknown>;
  private readonly kill = (): void => void this.child.kill();

  private constructor(private readonly child: ChildProcess) {
    for (const stream of [child.stdout!, child.stderr!]) stream.on('data', (chunk) => (this.output += String(chunk)));
    this.exited = once(child, 'exit').catch((e: unknown) => (this.output += String(e)));
    process.once('exit', this.kill);
  }

  /** Resolves once `port` accepts connections. */
  static async start(command: string, args: readonly string[], port: number): Promise<LocalProcess> {
    const result = new LocalProcess(spawn(command, args, { env: process.env, stdio: ['ignore', 'pipe', 'pipe'] }));
    for (const end = Date.now() + 30_000; !(await accepts(port)); await setTimeout(20)) {
      if ((result.child.exitCode ?? result.child.signalCode) === null && Date.now() < end) continue;
      await result.close();
      throw new Error(`${command} did not start:\n${result.output}`);
    }
    return result;
  }

  async close(): Promise<void> {
    process.off('exit', this.kill);
    this.kill();
    await this.exited;
  }
}

/** Whether something listens on this loopback port. */
export function accepts(port: number): Promise<boolean> {
  const socket = net.connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}
