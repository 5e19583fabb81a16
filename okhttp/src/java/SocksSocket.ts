import { Buffer, IllegalArgumentException, SocketException, SocketTimeoutException, Utf8 } from '@okhttp-ts/okio';
import { InetAddress } from './InetAddress';
import { InetSocketAddress } from './InetSocketAddress';
import { Proxy } from './Proxy';
import { CloseOnTimeout, Socket } from './Socket';

const VERSION = 5;
const METHOD_NONE = 0;
const METHOD_PASSWORD = 2;
const METHOD_UNACCEPTABLE = 0xff;
const PASSWORD_VERSION = 1;
const COMMAND_CONNECT = 1;
const ADDRESS_IPV4 = 1;
const ADDRESS_NAME = 3;
const ADDRESS_IPV6 = 4;

/** The JVM's message for each reply code. */
const FAILURES: Readonly<Record<number, string>> = {
  1: 'SOCKS server general failure',
  2: 'SOCKS: Connection not allowed by ruleset',
  3: 'SOCKS: Network unreachable',
  4: 'SOCKS: Host unreachable',
  5: 'SOCKS: Connection refused',
  6: 'SOCKS: TTL expired',
  7: 'SOCKS: Command not supported',
  8: 'SOCKS: address type not supported',
};

/** Connects through a SOCKS5 proxy (RFC 1928 and 1929), which resolves an unresolved endpoint itself. */
export class SocksSocket extends Socket {
  private endpoint: InetSocketAddress | null = null;
  /** Ends the wait for the proxy's own addresses, a look-up that cannot be stopped. */
  private abandonLookup: (() => void) | null = null;

  constructor(private readonly proxy: Proxy) {
    super();
    if (proxy.type() !== Proxy.Type.SOCKS) throw new IllegalArgumentException('Invalid Proxy');
  }

  /** `timeoutMillis` covers reaching the proxy and the whole handshake. */
  override async connect(endpoint: InetSocketAddress, timeoutMillis = 0): Promise<void> {
    const timeout = new CloseOnTimeout(this);
    timeout.timeout(timeoutMillis || this.soTimeout);
    timeout.enter();
    try {
      await this.connectToProxy();
      await this.authenticate();
      await this.requestConnection(endpoint);
    } catch (e) {
      this.close();
      throw timeout.exit() ? new SocketTimeoutException('Connect timed out') : e;
    }
    if (timeout.exit()) throw new SocketTimeoutException('Connect timed out');
    this.endpoint = endpoint;
  }

  /** The endpoint beyond the proxy. */
  override get remoteSocketAddress(): InetSocketAddress | null {
    return this.endpoint;
  }

  override close(): void {
    super.close();
    this.abandonLookup?.();
  }

  private async connectToProxy(): Promise<void> {
    const { address, hostName, port } = this.proxy.address()!;
    try {
      await super.connect(new InetSocketAddress(address ?? (await this.lookUp(hostName)), port));
    } catch (e) {
      // As on the JVM. A ConnectException would be reported as a failure to reach the origin.
      throw new SocketException((e as Error).message, e);
    }
  }

  private lookUp(hostName: string): Promise<InetAddress> {
    return new Promise((resolve, reject) => {
      this.abandonLookup = () => reject(new SocketException('Socket closed'));
      InetAddress.getByName(hostName).then(resolve, reject);
    });
  }

  private async authenticate(): Promise<void> {
    await this.send(bytes(VERSION, 2, METHOD_NONE, METHOD_PASSWORD));
    const [version, method] = await this.receive(2);
    if (version !== VERSION) throw new SocketException('Reply from SOCKS server has bad version');
    if (method === METHOD_UNACCEPTABLE) throw new SocketException('SOCKS : No acceptable methods');
    if (method === METHOD_NONE) return;

    const credentials = this.proxy.credentials();
    if (method === METHOD_PASSWORD && credentials !== null) {
      await this.send(writeText(writeText(bytes(PASSWORD_VERSION), credentials.username), credentials.password));
      const [, status] = await this.receive(2);
      if (status === 0) return;
    }
    throw new SocketException('SOCKS : authentication failed');
  }

  private async requestConnection({ address, hostName, port }: InetSocketAddress): Promise<void> {
    const request = bytes(VERSION, COMMAND_CONNECT, 0);
    if (address === null) writeText(request.writeByte(ADDRESS_NAME), hostName);
    else request.writeByte(address.family === 4 ? ADDRESS_IPV4 : ADDRESS_IPV6).write(address.address);
    await this.send(request.writeShort(port));

    const [, reply, , addressType] = await this.receive(4);
    if (reply !== 0) throw new SocketException(FAILURES[reply] ?? 'Reply from SOCKS server contains wrong code');
    // The address and port that the proxy bound are of no interest, but must be consumed.
    if (addressType === ADDRESS_IPV4) await this.receive(4 + 2);
    else if (addressType === ADDRESS_IPV6) await this.receive(16 + 2);
    else if (addressType === ADDRESS_NAME) await this.receive((await this.receive(1))[0] + 2);
    else throw new SocketException('Reply from SOCKS server contains wrong code');
  }

  private async send(message: Buffer): Promise<void> {
    await this.impl.sink.write(message, message.size);
  }

  /** Reads no further than `byteCount`, because what follows the handshake is the origin's. */
  private async receive(byteCount: number): Promise<Uint8Array> {
    const reply = new Buffer();
    while (reply.size < byteCount) {
      const read = await this.impl.source.read(reply, byteCount - reply.size);
      if (read === -1) throw new SocketException('Malformed reply from SOCKS server');
    }
    return reply.readByteArray();
  }
}

function bytes(...values: number[]): Buffer {
  return values.reduce((buffer, value) => buffer.writeByte(value), new Buffer());
}

function writeText(sink: Buffer, text: string): Buffer {
  const length = Utf8.size(text);
  if (length > 255) throw new SocketException('SOCKS: name too long');
  return sink.writeByte(length).writeUtf8(text);
}
