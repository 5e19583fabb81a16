import { ConnectionPool, Protocol, Request } from '@okhttp-ts/okhttp';
import { SocketException } from '@okhttp-ts/okio';
import { once } from 'node:events';
import http2 from 'node:http2';
import type { AddressInfo, Socket } from 'node:net';
import { assertFails } from '../../../parity-tests/support/assertions';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { RawServer } from '../../../parity-tests/support/RawServer';
import type { RealConnection } from '../../src/okhttp3/internal/connection/RealConnection';

const rule = new OkHttpClientTestRule();

test('a request that kills each shared connection is retried twenty times, not for ever', async () => {
  let socket: Socket;
  let requestCount = 0;
  const server = http2.createServer().on('connection', (it) => (socket = it));
  server.on('stream', (stream) => {
    requestCount++;
    stream.on('error', () => {});
    // After a round trip the client has nothing left to write, so it is its reader that meets the reset.
    stream.session!.ping(() => setImmediate(() => socket.resetAndDestroy()));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const client = rule
    .newClientBuilder()
    .protocols([Protocol.H2_PRIOR_KNOWLEDGE])
    // On a busy client, some other call notices the dead connection first and retires it.
    .addNetworkInterceptor((chain) =>
      chain.proceed(chain.request()).finally(() => (chain.connection() as RealConnection).noNewExchanges()),
    )
    .build();
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  try {
    const e = await assertFails(SocketException, () => client.newCall(new Request({ url })).execute());
    expect([requestCount, e.suppressed?.length]).toEqual([21, 20]);
  } finally {
    server.close();
  }
});

test('a call still gets past any number of stale idle connections', async () => {
  const used = new Set<Socket>();
  await using server = await RawServer.start((socket) => {
    if (used.has(socket)) socket.destroy();
    else socket.write('HTTP/1.1 200 OK\r\nContent-Length: 1\r\n\r\na');
    used.add(socket);
  });
  const pool = new ConnectionPool(30, 60_000);
  const client = rule.newClientBuilder().connectionPool(pool).build();
  const get = () => client.newCall(new Request({ url: server.url })).execute();
  for (const response of await Promise.all(Array.from({ length: 30 }, get))) await response.body.string();

  expect(pool.idleConnectionCount()).toBe(30);
  expect(await (await get()).body.string()).toBe('a');
  pool.evictAll();
});
