import { once } from 'node:events';
import net from 'node:net';
import { InetAddress, InetSocketAddress, Proxy } from '@okhttp-ts/okhttp';

/** A SOCKS5 proxy on loopback. Whatever host it is asked for, it connects to that port on 127.0.0.1. */
export class SocksProxy {
  static readonly HOSTNAME_THAT_ONLY_THE_PROXY_KNOWS = 'onlyProxyCanResolveMe.org';

  /** Demanded of clients, if set. */
  credentials: Proxy.Credentials | null = null;
  /** What clients asked for: `name host:port` or `address host:port`. */
  readonly destinations: string[] = [];

  private readonly sockets = new Set<net.Socket>();
  private accepted = 0;
  private readonly server = net.createServer({ allowHalfOpen: true }, (client) => {
    this.accepted++;
    this.serve(this.track(client)).catch(() => client.destroy());
  });

  async play(): Promise<void> {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
  }

  get port(): number {
    return (this.server.address() as net.AddressInfo).port;
  }

  proxy(): Proxy {
    return new Proxy(Proxy.Type.SOCKS, InetSocketAddress.createUnresolved('localhost', this.port));
  }

  connectionCount(): number {
    return this.accepted;
  }

  async shutdown(): Promise<void> {
    for (const socket of this.sockets) socket.destroy();
    await new Promise((resolve) => this.server.close(resolve));
  }

  private track(socket: net.Socket): net.Socket {
    this.sockets.add(socket);
    return socket.on('error', () => {});
  }

  private async serve(client: net.Socket): Promise<void> {
    const read = async (count: number): Promise<Buffer> => {
      for (let bytes = count === 0 ? Buffer.alloc(0) : client.read(count); ; bytes = client.read(count)) {
        if (bytes !== null) return bytes;
        await once(client, 'readable');
      }
    };
    const readCounted = async () => read((await read(1))[0]);

    const [version] = await read(1);
    const method = this.credentials === null ? 0 : 2;
    if (version !== 5 || !(await readCounted()).includes(method)) return void client.end(Buffer.of(5, 0xff));
    client.write(Buffer.of(5, method));

    if (this.credentials !== null) {
      await read(1);
      const [username, password] = [String(await readCounted()), String(await readCounted())];
      const known = username === this.credentials.username && password === this.credentials.password;
      if (!known) return void client.end(Buffer.of(1, 1));
      client.write(Buffer.of(1, 0));
    }

    const [, command, reserved, type] = await read(4);
    if (command !== 1 || reserved !== 0) throw new Error('expected a CONNECT command');
    const host =
      type === 3
        ? `name ${await readCounted()}`
        : `address ${InetAddress.getByAddress(await read(type === 1 ? 4 : 16)).hostAddress}`;
    const port = (await read(2)).readUInt16BE();
    this.destinations.push(`${host}:${port}`);

    const origin = this.track(net.connect({ host: '127.0.0.1', port, allowHalfOpen: true }));
    const reply = (code: number) => Buffer.of(5, code, 0, 1, 127, 0, 0, 1, 0, 0);
    if (!(await once(origin, 'connect').catch(() => null))) return void client.end(reply(5));
    client.write(reply(0));
    client.pipe(origin).pipe(client);
  }
}
