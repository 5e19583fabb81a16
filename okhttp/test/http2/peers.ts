// Servers on loopback for the HTTP/2 tests. Each is closed after the test that started it.
import { once } from 'node:events';
import http2 from 'node:http2';
import net from 'node:net';
import { type OkHttpClient, Protocol, Request } from '@okhttp-ts/okhttp';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';

const clientTestRule = new OkHttpClientTestRule();
const cleanUps: (() => unknown)[] = [];

afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0)) await cleanUp();
});

export function newClient(configure: (builder: OkHttpClient.Builder) => unknown = () => {}): OkHttpClient {
  const builder = clientTestRule.newClientBuilder().protocols([Protocol.H2_PRIOR_KNOWLEDGE]);
  configure(builder);
  return builder.build();
}

export const get = (client: OkHttpClient, url: string) => client.newCall(new Request({ url })).execute();

export interface Peer {
  url: string;
  port: number;
  /** Every connection accepted so far. */
  sockets: net.Socket[];
}

export async function listen(server: net.Server): Promise<Peer> {
  const sockets: net.Socket[] = [];
  server.on('connection', (socket: net.Socket) => sockets.push(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanUps.push(() => {
    for (const socket of sockets) socket.destroy();
    return new Promise((resolve) => server.close(resolve));
  });
  const { port } = server.address() as net.AddressInfo;
  return { url: `http://127.0.0.1:${port}/`, port, sockets };
}

export function nodeServer(
  onStream: (stream: http2.ServerHttp2Stream, headers: http2.IncomingHttpHeaders) => void,
  options: http2.ServerOptions = {},
): Promise<Peer> {
  const server = http2.createServer({ maxSessionMemory: 100, ...options });
  server.on('stream', (stream: http2.ServerHttp2Stream, headers) =>
    onStream(
      stream.on('error', () => {}),
      headers,
    ),
  );
  return listen(server);
}

export function frame(type: number, flags: number, streamId: number, payload: Iterable<number> = []): Buffer {
  const result = Buffer.concat([Buffer.alloc(9), Uint8Array.from(payload)]);
  result.writeUInt32BE((result.length - 9) * 256 + type);
  result[4] = flags;
  result.writeUInt32BE(streamId, 5);
  return result;
}

export function int32(value: number): Buffer {
  const result = Buffer.alloc(4);
  result.writeUInt32BE(value);
  return result;
}

/** Sends an empty SETTINGS frame, and runs `script` once the client has spoken. It reads nothing after that. */
export function rawServer(script: (socket: net.Socket) => unknown): Promise<Peer> {
  return listen(
    net.createServer((socket) => {
      socket.once('data', () => {
        socket.pause().write(frame(4, 0, 0));
        script(socket);
      });
    }),
  );
}

/**
 * A relay to `port` that feeds one side a byte at a time, each in its own turn of the event loop. It cannot
 * do so for both: nghttp2 takes the nine pieces of a CONTINUATION frame's header for a flood.
 */
export function dribblingRelay(port: number, towards: 'client' | 'server'): Promise<Peer> {
  async function dribble(from: net.Socket, to: net.Socket) {
    for await (const chunk of from) {
      for (const byte of chunk) {
        to.write(Uint8Array.of(byte));
        await new Promise((resolve) => setImmediate(resolve));
      }
    }
  }
  return listen(
    net.createServer({ noDelay: true }, (downstream) => {
      const upstream = net.connect({ host: '127.0.0.1', port, noDelay: true }).on('error', () => {});
      const close = () => [upstream, downstream].forEach((it) => it.destroy());
      const [from, to] = towards === 'client' ? [upstream, downstream] : [downstream, upstream];
      to.pipe(from);
      to.on('close', close);
      dribble(from, to).then(close, close);
    }),
  );
}
