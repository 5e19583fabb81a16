import { InetSocketAddress, Proxy, ServerSocket, type Socket } from '@okhttp-ts/okhttp';
import { ByteString, Okio, SocketException, SocketTimeoutException } from '@okhttp-ts/okio';
import { assertFails } from '../../../parity-tests/support/assertions';
import { SocksSocket } from '../../src/java/SocksSocket';

const ORIGIN = InetSocketAddress.createUnresolved('a.test', 80);
const GREETING = '05020002';
const BOUND = '05000001 7f000001 0001';
const hex = (text: string) => ByteString.decodeHex(text.replaceAll(' ', ''));

describe('SocksSocket', () => {
  let listener: ServerSocket;
  let socket: SocksSocket;
  let peer: Socket | undefined;

  beforeEach(async () => {
    listener = new ServerSocket();
    await listener.bind(new InetSocketAddress('127.0.0.1', 0));
  });
  afterEach(() => [socket, peer, listener].forEach((it) => it?.close()));

  /** Connects to a proxy that says `replies`, a byte at a time, and then no more. */
  async function connect(replies: string, { endpoint = ORIGIN, user = '', timeout = 0, hangUp = false } = {}) {
    socket = new SocksSocket(Proxy.get(`socks5://${user}127.0.0.1:${listener.localPort}`));
    const reply = async () => {
      peer = await listener.accept();
      for (const byte of hex(replies).toByteArray())
        await new Promise((done) => peer!.nodeSocket.write(Uint8Array.of(byte), done));
      if (hangUp) peer.shutdownOutput();
    };
    await Promise.all([socket.connect(endpoint, timeout), reply()]);
  }

  async function expectSent(expected: string) {
    socket.shutdownOutput();
    expect(await Okio.buffer(peer!.asOkioSocket().source).readByteString()).toEqual(hex(expected));
  }

  test.each([
    ['a name', ORIGIN, '03 06 612e74657374'],
    ['an IPv4 address', new InetSocketAddress('10.0.0.1', 80), '01 0a000001'],
    ['an IPv6 address', new InetSocketAddress('fd00::1', 80), '04 fd000000000000000000000000000001'],
  ])('asks for %s', async (_kind, endpoint, encoded) => {
    await connect(`0500 ${BOUND}`, { endpoint });
    expect(socket.remoteSocketAddress).toBe(endpoint);
    await expectSent(`${GREETING} 050100 ${encoded} 0050`);
  });

  test('sends credentials when it is asked to', async () => {
    await connect(`0502 0100 ${BOUND}`, { user: 'u:%C3%A9@' });
    await expectSent(`${GREETING} 01 0175 02c3a9 050100 0306612e74657374 0050`);
  });

  test('keeps credentials to itself otherwise', async () => {
    await connect(`0500 ${BOUND}`, { user: 'u:p@' });
    await expectSent(`${GREETING} 050100 0306612e74657374 0050`);
  });

  test.each(['01 7f000001', `04 ${'00'.repeat(16)}`, '03 02 6162'])(
    'leaves what follows the bound address %s unread',
    async (address) => {
      await connect(`0500 050000 ${address} 0001 6869`, { hangUp: true });
      expect(await Okio.buffer(socket.asOkioSocket().source).readUtf8()).toBe('hi');
    },
  );

  test.each([
    ['4854', '', 'Reply from SOCKS server has bad version'],
    ['05ff', '', 'SOCKS : No acceptable methods'],
    ['0501', 'u:p@', 'SOCKS : authentication failed'],
    ['0502', '', 'SOCKS : authentication failed'],
    ['0502 0101', 'u:p@', 'SOCKS : authentication failed'],
    ['0500 05020001', '', 'SOCKS: Connection not allowed by ruleset'],
    ['0500 05050001', '', 'SOCKS: Connection refused'],
    ['0500 05060001', '', 'SOCKS: TTL expired'],
    ['0500 05630001', '', 'Reply from SOCKS server contains wrong code'],
    ['0500 05000009', '', 'Reply from SOCKS server contains wrong code'],
    ['0500 05000001 7f', '', 'Malformed reply from SOCKS server'],
  ])('fails and closes after the reply %s', async (replies, user, message) => {
    await assertFails(SocketException, () => connect(replies, { user, hangUp: true }), message);
    expect(socket.isClosed).toBe(true);
  });

  test('the connect timeout covers the handshake', async () => {
    await assertFails(SocketTimeoutException, () => connect('0500', { timeout: 200 }), 'Connect timed out');
  });

  test('closing ends a handshake', async () => {
    socket = new SocksSocket(Proxy.get(`socks5://localhost:${listener.localPort}`));
    const failure = assertFails(SocketException, () => socket.connect(ORIGIN), 'Socket closed');
    peer = await listener.accept();
    await Okio.buffer(peer.asOkioSocket().source).require(4);
    socket.close();
    await failure;
  });

  test('closing ends the look-up of the proxy', async () => {
    const lookup = jest.spyOn(require('node:dns'), 'lookup').mockImplementationOnce(() => {});
    socket = new SocksSocket(Proxy.get('socks5://proxy.test'));
    const failure = assertFails(SocketException, () => socket.connect(ORIGIN), 'Socket closed');
    lookup.mockRestore();
    socket.close();
    await failure;
  });
});
