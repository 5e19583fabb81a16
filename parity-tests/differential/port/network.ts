import {
  ConnectException,
  type Dns,
  InetAddress,
  InetSocketAddress,
  Socket,
  type SocketFactory,
  UnknownHostException,
} from '@okhttp-ts/okhttp';
import type { Network } from '../Side';

/** Names and sockets that lead to the scenario's servers, and nowhere else. */
export function confine({ addresses, ports }: Network): SocketFactory & { lookup: Dns.Lookup; toString(): string } {
  class RoutedSocket extends Socket {
    override async connect(endpoint: InetSocketAddress, timeoutMillis?: number): Promise<void> {
      const port = ports[`${endpoint.address!.hostAddress}:${endpoint.port}`];
      if (port === undefined) throw new ConnectException('Connection refused');
      const loopback = InetAddress.getByAddress(endpoint.hostName, [127, 0, 0, 1]);
      await super.connect(new InetSocketAddress(loopback, port), timeoutMillis);
    }
  }

  return {
    lookup(hostname) {
      if (!Object.hasOwn(addresses, hostname)) throw new UnknownHostException(hostname);
      return addresses[hostname].map((it) => InetAddress.getByAddress(hostname, it.split('.').map(Number)));
    },
    createSocket: () => new RoutedSocket(),
    toString: () => 'Network',
  };
}
