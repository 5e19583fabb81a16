import { type AddressInfo, createServer, type Server, type Socket as NetSocket } from 'node:net';
import { Condition, SocketException } from '@okhttp-ts/okio';
import { ignore } from '@okhttp-ts/okio/internal';
import { BindException } from './exceptions';
import { InetAddress } from './InetAddress';
import { InetSocketAddress } from './InetSocketAddress';
import { Socket } from './Socket';

/** A listening TCP socket. It keeps the process alive from `bind` to `close`. */
export class ServerSocket {
  localSocketAddress: InetSocketAddress | null = null;
  isClosed = false;
  private server: Server | null = null;
  /** The local end of every accepted socket, unless this listens on all addresses. */
  private acceptsOn: AddressInfo | undefined;
  private readonly pending: NetSocket[] = [];
  private readonly changed = new Condition();

  get localPort(): number {
    return this.localSocketAddress?.port ?? -1;
  }

  get inetAddress(): InetAddress | null {
    return this.localSocketAddress?.address ?? null;
  }

  /** Port 0 picks a free one. */
  async bind(endpoint: InetSocketAddress, backlog?: number): Promise<void> {
    const address = endpoint.address ?? (await InetAddress.getByName(endpoint.hostName));
    if (this.isClosed) throw new SocketException('Socket is closed');
    // Paused, so that a TLS layer added later still finds the client's first bytes.
    const server = createServer({ allowHalfOpen: true, pauseOnConnect: true, noDelay: true }, (socket) => {
      this.pending.push(socket.on('error', ignore));
      this.changed.signal();
    });
    this.server = server;
    await new Promise<void>((resolve, reject) => {
      server.on('error', (error: NodeJS.ErrnoException) => {
        reject(new BindException(error.code === 'EADDRINUSE' ? 'Address already in use' : error.message, error));
      });
      const onClose = (): void => reject(new SocketException('Socket is closed'));
      server.once('close', onClose);
      server.listen({ host: address.hostAddress, port: endpoint.port, backlog, exclusive: true }, () => {
        server.off('close', onClose);
        resolve();
      });
    });
    const bound = server.address() as AddressInfo;
    this.localSocketAddress = new InetSocketAddress(address, bound.port);
    if (!/^(::(ffff:)?)?(0\.0\.0\.0)?$/.test(bound.address)) this.acceptsOn = bound;
  }

  async accept(): Promise<Socket> {
    while (this.pending.length === 0) {
      if (this.isClosed) throw new SocketException('Socket closed');
      await this.changed.await();
    }
    return new Socket(this.pending.shift(), this.acceptsOn);
  }

  /** @internal Waits until `accept` need not. Returns false if it would fail, which spares its exception. */
  async awaitConnection(): Promise<boolean> {
    while (this.pending.length === 0 && !this.isClosed) await this.changed.await();
    return !this.isClosed;
  }

  /** Stops listening. Sockets that were accepted stay open. */
  close(): void {
    this.isClosed = true;
    // The port is free at once, but Node keeps the handle until the end of the turn.
    this.server?.unref().close();
    this.server = null;
    for (const socket of this.pending.splice(0)) socket.destroy();
    this.changed.signalAll();
  }
}

/** Makes unbound server sockets. */
export interface ServerSocketFactory {
  createServerSocket(): ServerSocket;
}

const defaultFactory: ServerSocketFactory = { createServerSocket: () => new ServerSocket() };

export const ServerSocketFactory = {
  getDefault: (): ServerSocketFactory => defaultFactory,
};
