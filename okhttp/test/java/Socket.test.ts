import { ConnectException, InetAddress, InetSocketAddress, ServerSocket, Socket } from '@okhttp-ts/okhttp';
import { Buffer, Okio, SocketException, SocketTimeoutException } from '@okhttp-ts/okio';
import { randomBytes } from 'node:crypto';
import { assertFails } from '../../../parity-tests/support/assertions';

describe('Socket', () => {
  let server: ServerSocket;
  let client: Socket;
  let peer: Socket;

  beforeEach(async () => {
    server = new ServerSocket();
    await server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    client = new Socket();
    await client.connect(server.localSocketAddress!);
    peer = await server.accept();
  });

  afterEach(() => [client, peer, server].forEach((it) => it.close()));

  test.each(['up', 'down'])('carries bulk data %s', async (direction) => {
    const [from, to] = direction === 'up' ? [client, peer] : [peer, client];
    const data = randomBytes(20_000_000);
    const sink = Okio.buffer(from.asOkioSocket().sink);
    const [received] = await Promise.all([
      Okio.buffer(to.asOkioSocket().source).readByteArray(),
      Okio.use(sink, () => sink.write(data)),
    ]);
    expect(data.equals(received)).toBe(true);
  });

  test('a peer that does not read stalls the writer', async () => {
    const { sink } = peer.asOkioSocket();
    sink.timeout().timeout(200);
    const data = new Buffer();
    data.write(new Uint8Array(64_000_000));
    await assertFails(SocketTimeoutException, () => sink.write(data, data.size), 'timeout');
    expect(data.size).toBeGreaterThan(0);
  });

  test('what the peer sent can be read after a write has failed', async () => {
    await Okio.buffer(peer.asOkioSocket().sink).writeUtf8('bye').flush();
    peer.close();
    const sink = Okio.buffer(client.asOkioSocket().sink);
    await assertFails(SocketException, async () => {
      for (;;) await sink.write(new Uint8Array(65_536));
    });
    expect(await Okio.buffer(client.asOkioSocket().source).readUtf8(3)).toBe('bye');
  });

  test('the local address outlives the connection', () => {
    const clientPort = peer.port;
    client.close();
    peer.close();
    expect([client.localPort, peer.localPort]).toEqual([clientPort, server.localPort]);
    expect(peer.localAddress.hostAddress).toBe('127.0.0.1');
  });

  test('closing fails a pending read', async () => {
    const reading = client.asOkioSocket().source.read(new Buffer(), 1);
    client.close();
    await assertFails(SocketException, () => reading, 'Socket closed');
  });

  test('a refused connection keeps the code of the Node error', async () => {
    server.close();
    const error = await assertFails(ConnectException, () => new Socket().connect(server.localSocketAddress!));
    expect(error.code).toBe('ECONNREFUSED');
  });
});
