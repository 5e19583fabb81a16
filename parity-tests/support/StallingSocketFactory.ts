import { InetAddress, InetSocketAddress, Socket, type SocketFactory } from '@okhttp-ts/okhttp';

// Reserved for documentation, and never dialled: use them only with a StallingSocketFactory.
export const UNREACHABLE_ADDRESS_IPV4 = new InetSocketAddress(InetAddress.parse('198.51.100.1')!, 8080);
export const UNREACHABLE_ADDRESS_IPV6 = new InetSocketAddress(InetAddress.parse('2001:db8::1')!, 8080);

/**
 * Stands in for a host that drops packets. Connecting to a stalled endpoint sends nothing, and ends
 * only by timeout, by `close`, or by a call to `resume`. By default all but loopback is stalled.
 */
export class StallingSocketFactory implements SocketFactory {
  /** The attempts that were stalled, in order. `resume` lets one go ahead, to loopback only. */
  readonly stalled: { endpoint: InetSocketAddress; socket: Socket; resume(): void }[] = [];

  constructor(private readonly stalls = (endpoint: InetSocketAddress) => !endpoint.address?.isLoopbackAddress) {}

  createSocket(): Socket {
    const { stalls, stalled } = this;
    return new (class extends Socket {
      override connect(endpoint: InetSocketAddress, timeoutMillis = 0) {
        if (!stalls(endpoint)) return super.connect(endpoint, timeoutMillis);
        return this.dial((socket) => {
          const resume = () => {
            if (!endpoint.address?.isLoopbackAddress) throw new Error(`${endpoint} is not on loopback`);
            if (!socket.destroyed) socket.connect(endpoint.port, endpoint.address.hostAddress);
          };
          stalled.push({ endpoint, socket: this, resume });
        }, timeoutMillis);
      }
    })();
  }
}
