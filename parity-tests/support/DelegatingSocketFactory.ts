import { type Socket, SocketFactory } from '@okhttp-ts/okhttp';

/** Lets a subclass see or change each socket that `delegate` makes. */
export class DelegatingSocketFactory implements SocketFactory {
  constructor(private readonly delegate: SocketFactory = SocketFactory.getDefault()) {}

  createSocket(): Socket {
    return this.configureSocket(this.delegate.createSocket());
  }

  protected configureSocket(socket: Socket): Socket {
    return socket;
  }
}
