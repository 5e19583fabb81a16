import type { Socket as NetSocket } from 'node:net';
import { Duplex } from 'node:stream';
import { ConnectException, InetSocketAddress, ServerSocket, Socket, SocketException } from '@okhttp-ts/okhttp';
import { DefaultSocket } from '@okhttp-ts/okio/internal';
import { LinkedBlockingQueue } from '../../okhttp/src/java/BlockingQueue';

/** Sockets that reach each other by port, in memory. Real TLS runs on top of them. */
export class FakeNetwork {
  readonly listeners = new Map<number, FakeServerSocket>();
  nextPort = 1024;
  connectionCount = 0;

  readonly socketFactory = { createSocket: (): Socket => new FakeSocket(this) };
  readonly serverSocketFactory = { createServerSocket: (): ServerSocket => new FakeServerSocket(this) };
}

/** One end of a connection, with as much of a Node socket as the adapters use. */
class Wire extends Duplex {
  peer!: Wire;
  readonly remoteAddress = '127.0.0.1';
  readonly localAddress = '127.0.0.1';

  constructor(
    readonly localPort: number,
    readonly remotePort: number,
  ) {
    super();
  }

  unref() {
    return this;
  }

  override _read() {}

  override _write(chunk: Uint8Array, _encoding: string, done: () => void) {
    this.send(Buffer.from(chunk));
    done();
  }

  override _final(done: () => void) {
    this.send(null);
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void) {
    if (!this.writableFinished) this.send(null);
    done(error);
  }

  private send(bytes: Buffer | null) {
    setImmediate(() => this.peer.destroyed || this.peer.push(bytes));
  }
}

class FakeSocket extends Socket {
  constructor(private readonly network: FakeNetwork) {
    super();
  }

  override async connect({ port }: InetSocketAddress) {
    const listener = this.network.listeners.get(port);
    if (listener === undefined) throw new ConnectException('Connection refused');
    const near = new Wire(this.network.nextPort++, port);
    const far = new Wire(port, near.localPort);
    [near.peer, far.peer] = [far, near];
    this.attach(DefaultSocket.of(near as unknown as NetSocket));
    this.network.connectionCount++;
    listener.backlog.add(new Socket(far as unknown as NetSocket));
  }
}

class FakeServerSocket extends ServerSocket {
  /** Null marks the end. */
  readonly backlog = new LinkedBlockingQueue<Socket | null>();

  constructor(private readonly network: FakeNetwork) {
    super();
  }

  override async bind(endpoint: InetSocketAddress) {
    this.localSocketAddress = new InetSocketAddress(endpoint.address!, endpoint.port || this.network.nextPort++);
    this.network.listeners.set(this.localPort, this);
  }

  override async accept() {
    const socket = await this.backlog.take();
    if (socket === null) throw new SocketException('Socket closed');
    return socket;
  }

  override close() {
    super.close();
    this.network.listeners.delete(this.localPort);
    this.backlog.add(null);
  }
}
