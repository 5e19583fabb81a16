import { AsyncLocalStorage } from 'node:async_hooks';
import type http2 from 'node:http2';
import { Request, RequestBody, type Response } from '@okhttp-ts/okhttp';
import { Buffer as OkioBuffer, Okio, System, Timeout } from '@okhttp-ts/okio';
import { ignore, yieldToEventLoop } from '@okhttp-ts/okio/internal';
import { AsyncRequestBody } from '../../../parity-tests/support/AsyncRequestBody';
import { sleep } from '../../../parity-tests/support/waiting';
import { TaskRunner } from '../../src/okhttp3/internal/concurrent/TaskRunner';
import { asBufferedSocket } from '../../src/okhttp3/internal/connection/BufferedSocket';
import { Header } from '../../src/okhttp3/internal/http2/Header';
import { Http2 } from '../../src/okhttp3/internal/http2/Http2';
import { Http2Connection } from '../../src/okhttp3/internal/http2/Http2Connection';
import { frame, get, int32, newClient, nodeServer, rawServer } from './peers';

const MIB = 1024 * 1024;

function reply(stream: http2.ServerHttp2Stream, body: string | Uint8Array) {
  stream.respond({ ':status': 200 });
  stream.end(body);
}

test('10,000 calls, 100 at a time, share one connection', async () => {
  const peer = await nodeServer((stream, headers) => reply(stream, headers[':path']!));
  const client = newClient();
  await (await get(client, peer.url)).close();

  let next = 0;
  let correct = 0;
  await Promise.all(
    Array.from({ length: 100 }, async () => {
      for (let i = next++; i < 10_000; i = next++) {
        if ((await (await get(client, peer.url + i)).body.string()) === `/${i}`) correct++;
      }
    }),
  );
  expect(correct).toBe(10_000);
  expect(peer.sockets).toHaveLength(1);
}, 120_000);

test("another connection opens past the server's stream limit", async () => {
  const peer = await nodeServer(
    (stream) => {
      stream.respond({ ':status': 200 });
      stream.write('more to come');
    },
    { settings: { maxConcurrentStreams: 5 } },
  );
  const client = newClient();
  const responses: Response[] = [];
  for (let i = 0; i < 12; i++) {
    responses.push(await get(client, peer.url));
    expect(peer.sockets).toHaveLength(Math.ceil(responses.length / 5));
  }
  for (const response of responses) await response.close();
});

test('an unread stream holds its own 16 MiB window, and stalls no other', async () => {
  const peer = await nodeServer((stream) => {
    reply(stream, Buffer.alloc(24 * MIB));
  });
  const client = newClient();
  const unread = await get(client, peer.url);

  // Together these are far more than the connection's window.
  for (let i = 0; i < 2; i++) {
    expect(await (await get(client, peer.url)).body.source().readAll(Okio.blackhole())).toBe(24 * MIB);
  }
  const sent = peer.sockets[0].bytesWritten - 48 * MIB;
  expect(sent).toBeGreaterThanOrEqual(16 * MIB);
  expect(sent).toBeLessThan(16.25 * MIB);

  expect(await unread.body.source().readAll(Okio.blackhole())).toBe(24 * MIB);
  expect(peer.sockets).toHaveLength(1);
});

test("uploads take turns at the connection's window", async () => {
  const received = new Map<string, number>();
  let otherWhenFirstEnded = -1;
  const peer = await nodeServer(
    (stream, { ':path': path = '' }) => {
      stream.on('data', (chunk) => received.set(path, (received.get(path) ?? 0) + chunk.length));
      stream.on('end', () => {
        if (path !== '/' && otherWhenFirstEnded === -1) otherWhenFirstEnded = Math.min(...received.values());
        reply(stream, '');
      });
    },
    // Only the connection's window, of 64 KiB, holds the streams back.
    { settings: { initialWindowSize: 64 * MIB } },
  );
  const client = newClient();
  await (await get(client, peer.url)).close();

  const body = RequestBody.create(new Uint8Array(4 * MIB));
  const post = async (path: string) =>
    (await client.newCall(new Request({ url: peer.url + path, body })).execute()).close();
  await Promise.all([post('a'), post('b')]);
  expect([...received.values()]).toEqual([4 * MIB, 4 * MIB]);
  expect(otherWhenFirstEnded).toBeGreaterThan(2 * MIB);
});

