import type { AddressInfo, Socket as NetSocket } from 'node:net';
import {
  AsyncTimeout,
  type IOException,
  type Socket as OkioSocket,
  SocketException,
  SocketTimeoutException,
} from '@okhttp-ts/okio';
import { DefaultSocket } from '@okhttp-ts/okio/internal';
import { ConnectException, NoRouteToHostException, UnknownHostException } from './exceptions';
import { InetAddress } from './InetAddress';
import { InetSocketAddress } from './InetSocketAddress';

/**
 * A TCP connection. Subclass it, and hand it out from a `SocketFactory`, to change how one is made.
 *
 * Once connected, it does not keep the process alive: a call that waits on it does.
 */
export class Socket {
  /** The longest wait for the peer during a TLS or SOCKS handshake, in milliseconds. Zero is no limit. */
  soTimeout = 0;
  private adapter: DefaultSocket | null;
  private remote: InetSocketAddress | null = null;
  /** Noted on connecting, because Node forgets it on closing and the JDK does not. */
  private local: { address?: string; port?: number } = {};
  private closedEarly = false;

  /** @param nodeSocket a socket to wrap, connected or not. By default a new one is made. */
  constructor(nodeSocket?: NetSocket);
  /** @internal With a local end that is known, and so needs no system call. */
  constructor(nodeSocket: NetSocket | undefined, local: AddressInfo | undefined);
  constructor(nodeSocket?: NetSocket, local?: AddressInfo) {
    this.adapter = nodeSocket === undefined ? null : DefaultSocket.of(nodeSocket);
    if (local !== undefined) this.local = local;
    else if (nodeSocket?.pending === false) this.noteLocalAddress(nodeSocket);
  }

  /** @internal Made on first use, because a subclass may bring its own with `attach`. */
  get impl(): DefaultSocket {
    return this.adapter ?? this.attach(DefaultSocket.create());
  }

  /** @internal */
  attach(adapter: DefaultSocket): DefaultSocket {
    if (this.closedEarly) adapter.cancel();
    return (this.adapter = adapter);
  }

  /** The Node socket underneath, for setting options. Do not read from it or write to it. */
  get nodeSocket(): NetSocket {
    return this.impl.socket;
  }

  /** Connects to a resolved address. A timeout of 0 means none. */
  async connect(endpoint: InetSocketAddress, timeoutMillis = 0): Promise<void> {
    const address = endpoint.address;
    if (address === null) throw new UnknownHostException(endpoint.hostName);
    await this.dial(
      (socket) => socket.connect({ host: address.hostAddress, port: endpoint.port, noDelay: true }),
      timeoutMillis,
    );
    this.remote = endpoint;
  }

  /** Runs `start`, which begins connecting the Node socket, and waits for the outcome. */
  protected dial(start: (socket: NetSocket) => void, timeoutMillis: number): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.isClosed) throw new SocketException('Socket is closed');
      const socket = this.nodeSocket;
      const timeout = new CloseOnTimeout(this);
      const onClose = (): void => {
        reject(timeout.exit() ? new SocketTimeoutException('Connect timed out') : connectException(socket.errored));
        this.close();
      };
      socket.setNoDelay(true);
      start(socket);
      socket.once('close', onClose).once('connect', () => {
        timeout.exit();
        socket.off('close', onClose).unref();
        this.noteLocalAddress(socket);
        resolve();
      });
      timeout.timeout(timeoutMillis);
      timeout.enter();
    });
  }

  private noteLocalAddress(socket: NetSocket): void {
    this.local = { address: socket.localAddress, port: socket.localPort };
  }

  /** This socket's two streams. Every call returns the same pair. */
  asOkioSocket(): OkioSocket {
    return this.impl;
  }

  get inetAddress(): InetAddress | null {
    return this.remoteSocketAddress?.address ?? null;
  }

  get port(): number {
    return this.remoteSocketAddress?.port ?? 0;
  }

  get remoteSocketAddress(): InetSocketAddress | null {
    const { remoteAddress, remotePort } = this.remote === null ? (this.adapter?.socket ?? {}) : {};
    return (this.remote ??= remoteAddress === undefined ? null : new InetSocketAddress(remoteAddress, remotePort!));
  }

  get localAddress(): InetAddress {
    return InetAddress.parse(this.local.address ?? this.adapter?.socket.localAddress ?? '0.0.0.0')!;
  }

  get localPort(): number {
    return this.local.port ?? this.adapter?.socket.localPort ?? -1;
  }

  get isConnected(): boolean {
    return this.remoteSocketAddress !== null;
  }

  /** True once this side has closed it. The peer's closing does not count. */
  get isClosed(): boolean {
    return this.adapter?.closed ?? this.closedEarly;
  }

  get isInputShutdown(): boolean {
    return this.adapter?.source.closed ?? false;
  }

  get isOutputShutdown(): boolean {
    return this.adapter?.sink.closed ?? false;
  }

  /** True if the peer is known to have closed or reset the connection, and nothing is left to read. */
  get isEnded(): boolean {
    const source = this.adapter?.source;
    return source !== undefined && source.end !== undefined && source.received.size === 0;
  }

  shutdownInput(): void {
    this.impl.source.close();
  }

  shutdownOutput(): void {
    this.impl.sink.close();
  }

  /** Fails whatever is pending, a `connect` included. */
  close(): void {
    this.closedEarly = true;
    this.adapter?.cancel();
  }

  toString(): string {
    if (!this.isConnected) return 'Socket[unconnected]';
    return `Socket[addr=${String(this.inetAddress)},port=${this.port},localport=${this.localPort}]`;
  }
}

/** Closes a socket whose connection or handshake takes too long. */
export class CloseOnTimeout extends AsyncTimeout {
  constructor(private readonly target: Socket) {
    super();
  }

  protected override timedOut(): void {
    this.target.close();
  }
}

function connectException(error: NodeJS.ErrnoException | null): IOException {
  if (error === null) return new SocketException('Socket closed');
  if (error.code === 'ECONNREFUSED') return new ConnectException('Connection refused', error);
  if (error.code === 'ETIMEDOUT') return new ConnectException('Connection timed out', error);
  if (error.code === 'EHOSTUNREACH') return new NoRouteToHostException('No route to host', error);
  return new SocketException(error.code === 'ENETUNREACH' ? 'Network is unreachable' : error.message, error);
}

/** Makes unconnected sockets. A plain function may be given wherever one is expected. */
export interface SocketFactory {
  createSocket(): Socket;
}

const defaultFactory: SocketFactory = { createSocket: () => new Socket() };

export const SocketFactory = {
  getDefault: (): SocketFactory => defaultFactory,
};
