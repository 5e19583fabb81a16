import { type InetAddress, type InetSocketAddress, Socket, type SocketFactory } from '@okhttp-ts/okhttp';

/** Makes sockets that connect somewhere else than they are asked to. */
export class SpecificHostSocketFactory implements SocketFactory {
  private readonly hostMapping = new Map<string | undefined, InetSocketAddress>();

  constructor(readonly defaultAddress: InetSocketAddress | null) {}

  set(requested: InetAddress, real: InetSocketAddress): this {
    this.hostMapping.set(requested.hostAddress, real);
    return this;
  }

  createSocket(): Socket {
    const redirect = (endpoint: InetSocketAddress) =>
      this.hostMapping.get(endpoint.address?.hostAddress) ?? this.defaultAddress ?? endpoint;
    return new (class extends Socket {
      override connect(endpoint: InetSocketAddress, timeoutMillis?: number) {
        return super.connect(redirect(endpoint), timeoutMillis);
      }
    })();
  }
}
