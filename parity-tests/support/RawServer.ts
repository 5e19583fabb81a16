import { once } from 'node:events';
import net from 'node:net';
import { yieldToEventLoop } from '@okhttp-ts/okio/internal';

/** A loopback server that answers each request head with whatever bytes a test chooses. */
export class RawServer implements AsyncDisposable {
  readonly sockets = new Set<net.Socket>();
  connectionCount = 0;
  private readonly server: net.Server;

  private constructor(respond: (socket: net.Socket, head: string) => unknown) {
    this.server = net.createServer({ noDelay: true }, (socket) => {
      let received = '';
      this.connectionCount++;
      this.sockets.add(socket);
      socket.on('close', () => this.sockets.delete(socket)).on('error', () => {});
      socket.on('data', (chunk) => {
        received += chunk.toString('latin1');
        if (!received.endsWith('\r\n\r\n')) return;
        const head = received;
        received = '';
        respond(socket, head);
      });
    });
  }

  static async start(respond: (socket: net.Socket, head: string) => unknown): Promise<RawServer> {
    const result = new RawServer(respond);
    await once(result.server.listen(0, '127.0.0.1'), 'listening');
    return result;
  }

  get url(): string {
    return `http://127.0.0.1:${(this.server.address() as net.AddressInfo).port}/`;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const socket of this.sockets) socket.destroy();
    await once(this.server.close(), 'close');
  }
}

/** Lets a client in this process read each piece before the next is sent. */
export async function writePieces(socket: net.Socket, pieces: readonly Uint8Array[]): Promise<void> {
  for (const piece of pieces) {
    socket.write(piece);
    await yieldToEventLoop();
    await yieldToEventLoop();
  }
}
