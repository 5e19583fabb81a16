import type net from 'node:net';
import type { OkHttpClient } from '@okhttp-ts/okhttp';
import { IOException } from '@okhttp-ts/okio';
import { yieldToEventLoop } from '@okhttp-ts/okio/internal';
import { assertFails } from '../../../parity-tests/support/assertions';
import type { RealConnection } from '../../src/okhttp3/internal/connection/RealConnection';
import { Http2 } from '../../src/okhttp3/internal/http2/Http2';
import type { Http2Connection } from '../../src/okhttp3/internal/http2/Http2Connection';
import { frame, get, newClient, rawServer } from './peers';

const { TYPE_DATA, TYPE_HEADERS, TYPE_PING, TYPE_SETTINGS, FLAG_END_HEADERS } = Http2;
export const MIB = 1024 * 1024;
/** More than the kernel's buffers can hide, in both directions together. */
export const KERNEL_SLACK = 64 * MIB;
export const BACKLOG = 'ENHANCE_YOUR_CALM: 65536 control frames are waiting to be sent';

export const repeat = (bytes: Uint8Array, count: number) => Buffer.alloc(bytes.length * count, bytes);
export const filled = (count: number, byte: number) => Buffer.alloc(count, byte);
export const OK = frame(TYPE_HEADERS, FLAG_END_HEADERS, 3, [0x88]);

/** Sends `unit` over and over, until the socket closes or `byteCount` bytes are out. */
export async function flood(socket: net.Socket, unit: Uint8Array, byteCount = Infinity) {
  const chunk = repeat(unit, Math.ceil(65_536 / unit.length));
  for (let sent = 0; sent < byteCount; sent += chunk.length) {
    if (await new Promise((resolve) => socket.write(chunk, resolve))) return;
    await yieldToEventLoop();
  }
}

export let connection: Http2Connection;

export function client(configure: (builder: OkHttpClient.Builder) => unknown = () => {}) {
  return newClient((builder) => {
    builder.retryOnConnectionFailure(false).readTimeout(25_000);
    builder.addNetworkInterceptor((chain) => {
      connection = (chain.connection() as RealConnection)['http2Connection']!;
      return chain.proceed(chain.request());
    });
    configure(builder);
  });
}

/** Starts a call, and returns its response with the peer's end of the connection. */
export async function respond() {
  const peer = await rawServer((socket) => socket.resume().write(OK));
  const response = await get(client(), peer.url);
  return { response, socket: peer.sockets[0] };
}

export const pointless = Buffer.concat([
  frame(TYPE_DATA, 0, 3),
  frame(0xee, 0, 0),
  frame(Http2.TYPE_PRIORITY, 0, 3, filled(5, 0)),
  frame(TYPE_PING, 0, 0, filled(8, 0)),
  frame(TYPE_SETTINGS, 0, 0),
]);

/** Sends `opening`, then `unit` without end, and reads nothing. */
export async function assertFloodFails(opening: Buffer, unit: Buffer, message: string) {
  const peer = await rawServer((socket) => {
    socket.write(opening);
    return flood(socket, unit, KERNEL_SLACK);
  });
  await assertFails(IOException, () => get(client(), peer.url), message);
  expect(connection.isHealthy(0)).toBe(false);
  expect(connection.socket.sink.buffer.size).toBeLessThan(2 * MIB);
}
