import { BindException, InetSocketAddress, ServerSocket, Socket, SocketException } from '@okhttp-ts/okhttp';
import { assertFails } from '../../../parity-tests/support/assertions';

describe('ServerSocket', () => {
  let server: ServerSocket;
  beforeEach(() => (server = new ServerSocket()).bind(new InetSocketAddress('localhost', 0)));
  afterEach(() => server.close());

  test('accepts a client that came early, and leaves it open after closing', async () => {
    const client = new Socket();
    await client.connect(server.localSocketAddress!);
    const accepted = await server.accept();
    server.close();
    expect([accepted.port, accepted.localPort, accepted.isClosed]).toEqual([client.localPort, client.port, false]);
    client.close();
    accepted.close();
  });

  test('a port in use is a BindException', async () => {
    const bind = () => new ServerSocket().bind(server.localSocketAddress!);
    expect((await assertFails(BindException, bind, 'Address already in use')).code).toBe('EADDRINUSE');
  });

  test('closing fails a pending accept', async () => {
    const failure = assertFails(SocketException, () => server.accept(), 'Socket closed');
    server.close();
    await failure;
  });
});