test('the write timeout bounds each wait of an upload, not their sum', async () => {
  const peer = await rawServer(async (socket) => {
    socket.resume().write(frame(Http2.TYPE_WINDOW_UPDATE, 0, 3, int32(MIB)));
    for (let i = 0; i < 12; i++) {
      await sleep(100);
      socket.write(frame(Http2.TYPE_WINDOW_UPDATE, 0, 0, int32(1000)));
    }
    socket.write(frame(Http2.TYPE_HEADERS, Http2.FLAG_END_HEADERS | Http2.FLAG_END_STREAM, 3, [0x88]));
  });
  const body = RequestBody.create(new Uint8Array(65_535 + 12 * 1000));
  const call = newClient((it) => it.writeTimeout(1000)).newCall(new Request({ url: peer.url, body }));

  const start = System.nanoTime();
  await using response = await call.execute();
  expect(response.code).toBe(200);
  expect(System.nanoTime() - start).toBeGreaterThan(1.2e9);
});

test('calls that share a connection keep their own async contexts', async () => {
  const peer = await nodeServer((stream) => reply(stream, 'ok'));
  const storage = new AsyncLocalStorage<number>();
  const seen: unknown[] = [];
  const client = newClient((it) =>
    it.addNetworkInterceptor(async (chain) => {
      const response = await chain.proceed(chain.request());
      seen[Number(response.request.url.pathSegments[0])] = storage.getStore();
      return response;
    }),
  );
  await Promise.all(
    [0, 1, 2, 3].map((i) => storage.run(i, async () => (await get(client, peer.url + i)).body.string())),
  );
  expect(seen).toEqual([0, 1, 2, 3]);
});

test('the end of a duplex body is sent although its connection closes with the call', async () => {
  let received: Promise<Buffer[]>;
  const peer = await nodeServer((stream) => {
    received = stream.toArray();
    reply(stream, 'done');
  });
  const client = newClient();
  const body = new AsyncRequestBody();
  const response = await client.newCall(new Request({ url: peer.url, body })).execute();
  expect(await response.body.string()).toBe('done');

  await (await body.takeSink()).writeUtf8('last words').close();
  client.connectionPool.evictAll();
  expect(client.connectionPool.connectionCount()).toBe(0);
  expect(String(Buffer.concat(await received!))).toBe('last words');
});

describe('frames of one turn of the event loop', () => {
  let writes: number[];
  let connection: Http2Connection;
  const newStream = () => connection.newStream([new Header(':method', 'GET')], false);

  beforeEach(() => {
    writes = [];
    const write = (source: OkioBuffer, byteCount: number) => {
      writes.push(byteCount);
      source.skip(byteCount);
    };
    const sink = { write, flush: ignore, close: ignore, timeout: () => Timeout.NONE };
    const socket = asBufferedSocket({ source: new OkioBuffer(), sink, cancel: ignore });
    connection = new Http2Connection.Builder(true, TaskRunner.INSTANCE).socket(socket, 'peer').build();
  });

  test('leave in one write', async () => {
    for (let i = 0; i < 50; i++) await Promise.resolve(newStream());
    await yieldToEventLoop();
    expect(writes).toEqual([50 * 10]);
  });

  test('start the read timeout only when they leave', async () => {
    const stream = newStream();
    stream.readTimeout().timeout(20);
    const failure = Promise.resolve(stream.takeHeaders()).catch((e: Error) => e.message);
    const busyUntil = System.nanoTime() + 50e6;
    while (System.nanoTime() < busyUntil);

    expect(await failure).toBe('timeout');
    expect(System.nanoTime() - busyUntil).toBeGreaterThanOrEqual(20e6);
  });
});
