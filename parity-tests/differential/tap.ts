import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import type { RunningServer } from './Side';

/** Puts a relay in front of `server` that adds the exact bytes of each connection to its transcript. */
export async function tap(server: RunningServer): Promise<RunningServer> {
  const streams: { label: string; socket: Socket; text: string }[] = [];
  const forward = (label: string, socket: Socket, to: Socket): void => {
    const stream = { label, socket, text: '' };
    streams.push(stream);
    socket.on('data', (chunk: Buffer) => (stream.text += chunk.toString('latin1')));
    socket.on('error', () => to.destroy()).pipe(to);
  };
  const relay = createServer({ noDelay: true }, (client) => {
    const origin = connect({ host: '127.0.0.1', port: server.port, noDelay: true });
    forward('received', client, origin);
    forward('sent', origin, client);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');

  return {
    port: (relay.address() as AddressInfo).port,
    wait: (wait) => server.wait(wait),
    async close() {
      relay.close();
      for (const { socket } of streams) socket.destroy();
      return [...(await server.close()), ...streams.map(({ label, text }) => `${label} ${text}`)];
    },
  };
}
