import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

/** Returns a function that connects two of Node's sockets on loopback. They are destroyed after the test. */
export function tcpPairs(): () => Promise<[Socket, Socket]> {
  const open: Socket[] = [];
  afterEach(() => open.splice(0).forEach((socket) => socket.destroy()));

  return async () => {
    const server = createServer({ allowHalfOpen: true, pauseOnConnect: true }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const near = connect((server.address() as AddressInfo).port, '127.0.0.1');
    const [[far]] = await Promise.all([once(server, 'connection'), once(near, 'connect')]);
    server.close();
    open.push(
      near,
      far.on('error', () => {}),
    );
    return [near, far];
  };
}
