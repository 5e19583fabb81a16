import { InetAddress, InetSocketAddress, Socket } from '@okhttp-ts/okhttp';
import { ServerSocket } from '../../okhttp/src/java/ServerSocket';

/** The client's end and the server's end of a new loopback connection. */
export async function socketPair(): Promise<[client: Socket, server: Socket]> {
  const listener = new ServerSocket();
  try {
    await listener.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    const client = new Socket();
    await client.connect(listener.localSocketAddress!);
    return [client, await listener.accept()];
  } finally {
    listener.close();
  }
}
